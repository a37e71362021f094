//! [`Object`] and its iterators.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use indexmap::IndexMap;
use indexmap::map::Entry;
use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Text, Value};
use crate::error::{Error, Result};

/// The unknown fields of a record. They are written beside its typed fields, in the order read.
///
/// A key that is also a typed field of the record is an error on writing and hashing.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize, PartialEq, Debug)]
/// struct Audit {
///     score: u8,
/// }
///
/// let mut node = omtsf::Node::new("mill", omtsf::model::Facility::new());
/// node.extra.insert_as("com.acme.audit", &Audit { score: 93 })?;
/// assert_eq!(node.extra.get_as::<Audit>("com.acme.audit")?, Some(Audit { score: 93 }));
/// # Ok::<(), omtsf::Error>(())
/// ```
pub type Extra = Object;

/// Keys and values in the order of insertion. An empty object allocates nothing.
///
/// Order does not count for equality, as it does not for the content hash.
#[derive(Clone, Default)]
pub struct Object(Option<Box<IndexMap<Text, Value>>>);

impl Object {
    /// An empty object.
    #[inline]
    pub const fn new() -> Self {
        Self(None)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |map| map.len())
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `key` is there, even with null.
    #[inline]
    pub fn contains_key(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.as_ref()?.get(key)
    }

    /// The value of `key`, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.0.as_mut()?.get_mut(key)
    }

    /// The value of `key` as a serde type of your own, or `None` if the key is not there.
    ///
    /// # Errors
    /// If the value does not fit `T`. The path starts at `key`.
    pub fn get_as<'a, T: Deserialize<'a>>(&'a self, key: &str) -> Result<Option<T>> {
        self.get(key).map(T::deserialize).transpose().map_err(|error| error.in_key(key))
    }

    /// Sets `key` and returns its old value. A key that was there keeps its place.
    pub fn insert(&mut self, key: impl Into<Text>, value: impl Into<Value>) -> Option<Value> {
        self.map().insert(key.into(), value.into())
    }

    /// Sets `key` to a serde type of your own, and returns the old value.
    ///
    /// # Errors
    /// As [`Value::from_serialize`].
    pub fn insert_as<T: Serialize + ?Sized>(&mut self, key: impl Into<Text>, value: &T) -> Result<Option<Value>> {
        let key = key.into();
        let value = Value::from_serialize(value).map_err(|error| error.in_key(&key))?;
        Ok(self.insert(key, value))
    }

    /// Removes `key` and returns its value. The other entries keep their order.
    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.0.as_mut()?.shift_remove(key)
    }

    /// Keeps only the entries that pass `keep`.
    pub fn retain(&mut self, mut keep: impl FnMut(&Text, &mut Value) -> bool) {
        if let Some(map) = &mut self.0 {
            map.retain(|key, value| keep(key, value));
        }
    }

    /// Removes all entries.
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// The entries in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter(self.0.as_ref().map(|map| map.iter()).unwrap_or_default())
    }

    /// The entries in order, with values to change.
    pub fn iter_mut(&mut self) -> IterMut<'_> {
        IterMut(self.0.as_mut().map(|map| map.iter_mut()).unwrap_or_default())
    }

    /// The keys in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Text> {
        self.iter().map(|(key, _)| key)
    }

    /// The values in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.iter().map(|(_, value)| value)
    }

    /// The entries of a struct, or of anything else that serializes as a map.
    ///
    /// ```
    /// let object = omtsf::Object::from_serialize(&omtsf::Label::new("risk").with_value("high"))?;
    /// assert_eq!(object.read_as::<std::collections::BTreeMap<&str, &str>>()?["value"], "high");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is not a map, and as [`Value::from_serialize`].
    pub fn from_serialize<T: Serialize + ?Sized>(source: &T) -> Result<Self> {
        Self::from_value(Value::from_serialize(source)?)
    }

    /// The whole object as a serde type of your own.
    ///
    /// # Errors
    /// If it does not fit `T`.
    pub fn read_as<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        T::deserialize(self)
    }

    pub(super) fn get_or_insert_null(&mut self, key: &str) -> &mut Value {
        self.map().entry(key.into()).or_default()
    }

    fn sorted(&self) -> Vec<(&Text, &Value)> {
        let mut entries: Vec<_> = self.iter().collect();
        entries.sort_unstable_by_key(|&(key, _)| key);
        entries
    }

    fn from_value<E: de::Error>(value: Value) -> Result<Self, E> {
        match value {
            Value::Object(object) => Ok(object),
            other => Err(E::invalid_type(Unexpected::from(&other), &"an object")),
        }
    }

    /// Adds a key that must be new. The value is read only then, so that an error points at the key.
    pub(crate) fn insert_new<E: de::Error>(
        &mut self,
        key: Text,
        read_value: impl FnOnce() -> Result<Value, E>,
    ) -> Result<(), E> {
        match self.map().entry(key) {
            Entry::Occupied(entry) => Err(Error::duplicate_key(entry.key()).into_de()),
            Entry::Vacant(entry) => {
                entry.insert(read_value()?);
                Ok(())
            }
        }
    }

    fn map(&mut self) -> &mut IndexMap<Text, Value> {
        // Most records that have unknown fields have one.
        self.0.get_or_insert_with(|| Box::new(IndexMap::with_capacity(1)))
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl Eq for Object {}

/// Compares the entries in the order of their keys.
impl Ord for Object {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sorted().cmp(&other.sorted())
    }
}

impl PartialOrd for Object {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Object {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.sorted().hash(state);
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl Index<&str> for Object {
    type Output = Value;

    /// # Panics
    /// If the key is not there.
    #[track_caller]
    fn index(&self, key: &str) -> &Value {
        self.get(key).unwrap_or_else(|| panic!("no key {key:?} in the object"))
    }
}

impl<K: Into<Text>, V: Into<Value>> Extend<(K, V)> for Object {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Into<Text>, V: Into<Value>> FromIterator<(K, V)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut object = Self::new();
        object.extend(entries);
        object
    }
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(Value::deserialize(deserializer)?)
    }
}

macro_rules! iterator {
    ($(#[$doc:meta])* $name:ident$(<$life:lifetime>)? of $source:ty, by $start:expr, yields $item:ty) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name$(<$life>)?(indexmap::map::$name<$($life,)? Text, Value>);

        impl$(<$life>)? Iterator for $name$(<$life>)? {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl$(<$life>)? ExactSizeIterator for $name$(<$life>)? {}

        impl$(<$life>)? IntoIterator for $source {
            type Item = $item;
            type IntoIter = $name$(<$life>)?;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                $start(self)
            }
        }
    };
}

iterator! {
    /// The entries of an [`Object`].
    Iter<'a> of &'a Object, by Object::iter, yields (&'a Text, &'a Value)
}
iterator! {
    /// The entries of an [`Object`], with values to change.
    IterMut<'a> of &'a mut Object, by Object::iter_mut, yields (&'a Text, &'a mut Value)
}
iterator! {
    /// The entries of an [`Object`], by value.
    IntoIter of Object, by IntoIter::new, yields (Text, Value)
}

impl IntoIter {
    fn new(object: Object) -> Self {
        Self(object.0.map(|map| map.into_iter()).unwrap_or_default())
    }
}
