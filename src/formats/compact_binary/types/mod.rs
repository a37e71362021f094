//! The field types that serde has no word for.
//!
//! Each serializes as a newtype struct with a reserved name around its payload, which this format turns into the
//! field type and other binary formats store as bytes. In a human-readable format it is its `Display` text.

mod custom;
mod ids;
mod time;

use std::marker::PhantomData;
use std::{fmt, str};

use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, Serializer};

pub use self::custom::{CustomById, CustomByName};
pub(super) use self::custom::{split_id, split_name};
pub use self::ids::{BinaryAttachment, Hash, ObjectAttachment, ObjectId, Uuid};
pub use self::time::{DateTime, TimeSpan};
use super::FieldType;
use crate::error::{Error, Result};

/// A value that is a whole payload, less any size in front.
pub(super) trait Payload: Sized + fmt::Display + str::FromStr<Err = Error> {
    fn to_payload(&self) -> impl AsRef<[u8]>;
    fn from_payload(data: &[u8]) -> Result<Self>;
}

macro_rules! token {
    ($name:ident) => {
        concat!("$omtsf::compact_binary::", stringify!($name))
    };
}

macro_rules! serde_types {
    ($($name:ident),*) => {
        /// The field type that a newtype struct of this name stands for.
        #[inline]
        pub(super) fn type_of_token(name: &str) -> Option<FieldType> {
            match name {
                $(token!($name) => Some(FieldType::$name),)*
                _ => None,
            }
        }

        $(
            impl Serialize for $name {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    if serializer.is_human_readable() {
                        return serializer.collect_str(self);
                    }
                    serializer.serialize_newtype_struct(token!($name), &Bytes(self.to_payload().as_ref()))
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_newtype_struct(token!($name), PayloadVisitor(FieldType::$name, PhantomData))
                }
            }
        )*
    };
}

serde_types!(ObjectAttachment, BinaryAttachment, Hash, Uuid, DateTime, TimeSpan, ObjectId, CustomById, CustomByName);

struct Bytes<'a>(&'a [u8]);

impl Serialize for Bytes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

struct PayloadVisitor<T>(FieldType, PhantomData<T>);

impl<'de, T: Payload> Visitor<'de> for PayloadVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a field of type {:?}", self.0)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        // What serde buffers for `flatten` claims to be human-readable even if it holds bytes.
        if inner.is_human_readable() { inner.deserialize_any(self) } else { inner.deserialize_byte_buf(self) }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(Error::into_de)
    }

    fn visit_bytes<E: de::Error>(self, data: &[u8]) -> Result<T, E> {
        T::from_payload(data).map_err(Error::into_de)
    }
}
