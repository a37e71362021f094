//! Node and edge types of an application's own, read from and written to a [`Node`] or an [`Edge`].
//!
//! The element keeps holding the data. The application's type is a view of it: the fields that the model does not
//! know, and those common fields, such as `name`, that the type declares.

use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserializer, Serialize};

use super::{Edge, EdgeKind, EdgeType, ExtensionProperties, Node, NodeType};
use crate::error::{Error, ErrorKind, Result};
use crate::record::{Extension, Record};
use crate::value::{Object, Text, Value};

/// Makes any serde type a node or edge type of your own. Every [`Extension`] is one already.
///
/// The type need not know all the fields of an element: [`Node::set_extension`] writes back only what changed.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize)]
/// struct Vessel {
///     name: String,
///     tonnage: u32,
/// }
///
/// impl omtsf::SerdeExtension for Vessel {
///     const TYPE_NAME: &str = "com.example.vessel";
/// }
///
/// let text = br#"{"id":"v1","type":"com.example.vessel","name":"Aurora","tonnage":900,"flag":"DK"}"#;
/// let mut node: omtsf::Node = omtsf::json::from_slice(text)?;
/// let vessel: Vessel = node.extension()?.expect("the node is a vessel");
/// node.set_extension(&Vessel { name: "Borealis".into(), ..vessel })?;
/// assert_eq!(node.name.as_deref().unwrap(), "Borealis");
/// assert_eq!(node.extra["flag"].as_str(), Some("DK"));
/// # Ok::<(), omtsf::Error>(())
/// ```
pub trait SerdeExtension: Serialize + DeserializeOwned {
    /// The `type` on the wire, in reverse-domain form.
    const TYPE_NAME: &'static str;

    /// The keys that the type declares, unless it hides them from serde, as `#[serde(flatten)]` does.
    #[doc(hidden)]
    fn declared_keys() -> Option<&'static [&'static str]> {
        let mut keys = None;
        drop(Self::deserialize(StructKeys(&mut keys)));
        keys
    }
}

impl<T: Extension> SerdeExtension for T {
    const TYPE_NAME: &'static str = T::TYPE;

    #[doc(hidden)]
    fn declared_keys() -> Option<&'static [&'static str]> {
        Some(T::FIELDS)
    }
}

impl Node {
    /// A node of an extension type of your own.
    ///
    /// # Errors
    /// As [`set_extension`](Self::set_extension).
    pub fn from_extension<T: SerdeExtension>(id: impl Into<Text>, fields: &T) -> Result<Self> {
        let mut node = Self::new(id, super::BoundaryRef::new());
        node.set_extension(fields)?;
        Ok(node)
    }

    /// The node's fields as your extension type, or `None` if the node has another type.
    ///
    /// The type may also declare fields that all nodes have, such as `name`.
    ///
    /// ```
    /// use omtsf::{Extra, Field, Node, Record, Text};
    ///
    /// #[derive(Record)]
    /// #[record(extension = "com.example.vessel", builder)]
    /// struct Vessel {
    ///     imo: Text,
    ///     flag: Field<Text>,
    ///     extra: Extra,
    /// }
    ///
    /// let mut node = Node::from_extension("ship", &Vessel::new("9321483"))?;
    /// let vessel: Vessel = node.extension()?.expect("the node is a vessel");
    /// node.set_extension(&vessel.with_flag("DK"))?;
    /// assert_eq!(node.extra["flag"].as_str(), Some("DK"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the fields do not fit `T`.
    pub fn extension<T: SerdeExtension>(&self) -> Result<Option<T>> {
        let read = || view(Object::from_serialize(self)?, Self::KEYS, &self.extra);
        (self.kind.type_name() == T::TYPE_NAME).then(read).transpose()
    }

    /// Makes this a node of type `T` with these fields.
    ///
    /// If the node reads as a `T` already, only what differs from that reading is written, so fields that `T` does
    /// not know stay. An array that differs is replaced whole. On any other node, `fields` take the place of all but
    /// those that every node has.
    ///
    /// # Errors
    /// If `fields` holds what a node cannot, such as NaN, or another `id` or `type`. The node is then unchanged.
    pub fn set_extension<T: SerdeExtension>(&mut self, fields: &T) -> Result<()> {
        let before = self.extension::<T>().ok().flatten();
        let mut node = self.clone();
        if before.is_none() {
            node.extra.retain(|key, _| Self::KEYS.contains(&key.as_str()));
            node.kind = NodeType::from(T::TYPE_NAME).into();
        }
        let mut entries = Object::from_serialize(&node)?;
        write_changes(&mut entries, before.as_ref(), fields)?;
        for (key, own) in [("id", self.id.as_str()), ("type", T::TYPE_NAME)] {
            if entries.insert(key, own).is_some_and(|written| written.as_str() != Some(own)) {
                let message = format!("an extension cannot change the {key} of its node, which is {own:?}");
                return Err(Error::new(ErrorKind::Refused, message).in_key(key));
            }
        }
        *self = entries.read_as()?;
        Ok(())
    }
}

impl Edge {
    /// An edge of an extension type of your own.
    ///
    /// # Errors
    /// If `properties` holds what a file cannot, such as NaN.
    pub fn from_extension<T: SerdeExtension>(
        id: impl Into<Text>,
        source: impl Into<Text>,
        target: impl Into<Text>,
        properties: &T,
    ) -> Result<Self> {
        let mut edge = Self::new(id, source, target, EdgeType::Operates);
        edge.set_extension(properties)?;
        Ok(edge)
    }

    /// The edge's properties as your extension type, or `None` if the edge has another type.
    /// It works as [`Node::extension`] does.
    ///
    /// # Errors
    /// If the properties do not fit `T`.
    pub fn extension<T: SerdeExtension>(&self) -> Result<Option<T>> {
        let read = || view(self.kind.to_properties()?, ExtensionProperties::FIELDS, self.kind.extra());
        (self.kind.type_name() == T::TYPE_NAME).then(read).transpose().map_err(|error| error.in_key("properties"))
    }

    /// Makes this an edge of type `T` with these properties. It works as [`Node::set_extension`] does, and the
    /// properties that every edge has are its labels and data quality.
    ///
    /// # Errors
    /// If `properties` holds what a file cannot. The edge is then unchanged.
    pub fn set_extension<T: SerdeExtension>(&mut self, properties: &T) -> Result<()> {
        let before = self.extension::<T>().ok().flatten();
        let mut entries = self.kind.to_properties()?;
        if before.is_none() {
            entries.retain(|key, _| ExtensionProperties::FIELDS.contains(&key.as_str()));
        }
        write_changes(&mut entries, before.as_ref(), properties)?;
        self.kind = EdgeKind::from_properties(T::TYPE_NAME.into(), &entries)?;
        Ok(())
    }
}

/// Reads `T` from an element's entries. Of the `common` keys it sees those that it declares, and those whose value
/// did not fit the model and so is among the `unknown` fields.
fn view<T: SerdeExtension>(mut entries: Object, common: &[&str], unknown: &Object) -> Result<T> {
    if let Some(declared) = T::declared_keys() {
        entries.retain(|key, _| !common.contains(&&**key) || declared.contains(&&**key) || unknown.contains_key(key));
    }
    entries.read_as()
}

fn write_changes<T: Serialize>(entries: &mut Object, before: Option<&T>, after: &T) -> Result<()> {
    let before = before.map(Object::from_serialize).transpose()?.unwrap_or_default();
    apply_difference(entries, &before, Object::from_serialize(after)?);
    Ok(())
}

/// Does to `entries` what would turn `before` into `after`.
fn apply_difference(entries: &mut Object, before: &Object, after: Object) {
    entries.retain(|key, _| after.contains_key(key) || !before.contains_key(key));
    for (key, new) in after {
        match (entries.get_mut(&key), before.get(&key), new) {
            (_, Some(old), new) if *old == new => {}
            (Some(Value::Object(inner)), Some(Value::Object(old)), Value::Object(new)) => {
                apply_difference(inner, old, new);
            }
            (_, _, new) => drop(entries.insert(key, new)),
        }
    }
}

/// A deserializer that notes the keys which a struct asks for, and gives it nothing.
struct StructKeys<'a>(&'a mut Option<&'static [&'static str]>);

impl<'de> Deserializer<'de> for StructKeys<'_> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom("there is no data"))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        *self.0 = Some(keys);
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct seq
        tuple tuple_struct map enum identifier ignored_any
    }
}
