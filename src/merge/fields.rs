//! Joins records as plain keys and values. It knows none of the model's fields, and so can miss none.

use indexmap::IndexMap;

use super::conflicts::{ConflictLog, Speaker, Statement, as_field};
use super::precedence::{Precedence, RecordKind};
use crate::model::withheld::holds_marks;
use crate::value::{Object, Text, Value};

/// One record with all keys of `records`. Where they disagree, `log` gets the key with `prefix` before it.
pub(super) fn join<'a>(
    kind: RecordKind,
    prefix: &str,
    records: impl IntoIterator<Item = (Speaker<'a>, Object)>,
    log: &mut ConflictLog,
) -> Object {
    let mut by_key = IndexMap::<Text, Vec<Statement<'a>>, foldhash::fast::RandomState>::default();
    for (speaker, record) in records {
        by_key.reserve(record.len().saturating_sub(by_key.len()));
        record.into_iter().for_each(|(key, value)| by_key.entry(key).or_default().push((speaker, value)));
    }
    let mut joined = Object::new();
    for (key, statements) in by_key {
        let value = join_field(kind, prefix, &key, statements, log);
        joined.insert(key, value);
    }
    joined
}

fn join_field(
    kind: RecordKind,
    prefix: &str,
    key: &str,
    mut statements: Vec<Statement<'_>>,
    log: &mut ConflictLog,
) -> Value {
    let field = || Text::from(format!("{prefix}{key}"));
    let is_agreed = statements.iter().all(|(_, value)| *value == statements[0].1);
    if is_agreed {
        return statements.swap_remove(0).1;
    }
    // Each mark protects a property of its own, so none may get lost with the object that holds it.
    let is_readable = |(_, marks): &Statement<'_>| matches!(marks, Value::Object(_) | Value::Null);
    if kind == RecordKind::Edge && holds_marks(key) && statements.iter().all(is_readable) {
        let marks = statements.iter().filter_map(|(speaker, marks)| Some((*speaker, marks.as_object()?.clone())));
        return join(RecordKind::Marks, &format!("{}.", field()), marks, log).into();
    }
    let winner = statements.iter().max_by_key(|(speaker, value)| Precedence::of(kind, key, value, speaker.weight));
    let winner = winner.map(|(_, value)| value.clone()).unwrap_or_default();
    log.record(field(), statements, as_field(winner.clone()));
    winner
}
