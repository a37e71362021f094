//! The tags: the first byte of a primitive, which says what it is and how it is laid out.

pub(super) const REF6_LAST: u8 = 0x3f;
pub(super) const REF8: u8 = 0x40;
pub(super) const FARRAY_FIRST: u8 = 0x41;
pub(super) const FARRAY_LAST: u8 = 0x5f;
pub(super) const REF16: u8 = 0x60;
pub(super) const FSTRING_FIRST: u8 = 0x61;
pub(super) const FSTRING_LAST: u8 = 0x6f;
pub(super) const REF32: u8 = 0x70;
pub(super) const FDATA_FIRST: u8 = 0x71;
pub(super) const FDATA_LAST: u8 = 0x7f;
pub(super) const INT6_FIRST: u8 = 0x80;
pub(super) const INT6_LAST: u8 = 0xbf;
pub(super) const FALSE: u8 = 0xc0;
pub(super) const TRUE: u8 = 0xc1;
pub(super) const INT8: u8 = 0xc2;
pub(super) const INT16: u8 = 0xc3;
pub(super) const INT32: u8 = 0xc4;
pub(super) const INT64: u8 = 0xc5;
pub(super) const UINT8: u8 = 0xc6;
pub(super) const UINT16: u8 = 0xc7;
pub(super) const UINT32: u8 = 0xc8;
pub(super) const UINT64: u8 = 0xc9;
pub(super) const FLOAT32: u8 = 0xca;
pub(super) const FLOAT64: u8 = 0xcb;
pub(super) const MAP: u8 = 0xcc;
pub(super) const VARRAY: u8 = 0xcd;
pub(super) const VSTRING: u8 = 0xce;
pub(super) const SENTINEL: u8 = 0xcf;
pub(super) const NIL: u8 = 0xd0;
pub(super) const VDATA8: u8 = 0xd1;
pub(super) const VDATA32: u8 = 0xd3;
pub(super) const TYPED8: u8 = 0xd4;
pub(super) const TYPED32: u8 = 0xd6;
pub(super) const TYPEDV8: u8 = 0xd7;
pub(super) const TYPEDV32: u8 = 0xd9;
pub(super) const TYPEDM8: u8 = 0xda;
pub(super) const TYPEDM32: u8 = 0xdc;
pub(super) const RESERVED_FIRST: u8 = 0xdd;
pub(super) const RESERVED_LAST: u8 = 0xdf;
pub(super) const INT5_FIRST: u8 = 0xe0;

/// The bits of a farray's tag that count its items, and so the most that it can have.
pub(super) const FARRAY_COUNT: u8 = 0x1f;
/// The same for the bytes of an fstring or fdata.
pub(super) const FIXED_LENGTH: u8 = 0x0f;

/// U+0000 inside a vstring. Valid UTF-8 never holds the byte `c0`.
pub(super) const ESCAPED_NUL: [u8; 2] = [0xc0, 0x80];

#[inline]
pub(super) fn is_reference(tag: u8) -> bool {
    matches!(tag, 0..=REF8 | REF16 | REF32)
}

/// Whether the value that starts with `tag` lies elsewhere, or behind a type number.
#[inline]
pub(super) fn is_indirect(tag: u8) -> bool {
    is_reference(tag) || matches!(tag, TYPED8..=TYPED32)
}
