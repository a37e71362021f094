//! Where the known fields of a grain are, so that the rules across fields need no tree of values.

use super::code::Code;
use super::fields::{CAPACITY, Known, known};
use super::kind::Kind;
use super::token::{Cursor, Token};
use super::{Encoding, Sensitivity};
use crate::error::{Error, Result};

/// What a pass over a grain notes down.
pub(super) struct Notes {
    /// The offset of each field's value, or 0. A field of a nested map is that of the latest entry.
    offsets: [u32; CAPACITY],
    sensitivity: Sensitivity,
}

impl Notes {
    #[inline]
    pub(super) fn new(sensitivity: Sensitivity) -> Self {
        Self { offsets: [0; CAPACITY], sensitivity }
    }

    /// `offset` must be within the format's ceiling of 4 GiB.
    #[inline]
    pub(super) fn field(&mut self, field: Known, offset: usize) {
        self.offsets[field.index()] = offset as u32;
    }

    #[inline]
    pub(super) fn forget(&mut self, fields: &[Known]) {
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
    pub(super) fn over<'a>(&'a self, bytes: &'a [u8], encoding: Encoding, source: Source) -> Outline<'a> {
        Outline { notes: self, bytes, encoding, source }
    }
}

/// Whose bytes an [`Outline`] points into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Input,
    /// The writer's unsorted draft, whose offsets mean nothing to a caller.
    Draft,
}

/// The known fields of a grain.
#[derive(Clone, Copy)]
pub(super) struct Outline<'a> {
    notes: &'a Notes,
    bytes: &'a [u8],
    encoding: Encoding,
    source: Source,
}

impl<'a> Outline<'a> {
    pub(super) fn encoding(self) -> Encoding {
        self.encoding
    }

    pub(super) fn sensitivity(self) -> Sensitivity {
        self.notes.sensitivity
    }

    #[inline]
    fn offset(self, field: Known) -> Option<usize> {
        Some(self.notes.offsets[field.index()] as usize).filter(|&offset| offset != 0)
    }

    #[inline]
    pub(super) fn has(self, field: Known) -> bool {
        self.offset(field).is_some()
    }

    /// The field's value, or its head if it is an array or map.
    #[inline]
    pub(super) fn get(self, field: Known) -> Option<Token<'a>> {
        Cursor::new(self.bytes, self.offset(field)?, self.encoding).peek().ok()
    }

    #[inline]
    pub(super) fn text(self, field: Known) -> Option<&'a [u8]> {
        if let Token::Text(text) = self.get(field)? { Some(text) } else { None }
    }

    pub(super) fn type_name(self) -> Result<&'a [u8]> {
        self.text(known!("type")).ok_or_else(|| Code::NO_TYPE.error("a grain needs a field \"type\" with text in it"))
    }

    /// Points `error` at the value of `field`.
    #[cold]
    pub(super) fn locate(self, error: Error, field: Known) -> Error {
        match self.offset(field) {
            Some(offset) if self.source == Source::Input => error.in_key(field.long()).at(offset),
            _ => error.in_key(field.long()),
        }
    }
}
