use std::fmt;
use std::hint::black_box;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sha2::{Digest, Sha256};

use super::code::Code;
use crate::error::{Error, Result};
use crate::value::Text;

/// The content address of a grain: the SHA-256 of its header and payload, as 64 lowercase hex digits.
///
/// ```
/// use omtsf::formats::grain::{self, Address};
///
/// let blob = grain::to_vec(&serde_json::json!({"type": "reasoning", "created_at": 0}))?;
/// let published = Address::of(&blob).to_string();
///
/// let address: Address = published.parse()?;
/// address.verify(&blob)?;
/// assert_eq!(address.verify(&blob[1..]).unwrap_err().code(), Some("ERR_INTEGRITY"));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address([u8; 32]);

impl Address {
    /// The address of `blob`. The bytes are hashed as they are, without being read as a grain.
    pub fn of(blob: &[u8]) -> Self {
        Self(Sha256::digest(blob).into())
    }

    /// The address with this digest.
    pub const fn from_bytes(digest: [u8; 32]) -> Self {
        Self(digest)
    }

    /// The digest.
    pub const fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    /// Checks that this is the address of `blob`. The comparison does not stop at the first difference.
    ///
    /// # Errors
    /// `ERR_INTEGRITY` if it is not.
    pub fn verify(&self, blob: &[u8]) -> Result<()> {
        let actual = Self::of(blob);
        match self.0.iter().zip(actual.0).fold(0, |difference, (left, right)| black_box(difference | left ^ right)) {
            0 => Ok(()),
            _ => Err(Code::INTEGRITY.error(format_args!("expected the address {self}, found {actual}"))),
        }
    }
}

impl FromStr for Address {
    type Err = Error;

    /// Fails with `ERR_HASH_FORMAT` for anything but lowercase hex, and `ERR_HASH_LENGTH` for other than 64 digits.
    fn from_str(text: &str) -> Result<Self> {
        let refuse = |code: Code| code.mark(Error::expected("an address of 64 lowercase hex digits", text));
        if !text.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f')) {
            return Err(refuse(Code::HASH_FORMAT));
        }
        hex::FromHex::from_hex(text).map(Self).map_err(|_| refuse(Code::HASH_LENGTH))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&hex::encode(self.0))
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Address({self})")
    }
}

impl Serialize for Address {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Text::deserialize(deserializer)?.parse().map_err(Error::into_de)
    }
}
