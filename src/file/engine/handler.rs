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
    #[inline(always)]
    pub(crate) fn node<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>) -> Result<Node> {
        filled(|slot| self.read_node(decoder, slot))
    }

    #[inline(always)]
    pub(crate) fn edge<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>) -> Result<Edge> {
        filled(|slot| self.read_edge(decoder, slot))
    }

    #[inline(never)]
    fn read_node<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>, slot: &mut Option<Node>) -> Result<()> {
        decoder.read_value_with(|decoder| NewNode(|node| *slot = Some(node)).read_from(decoder))?;
        slot.iter().try_for_each(|node| self.check_node(node))
    }

    #[inline(never)]
    fn read_edge<'de, S: Scan<'de>>(&self, decoder: &mut Decoder<S>, slot: &mut Option<Edge>) -> Result<()> {
        decoder.read_value_with(|decoder| NewEdge(|edge| *slot = Some(edge)).read_from(decoder))?;
        slot.iter().try_for_each(|edge| self.check_edge(edge))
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

/// An element that is returned is copied at every level. One that is put in a slot is not.
#[inline(always)]
fn filled<T>(fill: impl FnOnce(&mut Option<T>) -> Result<()>) -> Result<T> {
    let mut slot = None;
    fill(&mut slot)?;
    slot.ok_or_else(|| Error::data("expected an object"))
}

#[derive(Default)]
pub(crate) struct Elements {
    pub(crate) nodes: Vec<Node>,
    pub(crate) edges: Vec<Edge>,
    /// The room to make for the first element, so that a batch seldom has to move.
    expected: usize,
}

#[inline(always)]
fn push<T>(elements: &mut Vec<T>, element: T, expected: usize) {
    if elements.capacity() == 0 {
        elements.reserve_exact(expected);
    }
    elements.push(element);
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
            Section::Nodes => push(&mut batch.nodes, self.node(decoder)?, batch.expected),
            Section::Edges => push(&mut batch.edges, self.edge(decoder)?, batch.expected),
        }
        Ok(())
    }
}
