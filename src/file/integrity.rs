//! Computes a file's content hash, states it in the file, and checks it.
//!
//! The content hash is the SHA-256 of the file's canonical JSON, so it is the same in every encoding. The *seal* is
//! the `file_integrity` field, which states that hash and is not itself hashed.

use std::{fmt, io};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::codec::canonical::{self, SEAL_KEY};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::model::{Header, OmtsFile, VersionKey};
use crate::value::spelled::spelled_as_hex;
use crate::value::{Field, Object, Text, Value};

const ALGORITHM: &str = "sha-256";

/// The SHA-256 of a file's [`canonical`] bytes. It is the same in every encoding, and prints as lowercase hex.
///
/// ```
/// let hash = omtsf::ReadOptions::new().content_hash(&b"{ }"[..])?;
/// assert_eq!(hash, "44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a".parse()?);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContentHash([u8; 32]);

spelled_as_hex!(ContentHash);

impl ContentHash {
    /// The hash of all that `produce` writes.
    pub(crate) fn of_written(produce: impl FnOnce(&mut dyn io::Write) -> Result<()>) -> Result<Self> {
        let mut hasher = Hasher(Sha256::new());
        produce(&mut hasher)?;
        Ok(Self(hasher.0.finalize().into()))
    }
}

struct Hasher(Sha256);

impl io::Write for Hasher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// How a file's content compares with its seal. `Display` says it in words.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Integrity {
    /// The seal states the hash that the content has.
    #[non_exhaustive]
    Intact {
        /// The hash of the content.
        actual: ContentHash,
    },
    /// The seal states something else.
    #[non_exhaustive]
    Mismatch {
        /// What the seal states.
        stated: Text,
        /// The hash of the content.
        actual: ContentHash,
    },
    /// There is no seal, or it states no hash.
    #[non_exhaustive]
    Missing {
        /// The hash of the content.
        actual: ContentHash,
    },
    /// The seal names another hash function than SHA-256.
    #[non_exhaustive]
    UnknownAlgorithm {
        /// What the seal names.
        algorithm: Text,
        /// The SHA-256 hash of the content.
        actual: ContentHash,
    },
}

impl Integrity {
    /// Whether the seal matches.
    pub fn is_intact(&self) -> bool {
        matches!(self, Self::Intact { .. })
    }

    /// The hash of the content, whatever the seal says.
    pub fn content_hash(&self) -> ContentHash {
        let (Self::Intact { actual }
        | Self::Mismatch { actual, .. }
        | Self::Missing { actual }
        | Self::UnknownAlgorithm { actual, .. }) = self;
        *actual
    }

    /// The content hash if the seal matches, for use with `?`.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// file.verify()?.into_result()?;
    /// file.edges.pop();
    /// assert!(file.verify()?.into_result().is_err());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// Of the kind [`ErrorKind::Refused`], unless the seal is intact. A missing seal is an error too.
    pub fn into_result(self) -> Result<ContentHash> {
        match self {
            Self::Intact { actual } => Ok(actual),
            fault => Err(Error::new(ErrorKind::Refused, fault).in_key(SEAL_KEY)),
        }
    }

    /// Judges the value of `file_integrity`, which need not fit the model.
    pub(crate) fn of_seal(seal: Option<&Value>, actual: ContentHash) -> Self {
        let field = |key| match seal?.get(key)? {
            Value::Null => None,
            Value::Text(text) => Some(text.clone()),
            other => canonical::to_vec(other).ok().map(|json| String::from_utf8_lossy(&json).into()),
        };
        let is_sha_256 = |name: &str| [ALGORITHM, "sha256"].iter().any(|known| name.eq_ignore_ascii_case(known));
        match (field("content_hash"), field("algorithm")) {
            (None, _) => Self::Missing { actual },
            (_, Some(algorithm)) if !is_sha_256(&algorithm) => Self::UnknownAlgorithm { algorithm, actual },
            (Some(stated), _) if stated == actual.to_string() => Self::Intact { actual },
            (Some(stated), _) => Self::Mismatch { stated, actual },
        }
    }

    pub(crate) fn of_header(header: &Header, actual: ContentHash) -> Result<Self> {
        Ok(Self::of_seal(Some(&header.seal_value()?), actual))
    }
}

impl fmt::Display for Integrity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Intact { .. } => f.write_str("the content hash matches"),
            Self::Missing { .. } => f.write_str("missing content hash: the file is not sealed"),
            Self::Mismatch { stated, actual } if stated.eq_ignore_ascii_case(&actual.to_string()) => {
                f.write_str("content hash mismatch: the digits are right, but they must be in lowercase")
            }
            Self::Mismatch { stated, actual } => {
                write!(f, "content hash mismatch: the file states {}, and its content has {actual}", Quoted(stated))
            }
            Self::UnknownAlgorithm { algorithm, .. } => {
                write!(f, "the content hash cannot be checked: its algorithm is {}, not {ALGORITHM}", Quoted(algorithm))
            }
        }
    }
}

impl Header {
    /// Whether the seal holds a signature, be it right or wrong.
    pub fn is_signed(&self) -> bool {
        self.file_integrity.get().is_some_and(|seal| seal.signature.is_present())
    }

    /// The seal as a reader that does not use the model sees it.
    pub(crate) fn seal_value(&self) -> Result<Value> {
        let fields = self.file_integrity.get().map(Object::packed_from).transpose();
        Ok(fields.map_err(|error| error.in_key(SEAL_KEY))?.map_or(Value::Null, Value::Object))
    }

    /// Removes the signature, and says whether there was one.
    pub(crate) fn drop_signature(&mut self) -> bool {
        let seal = self.file_integrity.get_mut().filter(|seal| seal.signature.is_present());
        seal.map(|seal| seal.signature = Field::Absent).is_some()
    }

    /// States `hash` in the seal, and says whether a signature had to go.
    pub(crate) fn state_hash(&mut self, hash: ContentHash) -> bool {
        let hash = Field::Present(Text::from(hash.to_string()));
        let is_new = self.file_integrity.get_or_insert_default().content_hash != hash;
        let drops_signature = is_new && self.drop_signature();
        let seal = self.file_integrity.get_or_insert_default();
        seal.content_hash = hash;
        seal.algorithm = Field::Present(ALGORITHM.into());
        drops_signature
    }
}

impl OmtsFile {
    /// The hash of everything but `file_integrity`.
    ///
    /// # Errors
    /// If a key in some `extra` collides with a typed field.
    pub fn content_hash(&self) -> Result<ContentHash> {
        ContentHash::of_written(|hasher| canonical::to_writer(hasher, self))
    }

    /// States the content hash in `file_integrity`, and returns it. A signature over a different hash is dropped.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// file.seal()?;
    /// assert!(file.verify()?.is_intact());
    /// file.edges.pop();
    /// assert!(matches!(file.verify()?, omtsf::Integrity::Mismatch { .. }));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`OmtsFile::content_hash`].
    pub fn seal(&mut self) -> Result<ContentHash> {
        let hash = self.content_hash()?;
        self.header.state_hash(hash);
        Ok(hash)
    }

    /// Puts the version under `key`. If it was under the other, the content hash changes, so a signature is dropped
    /// and a seal that matched is renewed. One that did not match stays, so that it vouches for no changed content.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// let old_hash = file.content_hash()?;
    /// file.set_version_key(omtsf::model::VersionKey::Omts)?;
    /// assert!(file.content_hash()? != old_hash && file.verify()?.is_intact());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`OmtsFile::content_hash`].
    pub fn set_version_key(&mut self, key: VersionKey) -> Result<()> {
        if key == self.header.version_key {
            return Ok(());
        }
        let was_intact = self.header.file_integrity.is_present() && self.verify()?.is_intact();
        self.header.version_key = key;
        self.header.drop_signature();
        if was_intact { self.seal().map(drop) } else { Ok(()) }
    }

    /// Compares the content with the seal. A signature is not checked.
    ///
    /// # Errors
    /// As [`OmtsFile::content_hash`]. A seal that does not match is an answer, not an error.
    pub fn verify(&self) -> Result<Integrity> {
        Integrity::of_header(&self.header, self.content_hash()?)
    }
}
