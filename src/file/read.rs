//! The functions that read a whole file from bytes, a reader or a path.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use serde::de::DeserializeOwned;

use super::engine::{SliceInput, StreamInput};
use super::{ReadOptions, collect, digest};
use crate::error::{Error, Result};
use crate::file::integrity::{ContentHash, Integrity};
use crate::model::OmtsFile;
use crate::value::Value;

/// Reads a file from bytes: JSON or CBOR, compressed or not.
///
/// ```
/// let bytes = std::fs::read("examples/cocoa.omts")?;
/// assert_eq!(omtsf::from_slice(&bytes)?.header.version.as_str(), "0.1.0");
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If the bytes break the rules of their encoding, do not fit the model, or pass a default [limit](crate::Limits).
pub fn from_slice(bytes: &[u8]) -> Result<OmtsFile> {
    ReadOptions::new().from_slice(bytes)
}

/// Reads a file to the end of `reader`, which needs no buffering.
///
/// # Errors
/// As [`from_slice`], or if `reader` fails.
pub fn from_reader(reader: impl Read) -> Result<OmtsFile> {
    ReadOptions::new().from_reader(reader)
}

/// Reads the file at `path`.
///
/// # Errors
/// As [`from_reader`]. The error names the file.
pub fn from_path(path: impl AsRef<Path>) -> Result<OmtsFile> {
    ReadOptions::new().from_path(path)
}

/// Opens `path` for `read`, and names it in any error.
pub(crate) fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T>) -> Result<T> {
    File::open(path)
        .map_err(|cause| Error::io("cannot read", cause))
        .and_then(read)
        .map_err(|error| error.in_file(path))
}

#[allow(clippy::wrong_self_convention, reason = "they are named after the root functions")]
impl ReadOptions {
    /// As [`from_slice`], with these options.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn from_slice(&self, bytes: &[u8]) -> Result<OmtsFile> {
        match SliceInput::new(bytes, self) {
            Some(mut input) => collect::file(&mut input, self),
            None => self.from_reader(bytes),
        }
    }

    /// As [`from_reader`], with these options.
    ///
    /// # Errors
    /// As [`from_reader`].
    pub fn from_reader(&self, reader: impl Read) -> Result<OmtsFile> {
        collect::file(&mut StreamInput::new(reader, self)?, self)
    }

    /// As [`from_path`], with these options.
    ///
    /// # Errors
    /// As [`from_path`].
    pub fn from_path(&self, path: impl AsRef<Path>) -> Result<OmtsFile> {
        with_file(path.as_ref(), |file| self.from_reader(file))
    }

    /// Reads a file in any encoding, or any JSON value, as a tree that keeps the order of keys and the kind of numbers.
    ///
    /// # Errors
    /// If the input breaks the rules of its encoding or passes a limit, or `reader` fails.
    pub fn read_value(&self, reader: impl Read) -> Result<Value> {
        collect::value(&mut StreamInput::new(reader, self)?, self)
    }

    /// Reads any serde type from JSON or CBOR, compressed or not. [`WriteOptions::serialize`](crate::WriteOptions::serialize) is its twin.
    ///
    /// What `T` does not ask for is held to the rules of the encoding, but no value is built for it. The decompressed
    /// input stays in memory meanwhile: [`Limit::DecodedBytes`](crate::Limit::DecodedBytes) bounds that, so lower it for
    /// input from strangers. The limits on depth, strings and the zstd window apply too, and those on elements do not.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Overview {
    ///     snapshot_date: String,
    ///     nodes: Vec<Named>,
    /// }
    ///
    /// #[derive(serde::Deserialize)]
    /// struct Named {
    ///     name: Option<String>,
    /// }
    ///
    /// let input = std::fs::File::open("examples/cocoa.omts")?;
    /// let overview: Overview = omtsf::ReadOptions::new().deserialize(input)?;
    /// assert!(overview.snapshot_date.starts_with("2026") && overview.nodes[0].name.is_some());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input breaks the rules of its encoding, does not fit `T` or passes a limit, or `reader` fails.
    pub fn deserialize<T: DeserializeOwned>(&self, reader: impl Read) -> Result<T> {
        collect::any_type(&mut StreamInput::new(reader, self)?, self)
    }

    /// The content hash of a file, in constant memory. A large file takes [temporary space](crate::stream#temporary-files).
    ///
    /// # Errors
    /// If the input breaks the rules of its encoding or passes a limit, or `reader` fails.
    pub fn content_hash(&self, reader: impl Read) -> Result<ContentHash> {
        self.verify(reader).map(|integrity| integrity.content_hash())
    }

    /// Compares the content of a file with its seal, as [`content_hash`](Self::content_hash) reads it.
    ///
    /// # Errors
    /// As [`content_hash`](Self::content_hash). A seal that does not match is an answer, not an error.
    pub fn verify(&self, reader: impl Read) -> Result<Integrity> {
        self.seal_and_hash(reader).map(|(seal, actual)| Integrity::of_seal(seal.as_ref(), actual))
    }

    pub(crate) fn seal_and_hash(&self, reader: impl Read) -> Result<(Option<Value>, ContentHash)> {
        digest::seal_and_hash(&mut StreamInput::new(reader, self)?, self)
    }

    /// Writes exactly the bytes that [`content_hash`](Self::content_hash) hashes. Bad input writes nothing.
    ///
    /// # Errors
    /// As [`content_hash`](Self::content_hash), or if `writer` fails.
    pub fn write_canonical(&self, reader: impl Read, mut writer: impl Write) -> Result<()> {
        digest::write_canonical(&mut StreamInput::new(reader, self)?, self, &mut writer)
    }
}
