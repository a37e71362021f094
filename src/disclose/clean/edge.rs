//! Cleans one edge: it goes, or loses what the audience may not see.

use serde::Deserialize;
use smallvec::SmallVec;

use super::cleaner::{Cleaner, Outcome};
use crate::disclose::conflicts::{self, disputed_values, holds_conflicts};
use crate::disclose::fates::{EdgeFate, NodeFate};
use crate::disclose::plan::Plan;
use crate::disclose::refusals::refused;
use crate::disclose::report::{Removal, ReportBuilder, WarningKind};
use crate::disclose::search::{Likeness, Secrets};
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::withheld::{self, KeyPosition, MARKS, PropertyRules, Secrecy, holds_marks, is_hashed_id};
use crate::model::{CONFLICTS, Edge, EdgeKind, Section, Sensitivity};
use crate::value::leaves::{Leaf, for_each_leaf};
use crate::value::{Date, Text, Value};

pub(super) fn clean(edge: &mut Edge, plan: &Plan<'_>, report: &mut ReportBuilder) -> Result<Outcome> {
    let mut cleaner = Cleaner::new(plan, report, Some((Section::Edges, edge.id.clone())));
    let fate = plan.fates.of_edge(edge);
    warn_of_meaning(edge, fate, &mut cleaner);
    if fate == EdgeFate::Removed {
        cleaner.report.count(Removal::Edges, 1);
        return Ok(Outcome::Removed);
    }
    cleaner.has_hidden_end = fate == EdgeFate::Boundary;
    let original = has_marks(edge).then(|| edge.clone());
    withhold_properties(edge, &mut cleaner)?;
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
    if let Some(original) = original.filter(|_| has_marks(edge)) {
        trim_marks(edge, &original)?;
    }

    // The id of an edge is often made of the ids of its ends.
    let has_new_end = plan.rename_node(&mut edge.source) | plan.rename_node(&mut edge.target);
    let mut outcome = Outcome::Kept;
    if has_new_end || is_hashed_id(&edge.id) || cleaner.likeness_of_text(&edge.id) >= Likeness::Probable {
        (edge.id, outcome) = (plan.new_edge_id(&edge.id)?, Outcome::Renamed);
    }
    let has_conflicts = edge.kind.conflicts().is_present() || edge.kind.extra().contains_key(CONFLICTS);
    // The ends were searched as the ids of nodes, for all but the secrets of this edge.
    for (key, end) in [("source", &edge.source), ("target", &edge.target)] {
        cleaner.warn_if_alike(Secrets::in_text([&cleaner.own_secrets], end), key);
    }
    let ends = (std::mem::take(&mut edge.source), std::mem::take(&mut edge.target));
    cleaner.finish(edge, has_conflicts)?;
    (edge.source, edge.target) = ends;
    Ok(outcome)
}

/// Whether the edge says that its two ends are, or were, one entity.
fn states_identity(kind: &EdgeKind) -> bool {
    use EdgeKind::*;
    match kind {
        SameAs(_) | FormerIdentity(_) => true,
        Ownership(_) | OperationalControl(_) | LegalParentage(_) | BeneficialOwnership(_) => false,
        Supplies(_) | Subcontracts(_) | Tolls(_) | Distributes(_) | Brokers(_) | SellsTo(_) => false,
        Operates(_) | Produces(_) | ComposedOf(_) | AttestedBy(_) | Extension(..) => false,
    }
}

/// Warns where it tells too much that an edge was there or stays, or misleads that it goes.
fn warn_of_meaning(edge: &Edge, fate: EdgeFate, cleaner: &mut Cleaner<'_>) {
    use NodeFate::{Hidden, Removed, Shown, Stub};
    let is_identity = states_identity(&edge.kind);
    if fate != EdgeFate::Removed && withheld::is_beneficial_ownership(edge) {
        cleaner.warn_at(WarningKind::BeneficialOwnership, None);
    }
    if fate == EdgeFate::Shown {
        return;
    }
    match (cleaner.plan.fates.of_node(&edge.source), cleaner.plan.fates.of_node(&edge.target)) {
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
fn withhold_properties(edge: &mut Edge, cleaner: &mut Cleaner<'_>) -> Result<()> {
    let rules = PropertyRules::new(edge);
    check_marks(&rules)?;
    let audience = cleaner.plan.options.audience;
    let is_withheld = |key: &str| !audience.may_see(if holds_marks(key) { Secrecy::Restricted } else { rules.of(key) });
    let secrets = &mut cleaner.own_secrets;
    let conflicts = conflicts::all_of(edge.kind.conflicts(), edge.kind.extra());
    for (key, value) in disputed_values(&conflicts).filter(|(key, _)| is_withheld(key)) {
        add_own_secret(key, value, secrets);
    }

    let secrecy_of_typed = |key: &str| if key == MARKS { Secrecy::Restricted } else { rules.of(key) };
    let mut keys = match rules.are_all_typed_public() {
        true => SmallVec::new(),
        false => withheld_typed_keys(edge, |key| !audience.may_see(secrecy_of_typed(key)), secrets)?,
    };
    for (key, value) in edge.extra.iter().chain(edge.kind.extra()) {
        // Under a misspelt `properties`, no mark can be honoured but by removing all.
        let inner = value.as_object().filter(|_| meant_key(key, &[&["properties"]]).is_some());
        if is_withheld(key) || inner.is_some_and(|it| it.keys().any(|key| holds_marks(key) || is_withheld(key))) {
            add_own_secret(key, value, secrets);
            keys.push(key.clone());
        }
    }
    if edge.identifiers.is_present() && is_withheld("identifiers") {
        cleaner.report.count(Removal::Identifiers, edge.identifiers.take().items().len());
    }

    cleaner.report.count(Removal::Properties, keys.iter().filter(|key| !holds_marks(key)).count());
    keys.sort_unstable();
    keys.iter().for_each(|key| edge.kind.clear_property(key));
    edge.kind.extra_mut().retain(|key, _| keys.binary_search(key).is_err());
    edge.extra.retain(|key, _| keys.binary_search(key).is_err());
    Ok(())
}

/// The keys of the typed properties that the edge has and that are withheld. Their values are added to `secrets`.
fn withheld_typed_keys(
    edge: &Edge,
    is_withheld: impl Fn(&str) -> bool,
    secrets: &mut Secrets,
) -> Result<SmallVec<[Text; 6]>> {
    let (mut keys, mut is_in_properties, mut is_secret) = (SmallVec::new(), false, false);
    for_each_leaf(edge, |leaf| match leaf {
        Leaf::Key(key, 1) => (is_in_properties, is_secret) = (key == "properties", false),
        Leaf::Key(key, 2) if is_in_properties => {
            let goes = !edge.kind.extra().contains_key(key) && is_withheld(key);
            keys.extend(goes.then(|| key.into()));
            is_secret = goes && key != MARKS && key != CONFLICTS;
        }
        Leaf::Text(text) if is_secret => secrets.add_property_text(text),
        Leaf::Number(number) if is_secret => secrets.add_property_number(number),
        _ => {}
    })?;
    Ok(keys)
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

fn has_marks(edge: &Edge) -> bool {
    let mut unknown_keys = edge.extra.keys().chain(edge.kind.extra().keys());
    edge.kind.property_sensitivity().is_present() || unknown_keys.any(|key| holds_marks(key))
}

/// A partner gets the marks too, in order to pass the file on, but none that holds a removed key or an unknown word.
fn trim_marks(edge: &mut Edge, original: &Edge) -> Result<()> {
    let rules = PropertyRules::new(original);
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
