//! The place of an error in its input, and the counting of lines and columns that finds it.

use std::fmt;

/// A place in the input: a byte offset, and for JSON also a line and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    offset: u64,
    line_and_column: Option<(u64, u64)>,
}

impl Position {
    pub(crate) const TEXT_START: Self = Self { offset: 0, line_and_column: Some((1, 1)) };

    pub(crate) const fn binary(offset: u64) -> Self {
        Self { offset, line_and_column: None }
    }

    /// The number of bytes before this place.
    pub fn offset(self) -> u64 {
        self.offset
    }

    /// The line, from 1. Binary input has none.
    pub fn line(self) -> Option<u64> {
        self.line_and_column.map(|(line, _)| line)
    }

    /// The column in characters, from 1. Binary input has none.
    pub fn column(self) -> Option<u64> {
        self.line_and_column.map(|(_, column)| column)
    }

    /// The place that lies `bytes` further on.
    pub(crate) fn after(self, bytes: &[u8]) -> Self {
        let chars = |bytes: &[u8]| bytecount::num_chars(bytes) as u64;
        let line_and_column = self.line_and_column.map(|(line, column)| match memchr::memrchr(b'\n', bytes) {
            Some(last) => (line + bytecount::count(bytes, b'\n') as u64, 1 + chars(&bytes[last + 1..])),
            None => (line, column + chars(bytes)),
        });
        Self { offset: self.offset + bytes.len() as u64, line_and_column }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line_and_column {
            Some((line, column)) => write!(f, "line {line}, column {column}"),
            None => write!(f, "byte {}", self.offset),
        }
    }
}
