//! The content address of a grain, which is the hash of its bytes.

use std::fmt;
use std::hint::black_box;

use serde::{Serialize, Serializer};
use sha2::{Digest, Sha256};

use super::code::Code;
use crate::error::{Error, Result};
use crate::value::spelled::spelled_as_text;
use crate::value::visit::FromText;

/// The content address of a grain: the SHA-256 of its header and payload, as 64 lowercase hex digits.
///
/// Parsing fails with `ERR_HASH_FORMAT` for any other character, and `ERR_HASH_LENGTH` for another length.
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

impl From<[u8; 32]> for Address {
    fn from(digest: [u8; 32]) -> Self {
        Self(digest)
    }
}

fn is_lowercase_hex(text: &[u8]) -> bool {
    text.iter().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}

impl FromText for Address {
    const EXPECTED: &'static str = "an address of 64 lowercase hex digits";

    fn from_known(text: &[u8]) -> Option<Self> {
        hex::FromHex::from_hex(text).ok().filter(|_| is_lowercase_hex(text)).map(Self)
    }

    fn from_other(text: &str) -> Result<Self> {
        let code = if is_lowercase_hex(text.as_bytes()) { Code::HASH_LENGTH } else { Code::HASH_FORMAT };
        Err(code.mark(Error::expected(Self::EXPECTED, text)))
    }
}

spelled_as_text!(Address);

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&hex::encode(self.0))
    }
}

impl Serialize for Address {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
