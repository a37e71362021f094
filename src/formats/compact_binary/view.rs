//! Looks at fields where they lie in the input, so that one can be found or hashed without decoding the others.

use std::fmt;
use std::iter::FusedIterator;

use super::field_type::{FieldType, TYPE_FLAG};
use super::types::{self, Payload};
use super::wire::{self, Fields, RawField, ReadScope};
use super::{BinaryAttachment, DateTime, Hash, ObjectAttachment, ObjectId, TimeSpan, Uuid};
use crate::error::{Error, Result};

/// One field, in place. Nothing is copied, and nothing inside it is decoded or checked until it is asked for.
///
/// Serializing a view writes its value with every type kept, so [`to_vec`](super::to_vec) gives its canonical form.
///
/// ```
/// use omtsf::formats::compact_binary::{Content, View};
///
/// let bytes = b"\x02\x12\x87\x04name\x05Alice\x88\x03age\x1e";
/// let person = View::new(bytes)?;
/// let age = person.get("age")?.expect("there is an age");
/// assert_eq!(age.read::<u8>()?, 30);
/// assert_eq!(age.hash().to_string(), "b4bd29555f9de90649e82d608fb27347fab5689e");
///
/// for field in person.children()? {
///     if let Content::String(text) = field?.content()? {
///         assert_eq!(text, "Alice");
///     }
/// }
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(super) field: RawField<'a>,
    name: Option<&'a str>,
    pub(super) scope: ReadScope<'a>,
}

impl<'a> View<'a> {
    pub(super) fn of(field: RawField<'a>, scope: ReadScope<'a>) -> Result<Self> {
        let name = field.name.map(|name| scope.text(name)).transpose();
        Ok(Self { field, name: name.map_err(|error| scope.place(error, field.whole))?, scope })
    }

    /// The type, as it is stored.
    pub fn field_type(&self) -> FieldType {
        self.field.field_type
    }

    /// The name. Fields of objects have one, items of arrays have none, and the top-level field may have one.
    pub fn name(&self) -> Option<&'a str> {
        self.name
    }

    /// Where the field starts in the input.
    pub fn offset(&self) -> usize {
        self.scope.offset_of(self.field.whole)
    }

    /// The stored bytes after the type byte and the name, as [`Options::view_payload`](super::Options::view_payload) takes them.
    pub fn payload(&self) -> &'a [u8] {
        self.field.payload
    }

    /// The hash of the field: its type, its name if it has one, and its payload as stored.
    pub fn hash(&self) -> Hash {
        Hash::of_parts(&[self.field.type_byte & !TYPE_FLAG], self.field.name_and_payload)
    }

    /// The hash without the name. An object has this hash as an attachment and as the root of a package.
    pub fn value_hash(&self) -> Hash {
        value_hash(&self.field)
    }

    /// Decodes the value. An object or array is only opened.
    ///
    /// # Errors
    /// If the payload is malformed or over a limit.
    pub fn content(&self) -> Result<Content<'a>> {
        Content::decode(self.field.field_type, self.field.data, &self.scope).map_err(|error| self.place(error))
    }

    /// The fields of an object, or the items of an array.
    ///
    /// # Errors
    /// If the field is neither, has a malformed header, or is nested too deeply.
    pub fn children(&self) -> Result<Children<'a>> {
        match self.content()? {
            Content::Object(children) | Content::Array(children) => Ok(children),
            _ => Err(self.mismatch("an object or an array")),
        }
    }

    /// The first field of an object that has this name. The fields before it are skipped by their sizes.
    ///
    /// # Errors
    /// If this is not an object, or a field cannot be skipped.
    pub fn get(&self, name: &str) -> Result<Option<Self>> {
        let Content::Object(Children { mut fields, .. }) = self.content()? else {
            return Err(self.mismatch("an object"));
        };
        while let Some(field) = fields.next_named()? {
            if field.name == Some(name.as_bytes()) {
                return Self::of(field, fields.scope).map(Some);
            }
        }
        Ok(None)
    }

    #[cold]
    pub(super) fn place(&self, error: Error) -> Error {
        error.at(self.offset())
    }

    #[cold]
    fn mismatch(&self, expected: &str) -> Error {
        self.place(Error::data(format_args!("expected {expected}, found a field of type {:?}", self.field_type())))
    }
}

pub(super) fn value_hash(field: &RawField<'_>) -> Hash {
    Hash::of_parts(&[field.field_type as u8], field.payload)
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut view = f.debug_struct("View");
        view.field("field_type", &self.field_type()).field("name", &self.name).field("offset", &self.offset());
        view.finish_non_exhaustive()
    }
}

/// The value of a field, borrowed from the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// No value.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// An integer from 0 up.
    Positive(u64),
    /// An integer below 0.
    Negative(i64),
    /// A float that is stored in 32 bits.
    Float32(f32),
    /// A float that is stored in 64 bits.
    Float64(f64),
    /// Text.
    String(&'a str),
    /// Bytes.
    Binary(&'a [u8]),
    /// The fields of an object, uniform or not.
    Object(Children<'a>),
    /// The items of an array, uniform or not.
    Array(Children<'a>),
    /// A reference to an object.
    ObjectAttachment(ObjectAttachment),
    /// A reference to bytes.
    BinaryAttachment(BinaryAttachment),
    /// A digest.
    Hash(Hash),
    /// A UUID.
    Uuid(Uuid),
    /// A moment.
    DateTime(DateTime),
    /// A length of time.
    TimeSpan(TimeSpan),
    /// An opaque identifier.
    ObjectId(ObjectId),
    /// The number of an application's type, and the bytes of the value.
    CustomById(u64, &'a [u8]),
    /// The name of an application's type, and the bytes of the value.
    CustomByName(&'a str, &'a [u8]),
}

impl<'a> Content<'a> {
    pub(super) fn decode(field_type: FieldType, data: &'a [u8], scope: &ReadScope<'a>) -> Result<Self> {
        let children = || Fields::open(field_type, data, scope).map(|fields| Children { fields, has_failed: false });
        match field_type {
            FieldType::Null => Ok(Self::Null),
            FieldType::BoolFalse => Ok(Self::Bool(false)),
            FieldType::BoolTrue => Ok(Self::Bool(true)),
            FieldType::IntegerPositive => wire::positive(data).map(Self::Positive),
            FieldType::IntegerNegative => wire::negative(data).map(Self::Negative),
            FieldType::Float32 => wire::fixed(data).map(f32::from_be_bytes).map(Self::Float32),
            FieldType::Float64 => wire::fixed(data).map(f64::from_be_bytes).map(Self::Float64),
            FieldType::String => scope.text(data).map(Self::String),
            FieldType::Binary => Ok(Self::Binary(data)),
            FieldType::Object | FieldType::UniformObject => children().map(Self::Object),
            FieldType::Array | FieldType::UniformArray => children().map(Self::Array),
            FieldType::ObjectAttachment => Payload::from_payload(data).map(Self::ObjectAttachment),
            FieldType::BinaryAttachment => Payload::from_payload(data).map(Self::BinaryAttachment),
            FieldType::Hash => Payload::from_payload(data).map(Self::Hash),
            FieldType::Uuid => Payload::from_payload(data).map(Self::Uuid),
            FieldType::DateTime => Payload::from_payload(data).map(Self::DateTime),
            FieldType::TimeSpan => Payload::from_payload(data).map(Self::TimeSpan),
            FieldType::ObjectId => Payload::from_payload(data).map(Self::ObjectId),
            FieldType::CustomById => types::split_id(data).map(|(id, data)| Self::CustomById(id, data)),
            FieldType::CustomByName => {
                let (name, data) = types::split_name(data)?;
                Ok(Self::CustomByName(scope.text(name)?, data))
            }
        }
    }
}

/// The fields of an object or the items of an array, in stored order. It ends after an error.
#[derive(Clone)]
pub struct Children<'a> {
    fields: Fields<'a>,
    has_failed: bool,
}

impl<'a> Iterator for Children<'a> {
    type Item = Result<View<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let child = self.fields.next().transpose()?.and_then(|field| View::of(field, self.fields.scope));
        self.has_failed = child.is_err();
        Some(child)
    }
}

impl FusedIterator for Children<'_> {}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
