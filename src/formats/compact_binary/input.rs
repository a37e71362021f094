//! The first steps of every way to read an input: check its size, cut out its top-level field, and look at what follows.

use serde::de::DeserializeSeed;

use super::wire::{self, RawField, ReadScope};
use super::{FieldType, Mode, Options, View, package_parts, validate};
use crate::error::{Error, Result};
use crate::formats::common::decode::Decode;

impl<'a> View<'a> {
    /// Views the field that is all of `bytes`.
    ///
    /// # Errors
    /// If the field has no known type, or does not end where `bytes` ends.
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        Options::new().view(bytes)
    }
}

impl Options {
    /// [`View::new`] with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn view<'a>(&self, bytes: &'a [u8]) -> Result<View<'a>> {
        self.open(bytes, None)
    }

    /// Views a field that is stored without its type byte, because the type is known beforehand.
    ///
    /// # Errors
    /// As [`Options::view`].
    pub fn view_payload<'a>(&self, field_type: FieldType, payload: &'a [u8]) -> Result<View<'a>> {
        self.open(payload, Some(field_type as u8))
    }

    /// [`validate`](super::validate()) under these limits.
    ///
    /// # Errors
    /// The first fault found, with its offset and path.
    pub fn validate(&self, bytes: &[u8], modes: &[Mode]) -> Result<()> {
        let scope = &ReadScope::of_input(bytes, &self.limits)?;
        if modes.contains(&Mode::Package) || modes.contains(&Mode::PackageHash) {
            return package_parts::read(bytes, scope, modes).map(drop);
        }
        let (top, rest) = RawField::first(bytes, None, scope)?;
        validate::field(&top, scope, modes)?;
        if modes.contains(&Mode::Padding) { wire::expect_end(rest, scope) } else { Ok(()) }
    }

    /// The checks that these settings add to ordinary reading.
    pub(super) fn added_modes(&self) -> &'static [Mode] {
        if self.is_strict { &[Mode::Names] } else { &[] }
    }

    fn open<'a>(&self, bytes: &'a [u8], known_type: Option<u8>) -> Result<View<'a>> {
        let scope = ReadScope::of_input(bytes, &self.limits)?;
        let field = RawField::first(bytes, known_type, &scope)?.0;
        self.expect_end(bytes, field.whole.len())?;
        self.view_of(field, scope)
    }

    fn view_of<'a>(&self, field: RawField<'a>, scope: ReadScope<'a>) -> Result<View<'a>> {
        if self.is_strict {
            validate::field(&field, &scope, self.added_modes())?;
        }
        View::of(field, scope)
    }
}

impl Decode for Options {
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)> {
        let mut scope = ReadScope::of_input(input, &self.limits)?;
        scope.gives_unchecked_text = false;
        let field = RawField::first(input, None, &scope)?.0;
        Ok((self.view_of(field, scope)?.read_seed(seed)?, field.whole.len()))
    }

    fn expect_end(&self, input: &[u8], offset: usize) -> Result<()> {
        if offset < input.len() && self.validate(input, &[Mode::Package]).is_ok() {
            let message = "the input is a Compact Binary package, not one field; the library's Package reads it";
            return Err(Error::syntax(message).at(offset));
        }
        wire::expect_end(&input[offset..], &ReadScope::of_input(input, &self.limits)?)
    }
}
