//! The five ways in which a file is written, and the choice among them at run time.

use std::io::Write;

use serde::Serialize;

use super::cbor::CborTarget;
use super::json::JsonTarget;
use super::size::ContentSize;
use super::{Decoder, Scan, Target, write_value};
use crate::bridge::{Emit, Encoder};
use crate::canonical::CanonicalTarget;
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::model::{Edge, Node};
use crate::stream::job::Typed;
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Style {
    Compact,
    Pretty,
    Cbor,
    Deterministic,
    Canonical,
}

impl Style {
    pub(crate) fn is_cbor(self) -> bool {
        matches!(self, Self::Cbor | Self::Deterministic)
    }
}

enum AnyEncoder {
    Compact(Encoder<JsonTarget<false>>),
    Pretty(Encoder<JsonTarget<true>>),
    Cbor(Encoder<CborTarget<false>>),
    Deterministic(Encoder<CborTarget<true>>),
    Canonical(Encoder<CanonicalTarget>),
}

macro_rules! with_encoder {
    ($any:expr, |$encoder:ident| $body:expr) => {
        match $any {
            AnyEncoder::Compact($encoder) => $body,
            AnyEncoder::Pretty($encoder) => $body,
            AnyEncoder::Cbor($encoder) => $body,
            AnyEncoder::Deterministic($encoder) => $body,
            AnyEncoder::Canonical($encoder) => $body,
        }
    };
}

impl AnyEncoder {
    fn new(style: Style, limits: &Limits, level: u32) -> Self {
        let depth = limits.depth().inside(level);
        match style {
            Style::Compact => Self::Compact(Encoder::new(JsonTarget::default(), depth)),
            Style::Pretty => Self::Pretty(Encoder::new(JsonTarget::inside(level as usize), depth)),
            Style::Cbor => Self::Cbor(Encoder::new(CborTarget::default(), depth)),
            Style::Deterministic => Self::Deterministic(Encoder::new(CborTarget::default(), depth)),
            Style::Canonical => Self::Canonical(Encoder::new(CanonicalTarget::default(), depth)),
        }
    }

    fn bytes(&mut self) -> &mut Vec<u8> {
        with_encoder!(self, |encoder| encoder.target.bytes())
    }
}

impl Style {
    /// Writes `value` to `out` a piece at a time.
    pub(crate) fn write<T: Serialize + ?Sized>(self, out: &mut dyn Write, value: &T, limits: &Limits) -> Result<()> {
        match self {
            Self::Compact => write_value(JsonTarget::<false>::default(), out, value, limits),
            Self::Pretty => write_value(JsonTarget::<true>::default(), out, value, limits),
            Self::Cbor => write_value(CborTarget::<false>::tagged(), out, value, limits),
            Self::Deterministic => write_value(CborTarget::<true>::tagged(), out, value, limits),
            Self::Canonical => write_value(CanonicalTarget::default(), out, value, limits),
        }
    }

    /// The bytes of a value that stands inside `level` objects, for [`Target::write_out`].
    pub(crate) fn encode(self, value: &Value, limits: &Limits, level: u32) -> Result<Vec<u8>> {
        let mut any = AnyEncoder::new(self, limits, level);
        with_encoder!(&mut any, |encoder| value.serialize(encoder).map(drop))?;
        Ok(std::mem::take(any.bytes()))
    }
}

/// Encoded nodes or edges. In JSON each has a comma before it, so that runs of them can simply be joined.
/// What fails to be added leaves no trace.
pub(crate) struct Items {
    encoder: AnyEncoder,
    count: usize,
    style: Style,
    limits: Limits,
}

impl Items {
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
        Typed(self.limits).check_node(node)?;
        self.push(node)
    }

    pub(crate) fn push_edge(&mut self, edge: &Edge) -> Result<()> {
        Typed(self.limits).check_edge(edge)?;
        self.push(edge)
    }

    /// Adds the next value of `decoder` without reading it into a type. The style must be canonical.
    pub(crate) fn push_encoded<'de, S: Scan<'de>>(&mut self, decoder: &mut Decoder<S>) -> Result<()> {
        self.attempt(|any| {
            let AnyEncoder::Canonical(encoder) = any else { unreachable!("only canonical items are transcoded") };
            encoder.target.item(1)?;
            decoder.whole_value(|decoder| decoder.transcode(&mut encoder.target))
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
