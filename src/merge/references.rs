//! Visits the ids of nodes that an element holds, other than an edge's ends. Earlier merges put some in `_conflicts`.

use super::tiers::{COUNTED_FROM, TIER};
use crate::model::{Conflict, ConflictValue, Edge, Node};
use crate::value::{Field, Text, Value};

pub(crate) fn in_node(node: &mut Node, visit: &mut impl FnMut(&mut Text)) {
    let mut conflicts = node.conflicts.take();
    for (reference, field) in node.references_mut() {
        field.get_mut().into_iter().for_each(&mut *visit);
        for side in sides_of(&mut conflicts, reference.key) {
            if let Field::Present(Value::Text(id)) = &mut side.value {
                visit(id);
            }
        }
    }
    node.conflicts = conflicts;
}

pub(crate) fn in_edge(edge: &mut Edge, visit: &mut impl FnMut(&mut Text)) {
    for side in edge.kind.conflicts_mut().into_iter().flat_map(|conflicts| sides_of(conflicts, TIER)) {
        if let Some(Value::Text(id)) = side.extra.get_mut(COUNTED_FROM) {
            visit(id);
        }
    }
}

/// Removes a conflict over which node a field names, once those nodes have become one.
pub(super) fn drop_settled_conflicts(node: &mut Node) {
    let Some(conflicts) = node.conflicts.get().filter(|conflicts| !conflicts.is_empty()) else { return };
    let is_settled = |conflict: &Conflict| {
        let sides = conflict.values.items();
        node.references().any(|(reference, id)| {
            let agrees = |side: &ConflictValue| side.value.is_present_and(|value| value.as_str() == Some(id));
            conflict.field.is_present_and(|field| field == reference.key) && sides.len() > 1 && sides.iter().all(agrees)
        })
    };
    if conflicts.iter().any(is_settled) {
        let open: Vec<_> = conflicts.iter().filter(|conflict| !is_settled(conflict)).cloned().collect();
        node.conflicts = Field::Present(open).filter(|open| !open.is_empty());
    }
}

pub(super) fn sides_of<'a>(
    conflicts: &'a mut Field<Vec<Conflict>>,
    field: &'a str,
) -> impl Iterator<Item = &'a mut ConflictValue> {
    let conflicts = conflicts.get_mut().into_iter().flatten();
    conflicts.filter(move |it| it.field.is_present_and(|it| it == field)).filter_map(|it| it.values.get_mut()).flatten()
}
