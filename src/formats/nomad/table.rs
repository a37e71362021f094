//! A table of fields that the caller supplies, so that IDs and types stay the same from one document to the next.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use super::cursor::Cursor;
use super::schema::{Schema, skip_layout, write_field_start};
use crate::error::{Error, Quoted, Result};
use crate::limits::Limits;

/// A reference section to write with, so that field IDs and types stay as they are while a schema grows.
///
/// It is parsed from `@refs{...}`, which may have whitespace and `//` comments, or taken from an
/// earlier document. It prints as it is written: in order of ID, on one line.
///
/// ```
/// use std::collections::BTreeMap;
/// use omtsf::formats::nomad::{self, Options, Table};
///
/// let old = nomad::to_vec(&BTreeMap::from([("origin", "GH")]))?;
/// let options = Options::new().table(Table::from_document(&old)?);
/// let new = options.to_vec(&BTreeMap::from([("grade", "I"), ("origin", "CI")]))?;
/// assert_eq!(Table::from_document(&new)?.to_string(), "@refs{1:origin:S,2:grade:S}");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Table(String);

impl Table {
    /// A table with no fields.
    pub fn new() -> Self {
        Self("@refs{}".to_owned())
    }

    /// The table of a NOMAD document. The data after it is not read.
    ///
    /// # Errors
    /// If the header or the table is malformed, or two fields have the same name.
    pub fn from_document(bytes: &[u8]) -> Result<Self> {
        Self::from_schema(&Schema::read_head(&mut Cursor::new(bytes), &Limits::new())?)
    }

    fn from_schema(schema: &Schema<'_>) -> Result<Self> {
        let mut names = HashSet::new();
        let mut text = b"@refs{".to_vec();
        for field in schema.fields() {
            if !names.is_empty() {
                text.push(b',');
            }
            if !names.insert(&field.name) {
                let message = format_args!("a table to write with cannot have the name {} twice", Quoted(&field.name));
                return Err(Error::data(message).at(field.offset));
            }
            write_field_start(field.id, &field.name, &mut text);
            if !field.specifier.is_empty() {
                text.push(b':');
            }
            let mut specifier = Cursor::new(field.specifier);
            while !specifier.rest.is_empty() {
                skip_layout(&mut specifier);
                text.extend(specifier.take(1)?);
            }
        }
        text.push(b'}');
        Ok(Self(String::from_utf8_lossy(&text).into_owned()))
    }

    pub(super) fn schema(&self) -> Result<Schema<'_>> {
        Schema::read(&mut Cursor::new(self.0.as_bytes()), &Limits::new())
    }

    /// The section without its closing brace, for more fields to follow.
    pub(super) fn unclosed(&self) -> &str {
        &self.0[..self.0.len() - 1]
    }
}

impl Default for Table {
    fn default() -> Self {
        Self::new()
    }
}

impl FromStr for Table {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut cursor = Cursor::new(text.as_bytes());
        let schema = Schema::read(&mut cursor, &Limits::new())?;
        if cursor.rest.is_empty() { Self::from_schema(&schema) } else { Err(cursor.expected("the end of the table")) }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table({self})")
    }
}
