//! Writes and reads tokens in canonical MessagePack, where each has one form: the shortest.

use super::code::Code;
use super::head::{Input, count, narrow_float, too_wide};
use super::token::Token;
use crate::error::Result;

pub(super) const SHORT_TEXT: u8 = 0xa0;
pub(super) const NULL: u8 = 0xc0;

#[inline(always)]
pub(super) fn write(token: Token<'_>, out: &mut Vec<u8>) {
    match token {
        Token::Null => out.push(NULL),
        Token::Bool(value) => out.push(0xc2 + u8::from(value)),
        Token::Unsigned(value @ ..0x80) => out.push(value as u8),
        Token::Unsigned(value) => put_shortest(out, 0xcc, value),
        Token::Negative(value) => write_negative(value, out),
        Token::Float(value) => put(out, 0xcb, value.to_be_bytes()),
        Token::Text(text) => {
            match text.len() {
                len @ ..32 => out.push(SHORT_TEXT | len as u8),
                len => put_shortest(out, 0xd9, len as u64),
            }
            out.extend_from_slice(text);
        }
        Token::Bytes(bytes) => {
            put_shortest(out, 0xc4, bytes.len() as u64);
            out.extend_from_slice(bytes);
        }
        Token::Array(len) => write_count(0x90, 0xdc, len, out),
        Token::Map(len) => write_count(0x80, 0xde, len, out),
    }
}

/// Appends `marker` and then the big-endian `argument`.
#[inline(always)]
fn put<const N: usize>(out: &mut Vec<u8>, marker: u8, argument: [u8; N]) {
    let mut head = [marker; 9];
    head[1..=N].copy_from_slice(&argument);
    out.extend_from_slice(&head[..=N]);
}

/// Appends `value` in 1, 2, 4 or 8 bytes. The markers of these follow each other from `first`.
#[inline]
fn put_shortest(out: &mut Vec<u8>, first: u8, value: u64) {
    match value {
        0..=0xff => put(out, first, [value as u8]),
        0x100..=0xffff => put(out, first + 1, (value as u16).to_be_bytes()),
        0x1_0000..=0xffff_ffff => put(out, first + 2, (value as u32).to_be_bytes()),
        _ => put(out, first + 3, value.to_be_bytes()),
    }
}

fn write_negative(value: i64, out: &mut Vec<u8>) {
    match negative_width(value) {
        0 => out.push(value as u8),
        1 => put(out, 0xd0, [value as u8]),
        2 => put(out, 0xd1, (value as i16).to_be_bytes()),
        4 => put(out, 0xd2, (value as i32).to_be_bytes()),
        _ => put(out, 0xd3, value.to_be_bytes()),
    }
}

/// The bytes that follow the marker.
fn negative_width(value: i64) -> u8 {
    match value {
        -32.. => 0,
        -0x80..-32 => 1,
        -0x8000..-0x80 => 2,
        -0x8000_0000..-0x8000 => 4,
        _ => 8,
    }
}

#[inline]
fn write_count(fixed: u8, wide: u8, len: usize, out: &mut Vec<u8>) {
    match len {
        0..16 => out.push(fixed | len as u8),
        16..=0xffff => put(out, wide, (len as u16).to_be_bytes()),
        _ => put(out, wide + 1, (len as u32).to_be_bytes()),
    }
}

#[inline]
pub(super) fn read<'a>(input: &mut Input<'a>) -> Result<Token<'a>> {
    let marker = input.unsigned(1)? as u8;
    Ok(match marker {
        0x00..=0x7f => Token::Unsigned(marker.into()),
        0x80..=0x8f => Token::Map((marker & 0x0f).into()),
        0x90..=0x9f => Token::Array((marker & 0x0f).into()),
        0xa0..=0xbf => Token::Text(input.take((marker & 0x1f).into())?),
        NULL => Token::Null,
        0xc2 | 0xc3 => Token::Bool(marker == 0xc3),
        0xc4..=0xc6 => Token::Bytes(input.shortest(1 << (marker - 0xc4), 0).and_then(|len| input.take(len))?),
        0xca => return Err(narrow_float()),
        0xcb => Token::float(f64::from_bits(input.unsigned(8)?))?,
        0xcc..=0xcf => Token::Unsigned(input.shortest(1 << (marker - 0xcc), 0x80)?),
        0xd0..=0xd3 => Token::Negative(read_negative(input, 1 << (marker - 0xd0))?),
        0xd9..=0xdb => Token::Text(input.shortest(1 << (marker - 0xd9), 32).and_then(|len| input.take(len))?),
        0xdc | 0xdd => Token::Array(read_count(input, marker == 0xdd)?),
        0xde | 0xdf => Token::Map(read_count(input, marker == 0xdf)?),
        0xe0..=0xff => Token::Negative((marker as i8).into()),
        0xc1 | 0xc7..=0xc9 | 0xd4..=0xd8 => {
            return Err(Code::CORRUPT.error(format_args!("a grain has no MessagePack marker {marker:#04x}")));
        }
    })
}

fn read_negative(input: &mut Input<'_>, width: u8) -> Result<i64> {
    let unused_bits = 64 - 8 * width;
    let value = (input.unsigned(width)? << unused_bits).cast_signed() >> unused_bits;
    if negative_width(value) == width { Ok(value) } else { Err(too_wide(value)) }
}

fn read_count(input: &mut Input<'_>, is_32_bit: bool) -> Result<usize> {
    let (width, least) = if is_32_bit { (4, 0x1_0000) } else { (2, 16) };
    let len = input.unsigned(width)?;
    if len < least { Err(too_wide(len)) } else { count(len) }
}
