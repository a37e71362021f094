//! A node's identifiers stand in the columns of its own sheet, in rows of the Identifiers sheet, or in both.
//!
//! The first of a scheme goes into that scheme's columns, if the node's sheet has any. It gets a row too if it has
//! further fields, and all others get only a row. In the node's remainder, each identifier with a row is marked with
//! that row's `omtsf_order`. That keeps their order, and ties the two places of one identifier together.

use super::layout::Record;
use super::slot::{Draft, IDENTIFIERS, PROPERTIES, Slot};
use crate::value::{Object, Value};

const ROW: &str = "omtsf_row";
const NODE_ID: &str = "node_id";

/// Moves to `rows` what the columns of `record` do not hold of the identifiers of `node`.
pub(super) fn split(node: &mut Draft, record: &Record, rows: &mut Vec<Draft>) {
    let node_id = node.object.get("id").cloned().unwrap_or_default();
    let Some(Value::Array(identifiers)) = node.object.get_mut(IDENTIFIERS) else { return };
    let mut unused_slots: Vec<_> = record.columns().map(|column| column.slot).collect();
    for identifier in identifiers {
        let scheme = identifier.get("scheme").and_then(Value::as_str);
        let mut inline = Object::new();
        unused_slots.retain(|slot| match *slot {
            Slot::Identifier { scheme: own, key } if scheme == Some(own) => {
                inline.insert("scheme", own);
                inline.extend(identifier.get(key).map(|value| (key, value.clone())));
                false
            }
            _ => true,
        });
        if identifier.as_object() != Some(&inline) {
            inline.insert(ROW, rows.len() + 1);
            let fields = std::mem::replace(identifier, inline.into());
            let object = Object::from_iter([(NODE_ID, node_id.clone()), (PROPERTIES, fields)]);
            rows.push(Draft { object, has_properties: true });
        }
    }
}
