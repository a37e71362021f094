//! The `labels` column, which lists labels as `key=value;flag`.
//!
//! A label that this spelling would change, such as one with a semicolon, is left off the list and stays as it is.

use super::shown::is_shown_exactly;
use super::slot::{array_at, has_text, set_key};
use crate::value::{Object, Value};

pub(super) const KEY: &str = "labels";

/// A key, and a value unless it is a flag.
type Pair<'a> = (&'a str, Option<&'a str>);

fn pair_of(label: &Value) -> Option<Pair<'_>> {
    Some((label.get("key")?.as_str()?, label.get("value").and_then(Value::as_str)))
}

/// For each label, whether it is on the list.
fn listed(labels: &[Value], own_columns: &[&str]) -> Vec<bool> {
    let mut unused_columns = own_columns.to_vec();
    let is_plain = |text: &str| is_shown_exactly(text) && !text.contains(';');
    let mut is_listed = |(key, value): Pair| match unused_columns.iter().position(|&column| column == key) {
        Some(column) => unused_columns.swap_remove(column) != key,
        None => is_plain(key) && !key.contains('=') && value.is_none_or(is_plain),
    };
    labels.iter().map(|label| pair_of(label).is_some_and(&mut is_listed)).collect()
}

pub(super) fn to_text(fields: &Object, own_columns: &[&str]) -> Option<Value> {
    let labels = fields.get(KEY)?.as_array()?;
    let on_list = labels.iter().zip(listed(labels, own_columns)).filter(|(_, is_listed)| *is_listed);
    let spelled = |(key, value): Pair| value.map_or_else(|| key.to_owned(), |value| format!("{key}={value}"));
    let items: Vec<_> = on_list.filter_map(|(label, _)| pair_of(label)).map(spelled).collect();
    (!items.is_empty()).then(|| items.join(";").into())
}

/// Makes the listed labels those of `text`. A label whose key is still there keeps its place and its unknown fields.
pub(super) fn set_from_text(fields: &mut Object, own_columns: &[&str], text: Option<&str>) {
    let items = text.unwrap_or_default().split(';').map(str::trim).filter(|item| !item.is_empty());
    let mut unplaced: Vec<Pair> = items
        .map(|item| item.split_once('=').map_or((item, None), |(key, value)| (key.trim(), Some(value.trim()))))
        .collect();
    let labels = array_at(fields, KEY);
    let is_listed = listed(labels, own_columns);
    let mut take = |is_match: &dyn Fn(Pair) -> bool| {
        unplaced.iter().position(|&pair| is_match(pair)).map(|at| unplaced.remove(at))
    };
    let is_unchanged: Vec<_> =
        labels.iter().map(|label| take(&|pair| pair_of(label) == Some(pair)).is_some()).collect();
    let mut is_changed = is_listed.into_iter().zip(is_unchanged).map(|(is_listed, is_same)| is_listed && !is_same);
    labels.retain_mut(|label| {
        if is_changed.next() != Some(true) {
            return true;
        }
        let renewed = take(&|(key, _)| has_text(label, "key", key));
        if let (Some((_, value)), Value::Object(label)) = (renewed, label) {
            set_key(label, "value", value.map(Value::from));
        }
        renewed.is_some()
    });
    for (key, value) in unplaced {
        labels.push(Object::from_iter([("key", key)].into_iter().chain(value.map(|value| ("value", value)))).into());
    }
    remove_if_empty(fields);
}

pub(super) fn remove_first(fields: &mut Object, key: &str) {
    let labels = array_at(fields, KEY);
    if let Some(at) = labels.iter().position(|label| has_text(label, "key", key)) {
        labels.remove(at);
    }
    remove_if_empty(fields);
}

fn remove_if_empty(fields: &mut Object) {
    if array_at(fields, KEY).is_empty() {
        fields.remove(KEY);
    }
}
