//! The public serde `Serializer` for canonical JSON.

use std::io::Write;

use serde::Serialize;

use super::write::CanonicalTarget;
use crate::codec::serializer::{OpenValue, ValueWriter, public_serializer};
use crate::error::Result;
use crate::limits::Limits;

/// Writes the bytes of [`to_vec`](super::to_vec). serde's trait is implemented on `&mut`.
///
/// The writer needs no buffering, and has all of a value when that value ends. After an error it may have a part of one.
/// An object stays in memory until it ends, because its last key may sort first.
///
/// ```
/// let mut input = omtsf::json::Deserializer::from_str(r#"{"unit": "t", "quantity": 51.0}"#);
/// let mut serializer = omtsf::canonical::Serializer::new(Vec::new());
/// serde_transcode::transcode(&mut input, &mut serializer)?;
/// assert_eq!(serializer.into_inner(), br#"{"quantity":51,"unit":"t"}"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Serializer<W>(ValueWriter<CanonicalTarget, W>);

impl<W: Write> Serializer<W> {
    /// Writes to `writer`.
    pub fn new(writer: W) -> Self {
        Self(ValueWriter::new(writer, CanonicalTarget::default, &Limits::DEEPEST))
    }
}

public_serializer!(CanonicalTarget);
