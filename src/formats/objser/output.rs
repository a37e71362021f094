//! Writes single primitives, each in its shortest format.

use super::{float, tag};
use crate::error::{Error, Quoted, Result};

pub(super) struct Output {
    pub(super) bytes: Vec<u8>,
    is_strict: bool,
}

/// The place of an array's tag. Both array formats have a one-byte head, so the choice can wait for the count.
#[derive(Clone, Copy)]
pub(crate) struct OpenArray(usize);

/// How an array with no items is written.
#[derive(Clone, Copy)]
pub(super) enum Empty {
    Varray,
    /// Shorter, but only where an earlier tag has said what the nil stands for.
    Nil,
}

impl Output {
    pub(super) fn new(is_strict: bool) -> Self {
        Self { bytes: Vec::with_capacity(128), is_strict }
    }

    #[inline]
    pub(super) fn tag(&mut self, tag: u8) {
        self.bytes.push(tag);
    }

    #[inline]
    fn tagged(&mut self, tag: u8, payload: &[u8]) {
        self.bytes.push(tag);
        self.bytes.extend_from_slice(payload);
    }

    /// Writes `number` in 8, 16 or 32 bits, behind the matching one of the three tags that start at `tag8`.
    #[inline]
    pub(super) fn sized(&mut self, tag8: u8, number: u32) {
        match number {
            ..=0xff => self.tagged(tag8, &[number as u8]),
            0x100..=0xffff => self.tagged(tag8 + 1, &(number as u16).to_le_bytes()),
            _ => self.tagged(tag8 + 2, &number.to_le_bytes()),
        }
    }

    #[inline]
    pub(super) fn reference(&mut self, index: u32) {
        match reference_len(index) {
            1 => self.tag(index as u8),
            2 => self.tagged(tag::REF8, &[index as u8]),
            3 => self.tagged(tag::REF16, &(index as u16).to_le_bytes()),
            _ => self.tagged(tag::REF32, &index.to_le_bytes()),
        }
    }

    #[inline]
    pub(super) fn bool(&mut self, value: bool) {
        self.tag(if value { tag::TRUE } else { tag::FALSE });
    }

    #[inline]
    pub(super) fn unsigned(&mut self, value: u64) {
        match u32::try_from(value) {
            Ok(small @ ..64) => self.tag(tag::INT6_FIRST | small as u8),
            Ok(value) => self.sized(tag::UINT8, value),
            Err(_) => self.tagged(tag::UINT64, &value.to_le_bytes()),
        }
    }

    #[inline]
    pub(super) fn signed(&mut self, value: i64) {
        match value {
            0.. => self.unsigned(value as u64),
            -0x20.. => self.tag(value as u8),
            -0x80.. => self.tagged(tag::INT8, &[value as u8]),
            -0x8000.. => self.tagged(tag::INT16, &(value as i16).to_le_bytes()),
            -0x8000_0000.. => self.tagged(tag::INT32, &(value as i32).to_le_bytes()),
            _ => self.tagged(tag::INT64, &value.to_le_bytes()),
        }
    }

    pub(super) fn integer(&mut self, value: crate::Integer) {
        let value = i128::from(value);
        if value < 0 { self.signed(value as i64) } else { self.unsigned(value as u64) }
    }

    #[inline]
    pub(super) fn float(&mut self, value: f64) {
        match float::narrow(value) {
            Some(narrowed) => self.tagged(tag::FLOAT32, &narrowed.to_le_bytes()),
            None => self.tagged(tag::FLOAT64, &value.to_le_bytes()),
        }
    }

    #[inline]
    pub(super) fn text(&mut self, text: &str) -> Result<()> {
        match fixed_tag(tag::FSTRING_FIRST, tag::FIXED_LENGTH, text.len()) {
            Some(tag) => self.tagged(tag, text.as_bytes()),
            None => self.vstring(text)?,
        }
        Ok(())
    }

    fn vstring(&mut self, text: &str) -> Result<()> {
        self.tag(tag::VSTRING);
        let mut rest = text.as_bytes();
        while let Some(nul) = memchr::memchr(0, rest) {
            if self.is_strict {
                return Err(Error::unsupported(format_args!(
                    "strict ObjSer cannot hold U+0000 in a string of more than 15 bytes: {}",
                    Quoted(text)
                )));
            }
            self.bytes.extend_from_slice(&rest[..nul]);
            self.bytes.extend_from_slice(&tag::ESCAPED_NUL);
            rest = &rest[nul + 1..];
        }
        self.bytes.extend_from_slice(rest);
        self.bytes.push(0);
        Ok(())
    }

    pub(super) fn data(&mut self, data: &[u8]) -> Result<()> {
        match (fixed_tag(tag::FDATA_FIRST, tag::FIXED_LENGTH, data.len()), u32::try_from(data.len())) {
            (Some(tag), _) => self.tag(tag),
            (None, Ok(len)) => self.sized(tag::VDATA8, len),
            (None, Err(_)) => return Err(Error::unsupported("ObjSer cannot hold data of 4 GiB or more")),
        }
        self.bytes.extend_from_slice(data);
        Ok(())
    }

    #[inline]
    pub(super) fn open_array(&mut self) -> OpenArray {
        self.tag(tag::VARRAY);
        OpenArray(self.bytes.len() - 1)
    }

    #[inline]
    pub(super) fn close_array(&mut self, array: OpenArray, count: usize, empty: Empty) {
        match (fixed_tag(tag::FARRAY_FIRST, tag::FARRAY_COUNT, count), empty) {
            (Some(tag), _) => self.bytes[array.0] = tag,
            (None, Empty::Nil) if count == 0 => self.bytes[array.0] = tag::NIL,
            (None, _) => self.tag(tag::SENTINEL),
        }
    }
}

/// The tag that holds `len`, in a format where `first` stands for a length of one.
#[inline]
fn fixed_tag(first: u8, most: u8, len: usize) -> Option<u8> {
    (1..=most.into()).contains(&len).then(|| first - 1 + len as u8)
}

#[inline]
pub(super) fn reference_len(index: u32) -> usize {
    match index {
        ..0x40 => 1,
        0x40..=0xff => 2,
        0x100..=0xffff => 3,
        _ => 5,
    }
}

/// A place in the table of indexed primitives, as a reference holds it.
pub(super) fn checked_index(place: usize) -> Result<u32> {
    place.try_into().map_err(|_| Error::unsupported("ObjSer cannot index more than 2^32 shared objects"))
}
