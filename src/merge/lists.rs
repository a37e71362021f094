//! Unites the identifiers, and the labels, of a group's members.

use super::conflicts::{ConflictLog, Speaker, sort_and_deduplicate};
use super::fields;
use super::precedence::RecordKind;
use crate::error::Result;
use crate::model::period::Period;
use crate::model::{Identifier, Label, Node, NodeKind, withheld};
use crate::value::{Field, Object, Value};

/// All items of `lists`. It is a list if any of them is, and else null if any is.
pub(super) fn concatenated<T>(lists: impl Iterator<Item = Field<Vec<T>>>) -> Field<Vec<T>> {
    lists.fold(Field::Absent, |all, list| match (all, list) {
        (Field::Present(mut all), list) => {
            all.extend(list.unwrap_or_default());
            Field::Present(all)
        }
        (all, Field::Absent) => all,
        (_, list) => list,
    })
}

pub(super) fn unite_labels(labels: &mut Vec<Label>) {
    sort_and_deduplicate(labels, |label| (label.key.clone(), label.value.clone()));
}

/// One of each identifier, in the order of their canonical strings. `owner` is their node, or `None` on an edge.
pub(super) fn unite_identifiers(
    all: &[(Speaker<'_>, Identifier)],
    owner: Option<&Node>,
    log: &mut ConflictLog,
) -> Result<Vec<Identifier>> {
    let mut by_key: Vec<_> = all.iter().map(|copy| (copy.1.key(), copy)).collect();
    by_key.sort_by(|a, b| a.0.cmp(&b.0));
    let mut united = Vec::new();
    for same in by_key.chunk_by(|a, b| a.0 == b.0) {
        let (key, (_, first)) = &same[0];
        let copies = same.iter().map(|&(_, copy)| copy);
        united.push(match copies.clone().all(|(_, copy)| copy == first) {
            true => first.clone(),
            false => join_copies(&format!("identifiers[{key}]."), copies, owner, log)?,
        });
    }
    if united.len() > 1 && owner.is_some_and(|node| matches!(node.kind, NodeKind::BoundaryRef(_))) {
        return newest_of_stub(all, log);
    }
    united.sort_by_cached_key(Identifier::canonical_string);
    united.shrink_to_fit();
    Ok(united)
}

/// A stub can have only one identifier, and each export gives it a new one. So in an update, the others are replaced.
fn newest_of_stub(all: &[(Speaker<'_>, Identifier)], log: &mut ConflictLog) -> Result<Vec<Identifier>> {
    let newest = Vec::from_iter(all.iter().max_by_key(|(speaker, _)| speaker.weight).map(|(_, it)| it.clone()));
    let statements = all.iter().map(|(speaker, identifier)| Ok((*speaker, Value::from_serialize(&[identifier])?)));
    log.record("identifiers".into(), statements.collect::<Result<_>>()?, Value::from_serialize(&newest)?.into());
    Ok(newest)
}

fn join_copies<'a, 'c>(
    prefix: &str,
    copies: impl Iterator<Item = &'c (Speaker<'a>, Identifier)> + Clone,
    owner: Option<&Node>,
    log: &mut ConflictLog,
) -> Result<Identifier>
where
    'a: 'c,
{
    let mut records = Vec::new();
    for (speaker, copy) in copies.clone() {
        let mut record = Object::from_serialize(copy)?;
        record.remove("sensitivity");
        records.push((*speaker, record));
    }
    let mut joined: Identifier = fields::join(RecordKind::Identifier, prefix, records, log).read_as()?;

    // A copy that states no sensitivity has its scheme's, which may be the strictest.
    let strictness = |copy: &&Identifier| (withheld::of_identifier(copy, owner), copy.sensitivity.clone());
    let strictest = copies.clone().map(|(_, copy)| copy).max_by_key(strictness);
    joined.sensitivity = strictest.map_or(Field::Absent, |copy| copy.sensitivity.clone());

    // The start of one copy and the end of another need not make a period.
    if Period::new(joined.valid_from, joined.valid_to).is_none() {
        let ends = copies.filter_map(|(speaker, copy)| Some((*speaker, (*copy.valid_to.get()?).into())));
        log.record(format!("{prefix}valid_to").into(), ends.collect(), Field::Absent);
        joined.valid_to = Field::Absent;
    }
    Ok(joined)
}
