//! Reading a whole file.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::integrity::{ContentHash, Integrity};
use crate::limits::Limits;
use crate::model::OmtsFile;
use crate::stream::{SliceFeed, StreamFeed, digest, whole};
use crate::threads::Threads;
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
/// If the bytes break the rules of their encoding, do not fit the model, or pass a default [limit](Limits).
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

/// How to read, and the ways of reading.
///
/// The `from_` methods give an [`OmtsFile`]. The others hold a file to the rules of its encoding,
/// and not to the model.
///
/// ```
/// use omtsf::{Limits, ReadOptions};
///
/// let options = ReadOptions::new().limits(Limits::advisory()).lenient();
/// let file = options.from_path("examples/cocoa.omts")?;
/// let hash = options.content_hash(std::fs::File::open("examples/cocoa.omts")?)?;
/// assert_eq!(hash, file.content_hash()?);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    pub(crate) limits: Limits,
    pub(crate) is_lenient: bool,
    pub(crate) threads: Threads,
}

#[allow(clippy::wrong_self_convention, reason = "they are named after the root functions")]
impl ReadOptions {
    /// Strict reading under the default limits.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), is_lenient: false, threads: Threads(None) }
    }

    /// Uses other limits.
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Also reads JSON that has a byte order mark or is in UTF-16. Positions then count UTF-8 bytes after the mark.
    #[must_use]
    pub const fn lenient(mut self) -> Self {
        self.is_lenient = true;
        self
    }

    /// Uses at most this many threads on a large input, instead of one for each core. The result is the same.
    #[cfg(feature = "threads")]
    #[must_use]
    pub const fn threads(mut self, threads: std::num::NonZeroUsize) -> Self {
        self.threads = Threads(Some(threads));
        self
    }

    /// As [`from_slice`], with these options.
    ///
    /// # Errors
    /// As [`from_slice`].
    pub fn from_slice(&self, bytes: &[u8]) -> Result<OmtsFile> {
        match SliceFeed::new(bytes, self) {
            Some(mut feed) => whole::file(&mut feed, self),
            None => self.from_reader(bytes),
        }
    }

    /// As [`from_reader`], with these options.
    ///
    /// # Errors
    /// As [`from_reader`].
    pub fn from_reader(&self, reader: impl Read) -> Result<OmtsFile> {
        whole::file(&mut StreamFeed::new(reader, self)?, self)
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
        whole::value(&mut StreamFeed::new(reader, self)?, self)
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
        digest::verify(&mut StreamFeed::new(reader, self)?, self)
    }

    /// Writes exactly the bytes that [`content_hash`](Self::content_hash) hashes. Bad input writes nothing.
    ///
    /// # Errors
    /// As [`content_hash`](Self::content_hash), or if `writer` fails.
    pub fn write_canonical(&self, reader: impl Read, mut writer: impl Write) -> Result<()> {
        digest::write_canonical(&mut StreamFeed::new(reader, self)?, self, &mut writer)
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
