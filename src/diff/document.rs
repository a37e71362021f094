//! Reads a file for a comparison, whether or not it fits the model.

use std::io::{self, Read};

use crate::ReadOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::model::OmtsFile;
use crate::value::{Object, Value};

/// Any file that has a content hash. It is held as an [`OmtsFile`] if it fits the model, and as plain values if not.
///
/// ```
/// use omtsf::ReadOptions;
/// use omtsf::diff::{Document, UntypedDiff};
///
/// let read = |text: &str| Document::read(text.as_bytes(), &ReadOptions::new());
/// let old = read(r#"{"snapshot_date": "1.3.2026"}"#)?;
/// assert!(old.file().is_err());
///
/// let (old, new) = (old.into_object()?, read(r#"{"snapshot_date": "2026-03-01"}"#)?.into_object()?);
/// assert_eq!(UntypedDiff::between(&old, &new)?.header[0].path.to_string(), "snapshot_date");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Debug)]
pub struct Document(Content);

#[derive(Debug)]
enum Content {
    Typed(Box<OmtsFile>),
    Untyped { entries: Object, misfit: Error },
}

impl Document {
    /// Reads a file to the end of `reader`. Its bytes are kept in memory until it is known to fit the model.
    ///
    /// # Errors
    /// If the input breaks the rules of its encoding or passes a limit, or `reader` fails.
    pub fn read(reader: impl Read, options: &ReadOptions) -> Result<Self> {
        let mut input = Rewindable { source: reader, bytes: Vec::new(), offset: 0 };
        let misfit = match options.from_reader(&mut input) {
            Ok(file) => return Ok(file.into()),
            Err(error) if error.kind() == ErrorKind::Data => error,
            Err(error) => return Err(error),
        };
        // Hashing holds the rest to the limits of a file, which reading a plain value does not.
        input.offset = 0;
        options.content_hash(&mut input)?;
        match options.read_value(&input.bytes[..])? {
            Value::Object(entries) => Ok(Self(Content::Untyped { entries, misfit })),
            _ => Err(misfit),
        }
    }

    /// The typed file, for a [`Diff`](super::Diff).
    ///
    /// # Errors
    /// The first thing in the file that does not fit the model.
    pub fn file(&self) -> Result<&OmtsFile, &Error> {
        match &self.0 {
            Content::Typed(file) => Ok(file),
            Content::Untyped { misfit, .. } => Err(misfit),
        }
    }

    /// All top-level entries, for an [`UntypedDiff`](super::UntypedDiff).
    ///
    /// # Errors
    /// As [`Object::from_serialize`].
    pub fn into_object(self) -> Result<Object> {
        match self.0 {
            Content::Typed(file) => Object::from_serialize(&file),
            Content::Untyped { entries, .. } => Ok(entries),
        }
    }
}

impl From<OmtsFile> for Document {
    fn from(file: OmtsFile) -> Self {
        Self(Content::Typed(Box::new(file)))
    }
}

/// A reader that keeps what it has read, so that even a pipe can be read again.
struct Rewindable<R> {
    source: R,
    bytes: Vec<u8>,
    offset: usize,
}

impl<R: Read> Read for Rewindable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut length = (&self.bytes[self.offset..]).read(buffer)?;
        if length == 0 {
            length = self.source.read(buffer)?;
            self.bytes.extend_from_slice(&buffer[..length]);
        }
        self.offset += length;
        Ok(length)
    }
}
