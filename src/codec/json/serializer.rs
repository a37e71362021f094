//! The public serde `Serializer` for JSON.

use std::io::Write;

use serde::Serialize;

use super::write::JsonTarget;
use crate::codec::serializer::{OpenValue, ValueWriter, public_serializer};
use crate::error::Result;
use crate::limits::Limits;

/// Writes JSON under the rules and limits of [`to_vec`](super::to_vec). serde's trait is implemented on `&mut`.
///
/// The writer needs no buffering, and has all of a value when that value ends. After an error it may have a part of one.
///
/// ```
/// let mut input = serde_json::Deserializer::from_str(r#"{ "unit": "kg" }"#);
/// let mut serializer = omtsf::json::Serializer::new(Vec::new());
/// serde_transcode::transcode(&mut input, &mut serializer)?;
/// assert_eq!(serializer.into_inner(), br#"{"unit":"kg"}"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Serializer<W, const PRETTY: bool = false>(ValueWriter<JsonTarget<PRETTY>, W>);

impl<W: Write> Serializer<W> {
    /// Writes without whitespace.
    pub fn new(writer: W) -> Self {
        Self(ValueWriter::new(writer, JsonTarget::default, const { &Limits::new() }))
    }
}

impl<W: Write> Serializer<W, true> {
    /// Indents by two spaces.
    ///
    /// ```
    /// let mut text = Vec::new();
    /// serde::Serialize::serialize(&[1], &mut omtsf::json::Serializer::pretty(&mut text))?;
    /// assert_eq!(text, b"[\n  1\n]");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    pub fn pretty(writer: W) -> Self {
        Self(ValueWriter::new(writer, JsonTarget::default, const { &Limits::new() }))
    }
}

public_serializer!(JsonTarget<PRETTY>, PRETTY);
