//! The functions that write a whole file, and the options that choose its encoding.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use serde::Serialize;

use crate::codec::Style;
use crate::codec::compression::compress;
use crate::error::{Error, ErrorKind, Result};
use crate::file::elements::EncodedElements;
use crate::file::output::OutputFile;
use crate::file::threads::Threads;
use crate::file::top_level::{BytesSink, Sections, TopLevel};
use crate::limits::{Limit, Limits};
use crate::model::{Header, OmtsFile, Section};
use crate::value::Value;

/// The bytes of `file`. Its seal is written as it is, right or wrong.
///
/// ```
/// use omtsf::WriteOptions;
///
/// let file = omtsf::from_path("examples/cocoa.omts")?;
/// let bytes = omtsf::to_vec(&file, &WriteOptions::json())?;
/// assert!(bytes.starts_with(br#"{"omtsf_version":"0.1.0","#));
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If a key in some `extra` collides with a typed field, the file is over a [limit](WriteOptions::limits),
/// or the options do not go together.
pub fn to_vec(file: &OmtsFile, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write_file(&mut bytes, file, options).map(|()| bytes)
}

/// Writes `file` to `writer`, which needs no buffering, and flushes it.
///
/// # Errors
/// As [`to_vec`], or if `writer` fails. A part of the file may then have been written.
pub fn to_writer(mut writer: impl Write, file: &OmtsFile, options: &WriteOptions) -> Result<()> {
    write_file(&mut writer, file, options)
}

/// Writes `file` to `path` through an [`OutputFile`]: after any failure, what was there is still whole.
///
/// # Errors
/// As [`to_writer`]. The error names the file.
pub fn to_path(path: impl AsRef<Path>, file: &OmtsFile, options: &WriteOptions) -> Result<()> {
    let mut output = OutputFile::create(&path)?;
    write_file(&mut output, file, options).map_err(|error| error.in_file(path))?;
    output.commit()
}

fn write_file(out: &mut dyn Write, file: &OmtsFile, options: &WriteOptions) -> Result<()> {
    options.write(out, &file.header, &mut InMemorySections { file, style: options.style()?, options })
}

/// How to write. None of it changes the content hash.
///
/// ```
/// use omtsf::WriteOptions;
///
/// let for_people = WriteOptions::json().pretty();
/// let for_storage = WriteOptions::cbor().deterministic().compressed();
/// assert_ne!(for_people, for_storage);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteOptions {
    is_cbor: bool,
    is_pretty: bool,
    is_deterministic: bool,
    is_compressed: bool,
    pub(crate) limits: Limits,
    pub(crate) threads: Threads,
}

impl WriteOptions {
    /// What is over this waits in a temporary file.
    const GATHERED_IN_MEMORY: usize = 64 << 20;

    /// JSON without whitespace.
    pub const fn json() -> Self {
        Self {
            is_cbor: false,
            is_pretty: false,
            is_deterministic: false,
            is_compressed: false,
            limits: Limits::new(),
            threads: Threads(None),
        }
    }

    /// CBOR with the self-describing tag, definite lengths and 64-bit floats.
    pub const fn cbor() -> Self {
        Self { is_cbor: true, ..Self::json() }
    }

    /// Indents JSON by two spaces, and ends it with a line break. CBOR has no layout, so there it does nothing.
    #[must_use]
    pub const fn pretty(mut self) -> Self {
        self.is_pretty = true;
        self
    }

    /// Writes CBOR as SPEC-007 §8.3 has it: shorter keys first, and the shortest floats. With JSON, writing fails.
    #[must_use]
    pub const fn deterministic(mut self) -> Self {
        self.is_deterministic = true;
        self
    }

    /// Wraps the file in one zstd frame with its size and a checksum. Without the `zstd` feature, writing fails.
    #[must_use]
    pub const fn compressed(mut self) -> Self {
        self.is_compressed = true;
        self
    }

    /// Uses other limits. A file that a reader would refuse under them is not written.
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Uses at most this many threads on a large file, instead of one for each core. The bytes are the same.
    #[cfg(feature = "threads")]
    #[must_use]
    pub const fn threads(mut self, threads: std::num::NonZeroUsize) -> Self {
        self.threads = Threads(Some(threads));
        self
    }

    /// Writes any value, as [`ReadOptions::read_value`](crate::ReadOptions::read_value) reads it.
    ///
    /// # Errors
    /// As [`serialize`](Self::serialize).
    pub fn write_value(&self, writer: impl Write, value: &Value) -> Result<()> {
        self.serialize(writer, value)
    }

    /// Writes any serde type to `writer`, which needs no buffering, and flushes it.
    ///
    /// The bytes go out a piece at a time, so after an error a part of them may have been written.
    /// Only compressed output is gathered first, to learn its size. Of the limits, those on depth and on
    /// the zstd window apply.
    ///
    /// ```
    /// let mut text = Vec::new();
    /// omtsf::WriteOptions::json().pretty().serialize(&mut text, &["cocoa"])?;
    /// assert_eq!(text, b"[\n  \"cocoa\"\n]\n");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `value` holds what JSON cannot or is nested too deeply, the options do not go together, or `writer` fails.
    pub fn serialize<T: Serialize + ?Sized>(&self, mut writer: impl Write, value: &T) -> Result<()> {
        let style = self.style()?;
        let write = |out: &mut dyn Write| {
            style.write(out, value, &self.limits)?;
            Ok(out.write_all(if style == Style::Pretty { b"\n" } else { b"" })?)
        };
        if !self.is_compressed {
            return self.compressed_if_asked(&mut writer, &mut { write });
        }
        // A value may be able to serialize only once.
        let mut gathered = tempfile::spooled_tempfile(Self::GATHERED_IN_MEMORY);
        write(&mut gathered)?;
        self.compressed_if_asked(&mut writer, &mut |out| {
            io::Seek::rewind(&mut gathered)?;
            Ok(io::copy(&mut gathered, out).map(drop)?)
        })
    }

    /// The options that write a file like one that was read.
    pub(crate) fn like(style: Style, is_compressed: bool, limits: Limits, threads: Threads) -> Self {
        let (is_pretty, is_deterministic) = (style == Style::Pretty, style == Style::Deterministic);
        Self { is_cbor: style.is_cbor(), is_pretty, is_deterministic, is_compressed, limits, threads }
    }

    pub(crate) fn style(&self) -> Result<Style> {
        match (self.is_cbor, self.is_deterministic) {
            (true, true) => Ok(Style::Deterministic),
            (true, false) => Ok(Style::Cbor),
            (false, false) => Ok(if self.is_pretty { Style::Pretty } else { Style::Compact }),
            (false, true) => {
                Err(Error::new(ErrorKind::Refused, "deterministic output is defined for CBOR, not for JSON"))
            }
        }
    }

    /// Writes a file whose `sections` are in the style of these options.
    pub(crate) fn write(&self, out: &mut dyn Write, header: &Header, sections: &mut dyn Sections) -> Result<()> {
        let top_level = TopLevel { style: self.style()?, limits: &self.limits, fields: &header.to_fields()? };
        let most = self.limits.get(Limit::DecodedBytes);
        self.compressed_if_asked(out, &mut |out| top_level.write(sections, &mut CountingWriter { out, bytes: 0, most }))
    }

    fn compressed_if_asked(
        &self,
        out: &mut dyn Write,
        produce: &mut dyn FnMut(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        if self.is_compressed {
            // A zstd frame states its size before its content, so the content is produced twice.
            let mut size = CountingWriter { out: &mut io::sink(), bytes: 0, most: u64::MAX };
            produce(&mut size)?;
            compress(out, size.bytes, &self.limits, self.threads.count(), produce)?;
        } else {
            produce(out)?;
        }
        Ok(out.flush()?)
    }
}

/// Counts the bytes that pass, and holds them to [`Limit::DecodedBytes`].
struct CountingWriter<'a> {
    out: &'a mut dyn Write,
    bytes: u64,
    most: u64,
}

impl Write for CountingWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes + bytes.len() as u64 > self.most {
            return Err(Limit::DecodedBytes.exceeded_by(&"size of the output in bytes", self.most).into());
        }
        self.out.write(bytes).inspect(|&written| self.bytes += written as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl Default for WriteOptions {
    /// [`WriteOptions::json`].
    fn default() -> Self {
        Self::json()
    }
}

struct InMemorySections<'a> {
    file: &'a OmtsFile,
    style: Style,
    options: &'a WriteOptions,
}

impl InMemorySections<'_> {
    /// Few enough elements that their bytes stay in the cache.
    const BATCH: usize = 256;
    /// Fewer elements are written in about the time that it takes to start a thread.
    const SHARED_FROM: usize = 16 * Self::BATCH;
    const USUAL_ELEMENT_BYTES: usize = 400;

    fn write_batches<T: Sync>(
        &self,
        section: Section,
        elements: &[T],
        push: fn(&mut EncodedElements, &T) -> Result<()>,
        sink: BytesSink<'_>,
    ) -> Result<()> {
        let encode = |batch: usize| {
            let (first, rest) = (batch * Self::BATCH, &elements[batch * Self::BATCH..]);
            let batch = &rest[..rest.len().min(Self::BATCH)];
            let mut items = EncodedElements::new(self.style, &self.options.limits)
                .with_capacity(batch.len() * Self::USUAL_ELEMENT_BYTES);
            match batch.iter().try_for_each(|element| push(&mut items, element)) {
                Ok(()) => Ok(items),
                Err(error) => Err(error.in_index(first + items.count()).in_key(section.key())),
            }
        };
        let pass_on = |batch: Result<EncodedElements>| {
            batch.and_then(|mut items| sink(items.bytes())).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        let threads = if elements.len() < Self::SHARED_FROM { Threads::ONE } else { self.options.threads };
        let stopped = threads.in_order(elements.len().div_ceil(Self::BATCH), encode, pass_on);
        stopped.break_value().map_or(Ok(()), Err)
    }
}

impl Sections for InMemorySections<'_> {
    fn count(&self, section: Section) -> Option<usize> {
        Some(match section {
            Section::Nodes => self.file.nodes.len(),
            Section::Edges => self.file.edges.len(),
        })
    }

    fn write(&mut self, section: Section, sink: BytesSink<'_>) -> Result<()> {
        match section {
            Section::Nodes => self.write_batches(section, &self.file.nodes, EncodedElements::push_node, sink),
            Section::Edges => self.write_batches(section, &self.file.edges, EncodedElements::push_edge, sink),
        }
    }
}
