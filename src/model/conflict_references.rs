//! The ids of nodes that a merge has put into `_conflicts`. They follow their nodes as other references do.

use super::{Conflict, ConflictValue, Edge, Node};
use crate::value::{Field, Text, Value};

pub(crate) const TIER: &str = "tier";
/// The key, in a side of a conflict on [`TIER`], of the node that it counts from. Null means that its file named none.
pub(crate) const COUNTED_FROM: &str = "reporting_entity";

impl Node {
    /// Visits the id in each field that names another node, and those in a conflict on that field.
    pub(crate) fn visit_named_ids(&mut self, visit: &mut impl FnMut(&mut Text)) {
        let mut conflicts = self.conflicts.take();
        for (reference, field) in self.references_mut() {
            field.get_mut().into_iter().for_each(&mut *visit);
            for side in sides_of(&mut conflicts, reference.key) {
                if let Field::Present(Value::Text(id)) = &mut side.value {
                    visit(id);
                }
            }
        }
        self.conflicts = conflicts;
    }

    /// Removes a conflict over which node a field names, once those nodes have become one.
    pub(crate) fn drop_settled_conflicts(&mut self) {
        let Some(conflicts) = self.conflicts.get().filter(|conflicts| !conflicts.is_empty()) else { return };
        let is_settled = |conflict: &Conflict| {
            let sides = conflict.values.items();
            self.references().any(|(reference, id)| {
                let agrees = |side: &ConflictValue| side.value.is_present_and(|value| value.as_str() == Some(id));
                conflict.field.is_present_and(|field| field == reference.key)
                    && sides.len() > 1
                    && sides.iter().all(agrees)
            })
        };
        if conflicts.iter().any(is_settled) {
            let open: Vec<_> = conflicts.iter().filter(|conflict| !is_settled(conflict)).cloned().collect();
            self.conflicts = Field::Present(open).filter(|open| !open.is_empty());
        }
    }
}

impl Edge {
    /// Visits the ids of the nodes that the tiers in its conflicts count from. Its ends are not among them.
    pub(crate) fn visit_named_ids(&mut self, visit: &mut impl FnMut(&mut Text)) {
        for side in self.kind.conflicts_mut().into_iter().flat_map(|conflicts| sides_of(conflicts, TIER)) {
            if let Some(Value::Text(id)) = side.extra.get_mut(COUNTED_FROM) {
                visit(id);
            }
        }
    }
}

/// The sides of all conflicts on one field.
pub(crate) fn sides_of<'a>(
    conflicts: &'a mut Field<Vec<Conflict>>,
    field: &'a str,
) -> impl Iterator<Item = &'a mut ConflictValue> {
    let conflicts = conflicts.get_mut().into_iter().flatten();
    conflicts.filter(move |it| it.field.is_present_and(|it| it == field)).filter_map(|it| it.values.get_mut()).flatten()
}
