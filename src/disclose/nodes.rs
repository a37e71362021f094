//! Makes the copy of one node: nothing, a stub, or the node without what the audience may not see.

use super::Removal;
use super::boundary::{boundary_identifier, random_identifier};
use super::cleaner::Cleaner;
use super::plan::{NodeFate, Plan};
use super::report::Tally;
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::{BoundaryRef, Node, NodeKind, Operation, Section};
use crate::value::{Field, Object, Value};

pub(super) fn redact(original: &Node, plan: &Plan<'_>, tally: &mut Tally) -> Result<Option<Node>> {
    let fate = plan.node_fate(&original.id);
    let mut node = match fate {
        NodeFate::Removed => {
            tally.count(Removal::Persons, 1);
            return Ok(None);
        }
        NodeFate::Hidden => {
            tally.count(Removal::HiddenNodes, 1);
            let identifier = match original.kind {
                NodeKind::BoundaryRef(_) => random_identifier()?,
                _ => boundary_identifier(original, &plan.salt)?,
            };
            return Ok(Some(empty_stub(original, plan).with_identifier(identifier)));
        }
        NodeFate::Stub => {
            let stub = Node { identifiers: original.identifiers.clone(), ..empty_stub(original, plan) };
            let dropped = Object::from_serialize(original)?.len() - Object::from_serialize(&stub)?.len();
            tally.count(Removal::StubFields, dropped);
            stub
        }
        NodeFate::Shown => Node { id: plan.node_id(&original.id), ..original.clone() },
    };

    let mut cleaner = Cleaner::new(plan, tally, Some((Section::Nodes, &original.id)));
    cleaner.identifiers(&mut node.identifiers, &mut node.extra, Some(original));
    if fate == NodeFate::Stub && node.identifiers.items().is_empty() {
        node.identifiers = Field::Present(vec![random_identifier()?]);
    }
    node.references_mut().for_each(|(field, reference)| cleaner.reference(field.key, reference));
    if let NodeKind::Facility(facility) = &mut node.kind
        && let Some(geo) = facility.geo.get_mut()
    {
        cleaner.inside("geo", |cleaner| unknown_in_geometry(&mut geo.extra, cleaner));
    }
    cleaner.unknown_in_labels(&mut node.labels);
    cleaner.unknown_in_data_quality(&mut node.data_quality);
    cleaner.unknown_fields(&mut node.extra);
    let has_conflicts = !node.conflicts.items().is_empty();
    cleaner.finish(node, has_conflicts).map(Some)
}

fn empty_stub(original: &Node, plan: &Plan<'_>) -> Node {
    let mut stub = Node::new(plan.node_id(&original.id), BoundaryRef::new());
    stub.operation = original.operation.clone().filter(Operation::is_known);
    stub
}

/// The model has no fields for some members of GeoJSON (RFC 7946), but they are part of a plot and not unknown.
fn unknown_in_geometry(members: &mut Object, cleaner: &mut Cleaner<'_>) {
    const PLAIN: &[&str] = &["type", "coordinates", "bbox", "crs", "lat", "latitude", "lng", "lon", "longitude"];
    const NESTED: &[&str] = &["geometries", "geometry", "features"];
    let is_feature = members.contains_key("geometry");
    members.retain(|key, value| match (meant_key(key, &[PLAIN, NESTED]), value) {
        (Some(known), _) if PLAIN.contains(&known) => true,
        (Some(_), Value::Null) => true,
        (Some(_), Value::Object(inner)) => {
            unknown_in_geometry(inner, cleaner);
            true
        }
        (Some(_), Value::Array(items)) if items.iter().all(|item| item.as_object().is_some()) => {
            for item in items {
                if let Value::Object(inner) = item {
                    unknown_in_geometry(inner, cleaner);
                }
            }
            true
        }
        // A feature must have this member, but it may be null.
        (None, value) if is_feature && key == "properties" => {
            if !value.is_null() && !cleaner.keep_unknown(key, value) {
                *value = Value::Null;
            }
            true
        }
        (_, value) => cleaner.keep_unknown(key, value),
    });
}
