//! The public serde `Serializer` for CBOR.

use std::io::Write;

use serde::Serialize;

use super::write::CborTarget;
use crate::codec::serializer::{OpenValue, ValueWriter, public_serializer};
use crate::error::Result;
use crate::limits::Limits;

/// Writes tagged CBOR under the rules and limits of [`to_vec`](super::to_vec). serde's trait is implemented on `&mut`.
///
/// The writer needs no buffering, and has all of a value when that value ends. After an error it may have a part of one.
/// All lengths are definite, so an array or map whose length is not known in advance stays in memory until it ends.
///
/// ```
/// use serde::Serializer as _;
///
/// let mut serializer = omtsf::cbor::Serializer::new(Vec::new());
/// serializer.collect_seq((1..=5).filter(|number| number % 2 == 1))?;
/// assert_eq!(serializer.into_inner(), b"\xd9\xd9\xf7\x83\x01\x03\x05");
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct Serializer<W, const DETERMINISTIC: bool = false>(ValueWriter<CborTarget<DETERMINISTIC>, W>);

impl<W: Write> Serializer<W> {
    /// Writes keys as they come, and floats in 64 bits.
    pub fn new(writer: W) -> Self {
        Self(ValueWriter::new(writer, CborTarget::tagged, const { &Limits::new() }))
    }
}

impl<W: Write> Serializer<W, true> {
    /// Writes as [`to_vec_deterministic`](super::to_vec_deterministic) does.
    ///
    /// ```
    /// let mut bytes = Vec::new();
    /// serde::Serialize::serialize(&1.5, &mut omtsf::cbor::Serializer::deterministic(&mut bytes))?;
    /// assert_eq!(bytes, b"\xd9\xd9\xf7\xf9\x3e\x00");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    pub fn deterministic(writer: W) -> Self {
        Self(ValueWriter::new(writer, CborTarget::tagged, const { &Limits::new() }))
    }
}

public_serializer!(CborTarget<DETERMINISTIC>, DETERMINISTIC);
