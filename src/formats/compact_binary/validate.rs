//! Checks a field and all that is in it, in the validation modes of the specification.

use super::field_type::{FieldType, Layout, NAME_FLAG, TYPE_FLAG, narrowed};
use super::wire::{self, Fields, RawField, ReadScope};
use super::{Content, types, varuint};
use crate::error::{Error, Result};
use crate::value::visit::checked_utf8;

/// A group of checks for [`validate`](super::validate()).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Types are known, sizes and counts add up, integers and dates are in range, and a custom type's name is not
    /// empty. The other modes include this one.
    Default,
    /// The fields of an object have names, none of them empty or repeated, and the items of an array have none.
    Names,
    /// The encoding is canonical: shortest VarUInts and floats, uniform containers wherever they are possible,
    /// no `0x40` flag, and valid UTF-8.
    Format,
    /// Nothing follows the top-level field.
    Padding,
    /// The input is a package: at most one root, no empty or repeated attachment, and a Null at the very end.
    /// The other modes apply to its root and its object attachments.
    Package,
    /// The input is a package whose hashes all match their data.
    PackageHash,
}

/// Checks a top-level field and all that is in it.
pub(super) fn field<'a>(top: &RawField<'a>, scope: &ReadScope<'a>, modes: &[Mode]) -> Result<()> {
    let (checks_names, checks_format) = (modes.contains(&Mode::Names), modes.contains(&Mode::Format));
    let mut validator = Validator { checks_names, checks_format, names: Vec::new() };
    validator.field(top, scope).map_err(|error| scope.place(error, top.whole))
}

struct Validator<'a> {
    checks_names: bool,
    checks_format: bool,
    /// The names so far in the open objects, with the offsets of their fields.
    names: Vec<(&'a [u8], usize)>,
}

impl<'a> Validator<'a> {
    fn field(&mut self, field: &RawField<'a>, scope: &ReadScope<'a>) -> Result<()> {
        scope.bounded(field.name.unwrap_or_default())?;
        if self.checks_format {
            check_canonical(field)?;
        }
        if field.field_type.is_object() || field.field_type.is_array() {
            self.container(field, scope)
        } else {
            check_scalar(field, scope)
        }
    }

    fn container(&mut self, container: &RawField<'a>, outer: &ReadScope<'a>) -> Result<()> {
        let mut fields = Fields::open_with(container.field_type, container.data, outer, self.checks_names)?;
        let (names_from, mut count, mut shared_type) = (self.names.len(), 0, None);
        while let Some(ref field) = fields.next_with(self.checks_names)? {
            self.field(field, &fields.scope).map_err(|error| field.locate(error, count, &fields.scope))?;
            if let (true, Some(name)) = (self.checks_names, field.name) {
                self.names.push((name, fields.scope.offset_of(field.whole)));
            }
            let own_type = (field.field_type, field.name.is_some());
            shared_type = Some(own_type).filter(|&next| count == 0 || shared_type == Some(next));
            count += 1;
        }
        check_names(&mut self.names[names_from..])?;
        self.names.truncate(names_from);
        if self.checks_format { check_uniformity(container, shared_type) } else { Ok(()) }
    }
}

fn check_scalar(field: &RawField<'_>, scope: &ReadScope) -> Result<()> {
    match field.field_type {
        // Whether text is UTF-8 is a matter of format.
        FieldType::String => scope.bounded(field.data).map(drop),
        FieldType::CustomByName => scope.bounded(types::split_name(field.data)?.0).map(drop),
        other => Content::decode(other, field.data, scope).map(drop),
    }
}

fn check_names(names: &mut [(&[u8], usize)]) -> Result<()> {
    names.sort_unstable();
    if let Some(&([], offset)) = names.first() {
        return Err(Error::syntax("a field of an object has an empty name").at(offset));
    }
    let repeats = names.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1]);
    match repeats.min_by_key(|&(_, offset)| offset) {
        Some((name, offset)) => Err(Error::duplicate_key(&String::from_utf8_lossy(name)).at(offset)),
        None => Ok(()),
    }
}

/// The checks of [`Mode::Format`] that need no look at a container's fields.
fn check_canonical(field: &RawField<'_>) -> Result<()> {
    let RawField { field_type, data, .. } = *field;
    if field.type_byte & TYPE_FLAG != 0 {
        return Err(not_canonical("the type byte has the flag 0x40"));
    }
    let starts_with_varuint = [
        (field.name_and_payload, field.name.is_some()),
        (field.payload, !matches!(field_type.layout(), Layout::Fixed(_))),
        (data, field_type.is_array() || matches!(field_type, FieldType::CustomById | FieldType::CustomByName)),
    ];
    if starts_with_varuint.iter().any(|&(part, does)| does && varuint::is_overlong(part)) {
        return Err(not_canonical("a VarUInt has more bytes than it needs"));
    }
    checked_utf8(field.name.unwrap_or_default())?;
    match field_type {
        FieldType::String => checked_utf8(data).map(drop),
        FieldType::CustomByName => checked_utf8(types::split_name(data)?.0).map(drop),
        FieldType::Float64 if narrowed(f64::from_be_bytes(wire::fixed(data)?)).is_some() => {
            Err(not_canonical("the Float64 fits a Float32"))
        }
        FieldType::UniformObject if data.first().is_some_and(|shared| shared & NAME_FLAG == 0) => {
            Err(not_canonical("the shared type byte lacks the name flag 0x80"))
        }
        _ => Ok(()),
    }
}

/// `shared_type` is the type of all the container's fields and whether they have names, if they are alike in both.
fn check_uniformity(container: &RawField<'_>, shared_type: Option<(FieldType, bool)>) -> Result<()> {
    let can_be_uniform = shared_type.is_some_and(|(shared, has_names)| shared.can_be_shared(has_names));
    match (container.field_type.is_uniform(), can_be_uniform) {
        (false, true) => Err(not_canonical("the fields have one type, but their container is not uniform")),
        (true, false) => Err(not_canonical("an empty container is uniform")),
        _ => Ok(()),
    }
}

#[cold]
fn not_canonical(cause: &str) -> Error {
    Error::syntax(format_args!("not canonical: {cause}"))
}
