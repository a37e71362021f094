//! Hashes and identifiers.

use std::{fmt, str};

use super::Payload;
use crate::error::{Error, Result};
use crate::formats::compact_binary::wire;

macro_rules! byte_arrays {
    ($($(#[$doc:meta])* $name:ident[$len:literal], grouped $groups:expr, $expected:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name([u8; $len]);

        impl $name {
            /// The value that is stored as these bytes.
            pub const fn from_bytes(bytes: [u8; $len]) -> Self {
                Self(bytes)
            }

            /// The bytes as they are stored.
            pub const fn as_bytes(&self) -> &[u8; $len] {
                &self.0
            }
        }

        impl Payload for $name {
            fn to_payload(&self) -> impl AsRef<[u8]> {
                self.0
            }

            fn from_payload(data: &[u8]) -> Result<Self> {
                wire::fixed(data).map(Self)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&to_hex_groups(&self.0, &$groups))
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!(stringify!($name), "({})"), self)
            }
        }

        impl str::FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                from_hex_groups(text, &$groups).map(Self).ok_or_else(|| Error::expected($expected, text))
            }
        }
    )*};
}

byte_arrays! {
    /// A 160-bit digest. Its text is 40 hex digits.
    ///
    /// ```
    /// let hash = omtsf::formats::compact_binary::Hash::of(b"");
    /// assert_eq!(hash.to_string(), "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9");
    /// ```
    Hash[20], grouped [20], "a hash as 40 hex digits";

    /// A reference, by [`Hash`](struct@Hash), to a Compact Binary object that is stored elsewhere.
    ObjectAttachment[20], grouped [20], "a hash as 40 hex digits";

    /// A reference, by [`Hash`](struct@Hash), to bytes that are stored elsewhere.
    BinaryAttachment[20], grouped [20], "a hash as 40 hex digits";

    /// A UUID. Its bytes are in the order of its text, `aabbccdd-eeff-0011-2233-445566778899`.
    Uuid[16], grouped [4, 2, 2, 2, 6], "a UUID as 8-4-4-4-12 hex digits";

    /// An opaque identifier of 12 bytes. Its text is 24 hex digits.
    ObjectId[12], grouped [12], "an object id as 24 hex digits";
}

impl Hash {
    /// The first 20 bytes of the BLAKE3 hash of `data`.
    pub fn of(data: &[u8]) -> Self {
        Self::of_parts(&[], data)
    }

    pub(in crate::formats::compact_binary) fn of_parts(head: &[u8], tail: &[u8]) -> Self {
        let mut hash = Self::default();
        blake3::Hasher::new().update(head).update(tail).finalize_xof().fill(&mut hash.0);
        hash
    }
}

macro_rules! references {
    ($($name:ident),*) => {$(
        impl From<Hash> for $name {
            fn from(hash: Hash) -> Self {
                Self(hash.0)
            }
        }

        impl From<$name> for Hash {
            fn from(reference: $name) -> Self {
                Self(reference.0)
            }
        }
    )*};
}
references!(ObjectAttachment, BinaryAttachment);

/// Hex digits, with a hyphen between groups of these lengths in bytes.
fn to_hex_groups(mut bytes: &[u8], groups: &[usize]) -> String {
    groups.iter().filter_map(|&len| bytes.split_off(..len)).map(hex::encode).collect::<Vec<_>>().join("-")
}

fn from_hex_groups<const LEN: usize>(text: &str, groups: &[usize]) -> Option<[u8; LEN]> {
    if !text.split('-').map(str::len).eq(groups.iter().map(|len| 2 * len)) {
        return None;
    }
    hex::decode(text.replace('-', "")).ok()?.try_into().ok()
}
