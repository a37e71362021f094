//! [`Object`] and its iterators.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::{fmt, mem, slice, vec};

use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::entries::{Entries, Entry};
use super::packed::StoredValue;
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
pub struct Object(Option<Box<Entries>>);

impl Object {
    /// An empty object.
    #[inline]
    pub const fn new() -> Self {
        Self(None)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.stored().len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `key` is there, even with null.
    #[inline]
    pub fn contains_key(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.position(key).map(|at| self.stored()[at].1.get())
    }

    /// The value of `key`, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.position(key).map(|at| self.stored_mut()[at].1.get_mut())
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
        let (key, value) = (key.into(), value.into());
        if let Some(old) = self.get_mut(&key) {
            return Some(mem::replace(old, value));
        }
        self.0.get_or_insert_default().push(key, value.into());
        None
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
        let position = self.position(key)?;
        Some(self.0.as_mut()?.remove(position).into_value())
    }

    /// Keeps only the entries that pass `keep`.
    pub fn retain(&mut self, mut keep: impl FnMut(&Text, &mut Value) -> bool) {
        if let Some(entries) = &mut self.0 {
            entries.retain(|(key, value)| keep(key, value.get_mut()));
        }
    }

    /// Removes all entries.
    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// The entries in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter(self.stored().iter())
    }

    /// The entries in order, with values to change.
    pub fn iter_mut(&mut self) -> IterMut<'_> {
        IterMut(self.stored_mut().iter_mut())
    }

    /// The keys in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Text> {
        self.stored().iter().map(|(key, _)| key)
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
        let position = self.position(key).unwrap_or_else(|| {
            self.insert(key, Value::Null);
            self.len() - 1
        });
        self.stored_mut()[position].1.get_mut()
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
    pub(crate) fn insert_new<V: Into<StoredValue>, E: de::Error>(
        &mut self,
        key: Text,
        read_value: impl FnOnce() -> Result<V, E>,
    ) -> Result<(), E> {
        self.refuse_repeat(&key)?;
        self.push_new(key, read_value()?.into());
        Ok(())
    }

    pub(super) fn refuse_repeat<E: de::Error>(&self, key: &str) -> Result<(), E> {
        if self.contains_key(key) { Err(Error::duplicate_key(key).into_de()) } else { Ok(()) }
    }

    /// Adds a key that has passed [`refuse_repeat`](Self::refuse_repeat).
    pub(crate) fn push_new(&mut self, key: Text, value: StoredValue) {
        self.0.get_or_insert_default().push(key, value);
    }

    /// The entries as they are stored. Unlike [`iter`](Self::iter), it unpacks no value.
    #[inline]
    pub(crate) fn stored(&self) -> &[Entry] {
        self.0.as_deref().map_or(&[], Entries::as_slice)
    }

    /// The entries with these keys. It unpacks no other value.
    pub(crate) fn with_keys(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = (&Text, &Value)> {
        self.stored().iter().filter(move |(key, _)| is_wanted(key)).map(|(key, value)| (key, value.get()))
    }

    /// Keeps only the entries with these keys. Unlike [`retain`](Self::retain), it unpacks no value.
    pub(crate) fn retain_keys(&mut self, keep: impl Fn(&Text) -> bool) {
        if let Some(entries) = &mut self.0 {
            entries.retain(|(key, _)| keep(key));
        }
    }

    fn stored_mut(&mut self) -> &mut [Entry] {
        self.0.as_deref_mut().map_or(&mut [], Entries::as_mut_slice)
    }

    #[inline]
    fn position(&self, key: &str) -> Option<usize> {
        self.0.as_ref()?.position(key)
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
        serializer.collect_map(self.stored().iter().map(|(key, value)| (key, value)))
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(Value::deserialize(deserializer)?)
    }
}

macro_rules! iterator {
    ($(#[$doc:meta])* $name:ident$(<$life:lifetime>)?($inner:ty) of $source:ty, by $start:expr, yields $item:ty, by $get:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name$(<$life>)?($inner);

        impl$(<$life>)? Iterator for $name$(<$life>)? {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map($get)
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
    Iter<'a>(slice::Iter<'a, Entry>) of &'a Object, by Object::iter,
    yields (&'a Text, &'a Value), by |(key, value)| (key, value.get())
}
iterator! {
    /// The entries of an [`Object`], with values to change.
    IterMut<'a>(slice::IterMut<'a, Entry>) of &'a mut Object, by Object::iter_mut,
    yields (&'a Text, &'a mut Value), by |(key, value)| (&*key, value.get_mut())
}
iterator! {
    /// The entries of an [`Object`], by value.
    IntoIter(vec::IntoIter<Entry>) of Object, by IntoIter::new,
    yields (Text, Value), by |(key, value)| (key, value.into_value())
}

impl IntoIter {
    fn new(object: Object) -> Self {
        Self(object.0.map(|entries| entries.into_vec()).unwrap_or_default().into_iter())
    }
}
