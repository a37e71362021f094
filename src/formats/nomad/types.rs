//! Type specifiers, and the markers that stand for them in dynamic values.

use std::fmt;

/// The text of a null in every type but `O`.
pub(super) const NULL: &[u8] = b"null";

pub(super) const MAX_ID: u32 = i32::MAX as u32;

/// The byte before a primitive in a dynamic value.
pub(super) mod marker {
    pub(crate) const NULL: u8 = 0;
    pub(crate) const I32: u8 = 1;
    pub(crate) const TEXT: u8 = 2;
    pub(crate) const BYTES: u8 = 3;
    pub(crate) const BOOL: u8 = 4;
    pub(crate) const I64: u8 = 5;
    pub(crate) const F32: u8 = 6;
    pub(crate) const F64: u8 = 7;
    pub(crate) const DECIMAL: u8 = 8;
    pub(crate) const CHAR: u8 = 9;
    pub(crate) const RUNE: u8 = 10;
    /// The extension: a LEB128 length, then that many bytes.
    pub(crate) const COUNTED_BYTES: u8 = 11;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Type {
    pub(super) kind: Kind,
    pub(super) is_optional: bool,
}

impl Type {
    pub(super) const DYNAMIC: Self = Self { kind: Kind::Dynamic, is_optional: false };

    /// Whether the four bytes `null` are a null here, and not the start of a value.
    #[inline]
    pub(super) fn takes_null(&self) -> bool {
        self.is_optional || matches!(self.kind, Kind::Null | Kind::Dynamic)
    }
}

/// A type without its `?`. Containers hold an index into the list that their owner keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Integer(IntegerKind),
    F32(ByteOrder),
    F64(ByteOrder),
    Decimal,
    Bool,
    Text(Encoding),
    Bytes,
    Char,
    Rune,
    Dynamic,
    Null,
    Array(usize),
    /// The key's type. The value's is the next one.
    Map(usize),
    Struct(usize),
    /// `#n`. None is left once a table has been read.
    Reference(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Ascii,
    Latin1,
    Utf16(ByteOrder),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct IntegerKind {
    pub(super) bytes: u8,
    is_signed: bool,
    order: ByteOrder,
}

impl ByteOrder {
    /// Turns little-endian bytes into this order, and back.
    #[inline]
    pub(super) fn arrange<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if self == Self::Big {
            bytes.reverse();
        }
        bytes
    }
}

impl IntegerKind {
    pub(super) const I32: Self = Self::signed(4);
    pub(super) const I64: Self = Self::signed(8);
    pub(super) const U64: Self = Self::unsigned(8);

    pub(super) const fn signed(bytes: u8) -> Self {
        Self { bytes, is_signed: true, order: ByteOrder::Little }
    }

    pub(super) const fn unsigned(bytes: u8) -> Self {
        Self { bytes, is_signed: false, order: ByteOrder::Little }
    }

    #[inline]
    pub(super) fn holds(self, value: i128) -> bool {
        let span = 1_i128 << (8 * self.bytes);
        if self.is_signed { (-span / 2..span / 2).contains(&value) } else { (0..span).contains(&value) }
    }

    /// The value of exactly as many bytes as the kind has.
    #[inline]
    pub(super) fn decode(self, bytes: &[u8]) -> i128 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.order {
            ByteOrder::Little => bytes.iter().rev().fold(0, append),
            ByteOrder::Big => bytes.iter().fold(0, append),
        };
        let unused = 64 - 8 * u32::from(self.bytes);
        if self.is_signed { ((bits << unused) as i64 >> unused).into() } else { bits.into() }
    }

    /// Appends a value that the kind [holds](Self::holds).
    #[inline]
    pub(super) fn encode(self, value: i128, out: &mut Vec<u8>) {
        let (bits, len) = (value as u64, usize::from(self.bytes));
        match self.order {
            ByteOrder::Little => out.extend_from_slice(&bits.to_le_bytes()[..len]),
            ByteOrder::Big => out.extend_from_slice(&bits.to_be_bytes()[8 - len..]),
        }
    }
}

const PRIMITIVES: [(&str, Kind); 22] = [
    ("S", Kind::TEXT),
    ("O", Kind::Dynamic),
    ("N", Kind::Null),
    ("B", Kind::Bool),
    ("X", Kind::Bytes),
    ("C", Kind::Char),
    ("R", Kind::Rune),
    ("D", Kind::Decimal),
    ("F64", Kind::F64(ByteOrder::Little)),
    ("F32", Kind::F32(ByteOrder::Little)),
    ("I64", Kind::Integer(IntegerKind::I64)),
    ("I32", Kind::Integer(IntegerKind::I32)),
    ("I16", Kind::Integer(IntegerKind::signed(2))),
    ("I8", Kind::Integer(IntegerKind::signed(1))),
    ("U64", Kind::Integer(IntegerKind::U64)),
    ("U32", Kind::Integer(IntegerKind::unsigned(4))),
    ("U16", Kind::Integer(IntegerKind::unsigned(2))),
    ("U8", Kind::Integer(IntegerKind::unsigned(1))),
    ("SA", Kind::Text(Encoding::Ascii)),
    ("S1", Kind::Text(Encoding::Latin1)),
    ("S6", Kind::Text(Encoding::Utf16(ByteOrder::Little))),
    ("S6b", Kind::Text(Encoding::Utf16(ByteOrder::Big))),
];

impl Kind {
    pub(super) const TEXT: Self = Self::Text(Encoding::Utf8);

    /// The primitive that a specifier such as `U16b` names.
    pub(super) fn named(word: &[u8]) -> Option<Self> {
        let find = |word: &[u8]| PRIMITIVES.iter().find(|(name, _)| name.as_bytes() == word).map(|(_, kind)| *kind);
        find(word).or_else(|| match word.split_last()? {
            (b'l', number) => find(number)?.in_order(ByteOrder::Little),
            (b'b', number) => find(number)?.in_order(ByteOrder::Big),
            _ => None,
        })
    }

    fn in_order(self, order: ByteOrder) -> Option<Self> {
        match self {
            Self::Integer(integer) => Some(Self::Integer(IntegerKind { order, ..integer })),
            Self::F32(_) => Some(Self::F32(order)),
            Self::F64(_) => Some(Self::F64(order)),
            _ => None,
        }
    }

    /// The kind whose encoding follows a marker. Null and counted bytes have none.
    #[inline]
    pub(super) fn marked(byte: u8) -> Option<Self> {
        Some(match byte {
            marker::I32 => Self::Integer(IntegerKind::I32),
            marker::TEXT => Self::TEXT,
            marker::BYTES => Self::Bytes,
            marker::BOOL => Self::Bool,
            marker::I64 => Self::Integer(IntegerKind::I64),
            marker::F32 => Self::F32(ByteOrder::Little),
            marker::F64 => Self::F64(ByteOrder::Little),
            marker::DECIMAL => Self::Decimal,
            marker::CHAR => Self::Char,
            marker::RUNE => Self::Rune,
            _ => return None,
        })
    }

    /// Whether a value may begin with any byte, so that whitespace before it would be data.
    #[inline]
    pub(super) fn is_binary(self) -> bool {
        !matches!(self, Self::Text(_) | Self::Null | Self::Array(_) | Self::Map(_) | Self::Struct(_))
    }
}

impl fmt::Display for Kind {
    /// The specifier of a primitive, or an outline of a container's.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((name, _)) = PRIMITIVES.iter().find(|(_, kind)| kind == self) {
            return f.write_str(name);
        }
        match (self, self.in_order(ByteOrder::Little)) {
            (_, Some(number)) => write!(f, "{number}b"),
            (Self::Array(_), _) => f.write_str("[..]"),
            _ => f.write_str("{..}"),
        }
    }
}
