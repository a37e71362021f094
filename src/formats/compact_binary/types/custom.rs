//! Types that an application defines.

use std::{fmt, str};

use super::Payload;
use crate::error::{Error, Result};
use crate::formats::compact_binary::varuint;
use crate::value::visit::checked_utf8;

/// Bytes of an application's own type, which a number identifies. Its text is the number, `:` and hex digits.
///
/// ```
/// let custom = omtsf::formats::compact_binary::CustomById::new(300, [1, 2]);
/// assert_eq!(custom.to_string(), "300:0102");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CustomById {
    /// The number of the type.
    pub id: u64,
    /// The value, encoded as the application likes.
    pub data: Vec<u8>,
}

/// Bytes of an application's own type, which a name identifies. Its text is the name, `:` and hex digits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CustomByName {
    /// The name of the type. An empty one cannot be written.
    pub name: String,
    /// The value, encoded as the application likes.
    pub data: Vec<u8>,
}

impl CustomById {
    /// A value of the type `id`.
    pub fn new(id: u64, data: impl Into<Vec<u8>>) -> Self {
        Self { id, data: data.into() }
    }
}

impl CustomByName {
    /// A value of the type `name`.
    pub fn new(name: impl Into<String>, data: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), data: data.into() }
    }
}

pub(in crate::formats::compact_binary) fn split_id(data: &[u8]) -> Result<(u64, &[u8])> {
    varuint::split(data).ok_or_else(|| Error::syntax("the custom type's id runs past the end of its field"))
}

pub(in crate::formats::compact_binary) fn split_name(data: &[u8]) -> Result<(&[u8], &[u8])> {
    match varuint::split_sized(data) {
        None => Err(Error::syntax("the custom type's name runs past the end of its field")),
        Some(([], _)) => Err(Error::syntax("the custom type's name is empty")),
        Some(parts) => Ok(parts),
    }
}

impl Payload for CustomById {
    fn to_payload(&self) -> impl AsRef<[u8]> {
        let (id, id_len) = varuint::encode(self.id);
        [&id[..id_len], &self.data].concat()
    }

    fn from_payload(data: &[u8]) -> Result<Self> {
        split_id(data).map(|(id, data)| Self::new(id, data))
    }
}

impl Payload for CustomByName {
    fn to_payload(&self) -> impl AsRef<[u8]> {
        let (size, size_len) = varuint::encode(self.name.len() as u64);
        [&size[..size_len], self.name.as_bytes(), &self.data].concat()
    }

    fn from_payload(data: &[u8]) -> Result<Self> {
        let (name, data) = split_name(data)?;
        Ok(Self::new(checked_utf8(name)?, data))
    }
}

macro_rules! text_forms {
    ($($custom:ident.$label:ident),*) => {$(
        impl fmt::Display for $custom {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}:{}", self.$label, hex::encode(&self.data))
            }
        }

        impl str::FromStr for $custom {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                text.rsplit_once(':')
                    .and_then(|(label, data)| Some(Self { $label: label.parse().ok()?, data: hex::decode(data).ok()? }))
                    .ok_or_else(|| Error::expected(concat!("a type's ", stringify!($label), ", a colon and hex digits"), text))
            }
        }
    )*};
}
text_forms!(CustomById.id, CustomByName.name);
