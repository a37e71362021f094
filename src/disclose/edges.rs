//! Makes the copy of one edge: nothing, or the edge without what the audience may not see.

use serde::Deserialize;

use super::cleaner::Cleaner;
use super::conflicts::{self, CONFLICTS, disputed_values, holds_conflicts};
use super::plan::{EdgeFate, NewIds, NodeFate, Plan};
use super::report::Tally;
use super::search::{Likeness, Secrets};
use super::{Audience, Removal, WarningKind, refused};
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::withheld::{self, KeyPosition, PropertyRules, holds_marks};
use crate::model::{Edge, EdgeKind, Section, Sensitivity};
use crate::value::{Date, Object, Value};

pub(super) fn redact(
    original: &Edge,
    plan: &Plan<'_>,
    new_ids: &mut NewIds<'_>,
    tally: &mut Tally,
) -> Result<Option<Edge>> {
    let mut cleaner = Cleaner::new(plan, tally, Some((Section::Edges, &original.id)));
    let fate = plan.edge_fate(original);
    warn_of_meaning(original, fate, &mut cleaner);
    if fate == EdgeFate::Removed {
        cleaner.tally.count(Removal::Edges, 1);
        return Ok(None);
    }
    cleaner.has_hidden_end = fate == EdgeFate::Boundary;
    let rules = PropertyRules::new(original);
    check_marks(&rules)?;

    let mut edge = original.clone();
    withhold_properties(&mut edge, original, &rules, &mut cleaner)?;
    cleaner.identifiers(&mut edge.identifiers, &mut edge.extra, None);
    cleaner.inside("properties", |cleaner| {
        cleaner.unknown_in_labels(edge.kind.labels_mut());
        cleaner.unknown_in_data_quality(edge.kind.data_quality_mut());
        // An extension edge has these among its unknown fields, but they mean the same as on any other.
        edge.kind.extra_mut().retain(|key, value| match key.as_str() {
            CONFLICTS => true,
            "valid_from" | "valid_to" if Option::<Date>::deserialize(&*value).is_ok() => true,
            _ => holds_marks(key) || cleaner.keep_unknown(key, value),
        });
    });
    edge.extra.retain(|key, value| holds_marks(key) || cleaner.keep_unknown(key, value));
    trim_marks(&mut edge, original, &rules)?;

    (edge.source, edge.target) = (plan.node_id(&original.source), plan.node_id(&original.target));
    // The id of an edge is often made of the ids of its ends.
    let has_new_end = edge.source != original.source || edge.target != original.target;
    if has_new_end || cleaner.likeness(&edge.id) >= Likeness::Probable {
        edge.id = new_ids.replace(&original.id, "edge")?;
    }
    let has_conflicts = edge.kind.conflicts().is_present() || edge.kind.extra().contains_key(CONFLICTS);
    cleaner.finish(edge, has_conflicts).map(Some)
}

/// Warns where it tells too much that an edge was there or stays, or misleads that it goes.
fn warn_of_meaning(edge: &Edge, fate: EdgeFate, cleaner: &mut Cleaner<'_>) {
    use NodeFate::{Hidden, Removed, Shown, Stub};
    let is_identity = matches!(edge.kind, EdgeKind::SameAs(_) | EdgeKind::FormerIdentity(_));
    if fate != EdgeFate::Removed && withheld::is_beneficial_ownership(edge) {
        cleaner.warn_at(WarningKind::BeneficialOwnership, None);
    }
    if fate == EdgeFate::Shown {
        return;
    }
    match (cleaner.plan.node_fate(&edge.source), cleaner.plan.node_fate(&edge.target)) {
        (Shown, Hidden | Removed) if is_identity => cleaner.warn(WarningKind::OtherIdentity, "source"),
        (Hidden | Removed, Shown) if is_identity => cleaner.warn(WarningKind::OtherIdentity, "target"),
        (Hidden, Hidden | Stub) | (Stub, Hidden) if edge.source != edge.target => {
            cleaner.warn_at(WarningKind::ChainCut, None);
        }
        _ => {}
    }
}

fn check_marks(rules: &PropertyRules<'_>) -> Result<()> {
    let Some((position, key)) = rules.unreadable_marks() else { return Ok(()) };
    let message =
        r#"cannot tell which properties are sensitive: expected an object such as {"volume": "confidential"}"#;
    let error = refused(message).in_key(key);
    Err(if position == KeyPosition::InProperties { error.in_key("properties") } else { error })
}

/// Removes the properties that the audience may not see, and makes their values, present and past, the edge's secrets.
fn withhold_properties(
    edge: &mut Edge,
    original: &Edge,
    rules: &PropertyRules<'_>,
    cleaner: &mut Cleaner<'_>,
) -> Result<()> {
    let audience = cleaner.plan.options.audience;
    let is_withheld = |key: &str| match holds_marks(key) {
        true => !audience.may_see(withheld::Secrecy::Restricted),
        false => !audience.may_see(rules.of(key)),
    };
    let conflicts = conflicts::all_of(original.kind.conflicts(), original.kind.extra());
    for (key, value) in disputed_values(&conflicts).filter(|(key, _)| is_withheld(key)) {
        add_own_secret(key, value, &mut cleaner.own_secrets);
    }
    if edge.identifiers.is_present() && is_withheld("identifiers") {
        cleaner.tally.count(Removal::Identifiers, edge.identifiers.take().items().len());
    }

    let mut withhold = |fields: &mut Object| {
        fields.retain(|key, value| {
            // Under a misspelt `properties`, no mark can be honoured but by removing all.
            let inner = value.as_object().filter(|_| meant_key(key, &[&["properties"]]).is_some());
            let goes =
                is_withheld(key) || inner.is_some_and(|it| it.keys().any(|key| holds_marks(key) || is_withheld(key)));
            if goes {
                cleaner.tally.count(Removal::Properties, (!holds_marks(key)).into());
                add_own_secret(key, value, &mut cleaner.own_secrets);
            }
            !goes
        });
    };
    withhold(&mut edge.extra);
    if may_withhold_inside(original, rules, audience) {
        // The rules name properties by key.
        let mut properties = edge.kind.to_properties().map_err(|error| error.in_key("properties"))?;
        withhold(&mut properties);
        edge.kind = EdgeKind::from_properties(edge.kind.edge_type(), &properties)?;
    }
    Ok(())
}

/// Most edges have nothing to withhold, and need not be taken apart.
fn may_withhold_inside(edge: &Edge, rules: &PropertyRules<'_>, audience: Audience) -> bool {
    let mut may_withhold = !edge.kind.extra().is_empty() || !edge.kind.property_sensitivity().is_absent();
    rules.for_each_secret(|_, _, secrecy| may_withhold |= !audience.may_see(secrecy));
    may_withhold
}

fn add_own_secret(key: &str, value: &Value, secrets: &mut Secrets) {
    match value {
        // These hold words of the model, and the values of other properties.
        _ if holds_marks(key) || holds_conflicts(key) => {}
        Value::Null | Value::Bool(_) => {}
        Value::Number(number) => secrets.add_property_number(*number),
        Value::Text(text) => secrets.add_property_text(text),
        Value::Array(items) => items.iter().for_each(|item| add_own_secret(key, item, secrets)),
        Value::Object(fields) => fields.iter().for_each(|(key, field)| add_own_secret(key, field, secrets)),
    }
}

/// A partner gets the marks too, in order to pass the file on, but none that holds a removed key or an unknown word.
fn trim_marks(edge: &mut Edge, original: &Edge, rules: &PropertyRules<'_>) -> Result<()> {
    let unknown_keys = || edge.extra.keys().chain(edge.kind.extra().keys());
    if !edge.kind.property_sensitivity().is_present() && !unknown_keys().any(|key| holds_marks(key)) {
        return Ok(());
    }
    let has = |edge: &Edge, key: &str| edge.extra.contains_key(key) || edge.kind.extra().contains_key(key);
    let (mut properties, mut beside) = (edge.kind.to_properties()?, edge.extra.clone());
    for (_, marks) in properties.iter_mut().chain(&mut beside).filter(|(key, _)| holds_marks(key)) {
        let Value::Object(marks) = marks else { continue };
        marks.retain(|key, word| {
            let sensitivity = word.as_str().map(Sensitivity::from);
            // A mark that names nothing may be a misspelt one that is still needed.
            let is_needed = sensitivity == Some(Sensitivity::Restricted) && !has(original, key);
            (is_needed || has(edge, key) || rules.known_key(key).is_some() || Edge::KEYS.contains(&key.as_str()))
                && (word.is_null() || sensitivity.is_some_and(|word| word.is_known()))
        });
    }
    (edge.kind, edge.extra) = (EdgeKind::from_properties(edge.kind.edge_type(), &properties)?, beside);
    Ok(())
}
