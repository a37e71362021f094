//! serde's seven compound serializers, written once over a format's arrays and maps.
//!
//! Tuples are arrays, structs are maps, and a variant with content is the map `{name: content}`.

use serde::ser::{self, Serialize, Serializer};

use crate::error::{Error, Result};
use crate::value::mapping::serde_json_tokens;

/// An array or map that is being written.
pub(super) trait Container: Sized {
    type Ok;
    /// What must be remembered of the map around a variant's content.
    type Tag;

    fn close(self) -> Result<Self::Ok>;
    /// Closes this, and then the map around it.
    fn close_variant(self, tag: Self::Tag) -> Result<Self::Ok>;
}

pub(super) trait Sequence: Container {
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()>;
}

/// [`Compound`] sees to it that keys and values alternate.
pub(super) trait Mapping: Container {
    fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()>;
    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        self.key(key)?;
        self.value(value)
    }
}

/// The parts of a `Serializer` that follow from its `serialize_str`, `serialize_unit`, `serialize_seq` and
/// `serialize_map`. It takes the format's [`Sequence`] and [`Mapping`].
macro_rules! serialize_derived_forms {
    ($sequence:ty, $mapping:ty) => {
        type SerializeSeq = $crate::formats::compound::Compound<$sequence>;
        type SerializeTuple = Self::SerializeSeq;
        type SerializeTupleStruct = Self::SerializeSeq;
        type SerializeTupleVariant = $crate::formats::compound::Variant<$sequence>;
        type SerializeMap = $crate::formats::compound::Compound<$mapping>;
        type SerializeStruct = $crate::formats::compound::Struct<Self>;
        type SerializeStructVariant = $crate::formats::compound::Variant<$mapping>;

        fn serialize_char(self, value: char) -> Result<Self::Ok> {
            self.serialize_str(value.encode_utf8(&mut [0; 4]))
        }

        #[inline]
        fn serialize_none(self) -> Result<Self::Ok> {
            self.serialize_unit()
        }

        fn serialize_unit_struct(self, _: &'static str) -> Result<Self::Ok> {
            self.serialize_unit()
        }

        fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Result<Self::Ok> {
            self.serialize_str(name)
        }

        fn serialize_tuple(self, len: usize) -> Result<Self::SerializeSeq> {
            self.serialize_seq(Some(len))
        }

        fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Self::SerializeSeq> {
            self.serialize_seq(Some(len))
        }

        #[inline]
        fn serialize_struct(self, name: &'static str, len: usize) -> Result<Self::SerializeStruct> {
            $crate::formats::compound::Struct::open(self, name, len)
        }
    };
}
pub(super) use serialize_derived_forms;

/// A container that refuses calls in an order that would give damaged bytes.
pub(super) struct Compound<C> {
    container: C,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Ready,
    AwaitsValue,
    /// An element was left half written. A `Serialize` implementation can swallow the error that said so.
    Failed,
}

impl<C> Compound<C> {
    #[inline]
    pub(super) fn new(container: C) -> Self {
        Self { container, state: State::Ready }
    }

    /// Starts a step that is due in the state `due`. It counts as failed until it has succeeded.
    #[inline]
    fn begin(&mut self, due: State) -> Result<()> {
        let state = std::mem::replace(&mut self.state, State::Failed);
        if state == due { Ok(()) } else { Err(state.out_of_turn()) }
    }

    #[inline]
    fn finish(mut self) -> Result<C> {
        self.begin(State::Ready)?;
        Ok(self.container)
    }
}

impl State {
    #[cold]
    fn out_of_turn(self) -> Error {
        Error::data(match self {
            Self::Ready => "a map value came before its key",
            Self::AwaitsValue => "a map key has no value",
            Self::Failed => "a value went on being serialized after one of its parts had failed",
        })
    }
}

macro_rules! sequences {
    ($($compound:ident::$method:ident),*) => {$(
        impl<C: Sequence> ser::$compound for Compound<C> {
            type Ok = C::Ok;
            type Error = Error;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                self.begin(State::Ready)?;
                self.container.item(item).map(|()| self.state = State::Ready)
            }

            #[inline]
            fn end(self) -> Result<C::Ok> {
                self.finish()?.close()
            }
        }
    )*};
}
sequences!(SerializeSeq::serialize_element, SerializeTuple::serialize_element, SerializeTupleStruct::serialize_field);

impl<C: Mapping> ser::SerializeMap for Compound<C> {
    type Ok = C::Ok;
    type Error = Error;

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        self.begin(State::Ready)?;
        self.container.key(key).map(|()| self.state = State::AwaitsValue)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.begin(State::AwaitsValue)?;
        self.container.value(value).map(|()| self.state = State::Ready)
    }

    // Inlined so that a constant key is measured at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_entry<K: Serialize + ?Sized, T: Serialize + ?Sized>(&mut self, key: &K, value: &T) -> Result<()> {
        self.begin(State::Ready)?;
        self.container.entry(key, value).map(|()| self.state = State::Ready)
    }

    #[inline]
    fn end(self) -> Result<C::Ok> {
        self.finish()?.close()
    }
}

pub(super) enum Struct<S: Serializer> {
    Fields(S::SerializeMap),
    /// One of [`serde_json_tokens`]: the serializer until the one field comes, and then what it answered.
    JsonText(Option<S>, Option<S::Ok>),
}

impl<S: Serializer<Error = Error>> Struct<S> {
    #[inline]
    pub(super) fn open(serializer: S, name: &str, len: usize) -> Result<Self> {
        if serde_json_tokens::is_token(name) {
            return Ok(Self::JsonText(Some(serializer), None));
        }
        serializer.serialize_map(Some(len)).map(Self::Fields)
    }
}

impl<S: Serializer<Error = Error>> ser::SerializeStruct for Struct<S> {
    type Ok = S::Ok;
    type Error = Error;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        match self {
            Self::Fields(map) => ser::SerializeMap::serialize_entry(map, key, value),
            Self::JsonText(serializer, written) => json_text(serializer.take(), value).map(|ok| *written = Some(ok)),
        }
    }

    #[inline]
    fn end(self) -> Result<S::Ok> {
        match self {
            Self::Fields(map) => ser::SerializeMap::end(map),
            Self::JsonText(_, written) => written.ok_or_else(not_one_field),
        }
    }
}

#[cold]
fn json_text<S: Serializer<Error = Error>, T: Serialize + ?Sized>(serializer: Option<S>, text: &T) -> Result<S::Ok> {
    serde_json_tokens::parse(text)?.serialize(serializer.ok_or_else(not_one_field)?)
}

#[cold]
fn not_one_field() -> Error {
    Error::data("a number or raw value of serde_json must have exactly one field")
}

/// The content of a variant, inside the map that names it.
pub(super) struct Variant<C: Container> {
    name: &'static str,
    tag: C::Tag,
    content: Compound<C>,
}

impl<C: Container> Variant<C> {
    /// `content` is the outcome of opening the array or map.
    pub(super) fn new(name: &'static str, tag: C::Tag, content: Result<Compound<C>>) -> Result<Self> {
        Ok(Self { name, tag, content: content.map_err(|error| error.in_key(name))? })
    }
}

impl<C: Sequence> ser::SerializeTupleVariant for Variant<C> {
    type Ok = C::Ok;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(&mut self.content, item).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<C::Ok> {
        self.content.finish()?.close_variant(self.tag)
    }
}

impl<C: Mapping> ser::SerializeStructVariant for Variant<C> {
    type Ok = C::Ok;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Result<()> {
        ser::SerializeMap::serialize_entry(&mut self.content, key, value).map_err(|error| error.in_key(self.name))
    }

    fn end(self) -> Result<C::Ok> {
        self.content.finish()?.close_variant(self.tag)
    }
}
