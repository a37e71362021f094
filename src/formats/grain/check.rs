//! Accepts a blob only if it is a canonical grain. No caller sees a value before this has passed.

use std::cmp::Ordering;
use std::mem::discriminant;

use super::code::{Code, duplicate_key, not_canonical};
use super::fields::{Known, Scope, restore};
use super::header::FLAGS_OFFSET;
use super::kind::Kind;
use super::outline::{Notes, Outline, Source};
use super::token::{Cursor, Token};
use super::{Encoding, GrainType, Header, Options, Sensitivity, schema, text};
use crate::error::{Error, Quoted, Result};
use crate::limits::Limit;

/// A blob that has passed.
pub(super) struct Checked<'a> {
    options: &'a Options,
    blob: &'a [u8],
    cursor: Cursor<'a>,
    /// `None` for a type that is read without a schema.
    grain_type: Option<GrainType>,
    notes: Notes,
}

impl<'a> Checked<'a> {
    pub(super) fn new(options: &'a Options, blob: &'a [u8]) -> Result<Self> {
        let header = Header::from_slice(blob)?;
        options.profile.check_size(blob.len(), &options.limits).map_err(|error| error.at(0))?;
        header.check_plain()?;
        let mut checked = Self::start(options, blob, header, header.encoding());
        if !matches!(checked.cursor.peek(), Ok(Token::Map(_))) {
            checked.check_not_mislabelled(header)?;
        }
        checked.payload()?;
        checked.check_fields(header).map_err(|error| error.at(Header::LEN))?;
        Ok(checked)
    }

    fn start(options: &'a Options, blob: &'a [u8], header: Header, encoding: Encoding) -> Self {
        let (cursor, notes) = (Cursor::new(blob, Header::LEN, encoding), Notes::new(Sensitivity::Public));
        Self { options, blob, cursor, grain_type: header.grain_type(), notes }
    }

    /// Some writers use the CBOR flag for another purpose. That deserves a better message than "not a map".
    #[cold]
    fn check_not_mislabelled(&self, header: Header) -> Result<()> {
        let stated = header.encoding();
        let other = if stated == Encoding::Cbor { Encoding::MessagePack } else { Encoding::Cbor };
        if Self::start(self.options, self.blob, header, other).payload().is_err() {
            return Ok(());
        }
        Err(Code::CORRUPT.error(format_args!("the header says {stated}, but the payload is {other}")).at(FLAGS_OFFSET))
    }

    pub(super) fn fields(&self) -> Outline<'_> {
        self.notes.over(self.blob, self.cursor.encoding(), Source::Input)
    }

    fn check_fields(&self, header: Header) -> Result<()> {
        header.check_type(self.fields().type_name()?)?;
        if let Some(grain_type) = self.grain_type {
            schema::check_grain(self.fields(), grain_type)?;
        }
        header.check_against(self.fields())
    }

    fn payload(&mut self) -> Result<()> {
        self.value(Kind::GRAIN, 1)?;
        let end = self.cursor.offset();
        if end < self.blob.len() { Err(Code::CORRUPT.error("bytes follow the payload").at(end)) } else { Ok(()) }
    }

    /// `depth` is that of the value, should it be an array or map.
    fn value(&mut self, kind: Kind, depth: usize) -> Result<()> {
        let start = self.cursor.offset();
        let checked = match self.token(kind, depth) {
            Ok(Token::Array(len)) => self.items(kind.item(), len, depth),
            Ok(Token::Map(len)) => self.entries(kind.scope(), len, depth),
            other => other.map(drop),
        };
        checked.map_err(|error| error.at(start))
    }

    fn token(&mut self, kind: Kind, depth: usize) -> Result<Token<'a>> {
        let token = self.cursor.token()?;
        match token {
            Token::Text(stored) => drop(text::check(stored, &self.options.limits)?),
            Token::Bytes(bytes) => self.options.limits.check(Limit::StringBytes, bytes.len())?,
            Token::Array(_) | Token::Map(_) => self.options.profile.check_depth(depth, &self.options.limits)?,
            _ => {}
        }
        self.notes.value(kind, token);
        if kind.is_strict() && (self.grain_type.is_some() || kind == Kind::GRAIN) {
            let canonical = kind.normalize(token)?;
            if discriminant(&canonical) != discriminant(&token) {
                return Err(not_canonical(format_args!("{token} must be stored as {canonical}")));
            }
        }
        Ok(token)
    }

    fn items(&mut self, kind: Kind, len: usize, depth: usize) -> Result<()> {
        for index in 0..len {
            self.value(kind, depth + 1).map_err(|error| error.in_index(index))?;
        }
        Ok(())
    }

    fn entries(&mut self, scope: Option<Scope>, len: usize, depth: usize) -> Result<()> {
        self.notes.forget(scope.map_or(&[], Scope::required));
        let mut previous = None;
        for _ in 0..len {
            let start = self.cursor.offset();
            let (name, field) = self.key(scope, &mut previous).map_err(|error| error.at(start))?;
            self.value(field.map_or(Kind::Any, Known::kind), depth + 1).map_err(|error| error.in_key(name))?;
        }
        match (scope, self.grain_type) {
            (Some(scope), Some(_)) => schema::check_entry(self.fields(), scope),
            _ => Ok(()),
        }
    }

    /// Reads a key, and gives the name that it stands for.
    fn key(&mut self, scope: Option<Scope>, previous: &mut Option<&'a str>) -> Result<(&'a str, Option<Known>)> {
        let key = match self.cursor.token()? {
            Token::Text(stored) => text::check(stored, &self.options.limits)?,
            other => return Err(Code::CORRUPT.error(format_args!("a key must be text, found {other}"))),
        };
        let (name, field) = restore(scope, key, self.grain_type == Some(GrainType::Action))
            .map_err(|short| not_canonical(format_args!("the key {key:?} must be stored as {short:?}")))?;
        if let Some(previous) = previous.replace(key) {
            match self.cursor.encoding().key_order(previous.as_bytes(), key.as_bytes()) {
                Ordering::Less => {}
                Ordering::Equal => return Err(duplicate_key(name)),
                Ordering::Greater => return Err(unsorted(key, previous)),
            }
        }
        if self.cursor.is_at_null() {
            return Err(not_canonical("a null must be left out of a map").in_key(name));
        }
        if scope == Some(Scope::Top) {
            self.options.profile.check_field(field, name)?;
        }
        if let Some(field) = field {
            self.notes.field(field, self.cursor.offset());
        }
        Ok((name, field))
    }
}

#[cold]
fn unsorted(key: &str, previous: &str) -> Error {
    not_canonical(format_args!("the key {} must come before {}", Quoted(key), Quoted(previous)))
}
