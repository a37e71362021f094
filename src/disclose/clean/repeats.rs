//! The last step for each node, each edge and the header: everything that it would write is searched for removed
//! values.
//!
//! The search goes through `Serialize`, so no field can slip by. A field that repeats a removed value stays with a
//! warning, since the sender chose to show it, unless this module knows it for a note that can be spared.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::cleaner::Cleaner;
use crate::disclose::search::Likeness;
use crate::error::Result;
use crate::model::{CONFLICTS, EdgeType, NodeType};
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

impl Cleaner<'_> {
    /// Removes or reports each repeat in `element`, and filters its conflicts. Its unknown fields are judged already.
    pub(super) fn finish<T: Serialize + DeserializeOwned>(
        &mut self,
        element: &mut T,
        has_conflicts: bool,
    ) -> Result<()> {
        if has_conflicts || self.likeness_of_fact(element) >= Likeness::Possible {
            let mut fields = Object::from_serialize(element)?;
            self.finish_fields(&mut fields)?;
            *element = T::deserialize(&Value::Object(fields))?;
        }
        Ok(())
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
}

fn is_core_type(word: &str) -> bool {
    NodeType::WORDS.contains(&word) || EdgeType::WORDS.contains(&word)
}
