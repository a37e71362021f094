//! Reads a file one node or edge at a time, as an iterator.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;

use crate::codec::detect::Format;
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::engine::{Engine, Input, ModelReader, StreamInput};
use crate::model::{Edge, Header, Node};

/// One part of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "a box would cost every match a dereference, to save a few moves")]
pub enum Item {
    /// The next node.
    Node(Node),
    /// The next edge.
    Edge(Edge),
    /// All other top-level fields. It comes last, and only if the whole file is sound.
    Header(Header),
}

/// Yields the nodes and edges of a file in the order that it has them, and then its header.
///
/// The header comes last because its fields may stand anywhere: a seal follows the edges, and in a
/// sorted file so does the version. After an error, nothing more is yielded.
///
/// ```
/// use omtsf::stream::{Item, Reader};
///
/// let mut reader = Reader::new(std::fs::File::open("examples/cocoa.omts")?)?;
/// assert!(reader.leading_header().is_some_and(|header| header.snapshot_date.year() == 2026));
/// for item in reader {
///     if let Item::Node(node) = item? {
///         println!("{}", node.id);
///     }
/// }
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Reader<R> {
    input: StreamInput<R>,
    progress: Progress,
}

/// All that does not depend on the type of the source.
struct Progress {
    engine: Engine,
    handler: ModelReader,
    leading_header: Option<Header>,
    batches: VecDeque<(std::vec::IntoIter<Node>, std::vec::IntoIter<Edge>)>,
    /// The header or an error, once the engine is done.
    last: Option<Result<Header>>,
}

impl<R: Read> Reader<R> {
    /// Starts on a file in any encoding, and reads up to its first array. `source` needs no buffering.
    ///
    /// # Errors
    /// If what comes before that array is bad, or `source` fails.
    pub fn new(source: R) -> Result<Self> {
        Self::with_options(source, &ReadOptions::new())
    }

    /// As [`Reader::new`], with other options.
    ///
    /// # Errors
    /// As [`Reader::new`].
    pub fn with_options(source: R, options: &ReadOptions) -> Result<Self> {
        let mut input = StreamInput::new(source, options)?;
        Ok(Self { progress: Progress::start(&mut input, options)?, input })
    }

    /// The header as far as it stands before the first array, if that includes its required fields.
    ///
    /// Any optional field that is absent here may still come. [`Item::Header`] has them all.
    pub fn leading_header(&self) -> Option<&Header> {
        self.progress.leading_header.as_ref()
    }

    /// [`Format::Json`] or [`Format::Cbor`], whether compressed or not.
    pub fn format(&self) -> Format {
        if self.input.style().is_cbor() { Format::Cbor } else { Format::Json }
    }

    /// Whether the file is compressed with zstd.
    pub fn is_compressed(&self) -> bool {
        self.input.is_compressed()
    }
}

impl Progress {
    fn start(input: &mut dyn Input, options: &ReadOptions) -> Result<Self> {
        let (engine, handler) = (Engine::new(options), ModelReader(options.limits));
        let mut progress = Self { engine, handler, leading_header: None, batches: VecDeque::new(), last: None };
        while !progress.engine.is_in_section() && !progress.engine.is_done() {
            progress.step(input);
        }
        progress.last = progress.last.transpose()?.map(Ok);
        progress.leading_header = progress.engine.outline().into_fields().read_as().ok();
        Ok(progress)
    }

    fn step(&mut self, input: &mut dyn Input) {
        let stepped = self.engine.step(input, &self.handler, &mut |_, batch| {
            self.batches.push_back((batch.nodes.into_iter(), batch.edges.into_iter()));
            Ok(())
        });
        if self.engine.is_done() {
            self.last = Some(stepped.and_then(|()| self.engine.take_header(input)));
        }
    }

    fn next(&mut self, input: &mut dyn Input) -> Option<Result<Item>> {
        loop {
            match self.batches.front_mut() {
                Some((nodes, edges)) => match nodes.next().map(Item::Node).or_else(|| edges.next().map(Item::Edge)) {
                    Some(item) => return Some(Ok(item)),
                    None => drop(self.batches.pop_front()),
                },
                None if self.engine.is_done() => return self.last.take().map(|last| last.map(Item::Header)),
                None => self.step(input),
            }
        }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Item>;

    fn next(&mut self) -> Option<Result<Item>> {
        self.progress.next(&mut self.input)
    }
}

impl<R: Read> FusedIterator for Reader<R> {}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("leading_header", &self.progress.leading_header).finish_non_exhaustive()
    }
}
