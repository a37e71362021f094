//! Chooses at run time among the five styles of output: compact, indented and canonical JSON, and plain and
//! deterministic CBOR.

use std::io::Write;

use serde::Serialize;

use super::canonical::CanonicalTarget;
use super::cbor::CborTarget;
use super::json::JsonTarget;
use super::{Target, write_value};
use crate::error::Result;
use crate::limits::Limits;
use crate::value::mapping::Encoder;
use crate::value::packed::StoredValue;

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

/// An encoder for a style that is chosen at run time.
pub(crate) enum AnyEncoder {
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
pub(crate) use with_encoder;

impl AnyEncoder {
    /// For values that stand inside `level` arrays and objects.
    pub(crate) fn new(style: Style, limits: &Limits, level: u32) -> Self {
        let depth = limits.depth().inside(level);
        match style {
            Style::Compact => Self::Compact(Encoder::new(JsonTarget::default(), depth)),
            Style::Pretty => Self::Pretty(Encoder::new(JsonTarget::inside(level as usize), depth)),
            Style::Cbor => Self::Cbor(Encoder::new(CborTarget::default(), depth)),
            Style::Deterministic => Self::Deterministic(Encoder::new(CborTarget::default(), depth)),
            Style::Canonical => Self::Canonical(Encoder::new(CanonicalTarget::default(), depth)),
        }
    }

    pub(crate) fn bytes(&mut self) -> &mut Vec<u8> {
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
    pub(crate) fn encode(self, value: &StoredValue, limits: &Limits, level: u32) -> Result<Vec<u8>> {
        let mut any = AnyEncoder::new(self, limits, level);
        with_encoder!(&mut any, |encoder| value.serialize(encoder).map(drop))?;
        Ok(std::mem::take(any.bytes()))
    }
}
