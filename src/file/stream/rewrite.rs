//! Converts or seals a file on its way from a reader to a writer, without holding it in memory.

use std::io::{Read, Write};

use super::writer::{OutputBatch, SpooledFile};
use crate::codec::{Decoder, Scan, Style};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::elements::EncodedElements;
use crate::file::engine::{ElementHandler, Engine, Input, ModelReader, StreamInput};
use crate::file::integrity::{ContentHash, Integrity};
use crate::file::write::WriteOptions;
use crate::limits::Limits;
use crate::model::{Header, Section, VersionKey};

/// Converts or seals a file of any size, through the typed model. Bad input writes nothing.
///
/// ```
/// use omtsf::{WriteOptions, stream::Rewrite};
///
/// let mut cbor = Vec::new();
/// let input = std::fs::File::open("examples/cocoa.omts")?;
/// Rewrite::new().write_options(WriteOptions::cbor()).sealing().run(input, &mut cbor)?;
/// assert!(omtsf::from_slice(&cbor)?.verify()?.is_intact());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewrite {
    read: ReadOptions,
    write: Option<WriteOptions>,
    version_key: Option<VersionKey>,
    is_sealing: bool,
}

/// What a [`Rewrite`] has done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewritten {
    /// The header as it was written.
    pub header: Header,
    /// How the input compared with its seal, if the rewrite had to look: for sealing, or to change the version key.
    pub input_integrity: Option<Integrity>,
    /// Whether a signature was dropped, because it was over another hash.
    pub dropped_signature: bool,
}

impl Rewrite {
    /// A rewrite that keeps the content, the encoding and the compression of its input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads with other options.
    #[must_use]
    pub fn read_options(mut self, options: ReadOptions) -> Self {
        self.read = options;
        self
    }

    /// Writes as `options` say, instead of as the input was written.
    #[must_use]
    pub fn write_options(mut self, options: WriteOptions) -> Self {
        self.write = Some(options);
        self
    }

    /// Puts the version under `key`. That changes the content hash, so a seal that matched is renewed.
    /// One that did not match stays as it is, so that it does not come to vouch for changed content.
    #[must_use]
    pub fn version_key(mut self, key: VersionKey) -> Self {
        self.version_key = Some(key);
        self
    }

    /// Seals the output, as [`OmtsFile::seal`](crate::OmtsFile::seal) does.
    #[must_use]
    pub fn sealing(mut self) -> Self {
        self.is_sealing = true;
        self
    }

    /// Reads all of `input`, and then writes and flushes `output`. Neither needs buffering.
    ///
    /// # Errors
    /// As [`from_reader`](crate::from_reader) and [`to_writer`](crate::to_writer), or if a temporary file fails.
    pub fn run(&self, input: impl Read, output: impl Write) -> Result<Rewritten> {
        self.run_with(input, output, &|_, _| Ok(()))
    }

    pub(crate) fn run_with(&self, input: impl Read, mut output: impl Write, on_seal: OnSeal<'_>) -> Result<Rewritten> {
        self.rewrite(&mut StreamInput::new(input, &self.read)?, &mut output, on_seal)
    }

    fn rewrite(&self, input: &mut dyn Input, output: &mut dyn Write, on_seal: OnSeal<'_>) -> Result<Rewritten> {
        let mut engine = Engine::new(&self.read);
        engine.start(input)?;
        let style = if engine.is_indented { Style::Pretty } else { input.style() };
        let like_input = || WriteOptions::like(style, input.is_compressed(), self.read.limits, self.read.threads);
        let options = self.write.clone().unwrap_or_else(like_input);
        let handler = self.handler(&options)?;
        let mut spooled = SpooledFile::new();
        engine.run(input, &handler, &mut |section, mut batch| spooled.append(section, &mut batch))?;
        let rewritten = self.revise(engine.take_header(input)?, &mut spooled, on_seal)?;
        options.write(output, &rewritten.header, &mut spooled.written).map(|()| rewritten)
    }

    fn handler(&self, options: &WriteOptions) -> Result<Reencode> {
        let is_hashed = self.is_sealing || self.version_key.is_some();
        Ok(Reencode {
            typed: ModelReader(self.read.limits),
            style: options.style()?,
            limits: options.limits,
            is_hashed,
        })
    }

    pub(crate) fn reads_with(&self) -> &ReadOptions {
        &self.read
    }

    /// Starts on a file whose elements do not come in one document.
    pub(crate) fn start_with(&self, header: Header) -> Result<PiecewiseRewrite<'_>> {
        let compact = || WriteOptions::like(Style::Compact, false, self.read.limits, self.read.threads);
        let options = self.write.clone().unwrap_or_else(compact);
        let mut handler = self.handler(&options)?;
        handler.is_hashed |= header.file_integrity.is_present();
        Ok(PiecewiseRewrite {
            rewrite: self,
            header,
            options,
            batch: handler.batch(0),
            handler,
            spooled: SpooledFile::new(),
        })
    }

    fn revise(&self, mut header: Header, spooled: &mut SpooledFile, on_seal: OnSeal<'_>) -> Result<Rewritten> {
        let new_key = self.version_key.filter(|&key| key != header.version_key);
        if !self.is_sealing && new_key.is_none() {
            return Ok(Rewritten { header, input_integrity: None, dropped_signature: false });
        }
        let integrity = Integrity::of_header(&header, spooled.hash(&header)?)?;
        header.version_key = new_key.unwrap_or(header.version_key);
        let dropped_signature = new_key.is_some() && header.drop_signature();
        let (is_sealed, old_hash) = (self.is_sealing || integrity.is_intact(), integrity.content_hash());
        let mut rewritten = Rewritten { header, input_integrity: Some(integrity), dropped_signature };
        if is_sealed {
            let hash = if new_key.is_some() { spooled.hash(&rewritten.header)? } else { old_hash };
            rewritten.dropped_signature |= rewritten.header.state_hash(hash);
            on_seal(&mut rewritten, hash)?;
        }
        Ok(rewritten)
    }
}

/// A step that follows sealing with this hash, before anything is written. Signing is one.
type OnSeal<'a> = &'a dyn Fn(&mut Rewritten, ContentHash) -> Result<()>;

/// A [`Rewrite`] that is given its elements one by one. Pieces are easily lost or edited, so it always checks a seal.
pub(crate) struct PiecewiseRewrite<'a> {
    rewrite: &'a Rewrite,
    header: Header,
    options: WriteOptions,
    handler: Reencode,
    batch: OutputBatch,
    spooled: SpooledFile,
}

impl PiecewiseRewrite<'_> {
    /// Reads the next value of `decoder` as an element of `section`.
    pub(crate) fn read_element<'de, S: Scan<'de>>(&mut self, section: Section, decoder: &mut Decoder<S>) -> Result<()> {
        self.handler.element(section, decoder, &mut self.batch)?;
        if self.batch.is_full() { self.end_run(section) } else { Ok(()) }
    }

    /// This must follow each run of elements of one section.
    pub(crate) fn end_run(&mut self, section: Section) -> Result<()> {
        self.spooled.append(section, &mut self.batch)
    }

    pub(crate) fn finish(mut self, output: &mut dyn Write) -> Result<Rewritten> {
        let mut rewritten = self.rewrite.revise(self.header, &mut self.spooled, &|_, _| Ok(()))?;
        if rewritten.input_integrity.is_none() && self.handler.is_hashed {
            let header = &rewritten.header;
            rewritten.input_integrity = Some(Integrity::of_header(header, self.spooled.hash(header)?)?);
        }
        self.options.write(output, &rewritten.header, &mut self.spooled.written).map(|()| rewritten)
    }
}

struct Reencode {
    typed: ModelReader,
    style: Style,
    limits: Limits,
    is_hashed: bool,
}

impl ElementHandler for Reencode {
    type Batch = OutputBatch;
    const IS_TYPED: bool = true;

    fn batch(&self, input_bytes: usize) -> OutputBatch {
        OutputBatch::new(self.style, &self.limits, self.is_hashed, input_bytes + input_bytes / 2)
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        batch: &mut OutputBatch,
    ) -> Result<()> {
        match section {
            Section::Nodes => batch.push(EncodedElements::push_node, &self.typed.node(decoder)?),
            Section::Edges => batch.push(EncodedElements::push_edge, &self.typed.edge(decoder)?),
        }
    }
}
