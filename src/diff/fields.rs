//! Compares two records as plain values, field by field. So it needs to know none of the fields of the model.

use std::iter;

use serde::{Deserialize, Serialize};

use super::alignment::{Alignment, Pair};
use crate::codec::canonical;
use crate::error::{FieldPath, Segment};
use crate::value::{Object, Value};

/// The keys by which an identifier, a label and a conflict are recognized after an edit.
const NAMING_KEYS: [&str; 3] = ["scheme", "key", "field"];

/// Every change holds its path. Past this many bytes a value is replaced whole, or a report could dwarf its files.
const LONGEST_PATH: usize = 1024;

/// One difference in a header, node or edge.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FieldChange {
    /// Where it is. Indices count in the new file, but for that of an array item that was itself removed.
    pub path: FieldPath,
    /// What happened there.
    #[serde(flatten)]
    pub change: Change,
}

/// What happened to a field or an array item. Null is a value like any other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "change", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// It was absent.
    Added {
        /// Its value now.
        new: Value,
    },
    /// It is absent now.
    Removed {
        /// The value that it had.
        old: Value,
    },
    /// It has another value.
    Replaced {
        /// The value that it had.
        old: Value,
        /// Its value now.
        new: Value,
    },
    /// An array item changed its place among the others.
    Moved {
        /// The position that it had, from 0.
        old_index: usize,
    },
}

/// The differences between two values. There are none exactly when the values are equal.
pub(super) fn compare(old: &Value, new: &Value) -> Vec<FieldChange> {
    let mut comparison = Comparison::default();
    comparison.values(old, new);
    comparison.changes
}

#[derive(Default)]
struct Comparison {
    path: Vec<Segment>,
    changes: Vec<FieldChange>,
}

impl Comparison {
    fn values(&mut self, old: &Value, new: &Value) {
        let has_room = self.path.iter().map(bytes_held).sum::<usize>() <= LONGEST_PATH;
        match (old, new) {
            (Value::Object(old), Value::Object(new)) if has_room => self.objects(old, new),
            (Value::Array(old), Value::Array(new)) if has_room => self.arrays(old, new),
            _ => self.note(None, Change::Replaced { old: old.clone(), new: new.clone() }),
        }
    }

    fn objects(&mut self, old: &Object, new: &Object) {
        for (key, old) in old {
            let segment = || Segment::Key(key.to_string());
            match new.get(key) {
                Some(new) => self.descend(segment, old, new),
                None => self.note(Some(segment()), Change::Removed { old: old.clone() }),
            }
        }
        for (key, new) in new.iter().filter(|(key, _)| !old.contains_key(key)) {
            self.note(Some(Segment::Key(key.to_string())), Change::Added { new: new.clone() });
        }
    }

    fn arrays(&mut self, old: &[Value], new: &[Value]) {
        // In a tuple of numbers, such as a coordinate, the position is the meaning.
        if old.len() == new.len() && old.iter().chain(new).all(|item| item.as_number().is_some()) {
            for (at, (old, new)) in iter::zip(old, new).enumerate() {
                self.descend(|| Segment::Index(at), old, new);
            }
            return;
        }
        let mut alignment = Alignment::new(old, new);
        alignment.match_by(|_, item| canonical::to_vec(item).ok());
        alignment.match_by(|_, item| Some((name(item)?, item.get("value")?.as_str()?)));
        alignment.match_by(|_, item| name(item));
        alignment.match_by(|at, item| name(item).is_none().then_some(at));
        for at in alignment.removed() {
            self.note(Some(Segment::Index(at)), Change::Removed { old: old[at].clone() });
        }
        for at in alignment.added() {
            self.note(Some(Segment::Index(at)), Change::Added { new: new[at].clone() });
        }
        for pair in alignment.pairs() {
            self.descend(|| Segment::Index(pair.new), &old[pair.old], &new[pair.new]);
        }
        for Pair { old: old_index, new: at } in alignment.moved() {
            self.note(Some(Segment::Index(at)), Change::Moved { old_index });
        }
    }

    fn descend(&mut self, segment: impl FnOnce() -> Segment, old: &Value, new: &Value) {
        if old != new {
            self.path.push(segment());
            self.values(old, new);
            self.path.pop();
        }
    }

    fn note(&mut self, last: Option<Segment>, change: Change) {
        self.changes.push(FieldChange { path: self.path.iter().cloned().chain(last).collect(), change });
    }
}

fn name(item: &Value) -> Option<&str> {
    NAMING_KEYS.iter().find_map(|key| item.get(key)?.as_str())
}

fn bytes_held(segment: &Segment) -> usize {
    size_of::<Segment>() + if let Segment::Key(key) = segment { key.len() } else { 0 }
}
