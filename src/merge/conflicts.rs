//! Collects the `_conflicts` of one joined element: those that its members bring along, and those that are new.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::precedence::{Weight, sort_key};
use crate::model::{CONFLICTS, Conflict, ConflictValue};
use crate::value::{Extra, Field, Text, Value};

/// Who says something: one member of a group.
#[derive(Clone, Copy)]
pub(super) struct Speaker<'a> {
    /// Its position in the group.
    pub(super) member: usize,
    pub(super) source_file: &'a Text,
    pub(super) weight: Weight,
}

/// What one member says of a field.
pub(super) type Statement<'a> = (Speaker<'a>, Value);

#[derive(Default)]
pub(super) struct ConflictLog {
    by_field: BTreeMap<Text, Entry>,
    /// Earlier conflicts that have unknown fields or lack known ones. They are carried along as they are.
    irregular: Vec<Conflict>,
    /// How `_conflicts` is written if there are none.
    empty_form: Field<()>,
}

#[derive(Default)]
struct Entry {
    sides_by_member: BTreeMap<usize, Vec<ConflictValue>>,
    /// What the field now holds, if this join found a disagreement.
    kept: Option<Field<Value>>,
}

/// A field on which the members disagree, with the value that it keeps and all its sides.
pub(super) type Finding = (Text, Field<Value>, Vec<ConflictValue>);

impl ConflictLog {
    /// Takes over a member's earlier conflicts, whether they are typed or among its unknown fields.
    pub(super) fn carry(&mut self, speaker: Speaker<'_>, mut typed: Field<Vec<Conflict>>, unknown: &mut Extra) {
        if let Some(list) = unknown.remove(CONFLICTS) {
            match Field::deserialize(&list) {
                Ok(conflicts) => typed = conflicts,
                Err(_) => self.record(CONFLICTS.into(), vec![(speaker, list)], Field::Absent),
            }
        }
        self.empty_form = self.empty_form.max(typed.as_ref().map(drop));
        for conflict in typed.unwrap_or_default() {
            match conflict {
                Conflict { field: Field::Present(field), values: Field::Present(sides), extra } if extra.is_empty() => {
                    self.by_field
                        .entry(field)
                        .or_default()
                        .sides_by_member
                        .entry(speaker.member)
                        .or_default()
                        .extend(sides);
                }
                irregular => self.irregular.push(irregular),
            }
        }
    }

    pub(super) fn has(&self, field: &str) -> bool {
        self.by_field.contains_key(field)
    }

    /// Whether a member brought along a conflict on this field.
    pub(super) fn has_from(&self, field: &str, member: usize) -> bool {
        self.by_field.get(field).is_some_and(|entry| entry.sides_by_member.contains_key(&member))
    }

    /// Notes what each member says of a field. A value that its member had in a conflict keeps its first source.
    pub(super) fn record(&mut self, field: Text, statements: Vec<Statement<'_>>, kept: Field<Value>) {
        let entry = self.by_field.entry(field).or_default();
        entry.kept = Some(kept);
        let mut new_sides = Vec::new();
        for (speaker, value) in statements {
            let mut earlier = entry.sides_by_member.get(&speaker.member).into_iter().flatten();
            if !earlier.any(|side| side.value.get() == Some(&value) && side.extra.is_empty() || is_null(side, &value)) {
                new_sides.push((speaker.member, side(value, speaker.source_file)));
            }
        }
        new_sides.into_iter().for_each(|(member, side)| entry.sides_by_member.entry(member).or_default().push(side));
    }

    /// The list for `_conflicts`, in the order of the fields, and the entries in it that this join made or extended.
    pub(super) fn finish(mut self) -> (Field<Vec<Conflict>>, Vec<Finding>) {
        let (mut conflicts, mut findings) = (Vec::with_capacity(self.by_field.len()), Vec::new());
        for (field, Entry { sides_by_member, kept }) in self.by_field {
            let mut sides: Vec<_> = sides_by_member.into_values().flatten().collect();
            sort_and_deduplicate(&mut sides, |side| side.source_file.clone());
            findings.extend(kept.map(|kept| (field.clone(), kept, sides.clone())));
            conflicts.push(Conflict::new().with_field(field).with_values(sides));
        }
        sort_and_deduplicate(&mut self.irregular, |conflict| conflict.field.clone());
        conflicts.append(&mut self.irregular);
        (if conflicts.is_empty() { self.empty_form.map(|()| conflicts) } else { conflicts.into() }, findings)
    }
}

/// Sorts by `key` and then by content, and keeps one of each set of equal items.
pub(super) fn sort_and_deduplicate<T: PartialEq + serde::Serialize, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    items.sort_by_key(&key);
    items.dedup();
    for same_key in items.chunk_by_mut(|a, b| key(a) == key(b)) {
        same_key.sort_by_cached_key(sort_key);
    }
    items.dedup();
    items.shrink_to_fit();
}

/// A side as it is when read from a file, where a null is the field's own state.
pub(super) fn side(value: Value, source_file: &Text) -> ConflictValue {
    let mut side = ConflictValue::new().with_source_file(source_file);
    side.value = as_field(value);
    side
}

pub(super) fn as_field(value: Value) -> Field<Value> {
    if value.is_null() { Field::Null } else { Field::Present(value) }
}

fn is_null(side: &ConflictValue, value: &Value) -> bool {
    side.value.is_null() && value.is_null()
}
