//! Notes where each known field of a grain stands, while the grain is checked or written. The rules that span several
//! fields then look the values up there, so no tree of values is built.

use super::code::Code;
use super::encoding::Cursor;
use super::fields::{CAPACITY, KnownField, known};
use super::kind::Kind;
use super::token::Token;
use super::{Encoding, Sensitivity};
use crate::error::{Error, Result};

/// What a pass over a grain notes down.
pub(super) struct FieldNotes {
    /// The offset of each field's value, or 0. A field of a nested map is that of the latest entry.
    offsets: [u32; CAPACITY],
    sensitivity: Sensitivity,
}

impl FieldNotes {
    #[inline]
    pub(super) fn new(sensitivity: Sensitivity) -> Self {
        Self { offsets: [0; CAPACITY], sensitivity }
    }

    /// `offset` must be within the format's ceiling of 4 GiB.
    #[inline]
    pub(super) fn field(&mut self, field: KnownField, offset: usize) {
        self.offsets[field.index()] = offset as u32;
    }

    #[inline]
    pub(super) fn forget(&mut self, fields: &[KnownField]) {
        fields.iter().for_each(|&field| self.field(field, 0));
    }

    #[inline]
    pub(super) fn value(&mut self, kind: Kind, token: Token<'_>) {
        if let (Kind::Tag, Token::Text(tag)) = (kind, token) {
            self.sensitivity = self.sensitivity.max(Sensitivity::of_tag(tag));
        }
    }

    /// The notes, with the bytes that they point into.
    #[inline]
    pub(super) fn over<'a>(&'a self, bytes: &'a [u8], encoding: Encoding, source: Source) -> FoundFields<'a> {
        FoundFields { notes: self, bytes, encoding, source }
    }
}

/// Whose bytes [`FoundFields`] point into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Input,
    /// The writer's unsorted output, whose offsets mean nothing to a caller.
    Output,
}

/// The known fields of a grain.
#[derive(Clone, Copy)]
pub(super) struct FoundFields<'a> {
    notes: &'a FieldNotes,
    bytes: &'a [u8],
    encoding: Encoding,
    source: Source,
}

impl<'a> FoundFields<'a> {
    pub(super) fn encoding(self) -> Encoding {
        self.encoding
    }

    pub(super) fn sensitivity(self) -> Sensitivity {
        self.notes.sensitivity
    }

    #[inline]
    fn offset(self, field: KnownField) -> Option<usize> {
        Some(self.notes.offsets[field.index()] as usize).filter(|&offset| offset != 0)
    }

    #[inline]
    pub(super) fn has(self, field: KnownField) -> bool {
        self.offset(field).is_some()
    }

    /// The field's value, or its head if it is an array or map.
    #[inline]
    pub(super) fn get(self, field: KnownField) -> Option<Token<'a>> {
        Cursor::new(self.bytes, self.offset(field)?, self.encoding).peek().ok()
    }

    #[inline]
    pub(super) fn text(self, field: KnownField) -> Option<&'a [u8]> {
        if let Token::Text(text) = self.get(field)? { Some(text) } else { None }
    }

    pub(super) fn type_name(self) -> Result<&'a [u8]> {
        self.text(known!("type")).ok_or_else(|| Code::NO_TYPE.error("a grain needs a field \"type\" with text in it"))
    }

    /// Points `error` at the value of `field`.
    #[cold]
    pub(super) fn locate(self, error: Error, field: KnownField) -> Error {
        match self.offset(field) {
            Some(offset) if self.source == Source::Input => error.in_key(field.long()).at(offset),
            _ => error.in_key(field.long()),
        }
    }
}
