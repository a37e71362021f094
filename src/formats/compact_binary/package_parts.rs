//! Takes the bytes of a package apart into its root object and its attachments, and checks their hashes.

use std::collections::BTreeMap;

use super::types::Payload;
use super::view::value_hash;
use super::wire::{self, Fields, RawField, ReadScope};
use super::{FieldType, Hash, Mode, validate};
use crate::error::{Error, Result};

pub(super) const EMPTY_ATTACHMENT: &str = "an attachment cannot be empty";

/// The parts of a package, borrowed from the input.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// `None` if it is empty.
    pub(super) root: Option<RawField<'a>>,
    /// The data, and whether it is an object.
    pub(super) attachments: BTreeMap<Hash, (&'a [u8], bool)>,
}

/// Takes a package apart, and checks it in `modes`.
pub(super) fn read<'a>(bytes: &'a [u8], scope: &ReadScope<'a>, modes: &[Mode]) -> Result<Parts<'a>> {
    let mut reader = PackageReader { rest: bytes, scope, modes, has_root: false, parts: Parts::default() };
    loop {
        let field = reader.next_field()?;
        match field.field_type {
            FieldType::Null => return wire::expect_end(reader.rest, scope).map(|()| reader.parts),
            FieldType::Object | FieldType::UniformObject => reader.root(field),
            FieldType::Binary => reader.attachment(field.data),
            other => Err(Error::syntax(format_args!(
                "expected a root object, an attachment or the end of the package, found a field of type {other:?}"
            ))),
        }
        .map_err(|error| scope.place(error, field.whole))?;
    }
}

struct PackageReader<'a, 'settings> {
    rest: &'a [u8],
    scope: &'settings ReadScope<'a>,
    modes: &'settings [Mode],
    has_root: bool,
    parts: Parts<'a>,
}

impl<'a> PackageReader<'a, '_> {
    fn next_field(&mut self) -> Result<RawField<'a>> {
        let (field, rest) = RawField::first(self.rest, None, self.scope)?;
        if field.name.is_some() {
            return Err(self.scope.place(Error::syntax("a part of a package has a name"), field.whole));
        }
        self.rest = rest;
        validate::field(&field, self.scope, self.modes).map(|()| field)
    }

    fn root(&mut self, root: RawField<'a>) -> Result<()> {
        if std::mem::replace(&mut self.has_root, true) {
            return Err(Error::syntax("the package has a second root object"));
        }
        let is_empty = Fields::open(root.field_type, root.data, self.scope)?.is_used_up();
        self.parts.root = (!is_empty).then_some(root);
        if RawField::first(self.rest, None, self.scope)?.0.field_type == FieldType::ObjectAttachment {
            let hash = self.next_field()?;
            return self.checked_hash(&hash, || value_hash(&root)).map(drop);
        }
        if is_empty { Ok(()) } else { Err(Error::syntax("the root object is not followed by its hash")) }
    }

    fn attachment(&mut self, data: &'a [u8]) -> Result<()> {
        if data.is_empty() {
            return Err(Error::syntax(EMPTY_ATTACHMENT));
        }
        let hash = self.next_field()?;
        let is_object = hash.field_type == FieldType::ObjectAttachment;
        if !is_object && hash.field_type != FieldType::BinaryAttachment {
            return Err(Error::syntax("the attachment is not followed by its hash"));
        }
        let hash = self.checked_hash(&hash, || Hash::of(data))?;
        if is_object {
            let object = RawField::whole(data, None, self.scope)?;
            if !object.field_type.is_object() || object.name.is_some() {
                return Err(Error::syntax("the object attachment does not hold an unnamed object"));
            }
            validate::field(&object, self.scope, self.modes)?;
        }
        match self.parts.attachments.insert(hash, (data, is_object)) {
            Some(_) => Err(Error::syntax(format_args!("the package has the attachment {hash} twice"))),
            None => Ok(()),
        }
    }

    fn checked_hash(&self, field: &RawField<'_>, compute: impl FnOnce() -> Hash) -> Result<Hash> {
        let stored = Hash::from_payload(field.data)?;
        match self.modes.contains(&Mode::PackageHash).then(compute) {
            Some(actual) if actual != stored => {
                Err(Error::data(format_args!("the data has the hash {actual}, but the package says {stored}")))
            }
            _ => Ok(stored),
        }
    }
}
