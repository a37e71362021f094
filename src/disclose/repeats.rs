//! The last step for each node, each edge and the header: everything that it would write is searched for removed
//! values.
//!
//! The search goes through `Serialize`, so no field can slip by. A field that repeats a removed value stays with a
//! warning, since the sender chose to show it, unless this module knows it for a note that can be spared.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::cleaner::Cleaner;
use super::conflicts::CONFLICTS;
use super::search::{Likeness, Secrets};
use super::{Removal, WarningKind};
use crate::Record;
use crate::error::Result;
use crate::model::*;
use crate::value::leaves::{Leaf, for_each_leaf};
use crate::value::{Object, Value};

/// The fields that hold free text, each with the key of what it is in. The header has none.
const NOTES: &[(&str, &str)] = &[
    ("", "base_snapshot_ref"),
    ("nodes", "issuer"),
    ("nodes", "reference"),
    ("nodes", "role"),
    ("properties", "basis"),
    ("properties", "description"),
    ("properties", "scope"),
    ("data_quality", "source"),
];

/// The lists whose items go one by one.
const LISTS: &[(&str, &str)] = &[("nodes", "labels"), ("properties", "labels"), ("edges", "identifiers")];

/// The objects whose fields are judged one by one.
const RECORDS: &[(&str, &str)] = &[("edges", "properties"), ("nodes", "data_quality"), ("properties", "data_quality")];

/// The keys of the model say nothing of a file, even where a hidden node has the id `source`. One that is missing
/// here is merely searched like any text.
static MODEL_KEYS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let of_nodes = NodeType::WORDS.iter().map(|&word| NodeKind::from(NodeType::from(word)).keys());
    let of_edges = EdgeType::WORDS.iter().map(|&word| EdgeKind::from(EdgeType::from(word)).keys());
    let of_records = [Identifier::FIELDS, Label::FIELDS, DataQuality::FIELDS, Geo::FIELDS, Conflict::FIELDS];
    let others = [Node::KEYS, Edge::KEYS, ConflictValue::FIELDS];
    of_nodes.chain(of_edges).chain(of_records).chain(others).flatten().copied().collect()
});

impl Cleaner<'_> {
    /// How near anything in `source` comes to a removed value.
    pub(super) fn likeness<T: Serialize + ?Sized>(&self, source: &T) -> Likeness {
        self.likeness_of_leaves(source, |_| true)
    }

    /// As [`likeness`](Self::likeness), for a fact. It is chance if its `tier` or `quantity` is another short number.
    fn likeness_of_fact<T: Serialize + ?Sized>(&self, source: &T) -> Likeness {
        self.likeness_of_leaves(source, |number| number.abs() >= 1e4 || (number * 100.0).fract() != 0.0)
    }

    fn likeness_of_leaves<T: Serialize + ?Sized>(&self, source: &T, counts: fn(f64) -> bool) -> Likeness {
        let sets = [&self.plan.secrets, &self.own_secrets];
        let mut likeness = Likeness::None;
        let walked = for_each_leaf(source, |leaf| {
            likeness = likeness.max(match leaf {
                Leaf::Key(key, _) if MODEL_KEYS.contains(key) => return,
                Leaf::Key(text, _) | Leaf::Text(text) => Secrets::in_text(sets, text),
                Leaf::Number(number) if counts(number.to_f64()) => {
                    sets[0].in_number(number).max(sets[1].in_number(number))
                }
                Leaf::Number(_) => return,
            });
        });
        // What cannot be searched is not trusted.
        if walked.is_ok() { likeness } else { Likeness::Certain }
    }

    /// Removes or reports each repeat in `element`, and filters its conflicts. Its unknown fields are judged already.
    pub(super) fn finish<T: Serialize + DeserializeOwned>(&mut self, element: T, has_conflicts: bool) -> Result<T> {
        if !has_conflicts && self.likeness_of_fact(&element) < Likeness::Possible {
            return Ok(element);
        }
        let mut fields = Object::from_serialize(&element)?;
        self.finish_fields(&mut fields)?;
        T::deserialize(&Value::Object(fields))
    }

    fn finish_fields(&mut self, fields: &mut Object) -> Result<()> {
        let parent = self.parent_key();
        for &(_, key) in RECORDS.iter().filter(|(record_parent, _)| *record_parent == parent) {
            if let Some(Value::Object(record)) = fields.get_mut(key) {
                self.inside(key, |cleaner| cleaner.finish_fields(record))?;
            }
        }
        fields.retain(|key, value| {
            let field = (parent, key.as_str());
            match value {
                _ if key == CONFLICTS => true,
                Value::Object(_) if RECORDS.contains(&field) => true,
                Value::Text(word) if key == "type" && is_core_type(word) => true,
                Value::Array(items) if LISTS.contains(&field) && !items.is_empty() => {
                    items.retain(|item| self.keep_note(key, item));
                    // An empty list would show that it had items.
                    !items.is_empty()
                }
                // Any text on the edge of a hidden node may be about that node.
                Value::Text(_) if NOTES.contains(&field) || (parent == "properties" && self.has_hidden_end) => {
                    self.keep_note(key, value)
                }
                _ => {
                    self.warn_if_alike(self.likeness_of_key(key).max(self.likeness_of_fact(value)), key);
                    true
                }
            }
        });
        self.conflicts(fields)
    }

    pub(super) fn likeness_of_key(&self, key: &str) -> Likeness {
        if MODEL_KEYS.contains(key) { Likeness::None } else { self.likeness(key) }
    }

    /// Says whether something that can be spared stays.
    pub(super) fn keep_note<T: Serialize + ?Sized>(&mut self, key: &str, note: &T) -> bool {
        let likeness = self.likeness(note);
        match likeness {
            Likeness::Certain => self.note_removed_repeat(key),
            _ => self.warn_if_alike(likeness.max(self.likeness_of_key(key)), key),
        }
        likeness < Likeness::Certain
    }

    pub(super) fn note_removed_repeat(&mut self, key: &str) {
        self.tally.count(Removal::Repeats, 1);
        self.warn(WarningKind::RepeatRemoved, key);
    }

    pub(super) fn warn_if_alike(&mut self, likeness: Likeness, key: &str) {
        if likeness >= Likeness::Possible {
            self.warn(WarningKind::RepeatKept, key);
        }
    }
}

fn is_core_type(word: &str) -> bool {
    NodeType::WORDS.contains(&word) || EdgeType::WORDS.contains(&word)
}
