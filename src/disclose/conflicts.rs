//! Decides which entries of `_conflicts` stay. An entry holds what each merged file said of one field, so it can
//! give away a value that is no longer anywhere else.

use std::borrow::Cow;

use serde::Deserialize;

use super::Removal;
use super::cleaner::Cleaner;
use super::plan::NodeFate;
use super::search::Likeness;
use crate::error::Result;
pub(super) use crate::model::CONFLICTS;
use crate::model::Conflict;
use crate::model::spelling::meant_key;
use crate::value::{Field, Object, Value};

/// Fields that are shown in part or in another form, so that their earlier values tell more than they do.
const FILTERED_KEYS: &[&str] = &["id", "identifiers", "labels", "data_quality"];

pub(super) fn holds_conflicts(key: &str) -> bool {
    meant_key(key, &[&[CONFLICTS]]).is_some()
}

/// The typed conflicts of an element, and those among its unknown fields that can be read.
pub(super) fn all_of<'a>(typed: &'a Field<Vec<Conflict>>, unknown: &Object) -> Cow<'a, [Conflict]> {
    let mut all = Cow::from(typed.items());
    for (_, list) in unknown.iter().filter(|(key, _)| holds_conflicts(key)) {
        all.to_mut().extend(list.as_array().into_iter().flatten().filter_map(|it| Conflict::deserialize(it).ok()));
    }
    all
}

/// Each value that a file gave, with the key of its field.
pub(super) fn disputed_values(conflicts: &[Conflict]) -> impl Iterator<Item = (&str, &Value)> {
    conflicts.iter().flat_map(|conflict| {
        let field = conflict.field.as_deref().unwrap_or("");
        let key = field.strip_prefix("properties.").unwrap_or(field);
        conflict.values.items().iter().filter_map(move |side| Some((key, side.value.get()?)))
    })
}

impl Cleaner<'_> {
    /// Filters the `_conflicts` among `fields`, which are the finished fields of a node or properties of an edge.
    pub(super) fn conflicts(&mut self, fields: &mut Object) -> Result<()> {
        let Some(list) = fields.get(CONFLICTS) else { return Ok(()) };
        let mut conflicts = match Field::<Vec<Conflict>>::deserialize(list) {
            Ok(Field::Null) => return Ok(()),
            // On the edge of a hidden node, a conflict's sources may be that node's own files.
            Ok(conflicts) if !self.has_hidden_end => conflicts,
            _ => {
                self.drop_conflicts(list);
                Field::Absent
            }
        };
        self.retain(&mut conflicts, |cleaner, conflict| {
            let stays = cleaner.is_harmless(conflict, fields);
            match stays {
                true => cleaner.inside(CONFLICTS, |cleaner| cleaner.clean_conflict(conflict)),
                false => cleaner.tally.count(Removal::Conflicts, 1),
            }
            stays
        });
        match conflicts.get() {
            Some(conflicts) => {
                self.warn_if_alike(self.likeness(conflicts), CONFLICTS);
                fields.insert_as(CONFLICTS, conflicts)?
            }
            None => fields.remove(CONFLICTS),
        };
        Ok(())
    }

    /// Counts conflicts that go without being looked at.
    pub(super) fn drop_conflicts(&mut self, list: &Value) {
        self.tally.count(Removal::Conflicts, list.as_array().map_or(1, <[Value]>::len));
    }

    fn is_harmless(&self, conflict: &Conflict, shown: &Object) -> bool {
        let is_shown_in_full = |field: &str| {
            shown.contains_key(field)
                && !field.starts_with('_')
                && meant_key(field, &[FILTERED_KEYS, &self.reference_keys]).is_none()
        };
        // A merge notes from whose side a `tier` was counted.
        let is_shown_node = |id: &Value| {
            id.as_str().is_none_or(|id| self.plan.node_fate(id) != NodeFate::Removed && self.plan.keeps_node_id(id))
        };
        conflict.field.is_present_and(|field| is_shown_in_full(field))
            && !conflict.extra.contains_key("values")
            && conflict.values.items().iter().all(|side| {
                self.likeness(&side.value.get()) < Likeness::Probable
                    && side.extra.get("reporting_entity").is_none_or(is_shown_node)
            })
    }

    fn clean_conflict(&mut self, conflict: &mut Conflict) {
        self.unknown_fields(&mut conflict.extra);
        for side in conflict.values.get_mut().into_iter().flatten() {
            self.inside("values", |cleaner| {
                // Files are named after their senders, and seldom in full.
                if cleaner.likeness(&side.source_file.get()) >= Likeness::Remote {
                    side.source_file = Field::Absent;
                    cleaner.note_removed_repeat("source_file");
                }
                cleaner.unknown_fields(&mut side.extra);
            });
        }
    }
}
