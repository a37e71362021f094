//! The scanner for CBOR (RFC 8949). It refuses what the profile of `.omts` files leaves out, such as tags and byte
//! strings.

use half::f16;

use super::*;
use crate::codec::{Open, PlainKey, Scan, Syntax, Token};
use crate::error::Error;
use crate::value::Number;
use crate::value::ascii::AsciiRoom;

const MAJOR: u8 = 0xe0;
const INDEFINITE: u8 = 0x1f;
const UNDEFINED: u8 = 0xf7;
const BREAK: u8 = 0xff;

pub(crate) struct Cbor;

impl Cbor {
    /// Whether `byte` opens a map.
    pub(crate) fn opens_map(byte: u8) -> bool {
        matches!(byte.wrapping_sub(MAP), 0..=27 | INDEFINITE)
    }
}

impl Syntax for Cbor {
    type Scan<'de> = CborScan<'de>;

    fn window(bytes: &[u8]) -> CborScan<'_> {
        CborScan { bytes, at: 0 }
    }

    fn document(bytes: &[u8]) -> CborScan<'_> {
        CborScan { bytes, at: if bytes.starts_with(&TAG) { TAG.len() } else { 0 } }
    }

    fn leading_space(_: &[u8]) -> usize {
        0
    }

    fn object_starts(bytes: &[u8]) -> impl Iterator<Item = usize> {
        let is_start = |head: &[u8]| Self::opens_map(head[0]) && head[1] & MAJOR == TEXT && head[2].is_ascii_graphic();
        bytes.windows(3).enumerate().filter_map(move |(at, head)| is_start(head).then_some(at))
    }
}

#[derive(Clone)]
pub(crate) struct CborScan<'de> {
    bytes: &'de [u8],
    at: usize,
}

impl<'de> CborScan<'de> {
    #[inline]
    fn byte(&self) -> Result<u8> {
        self.bytes.get(self.at).copied().ok_or_else(|| self.ended())
    }

    #[inline]
    fn take(&mut self, wanted: u8) -> bool {
        let is_there = self.bytes.get(self.at) == Some(&wanted);
        if is_there {
            self.at += 1;
        }
        is_there
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = self.bytes[self.at..].first_chunk().ok_or_else(|| self.ended())?;
        self.at += N;
        Ok(*bytes)
    }

    /// The number that follows `first`, which was just passed.
    #[inline(always)]
    fn argument(&mut self, first: u8) -> Result<u64> {
        Ok(match first & !MAJOR {
            small @ 0..24 => small.into(),
            24 => u8::from_be_bytes(self.array()?).into(),
            25 => u16::from_be_bytes(self.array()?).into(),
            26 => u32::from_be_bytes(self.array()?).into(),
            27 => u64::from_be_bytes(self.array()?),
            _ => return Err(Error::syntax(format_args!("the byte 0x{first:02X} starts no CBOR value")).at(self.at - 1)),
        })
    }

    #[inline]
    fn open(&mut self, first: u8) -> Result<Open> {
        if first & !MAJOR == INDEFINITE {
            return Ok(Open::UNCOUNTED);
        }
        // The highest count is taken; no input can tell it from the next one down.
        self.argument(first).map(|count| Open(count.min(u64::MAX - 1)))
    }

    /// Opens an array or map whose count is in its first byte.
    #[inline]
    fn open_short(&mut self, major: u8) -> Option<Open> {
        let count = self.bytes.get(self.at)?.wrapping_sub(major);
        (count < 24).then(|| {
            self.at += 1;
            Open(count.into())
        })
    }

    fn text(&mut self, first: u8) -> Result<&'de str> {
        let length = usize::try_from(self.argument(first)?).unwrap_or(usize::MAX);
        let bytes = self.bytes[self.at..].get(..length).ok_or_else(|| self.ended())?;
        let text = simdutf8::compat::from_utf8(bytes)
            .map_err(|fault| Error::syntax("the text is not valid UTF-8").at(self.at + fault.valid_up_to()))?;
        self.at += length;
        Ok(text)
    }

    #[cold]
    fn chunked_text(&mut self, text: &mut String) -> Result<()> {
        text.clear();
        while !self.take(BREAK) {
            let [first] = self.array()?;
            if first & MAJOR != TEXT || first == TEXT | INDEFINITE {
                return Err(Error::syntax("a chunk of text must be text of definite length").at(self.at - 1));
            }
            text.push_str(self.text(first)?);
        }
        Ok(())
    }

    /// The bytes of a text whose length is under 256, and the offset after it.
    #[inline]
    fn short_text(&self) -> Option<(&'de [u8], usize)> {
        let (length, start) = match self.bytes.get(self.at)?.wrapping_sub(TEXT) {
            length @ 0..24 => (length, self.at + 1),
            24 => (*self.bytes.get(self.at + 1)?, self.at + 2),
            _ => return None,
        };
        let end = start + usize::from(length);
        Some((self.bytes.get(start..end)?, end))
    }

    #[cold]
    fn ended(&self) -> Error {
        Error::truncated().at(self.bytes.len())
    }

    /// The error for a value outside the profile, whose first byte was just passed.
    #[cold]
    fn refuse(&mut self, first: u8) -> Error {
        let start = self.at - 1;
        let message = match (first, self.argument(first)) {
            (BREAK, _) => "found a CBOR break where a value should be".into(),
            (UNDEFINED, _) => "CBOR undefined is not allowed in an .omts file; write null".into(),
            _ if first & MAJOR == BYTES => {
                "a CBOR byte string is not allowed in an .omts file; write it as text".into()
            }
            (_, Err(error)) => return error,
            (_, Ok(tag)) if first & MAJOR == TAGGED => {
                format!("CBOR tag {tag} is not allowed in an .omts file; write dates and large numbers as text")
            }
            (_, Ok(value)) => format!("CBOR simple value {value} is not allowed in an .omts file"),
        };
        Error::syntax(message).at(start)
    }

    #[cold]
    fn not_a_key(&self, first: u8) -> Error {
        let found = match first & MAJOR {
            UNSIGNED | NEGATIVE => "an integer",
            BYTES => "a byte string",
            ARRAY => "an array",
            MAP => "a map",
            TAGGED => "a tag",
            _ => "a float or simple value",
        };
        Error::syntax(format_args!("a CBOR map key must be text, found {found}")).at(self.at)
    }
}

impl<'de> Scan<'de> for CborScan<'de> {
    const IS_BINARY: bool = true;

    fn input_len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    fn offset(&self) -> usize {
        self.at
    }

    fn seek(&mut self, offset: usize) {
        self.at = offset;
    }

    #[inline]
    fn skip_space(&mut self) {}

    #[inline]
    fn token(&mut self, scratch: &mut String) -> Result<Token<'de>> {
        let first = self.byte()?;
        self.at += 1;
        let float = |value: f64| Number::try_from(value).map(Token::Number);
        match first {
            FLOAT_64 => float(f64::from_be_bytes(self.array()?)),
            FLOAT_32 => float(f32::from_be_bytes(self.array()?).into()),
            FLOAT_16 => float(f16::from_be_bytes(self.array()?).into()),
            NULL => Ok(Token::Null),
            FALSE | TRUE => Ok(Token::Bool(first == TRUE)),
            _ => match first & MAJOR {
                UNSIGNED => Ok(Token::Number(self.argument(first)?.into())),
                NEGATIVE => Number::try_from(-1 - i128::from(self.argument(first)?)).map(Token::Number),
                TEXT if first == TEXT | INDEFINITE => self.chunked_text(scratch).map(|()| Token::CopiedText),
                TEXT => self.text(first).map(Token::Text),
                ARRAY => self.open(first).map(Token::Array),
                MAP => self.open(first).map(Token::Object),
                _ => Err(self.refuse(first)),
            },
        }
    }

    #[inline]
    fn plain_text(&mut self) -> Option<&'de str> {
        let (bytes, end) = self.short_text()?;
        let text = str::from_utf8(bytes).ok()?;
        self.at = end;
        Some(text)
    }

    #[inline(always)]
    fn passing_text<'a>(&mut self, room: &'a mut AsciiRoom) -> Option<&'a str>
    where
        'de: 'a,
    {
        let (bytes, end) = self.short_text()?;
        let text = room.text(&self.bytes[end - bytes.len()..], bytes.len())?;
        self.at = end;
        Some(text)
    }

    #[inline]
    fn plain_bytes(&mut self) -> Option<&'de [u8]> {
        let bytes;
        (bytes, self.at) = self.short_text()?;
        Some(bytes)
    }

    #[inline(always)]
    fn plain_key(&mut self, object: &mut Open) -> PlainKey<'de> {
        let offset = self.at;
        match *object {
            Open(0) => PlainKey::End,
            Open(left) => self.plain_bytes().map_or(PlainKey::Other, |bytes| {
                *object = Open(left - u64::from(*object != Open::UNCOUNTED));
                PlainKey::Key { offset, bytes }
            }),
        }
    }

    #[inline]
    fn key_text(&self, _: usize, bytes: &'de [u8]) -> Option<&'de str> {
        str::from_utf8(bytes).ok()
    }

    #[inline]
    fn null(&mut self) -> bool {
        self.take(NULL)
    }

    #[inline]
    fn open_object(&mut self) -> Option<Open> {
        self.open_short(MAP)
    }

    #[inline]
    fn open_array(&mut self) -> Option<Open> {
        self.open_short(ARRAY)
    }

    #[inline]
    fn next_item(&mut self, array: &mut Open) -> Result<bool> {
        match *array {
            Open(0) => Ok(false),
            Open::UNCOUNTED => self.byte().map(|_| !self.take(BREAK)),
            Open(left) => {
                *array = Open(left - 1);
                Ok(true)
            }
        }
    }

    #[inline]
    fn next_key(&mut self, object: &mut Open) -> Result<bool> {
        if !self.next_item(object)? {
            return Ok(false);
        }
        let first = self.byte()?;
        if first & MAJOR == TEXT { Ok(true) } else { Err(self.not_a_key(first)) }
    }

    #[inline]
    fn end_key(&mut self) -> Result<()> {
        Ok(())
    }
}
