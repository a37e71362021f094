//! Arrays, objects and enum variants while they are being written.

use serde::{Serialize, ser};

use super::Placed;
use super::writer::{Place, Shape, Writer};
use crate::bridge::key::key_text;
use crate::bridge::serde_json_tokens;
use crate::error::{Error, Result};

pub(super) struct Array<'a, 's> {
    writer: &'a mut Writer<'s>,
    items: Place<'s>,
    count: usize,
}

impl<'a, 's> Array<'a, 's> {
    #[inline]
    pub(super) fn open(Placed { writer, place, .. }: Placed<'a, 's>) -> Result<Self> {
        Ok(Self { items: writer.open_array(place)?, count: 0, writer })
    }

    #[inline]
    fn push<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (index, start) = (self.count, self.writer.out.len());
        self.count += 1;
        if index > 0 {
            self.writer.out.push(b',');
        }
        let mut written = value.serialize(Placed::value(self.writer, self.items));
        if index == 0 && written.is_ok() {
            written = self.writer.guard_first(start, self.items, b']');
        }
        written.map_err(|error| error.in_index(index))
    }
}

macro_rules! array_compounds {
    ($($compound:ident::$method:ident),*) => {$(
        impl ser::$compound for Array<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.push(value)
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.writer.close(b']');
                Ok(())
            }
        }
    )*};
}

array_compounds!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field
);

pub(super) struct Object<'a, 's> {
    writer: &'a mut Writer<'s>,
    shape: Shape<'s>,
    is_empty: bool,
    /// Set between `serialize_key` and `serialize_value`: the value's place, and its field if it has one.
    pending: Option<(Place<'s>, Option<usize>)>,
}

impl<'a, 's> Object<'a, 's> {
    #[inline]
    pub(super) fn open(Placed { writer, place, .. }: Placed<'a, 's>) -> Result<Self> {
        Ok(Self { shape: writer.open_object(place)?, is_empty: true, pending: None, writer })
    }

    /// Writes the one key of this object, and stands for its value.
    pub(super) fn into_only_value(mut self, key: &str) -> Result<Placed<'a, 's>> {
        let (place, _) = self.key(key)?;
        Ok(Placed::value(self.writer, place))
    }

    /// Writes all that comes before a value. Gives its place, and its field if it has one.
    #[inline]
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(Place<'s>, Option<usize>)> {
        let start = self.writer.out.len();
        if !std::mem::take(&mut self.is_empty) {
            self.writer.out.push(b',');
        }
        key.serialize(match self.shape {
            Shape::Map(key, _) => Placed::value(self.writer, key.into()),
            _ => Placed { writer: self.writer, place: Place::Dynamic, names_field: true },
        })?;
        match self.writer.named.take() {
            Some(field) => Ok((self.writer.place_of(field, self.shape), Some(field))),
            None => Ok((self.end_written_key(start)?, None)),
        }
    }

    /// Ends a key that is a value and not a field ID. Unless it is the first, `start` is at its comma.
    fn end_written_key(&mut self, start: usize) -> Result<Place<'s>> {
        self.writer.out.push(b':');
        match self.shape {
            Shape::Dynamic => Ok(Place::Dynamic),
            Shape::Struct(_) => Err(Error::data("the table declares a struct, whose keys must be text")),
            Shape::Map(key, value) => self.writer.guard_first(start, key.into(), b'}').map(|()| value.into()),
        }
    }

    #[inline]
    fn push<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        let (place, _) = self.key(key)?;
        value.serialize(Placed::value(self.writer, place)).map_err(|error| in_entry(error, key))
    }

    #[inline]
    fn check_no_key_waits(&self) -> Result<()> {
        if self.pending.is_some() { Err(Error::data("a map key has no value")) } else { Ok(()) }
    }

    #[inline]
    fn close(self) -> Result<&'a mut Writer<'s>> {
        self.check_no_key_waits()?;
        self.writer.close(b'}');
        Ok(self.writer)
    }
}

#[cold]
fn in_entry<K: Serialize + ?Sized>(error: Error, key: &K) -> Error {
    match key_text(key) {
        Ok(key) => error.in_key(&key),
        Err(_) => error,
    }
}

impl ser::SerializeMap for Object<'_, '_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.check_no_key_waits()?;
        self.pending = Some(self.key(key)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (place, field) = self.pending.take().ok_or_else(|| Error::data("a map value came before its key"))?;
        value.serialize(Placed::value(self.writer, place)).map_err(|error| match field {
            Some(field) => error.in_key(self.writer.names.name(field)),
            None => error,
        })
    }

    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        self.push(key, value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.close().map(drop)
    }
}

pub(super) enum Struct<'a, 's> {
    Fields(Object<'a, 's>),
    /// A number or raw value of serde_json, disguised as a struct whose one field is JSON text.
    JsonText(Placed<'a, 's>),
}

impl ser::SerializeStruct for Struct<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(object) => object.push(key, value),
            Self::JsonText(target) => {
                serde_json_tokens::parse(value)?.serialize(Placed::value(target.writer, target.place))
            }
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        match self {
            Self::Fields(object) => object.close().map(drop),
            Self::JsonText(_) => Ok(()),
        }
    }
}

/// The content of a variant, inside the object that tags it.
pub(super) struct Variant<C> {
    name: &'static str,
    content: C,
}

impl<C> Variant<C> {
    pub(super) fn open<'a, 's>(
        target: Placed<'a, 's>,
        name: &'static str,
        open_content: fn(Placed<'a, 's>) -> Result<C>,
    ) -> Result<Self> {
        Ok(Self { name, content: open_content(target.tagged(name)?).map_err(|error| error.in_key(name))? })
    }
}

impl ser::SerializeTupleVariant for Variant<Array<'_, '_>> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.content.push(value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<()> {
        self.content.writer.close(b']');
        self.content.writer.close(b'}');
        Ok(())
    }
}

impl ser::SerializeStructVariant for Variant<Object<'_, '_>> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        self.content.push(key, value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<()> {
        self.content.close()?.close(b'}');
        Ok(())
    }
}
