//! The head of a token is a marker byte and a big-endian number. MessagePack and CBOR both read theirs with these steps.

use std::fmt;

use super::code::{Code, not_canonical};
use crate::error::{Error, Result};

/// Encoded bytes, and how many of them have been read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Input<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) offset: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub(super) fn take(&mut self, len: u64) -> Result<&'a [u8]> {
        let taken = usize::try_from(len).ok().and_then(|len| self.bytes[self.offset..].get(..len));
        let taken = taken.ok_or_else(truncated)?;
        self.offset += taken.len();
        Ok(taken)
    }

    /// Reads a big-endian number of `width` bytes.
    #[inline]
    pub(super) fn unsigned(&mut self, width: u8) -> Result<u64> {
        Ok(self.take(width.into())?.iter().fold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    /// Reads a number of `width` bytes that no shorter form could hold. `least` is that bound for one byte.
    #[inline]
    pub(super) fn shortest(&mut self, width: u8, least: u64) -> Result<u64> {
        let value = self.unsigned(width)?;
        let least = if width == 1 { least } else { 1 << (4 * width) };
        if value < least { Err(too_wide(value)) } else { Ok(value) }
    }
}

/// The length of an array or map. Nothing is allocated for it, so a false one just runs into the end.
#[inline]
pub(super) fn count(len: u64) -> Result<usize> {
    usize::try_from(len).map_err(|_| truncated())
}

#[cold]
fn truncated() -> Error {
    Code::CORRUPT.mark(Error::truncated())
}

#[cold]
pub(super) fn too_wide(value: impl fmt::Display) -> Error {
    not_canonical(format_args!("the integer or length {value} is not in its shortest form"))
}

#[cold]
pub(super) fn narrow_float() -> Error {
    not_canonical("a float must have 64 bits")
}
