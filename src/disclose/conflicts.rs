//! Reads `_conflicts`, wherever it stands and however it is spelled. An entry holds what each merged file said of one
//! field, so it can have a value that is no longer anywhere else.

use std::borrow::Cow;

use serde::Deserialize;

use crate::model::spelling::meant_key;
use crate::model::{CONFLICTS, Conflict};
use crate::value::{Field, Object, Value};

pub(super) fn holds_conflicts(key: &str) -> bool {
    meant_key(key, &[&[CONFLICTS]]).is_some()
}

/// The typed conflicts of an element, and those among its unknown fields that can be read.
pub(super) fn all_of<'a>(typed: &'a Field<Vec<Conflict>>, unknown: &Object) -> Cow<'a, [Conflict]> {
    let mut all = Cow::from(typed.items());
    for (_, list) in unknown.iter().filter(|(key, _)| holds_conflicts(key)) {
        all.to_mut().extend(list.as_array().into_iter().flatten().filter_map(|it| Conflict::deserialize(it).ok()));
    }
    all
}

/// Each value that a file gave, with the key of its field.
pub(super) fn disputed_values(conflicts: &[Conflict]) -> impl Iterator<Item = (&str, &Value)> {
    conflicts.iter().flat_map(|conflict| {
        let field = conflict.field.as_deref().unwrap_or("");
        let key = field.strip_prefix("properties.").unwrap_or(field);
        conflict.values.items().iter().filter_map(move |side| Some((key, side.value.get()?)))
    })
}
