//! Encodes a batch of nodes or edges one after another, apart from the file around them.
//!
//! Such a batch can be made on any thread, and batches are joined by putting their bytes together.

use serde::Serialize;

use super::engine::ModelReader;
use crate::codec::size::ContentSize;
use crate::codec::{AnyEncoder, Decoder, Scan, Style, with_encoder};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::model::{Edge, Node};
use crate::value::mapping::Emit;

/// Encoded nodes or edges. In JSON each has a comma before it, so that batches of them can simply be joined.
/// What fails to be added leaves no trace.
pub(crate) struct EncodedElements {
    encoder: AnyEncoder,
    count: usize,
    style: Style,
    limits: Limits,
}

impl EncodedElements {
    /// Elements stand inside the file and one of its arrays.
    const LEVEL: u32 = 2;

    pub(crate) fn new(style: Style, limits: &Limits) -> Self {
        Self { encoder: AnyEncoder::new(style, limits, Self::LEVEL), count: 0, style, limits: *limits }
    }

    /// Makes room for about this many bytes.
    pub(crate) fn with_capacity(mut self, bytes: usize) -> Self {
        self.encoder.bytes().reserve(bytes);
        self
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn bytes(&mut self) -> &[u8] {
        self.encoder.bytes()
    }

    pub(crate) fn clear(&mut self) {
        self.encoder.bytes().clear();
        self.count = 0;
    }

    pub(crate) fn push_node(&mut self, node: &Node) -> Result<()> {
        ModelReader(self.limits).check_node(node)?;
        self.push(node)
    }

    pub(crate) fn push_edge(&mut self, edge: &Edge) -> Result<()> {
        ModelReader(self.limits).check_edge(edge)?;
        self.push(edge)
    }

    /// Adds the next value of `decoder` without reading it into a type. The style must be canonical.
    pub(crate) fn push_encoded<'de, S: Scan<'de>>(&mut self, decoder: &mut Decoder<S>) -> Result<()> {
        self.attempt(|any| {
            let AnyEncoder::Canonical(encoder) = any else { unreachable!("only canonical items are transcoded") };
            encoder.target.item(1)?;
            decoder.read_value_with(|decoder| decoder.transcode(&mut encoder.target))
        })
    }

    fn push<T: Serialize>(&mut self, element: &T) -> Result<()> {
        let start = self.encoder.bytes().len();
        self.attempt(|any| {
            with_encoder!(any, |encoder| encoder.target.item(1).and_then(|()| element.serialize(encoder).map(drop)))
        })?;
        // Content is never larger than its encoding, so most elements need no measuring.
        let length = (self.encoder.bytes().len() - start) as u64;
        if length > self.limits.get(Limit::ElementBytes).min(self.limits.get(Limit::StringBytes))
            && let Err(error) = ContentSize::checked(element, &self.limits)
        {
            self.undo(start);
            self.count -= 1;
            return Err(error);
        }
        Ok(())
    }

    #[inline]
    fn attempt(&mut self, add: impl FnOnce(&mut AnyEncoder) -> Result<()>) -> Result<()> {
        let length = self.encoder.bytes().len();
        add(&mut self.encoder).inspect_err(|_| self.undo(length))?;
        self.count += 1;
        Ok(())
    }

    #[cold]
    fn undo(&mut self, length: usize) {
        let mut bytes = std::mem::take(self.encoder.bytes());
        bytes.truncate(length);
        self.encoder = AnyEncoder::new(self.style, &self.limits, Self::LEVEL);
        *self.encoder.bytes() = bytes;
    }
}
