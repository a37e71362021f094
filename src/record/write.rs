//! What the code from `derive(Record)` calls to write a record, as declared or in key order.

use serde::ser::{self, SerializeMap};
use serde::{Serialize, Serializer};

use crate::error::{Error, ErrorKind, Quoted};
use crate::value::{Extra, Field};

/// Typed fields that can be written into an open map.
pub trait WriteFields {
    /// The keys, as declared.
    const KEYS: &'static [&'static str];

    /// The number of fields that are not absent.
    fn field_count(&self) -> usize;
    /// Makes the optional field that has this key absent, so that it is not written.
    fn clear_field(&mut self, key: &str);
    /// Writes the fields as declared.
    fn write_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
    /// Writes in key order the fields whose [`rank`] is in `FROM..TO`, so that two sets of fields can interleave.
    fn write_sorted_fields<const FROM: u64, const TO: u64, M: SerializeMap>(&self, map: &mut M)
    -> Result<(), M::Error>;
}

/// The first eight bytes of a key, as a number that sorts as they do. UTF-8 never gives `u64::MAX`.
#[inline]
pub const fn rank(key: &str) -> u64 {
    let bytes = key.as_bytes();
    if let Some(first) = bytes.first_chunk() {
        return u64::from_be_bytes(*first);
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return (u32::from_be_bytes(*first) as u64) << 32
            | (u32::from_be_bytes(*last) as u64) << (64 - 8 * bytes.len());
    }
    match *bytes {
        [a] => (a as u64) << 56,
        [a, b] => (a as u64) << 56 | (b as u64) << 48,
        [a, b, c] => (a as u64) << 56 | (b as u64) << 48 | (c as u64) << 40,
        _ => 0,
    }
}

#[inline]
pub(crate) fn write_unknown<M: SerializeMap>(
    extra: &Extra,
    map: &mut M,
    collides: impl Fn(&str) -> bool,
) -> Result<(), M::Error> {
    if extra.is_empty() { Ok(()) } else { write_some_unknown(extra, map, &collides) }
}

#[inline(never)]
fn write_some_unknown<M: SerializeMap>(
    extra: &Extra,
    map: &mut M,
    collides: &dyn Fn(&str) -> bool,
) -> Result<(), M::Error> {
    extra.stored().iter().try_for_each(|(key, value)| match collides(key) {
        true => Err(collision(key)),
        false => map.serialize_entry(key, value),
    })
}

#[cold]
fn collision<E: ser::Error>(key: &str) -> E {
    let message = format!("duplicate key {}: an unknown field (in `extra`) collides with a typed field", Quoted(key));
    Error::new(ErrorKind::DuplicateKey, message).into_ser()
}

/// Unlike a `str`, it is sure to be inlined, so that a key is checked and measured at compile time.
struct FieldKey(&'static str);

impl Serialize for FieldKey {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0)
    }
}

/// Writes a field that is always there.
#[inline(always)]
pub fn write_required<T: Serialize + ?Sized, M: SerializeMap>(
    value: &T,
    key: &'static str,
    map: &mut M,
) -> Result<(), M::Error> {
    map.serialize_entry(&FieldKey(key), value)
}

/// Writes a field unless it is absent.
#[inline(always)]
pub fn write_optional<T: Serialize, M: SerializeMap>(
    field: &Field<T>,
    key: &'static str,
    map: &mut M,
) -> Result<(), M::Error> {
    if field.is_absent() { Ok(()) } else { map.serialize_entry(&FieldKey(key), &field.get()) }
}
