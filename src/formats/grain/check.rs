//! Accepts a blob only if it is a canonical grain. No caller sees a value before this has passed.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::mem::discriminant;

use super::code::{Code, duplicate_key, not_canonical};
use super::departures::Departures;
use super::encoding::Cursor;
use super::fields::{KnownField, restore};
use super::found_fields::{FieldNotes, FoundFields, Source};
use super::header::FLAGS_OFFSET;
use super::kind::{KeyScope, Kind};
use super::token::Token;
use super::{Encoding, GrainType, Header, Options, Sensitivity, schema, text};
use crate::error::{Error, Quoted, Result};
use crate::limits::Limit;

/// A blob that has passed.
pub(super) struct CheckedGrain<'a> {
    options: &'a Options,
    blob: &'a [u8],
    cursor: Cursor<'a>,
    /// `None` for a type that is read without a schema.
    grain_type: Option<GrainType>,
    notes: FieldNotes,
    pub(super) departures: Departures,
}

impl<'a> CheckedGrain<'a> {
    pub(super) fn new(options: &'a Options, blob: &'a [u8]) -> Result<Self> {
        let header = Header::from_slice(blob)?;
        options.profile.check_size(blob.len(), &options.limits).map_err(|error| error.at(0))?;
        header.check_plain()?;
        let stated = header.encoding();
        let mut checked = Self::start(options, blob, header, stated);
        // Some writers use the CBOR flag for another purpose. No byte opens a map in both encodings.
        let other = if stated == Encoding::Cbor { Encoding::MessagePack } else { Encoding::Cbor };
        let opens_map = |encoding| matches!(Cursor::new(blob, Header::LEN, encoding).token(), Ok(Token::Map(_)));
        if opens_map(other) && (options.is_lenient || Self::start(options, blob, header, other).payload().is_ok()) {
            checked = Self::start(options, blob, header, other);
            let message = format_args!("the header says {stated}, but the payload is {other}");
            checked.departures.add(Code::CORRUPT.error(message).at(FLAGS_OFFSET))?;
        }
        checked.payload()?;
        checked.check_fields(header).map_err(|error| error.at(Header::LEN))?;
        checked.departures.map_since(0, |error| error.at(Header::LEN));
        Ok(checked)
    }

    fn start(options: &'a Options, blob: &'a [u8], header: Header, encoding: Encoding) -> Self {
        let (cursor, notes) = (Cursor::new(blob, Header::LEN, encoding), FieldNotes::new(Sensitivity::Public));
        let departures = Departures { is_lenient: options.is_lenient, ..Departures::default() };
        Self { options, blob, cursor, grain_type: header.grain_type(), notes, departures }
    }

    pub(super) fn fields(&self) -> FoundFields<'_> {
        self.notes.over(self.blob, self.cursor.encoding(), Source::Input)
    }

    pub(super) fn is_action(&self) -> bool {
        self.grain_type == Some(GrainType::Action)
    }

    fn check_fields(&mut self, header: Header) -> Result<()> {
        let fields = self.notes.over(self.blob, self.cursor.encoding(), Source::Input);
        self.departures.tolerate(header.check_type(fields.type_name()?))?;
        if let Some(grain_type) = self.grain_type {
            schema::check_grain(fields, grain_type, &mut self.departures)?;
        }
        header.check_against(fields, &mut self.departures)
    }

    fn payload(&mut self) -> Result<()> {
        self.value(Kind::GRAIN, 1)?;
        let end = self.cursor.offset();
        if end < self.blob.len() { Err(Code::CORRUPT.error("bytes follow the payload").at(end)) } else { Ok(()) }
    }

    /// `depth` is that of the value, should it be an array or map.
    fn value(&mut self, kind: Kind, depth: usize) -> Result<()> {
        let (start, first) = (self.cursor.offset(), self.departures.listed.len());
        let checked = match self.token(kind, depth) {
            Ok(Token::Array(len)) => self.items(kind.item(), len, depth),
            Ok(Token::Map(len)) => self.entries(kind.scope(), len, depth),
            other => other.map(drop),
        };
        self.departures.map_since(first, |error| error.at(start));
        checked.map_err(|error| error.at(start))
    }

    fn token(&mut self, kind: Kind, depth: usize) -> Result<Token<'a>> {
        let token = self.cursor.token()?;
        match token {
            Token::Text(stored) => drop(text::check(stored, &self.options.limits, &mut self.departures)?),
            Token::Bytes(bytes) => self.options.limits.check(Limit::StringBytes, bytes.len())?,
            Token::Array(_) | Token::Map(_) => self.options.profile.check_depth(depth, &self.options.limits)?,
            _ => {}
        }
        self.notes.value(kind, token);
        if kind == Kind::GRAIN {
            kind.check_shape(token)?;
        } else if kind.is_strict() && self.grain_type.is_some() {
            match kind.normalize(token) {
                Ok(canonical) if discriminant(&canonical) == discriminant(&token) => {}
                Ok(canonical) => {
                    self.departures.add(not_canonical(format_args!("{token} must be stored as {canonical}")))?
                }
                Err(error) => self.departures.add(error)?,
            }
        }
        Ok(token)
    }

    fn items(&mut self, kind: Kind, len: usize, depth: usize) -> Result<()> {
        for index in 0..len {
            let first = self.departures.listed.len();
            self.value(kind, depth + 1).map_err(|error| error.in_index(index))?;
            self.departures.map_since(first, |error| error.in_index(index));
        }
        Ok(())
    }

    fn entries(&mut self, scope: Option<KeyScope>, len: usize, depth: usize) -> Result<()> {
        self.notes.forget(scope.map_or(&[], KeyScope::required));
        // Keys that are out of order or not shortened can hide a repeat from the comparison of neighbours.
        let (mut previous, mut names) = (None, self.options.is_lenient.then(HashSet::new));
        for _ in 0..len {
            let (start, first) = (self.cursor.offset(), self.departures.listed.len());
            let (name, field) = self.key(scope, &mut previous).map_err(|error| error.at(start))?;
            self.departures.map_since(first, |error| error.at(start));
            if names.as_mut().is_some_and(|names| !names.insert(name)) {
                return Err(duplicate_key(name).at(start));
            }
            let first = self.departures.listed.len();
            let checked = if self.cursor.is_at_null() {
                self.cursor.token()?;
                self.departures.add(not_canonical("a null must be left out of a map").at(start))
            } else {
                if let Some(field) = field {
                    self.notes.field(field, self.cursor.offset());
                }
                self.value(field.map_or(Kind::Any, KnownField::kind), depth + 1)
            };
            checked.map_err(|error| error.in_key(name))?;
            self.departures.in_key_since(first, name);
        }
        let fields = self.notes.over(self.blob, self.cursor.encoding(), Source::Input);
        match (scope, self.grain_type) {
            (Some(scope), Some(_)) => schema::check_entry(fields, scope, &mut self.departures),
            _ => Ok(()),
        }
    }

    /// Reads a key, and gives the name that it stands for.
    fn key(
        &mut self,
        scope: Option<KeyScope>,
        previous: &mut Option<&'a str>,
    ) -> Result<(&'a str, Option<KnownField>)> {
        let key = match self.cursor.token()? {
            Token::Text(stored) => text::check(stored, &self.options.limits, &mut self.departures)?,
            other => return Err(Code::CORRUPT.error(format_args!("a key must be text, found {other}"))),
        };
        let (name, field, due) = restore(scope, key, self.is_action());
        if field.is_some() && key != due {
            self.departures.add(not_canonical(format_args!("the key {key:?} must be stored as {due:?}")))?;
        }
        if let Some(previous) = previous.replace(key) {
            match self.cursor.encoding().key_order(previous.as_bytes(), key.as_bytes()) {
                Ordering::Less => {}
                Ordering::Equal => return Err(duplicate_key(name)),
                Ordering::Greater => self.departures.add(unsorted(key, previous))?,
            }
        }
        if scope == Some(KeyScope::Top) && !self.options.profile.has_field(field) {
            return Err(self.options.profile.lacks_field(name));
        }
        Ok((name, field))
    }
}

#[cold]
fn unsorted(key: &str, previous: &str) -> Error {
    not_canonical(format_args!("the key {} must come before {}", Quoted(key), Quoted(previous)))
}
