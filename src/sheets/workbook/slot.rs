//! Where the value of a column stands in a node, an edge, an identifier or the header.
//!
//! Records are handled here as plain objects, so a field that no column knows passes through untouched.

use std::borrow::Cow;

use super::labels;
use crate::model::VersionKey;
use crate::value::{Object, Value};

pub(super) const PROPERTIES: &str = "properties";
pub(super) const IDENTIFIERS: &str = "identifiers";
const NATIONALITY: &str = "nationality";

/// The place of one value in a record. The *fields* of an edge are its properties, and those of a node its own keys.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Slot {
    /// A key of the record itself.
    Own(&'static str),
    Field(&'static str),
    /// A key of a field that is an object.
    Inner(&'static str, &'static str),
    /// A key of the first identifier with this scheme.
    Identifier {
        scheme: &'static str,
        key: &'static str,
    },
    /// The value of the first label with this key.
    Label(&'static str),
    /// The other labels, as one text.
    LabelList {
        own_columns: &'static [&'static str],
    },
    /// The label `nationality`. A new one becomes the jurisdiction, if there is none.
    Nationality,
    /// The version, under whichever key the header has it.
    Version,
}

/// A record, or as much of it as is known.
#[derive(Clone, PartialEq)]
pub(super) struct Draft {
    pub(super) object: Object,
    /// Whether the fields stand in an inner object. On the Identifiers sheet that keeps them apart from `node_id`.
    pub(super) has_properties: bool,
}

impl Draft {
    pub(super) fn get(&self, slot: Slot) -> Option<Cow<'_, Value>> {
        let fields = || if self.has_properties { self.object.get(PROPERTIES)?.as_object() } else { Some(&self.object) };
        let value = match slot {
            Slot::Own(key) => self.object.get(key),
            Slot::Field(key) => fields()?.get(key),
            Slot::Inner(outer, key) => fields()?.get(outer)?.get(key),
            Slot::Identifier { scheme, key } => first_with(&self.object, IDENTIFIERS, "scheme", scheme)?.get(key),
            Slot::Label(key) => first_with(fields()?, labels::KEY, "key", key)?.get("value"),
            Slot::LabelList { own_columns } => return labels::to_text(fields()?, own_columns).map(Cow::Owned),
            Slot::Nationality => return self.get(Slot::Label(NATIONALITY)),
            Slot::Version => self.object.get(self.version_key()),
        };
        value.map(Cow::Borrowed)
    }

    /// Sets a value or, with `None`, removes it. An identifier without a value stays until the node is finished.
    pub(super) fn set(&mut self, slot: Slot, value: Option<Value>) {
        match slot {
            Slot::Own(key) => set_key(&mut self.object, key, value),
            Slot::Field(key) => set_key(self.fields_mut(), key, value),
            Slot::Inner(outer, key) => set_key(object_at(self.fields_mut(), outer), key, value),
            Slot::Identifier { scheme, key } => {
                set_key(first_with_or_new(&mut self.object, IDENTIFIERS, "scheme", scheme), key, value);
            }
            Slot::Label(key) if value.is_none() => labels::remove_first(self.fields_mut(), key),
            Slot::Label(key) => set_key(first_with_or_new(self.fields_mut(), labels::KEY, "key", key), "value", value),
            Slot::LabelList { own_columns } => {
                labels::set_from_text(self.fields_mut(), own_columns, value.as_ref().and_then(Value::as_str));
            }
            Slot::Nationality => {
                let is_label = self.get(slot).is_some() || self.object.contains_key("jurisdiction");
                self.set(if is_label { Slot::Label(NATIONALITY) } else { Slot::Field("jurisdiction") }, value);
            }
            Slot::Version => self.set(Slot::Own(self.version_key()), value),
        }
    }

    /// The text of one of the record's own keys.
    pub(super) fn text(&self, key: &str) -> Option<&str> {
        self.object.get(key)?.as_str()
    }

    fn fields_mut(&mut self) -> &mut Object {
        if self.has_properties { object_at(&mut self.object, PROPERTIES) } else { &mut self.object }
    }

    fn version_key(&self) -> &'static str {
        let has_ours = self.object.contains_key(VersionKey::Omtsf.as_str());
        if has_ours { VersionKey::Omtsf } else { VersionKey::Omts }.as_str()
    }
}

pub(super) fn set_key(object: &mut Object, key: &str, value: Option<Value>) {
    match value {
        Some(value) => object.insert(key, value),
        None => object.remove(key),
    };
}

/// The object at `key`. Whatever else stands there is replaced.
fn object_at<'a>(parent: &'a mut Object, key: &str) -> &'a mut Object {
    if parent.get(key).and_then(Value::as_object).is_none() {
        parent.insert(key, Object::new());
    }
    let Some(Value::Object(object)) = parent.get_mut(key) else { unreachable!("an object was just put there") };
    object
}

/// The array at `key`. Whatever else stands there is replaced.
pub(super) fn array_at<'a>(parent: &'a mut Object, key: &str) -> &'a mut Vec<Value> {
    if parent.get(key).and_then(Value::as_array).is_none() {
        parent.insert(key, Value::Array(Vec::new()));
    }
    let Some(Value::Array(items)) = parent.get_mut(key) else { unreachable!("an array was just put there") };
    items
}

pub(super) fn has_text(item: &Value, key: &str, text: &str) -> bool {
    item.get(key).and_then(Value::as_str) == Some(text)
}

/// The first object in the array `list` that has `text` at `key`.
fn first_with<'a>(parent: &'a Object, list: &str, key: &str, text: &str) -> Option<&'a Value> {
    parent.get(list)?.as_array()?.iter().find(|item| has_text(item, key, text))
}

fn first_with_or_new<'a>(parent: &'a mut Object, list: &str, key: &str, text: &str) -> &'a mut Object {
    let items = array_at(parent, list);
    let at = items.iter().position(|item| has_text(item, key, text)).unwrap_or_else(|| {
        items.push(Object::from_iter([(key, text)]).into());
        items.len() - 1
    });
    let Value::Object(object) = &mut items[at] else { unreachable!("only an object has a key") };
    object
}
