//! The keys of a record's entries, which are matched as bytes.

use std::borrow::Cow;
use std::fmt;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer};

use crate::value::mapping::hints::deserialize_unchecked_text;

/// A key as it was read. Borrowed bytes are checked for UTF-8 only if they match no typed field.
pub(crate) struct Key<'de>(Cow<'de, [u8]>);

impl Key<'_> {
    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl<'de> Deserialize<'de> for Key<'de> {
    #[inline(always)]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct KeyVisitor;

        impl<'de> Visitor<'de> for KeyVisitor {
            type Value = Key<'de>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a text key")
            }

            fn visit_newtype_struct<D: Deserializer<'de>>(self, key: D) -> Result<Key<'de>, D::Error> {
                key.deserialize_string(self)
            }

            fn visit_str<E>(self, key: &str) -> Result<Key<'de>, E> {
                Ok(Key(key.as_bytes().to_vec().into()))
            }

            #[inline]
            fn visit_borrowed_str<E>(self, key: &'de str) -> Result<Key<'de>, E> {
                Ok(Key(key.as_bytes().into()))
            }

            #[inline]
            fn visit_borrowed_bytes<E>(self, key: &'de [u8]) -> Result<Key<'de>, E> {
                Ok(Key(key.into()))
            }
        }

        deserialize_unchecked_text(deserializer, KeyVisitor)
    }
}
