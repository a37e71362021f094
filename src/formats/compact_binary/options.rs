use std::io::Write;

use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};

use super::wire::{self, Scope, Stored};
use super::writer::Writer;
use super::{FieldType, Mode, View, unpack, validate};
use crate::error::{Error, Result};
use crate::formats::deserializer::Decode;
use crate::formats::output::write_document;
use crate::formats::serializer;
use crate::limits::Limits;
use crate::value::Value;

/// Settings for reading and writing Compact Binary.
///
/// ```
/// use omtsf::formats::compact_binary::Options;
///
/// assert_eq!(Options::new().to_vec(&(1, true))?, [0x04, 4, 2, 0x08, 1, 0x0d]);
/// assert_eq!(Options::new().field_type_flag().to_vec(&(1, true))?, [0x04, 4, 2, 0x48, 1, 0x4d]);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) limits: Limits,
    pub(super) field_type_flag: bool,
    pub(super) is_strict: bool,
}

impl Options {
    /// The default limits, and the bytes that Epic's writers write.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), field_type_flag: false, is_strict: false }
    }

    /// Sets the limits. Depth, string bytes and decoded bytes bound reading, and depth bounds writing.
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets `HasFieldType` (`0x40`) on the fields of non-uniform containers, as the text of the
    /// specification does and Epic's writers do not. It changes hashes. Both forms are always read.
    #[must_use]
    pub const fn field_type_flag(mut self) -> Self {
        self.field_type_flag = true;
        self
    }

    /// Refuses to write or read an empty name, and to read a repeated one, as [`Mode::Names`] does.
    #[must_use]
    pub const fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// [`to_vec`](super::to_vec) with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn to_vec<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        serializer::to_vec(Writer::new(self)?, value)
    }

    /// [`to_writer`](super::to_writer) with these settings.
    ///
    /// # Errors
    /// As [`Options::to_vec`], or if `writer` fails.
    pub fn to_writer<W: Write, T: Serialize + ?Sized>(&self, writer: W, value: &T) -> Result<()> {
        write_document(writer, &self.to_vec(value)?)
    }

    /// [`from_slice`](super::from_slice) with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn from_slice<'de, T: Deserialize<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        self.view(bytes)?.read()
    }

    /// Reads one field as JSON, in stored order. What JSON cannot hold becomes text: bytes in hex,
    /// `NaN`, `Infinity` and `-Infinity` as those words, and the types of this module as they display.
    ///
    /// ```
    /// let json = omtsf::formats::compact_binary::Options::new().unpack(&[0x06, 2, 0xca, 0xfe])?;
    /// assert_eq!(json.as_str(), Some("cafe"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `bytes` is not exactly one well-formed field, is over a limit, or has a name twice in an object.
    pub fn unpack(&self, bytes: &[u8]) -> Result<Value> {
        unpack::to_json(&self.view(bytes)?)
    }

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
        validate::input(bytes, &Scope::of_input(bytes, &self.limits)?, modes)
    }

    /// The checks that these settings add to ordinary reading.
    pub(super) fn added_modes(&self) -> &'static [Mode] {
        if self.is_strict { &[Mode::Names] } else { &[] }
    }

    fn open<'a>(&self, bytes: &'a [u8], known_type: Option<u8>) -> Result<View<'a>> {
        let scope = Scope::of_input(bytes, &self.limits)?;
        let field = Stored::first(bytes, known_type, &scope)?.0;
        self.expect_end(bytes, field.whole.len())?;
        self.view_of(field, scope)
    }

    fn view_of<'a>(&self, field: Stored<'a>, scope: Scope<'a>) -> Result<View<'a>> {
        if self.is_strict {
            validate::field(&field, &scope, self.added_modes())?;
        }
        View::of(field, scope)
    }
}

impl Decode for Options {
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)> {
        let scope = Scope::of_input(input, &self.limits)?;
        let field = Stored::first(input, None, &scope)?.0;
        Ok((self.view_of(field, scope)?.read_seed(seed)?, field.whole.len()))
    }

    fn expect_end(&self, input: &[u8], offset: usize) -> Result<()> {
        if offset < input.len() && self.validate(input, &[Mode::Package]).is_ok() {
            let message = "the input is a Compact Binary package, not one field; the library's Package reads it";
            return Err(Error::syntax(message).at(offset));
        }
        wire::expect_end(&input[offset..], &Scope::of_input(input, &self.limits)?)
    }
}
