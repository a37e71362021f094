//! The engine finds each node and edge, and a handler decides what becomes of it. This module has the trait for
//! handlers, and the one that builds the model's types.

use crate::codec::{Decoder, Scan};
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::model::{Edge, Identifier, Label, NewEdge, NewNode, Node, Section};
use crate::record::read::FromEntries;

/// Work on single elements. It may be done on any thread, and its result may be thrown away.
pub(crate) trait ElementHandler: Sync {
    /// The results for some neighbouring elements.
    type Batch: Send;
    /// Whether the top-level fields must fit the model.
    const IS_TYPED: bool;

    /// A batch for elements that take about `input_bytes`.
    fn batch(&self, input_bytes: usize) -> Self::Batch;

    /// Reads the next value, through [`Decoder::element`] or [`Decoder::read_value_with`], into `batch`.
    /// A failure must leave the batch as it was: it may only mean that the window is too short.
    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        batch: &mut Self::Batch,
    ) -> Result<()>;
}

/// Takes the batches of a handler in the order of the file.
pub(crate) type BatchSink<'a, H> = &'a mut dyn FnMut(Section, <H as ElementHandler>::Batch) -> Result<()>;

/// Reads typed elements under the limits that only the model can count.
#[derive(Clone, Copy)]
pub(crate) struct ModelReader(pub(crate) Limits);

impl ModelReader {
    #[inline]
    pub(crate) fn node<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>) -> Result<Node> {
        returned(|take| self.read_node(decoder, take))
    }

    #[inline]
    pub(crate) fn edge<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>) -> Result<Edge> {
        returned(|take| self.read_edge(decoder, take))
    }

    fn read_node<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>, take: Take<'_, Node>) -> Result<()> {
        let check_and_take = |node| {
            let checked = self.check_node(&node);
            take(node);
            checked
        };
        decoder.read_value_with(|decoder| NewNode(check_and_take).read_from(decoder))?
    }

    fn read_edge<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>, take: Take<'_, Edge>) -> Result<()> {
        let check_and_take = |edge| {
            let checked = self.check_edge(&edge);
            take(edge);
            checked
        };
        decoder.read_value_with(|decoder| NewEdge(check_and_take).read_from(decoder))?
    }

    #[inline]
    pub(crate) fn check_node(&self, node: &Node) -> Result<()> {
        self.check_lists(node.identifiers.items(), node.labels.items(), None)
    }

    #[inline]
    pub(crate) fn check_edge(&self, edge: &Edge) -> Result<()> {
        self.check_lists(edge.identifiers.items(), edge.kind.labels().items(), Some("properties"))
    }

    #[inline]
    fn check_lists(&self, identifiers: &[Identifier], labels: &[Label], labels_in: Option<&str>) -> Result<()> {
        self.0.check(Limit::Identifiers, identifiers.len()).map_err(|error| error.in_key("identifiers"))?;
        self.0
            .check(Limit::Labels, labels.len())
            .map_err(|error| labels_in.into_iter().fold(error.in_key("labels"), |error, outer| error.in_key(outer)))
    }
}

/// Takes an element from where it was built, because one that is returned is copied at every level.
/// Reading can still fail afterwards.
type Take<'a, T> = &'a mut dyn FnMut(T);

#[inline]
fn returned<T>(read: impl FnOnce(Take<'_, T>) -> Result<()>) -> Result<T> {
    let mut slot = None;
    read(&mut |element| slot = Some(element))?;
    slot.ok_or_else(|| Error::data("expected an object"))
}

#[derive(Default)]
pub(crate) struct Elements {
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    /// The room to make for the first element, so that a batch seldom has to move.
    expected: usize,
}

#[inline]
fn append<T>(elements: &mut Vec<T>, expected: usize, read: impl FnOnce(Take<'_, T>) -> Result<()>) -> Result<()> {
    let count = elements.len();
    if count == 0 {
        elements.reserve_exact(expected);
    }
    read(&mut |element| elements.push(element)).inspect_err(|_| elements.truncate(count))
}

impl ElementHandler for ModelReader {
    type Batch = Elements;
    const IS_TYPED: bool = true;

    fn batch(&self, input_bytes: usize) -> Elements {
        const SMALL_ELEMENT_BYTES: usize = 128;
        Elements { expected: input_bytes / SMALL_ELEMENT_BYTES, ..Elements::default() }
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        batch: &mut Elements,
    ) -> Result<()> {
        match section {
            Section::Nodes => append(&mut batch.nodes, batch.expected, |take| self.read_node(decoder, take)),
            Section::Edges => append(&mut batch.edges, batch.expected, |take| self.read_edge(decoder, take)),
        }
    }
}
