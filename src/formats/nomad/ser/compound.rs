//! Arrays and objects while they are being written.

use serde::Serialize;

use super::Placed;
use super::writer::{Place, Shape, Writer};
use crate::error::{Error, Result};
use crate::formats::compound::{Container, Mapping, Sequence};
use crate::value::mapping::key::key_text;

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
}

impl Sequence for Array<'_, '_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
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

macro_rules! containers {
    ($($container:ident closed by $closer:literal),*) => {$(
        impl Container for $container<'_, '_> {
            type Ok = ();
            type Tag = ();

            #[inline]
            fn close(self) -> Result<()> {
                self.writer.close($closer);
                Ok(())
            }

            fn close_variant(self, (): ()) -> Result<()> {
                self.writer.close($closer);
                self.writer.close(b'}');
                Ok(())
            }
        }
    )*};
}
containers!(Array closed by b']', Object closed by b'}');

pub(super) struct Object<'a, 's> {
    writer: &'a mut Writer<'s>,
    shape: Shape<'s>,
    is_empty: bool,
    /// What [`Object::open_entry`] gave for a key that came without its value.
    pending: (Place<'s>, Option<usize>),
}

impl<'a, 's> Object<'a, 's> {
    #[inline]
    pub(super) fn open(Placed { writer, place, .. }: Placed<'a, 's>) -> Result<Self> {
        Ok(Self { shape: writer.open_object(place)?, is_empty: true, pending: (Place::Dynamic, None), writer })
    }

    /// Writes the one key of this object, and stands for its value.
    pub(super) fn into_only_value(mut self, key: &str) -> Result<Placed<'a, 's>> {
        let (place, _) = self.open_entry(key)?;
        Ok(Placed::value(self.writer, place))
    }

    /// Writes all that comes before a value. Gives its place, and its field if it has one.
    #[inline]
    fn open_entry<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(Place<'s>, Option<usize>)> {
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
}

#[cold]
fn in_entry<K: Serialize + ?Sized>(error: Error, key: &K) -> Error {
    match key_text(key) {
        Ok(key) => error.in_key(&key),
        Err(_) => error,
    }
}

impl Mapping for Object<'_, '_> {
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.open_entry(key).map(|pending| self.pending = pending)
    }

    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (place, field) = self.pending;
        value.serialize(Placed::value(self.writer, place)).map_err(|error| match field {
            Some(field) => error.in_key(self.writer.names.name(field)),
            None => error,
        })
    }

    #[inline]
    fn entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        let (place, _) = self.open_entry(key)?;
        value.serialize(Placed::value(self.writer, place)).map_err(|error| in_entry(error, key))
    }
}
