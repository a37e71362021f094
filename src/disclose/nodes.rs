//! What is left of a node.

use super::boundary::{boundary_identifier, random_identifier};
use super::plan::{NodeFate, Plan};
use super::report::Tally;
use super::sweep::Sweep;
use super::{Removal, WarningKind};
use crate::error::Result;
use crate::model::{Address, BoundaryRef, Node, NodeKind, Operation};
use crate::value::{Field, Object, Text};

pub(super) fn redact(original: &Node, plan: &Plan<'_>, tally: &mut Tally) -> Result<Option<Node>> {
    let fate = plan.node_fate(&original.id);
    if fate == NodeFate::Removed {
        tally.count(Removal::Persons, 1);
        return Ok(None);
    }
    if fate == NodeFate::Hidden {
        tally.count(Removal::HiddenNodes, 1);
        return stub(original, plan).map(Some);
    }
    let mut sweep = Sweep::new(plan, tally, Some(("nodes", &original.id)));
    let mut node = original.clone();
    node.id = plan.node_id(&original.id);
    sweep.identifiers(&mut node.identifiers, Some(original));
    if fate == NodeFate::Stub && node.identifiers.items().is_empty() {
        node.identifiers = Field::Present(vec![random_identifier()?]);
    }
    sweep.fact("name", text(&node.name));
    own_fields(&mut node.kind, &mut sweep);
    sweep.labels(&mut node.labels);
    sweep.data_quality(&mut node.data_quality);
    sweep.unknown(&mut node.extra);
    if !node.conflicts.items().is_empty() {
        let shown = Object::from_serialize(&node)?;
        sweep.conflicts(&mut node.conflicts, |field| shown.contains_key(field));
    }
    Ok(Some(node))
}

fn stub(hidden: &Node, plan: &Plan<'_>) -> Result<Node> {
    let identifier = match hidden.kind {
        NodeKind::BoundaryRef(_) => random_identifier()?,
        _ => boundary_identifier(hidden, &plan.salt)?,
    };
    let mut stub = Node::new(plan.node_id(&hidden.id), BoundaryRef::new()).with_identifier(identifier);
    stub.operation = hidden.operation.clone().filter(Operation::is_known);
    Ok(stub)
}

fn own_fields(kind: &mut NodeKind, sweep: &mut Sweep<'_>) {
    match kind {
        NodeKind::Facility(facility) => {
            sweep.reference("operator", &mut facility.operator);
            match facility.address.get() {
                Some(Address::Text(address)) => sweep.fact("address", Some(address)),
                Some(Address::Structured(parts)) if parts.values().any(|part| sweep.holds_secret(part)) => {
                    sweep.warn(WarningKind::RepeatKept, "address");
                }
                _ => {}
            }
            if let Some(geo) = facility.geo.get_mut() {
                sweep.inside("geo", |sweep| sweep.unknown(&mut geo.extra));
            }
        }
        NodeKind::Consignment(consignment) => {
            sweep.reference("installation_id", &mut consignment.installation_id);
            sweep.fact("lot_id", text(&consignment.lot_id));
        }
        NodeKind::Attestation(attestation) => {
            sweep.note("issuer", &mut attestation.issuer);
            sweep.note("reference", &mut attestation.reference);
            sweep.fact("standard", text(&attestation.standard));
        }
        NodeKind::Person(person) => sweep.note("role", &mut person.role),
        NodeKind::Good(good) => sweep.fact("commodity_code", text(&good.commodity_code)),
        NodeKind::Extension(name) => sweep.fact("type", Some(name)),
        NodeKind::Organization(_) | NodeKind::BoundaryRef(_) => {}
    }
}

fn text(field: &Field<Text>) -> Option<&str> {
    field.as_deref().into_option()
}
