//! Chooses the reporting entity of the result, and keeps each `tier` with the entity that it counts from.
//!
//! A tier that counts from another entity than the result's moves into `_conflicts`, with that entity beside it.
//! It moves back if a later merge has that entity.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::conflicts::side;
use super::input::Input;
use super::pool::{Operation, Pool};
use super::precedence::{Precedence, RecordKind, Weight};
use super::report_text::listed;
use super::{Report, WarningKind};
use crate::model::conflict_references::{COUNTED_FROM, TIER, sides_of};
use crate::model::{CONFLICTS, Conflict, ConflictValue, EdgeKind, Supplies};
use crate::value::display::{Count, Name};
use crate::value::{Field, Text, Value};

/// Moves the tiers and returns the reporting entity. All references must have their new ids.
pub(super) fn settle(pool: &mut Pool, organizations: impl Fn(&Text) -> bool, report: &mut Report) -> Option<Text> {
    let voters = || pool.inputs.iter().filter(|input| input.holder.is_none() || input.is_preferred);
    let entities: BTreeSet<_> = voters().flat_map(entities_of).collect();
    let preferred = pool.inputs.iter().filter(|input| input.is_preferred).find_map(stated_entity);
    let agreed = entities.first().copied().filter(|only| entities.len() == 1 && organizations(only));
    let entity = preferred.or(agreed).cloned();
    if entity.is_none() && entities.len() > 1 {
        let names = listed(entities.iter().map(|id| Name(id)));
        let message = format!(
            "the result has no reporting entity, because the inputs have {names}; a preferred input keeps its own"
        );
        report.warn(WarningKind::NoReportingEntity, message);
    }

    let voters_with_entities = voters().filter(|input| !entities_of(input).is_empty()).count();
    for (at, input) in pool.inputs.iter().enumerate() {
        let own = stated_entity(input);
        let stays = input.is_preferred
            || match own {
                Some(_) => own == entity.as_ref(),
                // The two files of an update are from one side, whether or not both say which.
                None if pool.operation == Operation::Update => true,
                None => entity.is_none() && voters_with_entities <= usize::from(!entities_of(input).is_empty()),
            };
        let (edges, mut moved) = (pool.edges.of(at), 0);
        for edge in &mut pool.edges.all[edges] {
            let EdgeKind::Supplies(supply) = &mut edge.kind else { continue };
            moved += u64::from(!stays && move_out(supply, own, &input.name));
            entity.iter().for_each(|entity| move_back(supply, entity, &input.name));
        }
        if moved > 0 {
            let from = own.map_or_else(|| "no stated entity".to_owned(), |id| Name(id).to_string());
            let message =
                format!("{} of {}, counted from {from}, went into _conflicts", Count(moved, TIER), Name(&input.name));
            report.warn(WarningKind::TiersMoved, message);
        }
    }
    entity
}

fn stated_entity(input: &Input) -> Option<&Text> {
    input.file.header.reporting_entity.get()
}

/// The entity that an input states, or else the several that an earlier merge could not choose from.
fn entities_of(input: &Input) -> BTreeSet<&Text> {
    if let Some(entity) = stated_entity(input) {
        return [entity].into();
    }
    let recorded = || input.history.sources.iter().filter_map(|source| source.reporting_entity.get());
    if input.history.had_several_entities { recorded().collect() } else { BTreeSet::new() }
}

/// Says whether the edge had a tier.
fn move_out(supply: &mut Supplies, entity: Option<&Text>, source_file: &Text) -> bool {
    let Field::Present(tier) = supply.tier else { return false };
    supply.tier = Field::Absent;
    add_side(supply, tier.into(), source_file);
    for side in sides_of(&mut supply.conflicts, TIER).filter(|side| !side.extra.contains_key(COUNTED_FROM)) {
        side.extra.insert(COUNTED_FROM, entity.map_or(Value::Null, |id| id.clone().into()));
    }
    true
}

fn move_back(supply: &mut Supplies, entity: &Text, source_file: &Text) {
    let mut tiers = Vec::new();
    for side in sides_of(&mut supply.conflicts, TIER) {
        if side.extra.get(COUNTED_FROM).and_then(Value::as_str) == Some(entity) {
            side.extra.remove(COUNTED_FROM);
            tiers.push(side.value.clone().unwrap_or_default());
        }
    }
    let best = tiers.iter().max_by_key(|tier| Precedence::of(RecordKind::Edge, TIER, tier, Weight::Usual));
    let Some(best) = best.and_then(|tier| Field::deserialize(tier).ok()) else { return };
    supply.tier = supply.tier.or(best);
    let Field::Present(tier) = supply.tier.map(Value::from) else { return };

    let is_plain = |side: &ConflictValue| !side.extra.contains_key(COUNTED_FROM);
    let agrees = |side: &ConflictValue| side.value.get() == Some(&tier);
    if sides_of(&mut supply.conflicts, TIER).any(|side| is_plain(side) && !agrees(side)) {
        return add_side(supply, tier, source_file);
    }
    let conflicts = supply.conflicts.get_or_insert_default();
    conflicts.retain_mut(|conflict| {
        let Some(sides) = conflict.values.get_mut().filter(|_| conflict.field.is_present_and(|it| it == TIER)) else {
            return true;
        };
        sides.retain(|side| !is_plain(side));
        !sides.is_empty()
    });
    supply.conflicts = supply.conflicts.take().filter(|conflicts| !conflicts.is_empty());
}

/// Adds `tier` to the conflict on tiers, unless it is there without an entity.
fn add_side(supply: &mut Supplies, tier: Value, source_file: &Text) {
    if sides_of(&mut supply.conflicts, TIER).any(|side| side.value.get() == Some(&tier) && side.extra.is_empty()) {
        return;
    }
    let conflicts = supply.conflicts.get_or_insert_default();
    let mut add = |field: &str, value| {
        let is_regular = |it: &&mut Conflict| it.field.is_present_and(|it| it == field) && it.extra.is_empty();
        match conflicts.iter_mut().find(is_regular) {
            Some(conflict) => conflict.values.push(side(value, source_file)),
            None => {
                conflicts.reserve_exact(1);
                conflicts.push(Conflict::new().with_field(field).with_values(vec![side(value, source_file)]));
            }
        }
    };
    // A `_conflicts` that is no list of conflicts makes way, as it does in a join.
    supply.extra.remove(CONFLICTS).into_iter().for_each(|misfit| add(CONFLICTS, misfit));
    add(TIER, tier);
}
