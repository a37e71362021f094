//! Writes and reads tokens in a grain's CBOR: definite lengths, shortest integers and 64-bit floats.
//!
//! The markers and the writing of heads are the codec's. Its reader cannot serve here, as it takes every form of a
//! number or length, and no byte string.

use super::code::{Code, not_canonical};
use super::head::{Input, count, narrow_float};
use super::token::Token;
use crate::codec::cbor::write::write_head;
use crate::codec::cbor::{
    ARRAY, BYTES, FALSE, FLOAT_16, FLOAT_32, FLOAT_64, MAP, NEGATIVE, NULL, TAGGED, TEXT, TRUE, UNSIGNED,
};
use crate::error::Result;
use crate::value::Number;

#[inline(always)]
pub(super) fn write(token: Token<'_>, out: &mut Vec<u8>) {
    match token {
        Token::Null => out.push(NULL),
        Token::Bool(value) => out.push(if value { TRUE } else { FALSE }),
        Token::Unsigned(value) => write_head(out, UNSIGNED, value),
        Token::Negative(value) => write_head(out, NEGATIVE, !value as u64),
        Token::Float(value) => out.extend([FLOAT_64].into_iter().chain(value.to_be_bytes())),
        Token::Text(text) => write_string(TEXT, text, out),
        Token::Bytes(bytes) => write_string(BYTES, bytes, out),
        Token::Array(len) => write_head(out, ARRAY, len as u64),
        Token::Map(len) => write_head(out, MAP, len as u64),
    }
}

#[inline]
fn write_string(major: u8, content: &[u8], out: &mut Vec<u8>) {
    write_head(out, major, content.len() as u64);
    out.extend_from_slice(content);
}

#[inline]
pub(super) fn read<'a>(input: &mut Input<'a>) -> Result<Token<'a>> {
    let initial = input.unsigned(1)? as u8;
    let argument = match (initial, initial & 0x1f) {
        (FALSE | TRUE, _) => return Ok(Token::Bool(initial == TRUE)),
        (NULL, _) => return Ok(Token::Null),
        (FLOAT_64, _) => return Token::float(f64::from_bits(input.unsigned(8)?)),
        (FLOAT_16 | FLOAT_32, _) => return Err(narrow_float()),
        (BYTES..TAGGED, 31) => return Err(not_canonical("a length must be definite")),
        (TAGGED.., _) | (_, 28..) => {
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
