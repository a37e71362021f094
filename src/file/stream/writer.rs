//! Writes a file from nodes and edges that come one at a time.

use std::fmt;
use std::io::Write;

use crate::codec::Style;
use crate::error::{Error, ErrorKind, Result};
use crate::file::digest::{self, canonical_elements};
use crate::file::elements::EncodedElements;
use crate::file::integrity::ContentHash;
use crate::file::spool::SpooledSections;
use crate::file::top_level::Sections;
use crate::file::write::WriteOptions;
use crate::limits::Limits;
use crate::model::{Edge, Header, Node, Section};

/// Neighbouring elements as they are to be written, and as they are to be hashed.
pub(super) struct OutputBatch {
    written: EncodedElements,
    canonical: Option<EncodedElements>,
}

impl OutputBatch {
    pub(super) fn new(style: Style, limits: &Limits, is_hashed: bool, capacity: usize) -> Self {
        let written = EncodedElements::new(style, limits).with_capacity(capacity);
        Self { written, canonical: is_hashed.then(|| canonical_elements(capacity)) }
    }

    /// Whether it is time to move the batch to the spools.
    pub(super) fn is_full(&mut self) -> bool {
        self.written.bytes().len() >= 64 << 10
    }

    /// What can be written can be hashed, so the two batches stay in step.
    pub(super) fn push<T>(&mut self, push: fn(&mut EncodedElements, &T) -> Result<()>, element: &T) -> Result<()> {
        push(&mut self.written, element)?;
        self.canonical.as_mut().map_or(Ok(()), |canonical| push(canonical, element))
    }
}

/// A file that lacks only its header.
pub(super) struct SpooledFile {
    pub(super) written: SpooledSections,
    canonical: SpooledSections,
}

impl SpooledFile {
    pub(super) fn new() -> Self {
        Self { written: SpooledSections::both(), canonical: SpooledSections::both() }
    }

    /// Moves a batch to the spools.
    pub(super) fn append(&mut self, section: Section, batch: &mut OutputBatch) -> Result<()> {
        let canonical = batch.canonical.as_mut().map(|items| (&mut self.canonical, items));
        for (spools, items) in canonical.into_iter().chain([(&mut self.written, &mut batch.written)]) {
            spools.append(section, items)?;
            items.clear();
        }
        Ok(())
    }

    /// The content hash that the file has with this header. The batches must have been hashed.
    pub(super) fn hash(&mut self, header: &Header) -> Result<ContentHash> {
        digest::hash(&header.to_fields()?, &mut self.canonical)
    }
}

/// Takes nodes and edges one by one, in any mix, and writes the same bytes as [`to_vec`](crate::to_vec).
///
/// Nothing is written before [`finish`](Writer::finish). Until then the elements wait in
/// [temporary files](super#temporary-files).
///
/// ```
/// use omtsf::model::{Facility, Salt};
/// use omtsf::{Date, Header, Node, WriteOptions, stream::Writer};
///
/// let mut writer = Writer::new(Vec::new(), &WriteOptions::json())?.sealing();
/// for plot in 0..1000 {
///     writer.write_node(&Node::new(format!("plot-{plot}"), Facility::new()))?;
/// }
/// let bytes = writer.finish(&Header::new(Date::new(2026, 3, 1)?, Salt::random()?))?;
/// assert!(omtsf::ReadOptions::new().verify(&bytes[..])?.is_intact());
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Writer<W> {
    sink: W,
    state: WriterState,
}

/// All that does not depend on the type of the sink.
struct WriterState {
    options: WriteOptions,
    batches: [OutputBatch; 2],
    /// An error once elements have been lost, so that the file cannot be finished without them.
    spooled: Result<SpooledFile, &'static str>,
    is_sealing: bool,
}

impl<W: Write> Writer<W> {
    /// Starts a file that is to go to `sink`, which needs no buffering.
    ///
    /// # Errors
    /// If the options do not go together.
    pub fn new(sink: W, options: &WriteOptions) -> Result<Self> {
        let style = options.style()?;
        let batches = Section::ALL.map(|_| OutputBatch::new(style, &options.limits, false, 0));
        Ok(Self {
            sink,
            state: WriterState {
                options: options.clone(),
                batches,
                spooled: Ok(SpooledFile::new()),
                is_sealing: false,
            },
        })
    }

    /// Seals the file, as [`OmtsFile::seal`](crate::OmtsFile::seal) does. This must come before the first
    /// element, or all that follows fails.
    #[must_use]
    pub fn sealing(mut self) -> Self {
        self.state.start_sealing();
        self
    }

    /// Appends a node.
    ///
    /// # Errors
    /// If the node cannot be written, as in [`to_vec`](crate::to_vec); the writer can go on without it.
    /// Or if a temporary file fails; then it cannot.
    pub fn write_node(&mut self, node: &Node) -> Result<()> {
        self.state.add(Section::Nodes, &|batch| batch.push(EncodedElements::push_node, node))
    }

    /// Appends an edge.
    ///
    /// # Errors
    /// As [`write_node`](Writer::write_node).
    pub fn write_edge(&mut self, edge: &Edge) -> Result<()> {
        self.state.add(Section::Edges, &|batch| batch.push(EncodedElements::push_edge, edge))
    }

    /// Writes the file with this header, flushes the sink and gives it back.
    ///
    /// # Errors
    /// If the header cannot be written, or the sink or a temporary file fails.
    pub fn finish(mut self, header: &Header) -> Result<W> {
        self.state.finish(header, &mut self.sink).map(|()| self.sink)
    }
}

impl WriterState {
    fn count(&self, section: Section) -> usize {
        let spooled = self.spooled.as_ref().ok().and_then(|spooled| spooled.written.count(section));
        spooled.unwrap_or(0) + self.batches[section as usize].written.count()
    }

    fn start_sealing(&mut self) {
        if !self.is_sealing && Section::ALL.into_iter().any(|section| self.count(section) > 0) {
            self.spooled = Err("sealing was asked for after the first element");
        }
        for batch in &mut self.batches {
            batch.canonical.get_or_insert_with(|| canonical_elements(0));
        }
        self.is_sealing = true;
    }

    fn add(&mut self, section: Section, push: &dyn Fn(&mut OutputBatch) -> Result<()>) -> Result<()> {
        self.spooled.as_ref().map_err(|reason| unusable(reason))?;
        push(&mut self.batches[section as usize])
            .map_err(|error| error.in_index(self.count(section)).in_key(section.key()))?;
        let batch = &mut self.batches[section as usize];
        match &mut self.spooled {
            Ok(spooled) if batch.is_full() => {
                spooled.append(section, batch).inspect_err(|_| self.spooled = Err("a temporary file has failed"))
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self, header: &Header, sink: &mut dyn Write) -> Result<()> {
        let (mut spooled, mut header) = (self.spooled.map_err(unusable)?, header.clone());
        Section::ALL
            .into_iter()
            .try_for_each(|section| spooled.append(section, &mut self.batches[section as usize]))?;
        if self.is_sealing {
            header.state_hash(spooled.hash(&header)?);
        }
        self.options.write(sink, &header, &mut spooled.written)
    }
}

fn unusable(reason: &str) -> Error {
    Error::new(ErrorKind::Refused, format_args!("the writer cannot go on: {reason}"))
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [nodes, edges] = Section::ALL.map(|section| self.state.count(section));
        f.debug_struct("Writer").field("nodes", &nodes).field("edges", &edges).finish_non_exhaustive()
    }
}
