//! Tokens in CBOR: definite lengths, shortest integers, 64-bit floats.

use super::code::{Code, not_canonical};
use super::token::{Cursor, Token, count, narrow_float, put, put_shortest};
use crate::error::Result;
use crate::value::Number;

const UNSIGNED: u8 = 0x00;
const NEGATIVE: u8 = 0x20;
const BYTES: u8 = 0x40;
pub(super) const TEXT: u8 = 0x60;
const ARRAY: u8 = 0x80;
const MAP: u8 = 0xa0;
const FALSE: u8 = 0xf4;
const TRUE: u8 = 0xf5;
pub(super) const NULL: u8 = 0xf6;
const FLOAT_64: u8 = 0xfb;

#[inline(always)]
pub(super) fn write(token: Token<'_>, out: &mut Vec<u8>) {
    match token {
        Token::Null => out.push(NULL),
        Token::Bool(value) => out.push(if value { TRUE } else { FALSE }),
        Token::Unsigned(value) => write_head(UNSIGNED, value, out),
        Token::Negative(value) => write_head(NEGATIVE, !value as u64, out),
        Token::Float(value) => put(out, FLOAT_64, value.to_be_bytes()),
        Token::Text(text) => write_string(TEXT, text, out),
        Token::Bytes(bytes) => write_string(BYTES, bytes, out),
        Token::Array(len) => write_head(ARRAY, len as u64, out),
        Token::Map(len) => write_head(MAP, len as u64, out),
    }
}

#[inline]
fn write_string(major: u8, content: &[u8], out: &mut Vec<u8>) {
    write_head(major, content.len() as u64, out);
    out.extend_from_slice(content);
}

#[inline]
fn write_head(major: u8, argument: u64, out: &mut Vec<u8>) {
    if argument < 24 { out.push(major | argument as u8) } else { put_shortest(out, major | 24, argument) }
}

#[inline]
pub(super) fn read<'a>(input: &mut Cursor<'a>) -> Result<Token<'a>> {
    let initial = input.unsigned(1)? as u8;
    let argument = match (initial, initial & 0x1f) {
        (FALSE | TRUE, _) => return Ok(Token::Bool(initial == TRUE)),
        (NULL, _) => return Ok(Token::Null),
        (FLOAT_64, _) => return Token::float(f64::from_bits(input.unsigned(8)?)),
        (0xf9 | 0xfa, _) => return Err(narrow_float()),
        (BYTES..0xc0, 31) => return Err(not_canonical("a length must be definite")),
        (0xc0.., _) | (_, 28..) => {
            return Err(Code::CORRUPT.error(format_args!("a grain has no CBOR item that starts with {initial:#04x}")));
        }
        (_, small @ ..24) => small.into(),
        (_, wide) => input.shortest(1 << (wide - 24), 24)?,
    };
    Ok(match initial & 0xe0 {
        UNSIGNED => Token::Unsigned(argument),
        NEGATIVE => Number::try_from(!i128::from(argument)).map_err(|error| Code::CORRUPT.mark(error))?.into(),
        BYTES => Token::Bytes(input.take(argument)?),
        TEXT => Token::Text(input.take(argument)?),
        ARRAY => Token::Array(count(argument)?),
        _ => Token::Map(count(argument)?),
    })
}
