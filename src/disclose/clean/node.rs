//! Cleans one node: it goes, becomes a stub, or loses what the audience may not see.

use super::cleaner::{Cleaner, Outcome};
use crate::disclose::boundary::{boundary_identifier, random_identifier};
use crate::disclose::fates::NodeFate;
use crate::disclose::plan::Plan;
use crate::disclose::report::{Removal, ReportBuilder};
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::{BoundaryRef, Node, NodeKind, Operation, Section, withheld};
use crate::value::{Field, Object, Value};

pub(super) fn clean(node: &mut Node, plan: &Plan<'_>, report: &mut ReportBuilder) -> Result<Outcome> {
    let fate = plan.fates.of_node(&node.id);
    match fate {
        NodeFate::Removed => {
            report.count(Removal::Persons, 1);
            return Ok(Outcome::Removed);
        }
        NodeFate::Hidden => {
            report.count(Removal::HiddenNodes, 1);
            let identifier = match node.kind {
                NodeKind::BoundaryRef(_) => random_identifier()?,
                _ => boundary_identifier(node, &plan.salt)?,
            };
            *node = empty_stub(node).with_identifier(identifier);
            plan.rename_node(&mut node.id);
            return Ok(Outcome::Renamed);
        }
        NodeFate::Stub => {
            report.count(Removal::StubFields, withheld::stub_content(node).len());
            *node = Node { identifiers: node.identifiers.take(), ..empty_stub(node) };
        }
        NodeFate::Shown => {}
    }

    let mut cleaner = Cleaner::new(plan, report, Some((Section::Nodes, node.id.clone())));
    let outcome = if plan.rename_node(&mut node.id) { Outcome::Renamed } else { Outcome::Kept };
    let (mut identifiers, mut extra) = (node.identifiers.take(), std::mem::take(&mut node.extra));
    cleaner.identifiers(&mut identifiers, &mut extra, Some(node));
    (node.identifiers, node.extra) = (identifiers, extra);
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
    cleaner.finish(node, has_conflicts).map(|()| outcome)
}

fn empty_stub(original: &Node) -> Node {
    let mut stub = Node::new(original.id.clone(), BoundaryRef::new());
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
        (Some(_), Value::Array(items)) if items.is_empty() || items.iter().any(|item| item.as_object().is_some()) => {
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
