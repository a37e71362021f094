//! Writes one primitive: bare under a type, or with its marker under `O`.

use std::fmt;

use super::super::decimal::Decimal;
use super::super::strings::write_encoded;
use super::super::types::{ByteOrder, IntegerKind, Kind, marker};
use crate::codec::json::text::write_text;
use crate::error::{Error, Quoted, Result};

#[derive(Clone, Copy)]
pub(super) enum Primitive<'a> {
    Null,
    Bool(bool),
    /// With the kind that suits its Rust type, which does not always hold it.
    Integer(i128, IntegerKind),
    F32(f32),
    F64(f64),
    Text(&'a str),
    Bytes(&'a [u8]),
}

/// Whether a reader could not tell where these bytes end, unless it is given their length.
fn needs_length(bytes: &[u8]) -> bool {
    bytes.is_empty() || memchr::memchr3(b',', b']', b'}', bytes).is_some() || memchr::memchr(b':', bytes).is_some()
}

fn only_char(text: &str) -> Option<char> {
    text.parse().ok()
}

impl Primitive<'_> {
    /// The kind to derive for this value alone.
    #[inline]
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Null => Kind::Null,
            Self::Bool(_) => Kind::Bool,
            Self::Integer(value, kind) if kind.holds(value) => Kind::Integer(kind),
            Self::Integer(value, _) if IntegerKind::U64.holds(value) => Kind::Integer(IntegerKind::U64),
            Self::Integer(..) => Kind::Dynamic,
            Self::F32(_) => Kind::F32(ByteOrder::Little),
            Self::F64(_) => Kind::F64(ByteOrder::Little),
            Self::Text(_) => Kind::TEXT,
            Self::Bytes(bytes) if needs_length(bytes) => Kind::Dynamic,
            Self::Bytes(_) => Kind::Bytes,
        }
    }

    /// Appends the value as a `kind`, or gives `None` if it would not read back the same.
    #[inline]
    pub(super) fn write_as(self, kind: Kind, out: &mut Vec<u8>) -> Option<()> {
        match (self, kind) {
            (Self::Bool(value), Kind::Bool) => out.push(value.into()),
            (Self::Integer(value, _), Kind::Integer(kind)) if kind.holds(value) => kind.encode(value, out),
            (Self::Integer(value, _), Kind::Decimal) => out.extend(Decimal::from_integer(value)?.to_bytes()),
            (Self::F32(value), Kind::F32(order)) => out.extend(order.arrange(value.to_le_bytes())),
            (Self::F32(value), Kind::F64(order)) => out.extend(order.arrange(f64::from(value).to_le_bytes())),
            (Self::F64(value), Kind::F64(order)) => out.extend(order.arrange(value.to_le_bytes())),
            (Self::F64(value), Kind::F32(order)) if f64::from(value as f32).to_bits() == value.to_bits() => {
                out.extend(order.arrange((value as f32).to_le_bytes()));
            }
            (Self::Text(text), Kind::Text(encoding)) => write_encoded(text, encoding, out),
            (Self::Text(text), Kind::Char) => out.push(only_char(text)?.try_into().ok()?),
            (Self::Text(text), Kind::Rune) => out.extend(u32::from(only_char(text)?).to_le_bytes()),
            (Self::Text(text), Kind::Decimal) => out.extend(Decimal::from_fraction(text)?.to_bytes()),
            (Self::Bytes(bytes), Kind::Bytes) if !needs_length(bytes) => out.extend_from_slice(bytes),
            _ => return None,
        }
        Some(())
    }

    /// Appends the value with its marker.
    pub(super) fn write_marked(self, is_strict: bool, out: &mut Vec<u8>) -> Result<()> {
        let mut put = |marker: u8, bytes: &[u8]| {
            out.push(marker);
            out.extend_from_slice(bytes);
        };
        match self {
            Self::Null => put(marker::NULL, &[]),
            Self::Bool(value) => put(marker::BOOL, &[value.into()]),
            Self::Integer(value, _) => match (i32::try_from(value), i64::try_from(value)) {
                (Ok(value), _) => put(marker::I32, &value.to_le_bytes()),
                (_, Ok(value)) => put(marker::I64, &value.to_le_bytes()),
                _ => put(marker::DECIMAL, &Decimal::from_integer(value).ok_or_else(|| too_wide(value))?.to_bytes()),
            },
            Self::F32(value) => put(marker::F32, &value.to_le_bytes()),
            Self::F64(value) => put(marker::F64, &value.to_le_bytes()),
            Self::Text(text) => {
                out.push(marker::TEXT);
                write_text(out, text);
            }
            Self::Bytes(bytes) if !needs_length(bytes) => put(marker::BYTES, bytes),
            Self::Bytes(_) if is_strict => {
                return Err(Error::unsupported(format_args!("strict NOMAD cannot hold {self}")));
            }
            Self::Bytes(bytes) => {
                out.push(marker::COUNTED_BYTES);
                let mut len = bytes.len();
                while len >= 0x80 {
                    out.push(len as u8 | 0x80);
                    len >>= 7;
                }
                out.push(len as u8);
                out.extend_from_slice(bytes);
            }
        }
        Ok(())
    }
}

#[cold]
pub(super) fn too_wide(integer: impl fmt::Display) -> Error {
    Error::unsupported(format_args!("the integer {integer} needs more than the 96 bits of a NOMAD decimal"))
}

impl fmt::Display for Primitive<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value, _) => write!(f, "the integer {value}"),
            Self::F32(value) => write!(f, "the float {value:?}"),
            Self::F64(value) => write!(f, "the float {value:?}"),
            Self::Text(text) => Quoted(text).fmt(f),
            Self::Bytes(bytes) if needs_length(bytes) => {
                f.write_str("a byte string that is empty or contains `,`, `:`, `]` or `}`")
            }
            Self::Bytes(_) => f.write_str("a byte string"),
        }
    }
}
