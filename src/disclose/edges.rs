//! What is left of an edge.

use serde::Deserialize;

use super::plan::{EdgeFate, NodeFate, Plan};
use super::report::Tally;
use super::sensitivity::{OVERRIDES, PropertyRules};
use super::sweep::{CONFLICTS, Sweep};
use super::{Audience, Removal, WarningKind};
use crate::error::Result;
use crate::model::{Conflict, Edge, EdgeKind, Sensitivity};
use crate::value::{Date, Field, Object, Value};

/// Typed properties that hold free text.
const NOTES: [&str; 3] = ["description", "basis", "scope"];

pub(super) fn redact(original: &Edge, plan: &Plan<'_>, tally: &mut Tally) -> Result<Option<Edge>> {
    let mut sweep = Sweep::new(plan, tally, Some(("edges", &original.id)));
    warn_of_other_identity(original, &mut sweep);
    let fate = plan.edge_fate(original);
    if fate == EdgeFate::Removed {
        sweep.tally.count(Removal::Edges, 1);
        return Ok(None);
    }
    let rules = PropertyRules::new(original, plan.options.audience)?;
    let mut edge = original.clone();
    edge.id = plan.new_edge_ids.get(&original.id).unwrap_or(&original.id).clone();
    (edge.source, edge.target) = (plan.node_id(&original.source), plan.node_id(&original.target));

    // The rules name properties by key, so all but the two records are handled by key.
    let (mut labels, mut data_quality) = (edge.kind.labels_mut().take(), edge.kind.data_quality_mut().take());
    let mut properties = edge.kind.to_properties().map_err(|error| error.in_key("properties"))?;
    withhold(&mut properties, &rules, &mut sweep);
    withhold(&mut edge.extra, &rules, &mut sweep);
    if !rules.allow("labels") {
        sweep.remove(Removal::Properties, &mut labels);
    }
    if !rules.allow("data_quality") {
        sweep.remove(Removal::Properties, &mut data_quality);
    }
    // An edge's identifiers are its names in other systems, and can speak as its id does.
    if fate == EdgeFate::Boundary || !rules.allow("identifiers") {
        sweep.tally.count(Removal::Identifiers, edge.identifiers.take().items().len());
    }

    sweep.fact("type", Some(original.kind.type_name()).filter(|_| !original.kind.edge_type().is_known()));
    sweep.identifiers(&mut edge.identifiers, None);
    sweep.inside("properties", |sweep| {
        sweep.labels(&mut labels);
        sweep.data_quality(&mut data_quality);
        sweep_properties(&mut properties, &original.kind, fate, sweep)
    })?;
    edge.extra.retain(|key, value| key == OVERRIDES || sweep.keep_unknown(key, value));
    trim_overrides([&mut properties, &mut edge.extra], &original.kind, plan.options.audience);

    edge.kind = EdgeKind::from_properties(edge.kind.edge_type(), &properties)?;
    (*edge.kind.labels_mut(), *edge.kind.data_quality_mut()) = (labels, data_quality);
    Ok(Some(edge))
}

/// The node at the other end of such an edge is, or once was, the one that is kept from view.
fn warn_of_other_identity(edge: &Edge, sweep: &mut Sweep<'_>) {
    if !matches!(edge.kind, EdgeKind::SameAs(_) | EdgeKind::FormerIdentity(_)) {
        return;
    }
    match (sweep.plan.node_fate(&edge.source), sweep.plan.node_fate(&edge.target)) {
        (NodeFate::Shown, NodeFate::Hidden | NodeFate::Removed) => sweep.warn(WarningKind::OtherIdentity, "source"),
        (NodeFate::Hidden | NodeFate::Removed, NodeFate::Shown) => sweep.warn(WarningKind::OtherIdentity, "target"),
        _ => {}
    }
}

/// Removes the properties that the audience may not see.
fn withhold(properties: &mut Object, rules: &PropertyRules<'_>, sweep: &mut Sweep<'_>) {
    properties.retain(|key, value| {
        let stays = rules.allow(key);
        if !stays {
            sweep.tally.count(Removal::Properties, 1);
            sweep.own_secrets.add_value(value);
        }
        stays
    });
}

fn sweep_properties(properties: &mut Object, kind: &EdgeKind, fate: EdgeFate, sweep: &mut Sweep<'_>) -> Result<()> {
    let mut conflicts = Field::Absent;
    properties.retain(|key, value| match key.as_str() {
        OVERRIDES => true,
        // On the edge of a hidden node, a conflict's sources may be that node's own files.
        CONFLICTS if fate == EdgeFate::Shown => match Field::<Vec<Conflict>>::deserialize(&*value) {
            Ok(fitting) => {
                conflicts = fitting;
                true
            }
            Err(_) => sweep.keep_unknown(key, value),
        },
        // A date is as plain on an extension edge as on any other.
        "valid_from" | "valid_to" if Option::<Date>::deserialize(&*value).is_ok() => true,
        _ if key == CONFLICTS || kind.extra().contains_key(key) => sweep.keep_unknown(key, value),
        _ if fate == EdgeFate::Boundary || NOTES.contains(&key.as_str()) => {
            let stays = sweep.keep_unless(value.as_str().is_some_and(|text| sweep.repeats_secret(text)), key);
            sweep.fact(key, value.as_str().filter(|_| stays));
            stays
        }
        _ => {
            sweep.fact(key, value.as_str());
            true
        }
    });
    if conflicts.is_present() {
        sweep.conflicts(&mut conflicts, |field| properties.contains_key(field));
        match conflicts.get() {
            Some(conflicts) => properties.insert_as(CONFLICTS, conflicts)?,
            None => properties.remove(CONFLICTS),
        };
    }
    Ok(())
}

/// A partner gets the overrides too, in order to pass the file on, but none that holds a removed name or word.
fn trim_overrides(places: [&mut Object; 2], kind: &EdgeKind, audience: Audience) {
    for at in 0..places.len() {
        let Some(mut overrides) = places[at].remove(OVERRIDES).filter(|_| audience == Audience::Partner) else {
            continue;
        };
        if let Value::Object(entries) = &mut overrides {
            entries.retain(|key, word| {
                let is_typed = kind.keys().contains(&key.as_str()) || Edge::KEYS.contains(&key.as_str());
                (is_typed || places.iter().any(|place| place.contains_key(key)))
                    && (word.is_null() || word.as_str().is_some_and(|word| Sensitivity::from(word).is_known()))
            });
        }
        places[at].insert(OVERRIDES, overrides);
    }
}
