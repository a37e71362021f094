//! Checks a file's seal and then its signature, against keys that the caller trusts.

use std::fmt;
use std::io::Read;

use base64ct::{Base64, Encoding};
use serde::{Deserialize, Serialize};

use super::public_key::{Fingerprint, PublicKey, is_well_formed};
use super::sign::message;
use crate::codec::canonical::SEAL_KEY;
use crate::error::{Error, ErrorKind, Result};
use crate::file::ReadOptions;
use crate::file::integrity::{ContentHash, Integrity};
use crate::model::OmtsFile;
use crate::value::Value;

/// What the check of a file's seal and signature found. `Display` says it in words.
///
/// It leaves out the file's `signer`, which proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[must_use = "a signature that does not hold is an answer, not an error; `into_result` makes it one"]
#[non_exhaustive]
pub struct Verification {
    /// How the content compares with the seal.
    pub integrity: Integrity,
    /// What became of the signature. It is [`Valid`](SignatureState::Valid) only if the seal is intact too.
    pub signature: SignatureState,
}

/// What became of a file's signature. `Display` says it in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "snake_case")]
#[non_exhaustive]
pub enum SignatureState {
    /// One of the keys made it, over the content as it is.
    #[non_exhaustive]
    Valid {
        /// The fingerprint of that key.
        key: Fingerprint,
    },
    /// The file has none.
    Missing,
    /// It is not standard base64, or its bytes have the form of neither algorithm.
    Malformed,
    /// None of the keys made it over this content. It is another key's, or the file was changed and sealed again.
    Foreign,
    /// There is one, but no key was given or the seal is not intact.
    Unchecked,
}

impl Verification {
    /// The fingerprint of the key that signed this very content, if one of the given keys did.
    pub fn signed_by(&self) -> Option<Fingerprint> {
        if let SignatureState::Valid { key } = self.signature { Some(key) } else { None }
    }

    /// As [`signed_by`](Self::signed_by), for use with `?`.
    ///
    /// # Errors
    /// Of the kind [`ErrorKind::Refused`], unless the seal is intact and the signature valid.
    pub fn into_result(self) -> Result<Fingerprint> {
        self.signed_by().ok_or_else(|| Error::new(ErrorKind::Refused, self).in_key(SEAL_KEY))
    }

    /// Judges the value of `file_integrity`, which need not fit the model.
    fn of_seal(seal: Option<&Value>, actual: ContentHash, keys: &[PublicKey]) -> Self {
        let integrity = Integrity::of_seal(seal, actual);
        let signature = match seal.and_then(|seal| seal.get("signature")) {
            None | Some(Value::Null) => SignatureState::Missing,
            Some(_) if keys.is_empty() || !integrity.is_intact() => SignatureState::Unchecked,
            Some(Value::Text(base64)) => SignatureState::of_base64(base64, actual, keys),
            Some(_) => SignatureState::Malformed,
        };
        Self { integrity, signature }
    }
}

impl SignatureState {
    fn of_base64(base64: &str, hash: ContentHash, keys: &[PublicKey]) -> Self {
        let Some(signature) = Base64::decode_vec(base64).ok().filter(|bytes| is_well_formed(bytes)) else {
            return Self::Malformed;
        };
        let message = message(hash);
        let key = keys.iter().find(|key| key.verify(&message, &signature).is_some());
        key.map_or(Self::Foreign, |key| Self::Valid { key: key.fingerprint() })
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.integrity.is_intact() { self.signature.fmt(f) } else { self.integrity.fmt(f) }
    }
}

impl fmt::Display for SignatureState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Valid { key } => return write!(f, "signed with the key that has the fingerprint {key}"),
            Self::Missing => "missing signature: the file is not signed",
            Self::Malformed => "malformed signature: it is not an Ed25519 or ECDSA P-256 signature in standard base64",
            Self::Foreign => "foreign signature: none of the given keys made it over this content",
            Self::Unchecked => "the signature is not checked",
        })
    }
}

impl OmtsFile {
    /// Compares the content with the seal, and checks whether one of `keys` made the signature.
    ///
    /// # Errors
    /// As [`OmtsFile::content_hash`]. A signature that does not hold is an answer, not an error.
    pub fn verify_signature(&self, keys: &[PublicKey]) -> Result<Verification> {
        Ok(Verification::of_seal(Some(&self.header.seal_value()?), self.content_hash()?, keys))
    }
}

impl ReadOptions {
    /// As [`OmtsFile::verify_signature`], for a file of any size, which it reads as [`verify`](Self::verify) does.
    ///
    /// # Errors
    /// As [`content_hash`](Self::content_hash). A signature that does not hold is an answer, not an error.
    pub fn verify_signature(&self, reader: impl Read, keys: &[PublicKey]) -> Result<Verification> {
        let (seal, actual) = self.seal_and_hash(reader)?;
        Ok(Verification::of_seal(seal.as_ref(), actual, keys))
    }
}
