//! Decides which entries of `_conflicts` stay: those that tell no more than the field that they are about.

use serde::Deserialize;

use super::cleaner::Cleaner;
use crate::disclose::fates::NodeFate;
use crate::disclose::report::Removal;
use crate::disclose::search::Likeness;
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::{CONFLICTS, Conflict};
use crate::value::{Field, Object, Value};

/// Fields that are shown in part or in another form, so that their earlier values tell more than they do.
const FILTERED_KEYS: &[&str] = &["id", "identifiers", "labels", "data_quality"];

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
                false => cleaner.report.count(Removal::Conflicts, 1),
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

    fn is_harmless(&self, conflict: &Conflict, shown: &Object) -> bool {
        let is_shown_in_full = |field: &str| {
            shown.contains_key(field)
                && !field.starts_with('_')
                && meant_key(field, &[FILTERED_KEYS, &self.reference_keys]).is_none()
        };
        // A merge notes from whose side a `tier` was counted.
        let is_shown_node = |id: &Value| {
            id.as_str().is_none_or(|id| self.plan.fates.of_node(id) != NodeFate::Removed && self.plan.keeps_node_id(id))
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
