//! Finds the keys and strings that are longer than the specification advises, wherever they stand in an element.

use serde::Serialize;

use super::Rule;
use super::inspector::Inspector;
use super::note::{KnownPath, Note};
use crate::error::Segment;
use crate::limits::{Limit, Limits};
use crate::value::mapping::{Emit, Encoder};
use crate::value::{Number, Value};

pub(super) const MOST_BYTES: usize = Limits::advisory().get(Limit::StringBytes) as usize;

impl Inspector<'_> {
    /// Flags the long strings of a record, or that it cannot be written at all, which only one built in memory risks.
    pub(super) fn written_form(&mut self, record: &impl Serialize) {
        let depth = Limits::new().with(Limit::Depth, Limits::DEPTH_CEILING).depth();
        let tree = Encoder::new(LongestText(0), depth)
            .encode(record)
            .and_then(|longest| (longest.0 > MOST_BYTES).then(|| Value::from_serialize(record)).transpose());
        match tree {
            Ok(None) => {}
            Ok(Some(tree)) => self.long_texts(&tree, &mut Vec::new()),
            Err(error) => {
                let note = Note::new(KnownPath::TOP, error.message().to_owned()).further(error.path().clone());
                self.note(Rule::Malformed, note);
            }
        }
    }

    fn long_texts<'v>(&mut self, value: &'v Value, path: &mut Vec<Step<'v>>) {
        match value {
            Value::Text(text) => self.long_text("string", text, path),
            Value::Array(items) => {
                items.iter().enumerate().for_each(|(index, item)| self.descend(Step::Index(index), item, path));
            }
            Value::Object(entries) => {
                for (key, item) in entries {
                    // What lies under a long key is passed over: each of its paths would repeat the key.
                    if key.len() > MOST_BYTES {
                        self.long_text("key", key, path);
                    } else {
                        self.descend(Step::Key(key), item, path);
                    }
                }
            }
            _ => {}
        }
    }

    fn descend<'v>(&mut self, step: Step<'v>, value: &'v Value, path: &mut Vec<Step<'v>>) {
        path.push(step);
        self.long_texts(value, path);
        path.pop();
    }

    fn long_text(&mut self, what: &str, text: &str, path: &[Step<'_>]) {
        if text.len() > MOST_BYTES {
            let message =
                format!("has a {what} of {} bytes; other tools may refuse more than {MOST_BYTES}", text.len());
            let segments = path.iter().map(|step| match *step {
                Step::Key(key) => Segment::Key(key.to_owned()),
                Step::Index(index) => Segment::Index(index),
            });
            self.note(Rule::AdvisoryLimit, Note::new(KnownPath::TOP, message).further(segments.collect()));
        }
    }
}

enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// Measures without building anything, as nearly all records have nothing to report.
struct LongestText(usize);

impl Emit for LongestText {
    type Ok = ();
    type Open = ();

    fn text(&mut self, value: &str) {
        self.0 = self.0.max(value.len());
    }

    fn key(&mut self, _: &mut (), _: usize, key: &str) {
        self.text(key);
    }

    fn null(&mut self) {}
    fn bool(&mut self, _: bool) {}
    fn number(&mut self, _: Number) {}
    fn open_array(&mut self, _: Option<usize>) {}
    fn open_object(&mut self, _: Option<usize>) {}
}
