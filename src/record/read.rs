//! What the code from `derive(Record)` calls to read a record: the loop over an object's entries, and one
//! function for each sort of field.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer};

use super::deferred::DeferredValue;
pub(crate) use super::key::Key;
use super::write::WriteFields;
use crate::error::Error;
use crate::value::mapping::hints::UncheckedText;
use crate::value::mapping::{PACKED_VALUE, is_ours, serde_json_tokens};
use crate::value::packed::StoredValue;
use crate::value::visit::{ValueVisitor, checked_utf8, exact_vec, visit_as_value};
use crate::value::{Extra, Field, Value};

/// Typed fields that can be filled one key at a time.
pub trait ReadFields {
    /// Reads the next value of `map` if `key` is one of these fields, and says whether it was.
    fn read_field<'de, A: MapAccess<'de>>(&mut self, key: &[u8], map: &mut A) -> Result<bool, A::Error>;
}

/// A record's typed fields together with its unknown ones.
pub trait AllFields: WriteFields + Sized {
    /// The record while it is being read, when required fields may still be missing.
    type Partial: ReadFields;

    /// The state before the first key.
    fn start() -> Self::Partial;
    /// The unknown fields read so far.
    fn partial_extra(partial: &mut Self::Partial) -> &mut Extra;
    /// The record, or the key of a required field that is missing.
    fn finish(partial: Self::Partial) -> Result<Self, &'static str>;
    /// The record's unknown fields.
    fn unknown_fields(&self) -> &Extra;
    /// Whether an unknown field with this key would stand in for a typed one.
    fn collides(&self, key: &str) -> bool;
}

/// The type of a node or edge, together with the fields that only that type has.
pub trait Kind: From<Self::Type> {
    /// The type alone.
    type Type: DeserializeOwned;
}

/// What makes a value out of the entries of an object, and takes nothing but an object.
pub(crate) trait FromEntries<'de>: Sized {
    type Value;

    fn read<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error>;

    #[inline]
    fn read_from<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(self))
    }
}

struct ObjectVisitor<R>(R);

impl<'de, R: FromEntries<'de>> Visitor<'de> for ObjectVisitor<R> {
    type Value = R::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<R::Value, A::Error> {
        self.0.read(map)
    }
}

struct NewRecord<R>(PhantomData<R>);

impl<'de, R: AllFields> FromEntries<'de> for NewRecord<R> {
    type Value = R;

    #[inline]
    fn read<A: MapAccess<'de>>(self, mut map: A) -> Result<R, A::Error> {
        let mut partial = R::start();
        read_entries::<R, A>(&mut partial, &mut map)?;
        R::finish(partial).map_err(de::Error::missing_field)
    }
}

/// Reads a record from an object.
#[inline]
pub fn deserialize_record<'de, R: AllFields, D: Deserializer<'de>>(deserializer: D) -> Result<R, D::Error> {
    NewRecord(PhantomData).read_from(deserializer)
}

#[inline]
pub(crate) fn read_entries<'de, R: AllFields, A: MapAccess<'de>>(
    partial: &mut R::Partial,
    map: &mut A,
) -> Result<(), A::Error> {
    while let Some(key) = map.next_key::<Key<'de>>()? {
        read_entry::<R, A>(partial, key.as_bytes(), map)?;
    }
    Ok(())
}

#[inline]
pub(crate) fn read_entry<'de, R: AllFields, A: MapAccess<'de>>(
    partial: &mut R::Partial,
    key: &[u8],
    map: &mut A,
) -> Result<(), A::Error> {
    if partial.read_field(key, map)? { Ok(()) } else { read_unknown(R::partial_extra(partial), key, map) }
}

#[inline(never)]
pub(crate) fn read_unknown<'de, A: MapAccess<'de>>(extra: &mut Extra, key: &[u8], map: &mut A) -> Result<(), A::Error> {
    let key = checked_utf8(key).map_err(Error::into_de)?;
    if serde_json_tokens::is_number::<A::Error>(key) {
        return Err(de::Error::invalid_type(Unexpected::Other("a number"), &"an object"));
    }
    extra.insert_new(key.into(), || map.next_value::<StoredValue>())
}

#[inline]
pub(crate) fn refuse_repeat<E: de::Error>(is_repeat: bool, key: &'static str) -> Result<(), E> {
    if is_repeat { Err(E::duplicate_field(key)) } else { Ok(()) }
}

/// Reads a field that must be there.
#[inline]
pub fn read_required<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    slot: &mut Option<T>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    refuse_repeat(slot.is_some(), key)?;
    *slot = Some(map.next_value()?);
    Ok(())
}

/// Reads the name of a type, which must be there, as a kind with all its fields absent.
#[inline]
pub fn read_kind<'de, K: Kind, A: MapAccess<'de>>(
    slot: &mut Option<K>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    refuse_repeat(slot.is_some(), key)?;
    *slot = Some(map.next_value::<K::Type>()?.into());
    Ok(())
}

/// Reads a field that may be null.
#[inline]
pub fn read_optional<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    slot: &mut Field<T>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    refuse_repeat(!slot.is_absent(), key)?;
    *slot = Some(map.next_value()?).into();
    Ok(())
}

/// Reads a list that may be null, leaving it no spare capacity.
pub fn read_list<'de, T: Deserialize<'de>, A: MapAccess<'de>>(
    slot: &mut Field<Vec<T>>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    refuse_repeat(!slot.is_absent(), key)?;
    *slot = Some(map.next_value::<Option<List<T>>>()?.map(|list| list.0)).into();
    Ok(())
}

struct List<T>(Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ListVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
            type Value = List<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an array")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<List<T>, A::Error> {
                exact_vec(items).map(List)
            }
        }

        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

/// Reads a field, or keeps its value among the unknown fields if it does not fit.
pub fn read_lenient<'de, T: DeserializeOwned, A: MapAccess<'de>>(
    slot: &mut Field<T>,
    key: &'static str,
    map: &mut A,
    extra: &mut Extra,
) -> Result<(), A::Error> {
    refuse_repeat(!slot.is_absent() || extra.contains_key(key), key)?;
    match map.next_value()? {
        DeferredValue::UncheckedText(text) => match T::deserialize(UncheckedText(text)) {
            Ok(fitting) => *slot = Field::Present(fitting),
            Err(_) => fit_or_keep(slot, key, Value::from(checked_utf8(text).map_err(Error::into_de)?).into(), extra),
        },
        DeferredValue::Other(value) => fit_or_keep(slot, key, value, extra),
    }
    Ok(())
}

fn fit_or_keep<T: DeserializeOwned>(slot: &mut Field<T>, key: &'static str, value: StoredValue, extra: &mut Extra) {
    match value.read(PhantomData::<Option<T>>) {
        Ok(fitting) => *slot = Some(fitting).into(),
        Err(_) => extra.push_new(key.into(), value),
    }
}

/// [`read_lenient`] for a record whose own fields are all lenient, so that any object fits it.
pub fn read_lenient_record<'de, R: AllFields + DeserializeOwned, A: MapAccess<'de>>(
    slot: &mut Field<Box<R>>,
    key: &'static str,
    map: &mut A,
    extra: &mut Extra,
) -> Result<(), A::Error> {
    if serde_json_tokens::disguises_numbers::<A::Error>() {
        return read_lenient(slot, key, map, extra);
    }
    refuse_repeat(!slot.is_absent() || extra.contains_key(key), key)?;
    match map.next_value()? {
        RecordOr::Record(record) => *slot = Field::Present(record),
        RecordOr::Other(value) => fit_or_keep(slot, key, value, extra),
    }
    Ok(())
}

enum RecordOr<R> {
    Record(Box<R>),
    Other(StoredValue),
}

impl<'de, R: AllFields> Deserialize<'de> for RecordOr<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct RecordOrVisitor<R>(PhantomData<R>);

        impl<'de, R: AllFields> Visitor<'de> for RecordOrVisitor<R> {
            type Value = RecordOr<R>;

            visit_as_value!(|value: Value| RecordOr::Other(value.into()));

            fn visit_byte_buf<E: de::Error>(self, cbor: Vec<u8>) -> Result<RecordOr<R>, E> {
                Ok(RecordOr::Other(StoredValue::packed(cbor)))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<RecordOr<R>, A::Error> {
                NewRecord(PhantomData).read(map).map(|record| RecordOr::Record(Box::new(record)))
            }
        }

        match is_ours::<D::Error>() {
            true => deserializer.deserialize_newtype_struct(PACKED_VALUE, RecordOrVisitor(PhantomData)),
            false => deserializer.deserialize_any(RecordOrVisitor(PhantomData)),
        }
    }
}
