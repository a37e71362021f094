//! Cuts bytes into fields without decoding them. Every reader of the module is built on this.

use super::field_type::{FieldType, Layout, NAME_FLAG};
use super::varuint;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::common::decode::check_input_size;
use crate::limits::{Depth, Limit, Limits};
use crate::value::visit::checked_utf8;

/// What a field is read under: its input, and what is left of the limits.
#[derive(Clone, Copy)]
pub(super) struct ReadScope<'a> {
    input: &'a [u8],
    depth: Depth,
    longest_text: u64,
    /// Whether a request for `UNCHECKED_TEXT` is answered with bytes.
    pub(super) gives_unchecked_text: bool,
}

impl<'input> ReadScope<'input> {
    pub(super) fn of_input(input: &'input [u8], limits: &Limits) -> Result<Self> {
        check_input_size(input, limits)?;
        Ok(Self { longest_text: limits.get(Limit::StringBytes), ..Self::of_output(input, limits) })
    }

    /// For bytes that were written here, which only the depth bounds.
    pub(super) fn of_output(output: &'input [u8], limits: &Limits) -> Self {
        Self { input: output, depth: limits.depth(), longest_text: u64::MAX, gives_unchecked_text: true }
    }

    #[inline]
    pub(super) fn offset_of(&self, part: &[u8]) -> usize {
        part.as_ptr().addr() - self.input.as_ptr().addr()
    }

    /// The input from the start of `part` on.
    #[inline]
    pub(super) fn onward(&self, part: &'input [u8]) -> &'input [u8] {
        self.input.get(self.offset_of(part)..).unwrap_or(part)
    }

    /// Places `error` at the start of `part`.
    #[cold]
    pub(super) fn place(&self, error: Error, part: &[u8]) -> Error {
        error.at(self.offset_of(part))
    }

    /// A string or name, bounded but not checked as UTF-8.
    #[inline]
    pub(super) fn bounded<'a>(&self, text: &'a [u8]) -> Result<&'a [u8]> {
        if text.len() as u64 > self.longest_text {
            return Err(Limit::StringBytes.exceeded(self.longest_text));
        }
        Ok(text)
    }

    #[inline]
    pub(super) fn text<'a>(&self, text: &'a [u8]) -> Result<&'a str> {
        checked_utf8(self.bounded(text)?)
    }
}

/// A field as it is stored. Each slice is the tail of the one before it, but for the name.
#[derive(Clone, Copy)]
pub(super) struct RawField<'a> {
    /// Its own, or the one that its container shares.
    pub(super) type_byte: u8,
    pub(super) field_type: FieldType,
    pub(super) name: Option<&'a [u8]>,
    pub(super) whole: &'a [u8],
    pub(super) name_and_payload: &'a [u8],
    pub(super) payload: &'a [u8],
    /// The payload without its size.
    pub(super) data: &'a [u8],
}

impl<'a> RawField<'a> {
    /// The field that `input` starts with, and what follows it.
    pub(super) fn first(input: &'a [u8], known_type: Option<u8>, scope: &ReadScope) -> Result<(Self, &'a [u8])> {
        Self::split(input, known_type, None).map_err(|error| scope.place(error, input))
    }

    /// The field that is all of `input`.
    pub(super) fn whole(input: &'a [u8], known_type: Option<u8>, scope: &ReadScope) -> Result<Self> {
        let (field, rest) = Self::first(input, known_type, scope)?;
        expect_end(rest, scope).map(|()| field)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(input: &'a [u8], known_type: Option<u8>, needs_name: Option<bool>) -> Result<(Self, &'a [u8])> {
        let (type_byte, after_type) = match known_type {
            Some(type_byte) => (type_byte, input),
            None => input.split_first().map(|(&first, rest)| (first, rest)).ok_or_else(Error::truncated)?,
        };
        let field_type = FieldType::of(type_byte)?;
        let has_name = type_byte & NAME_FLAG != 0;
        if needs_name == Some(!has_name) {
            return Err(misnamed(has_name));
        }
        let (name, after_name) = if has_name {
            varuint::split_sized(after_type).map(|(name, rest)| (Some(name), rest)).ok_or_else(Error::truncated)?
        } else {
            (None, after_type)
        };
        let (data, rest) = match field_type.layout() {
            Layout::Sized => varuint::split_sized(after_name),
            Layout::VarUInt => {
                after_name.first().and_then(|first| after_name.split_at_checked(first.leading_ones() as usize + 1))
            }
            Layout::Fixed(len) => after_name.split_at_checked(len.into()),
        }
        .ok_or_else(Error::truncated)?;
        let up_to_rest = |from: &'a [u8]| from.get(..from.len() - rest.len()).unwrap_or_default();
        let (whole, name_and_payload, payload) = (up_to_rest(input), up_to_rest(after_type), up_to_rest(after_name));
        Ok((Self { type_byte, field_type, name, whole, name_and_payload, payload, data }, rest))
    }

    /// Gives `error` the offset of this field, and its name or else its `index` as a step of the path.
    #[cold]
    pub(super) fn locate(&self, error: Error, index: usize, scope: &ReadScope) -> Error {
        let error = scope.place(error, self.whole);
        match self.name {
            Some(name) => error.in_key(&String::from_utf8_lossy(name)),
            None => error.in_index(index),
        }
    }
}

pub(super) fn expect_end(rest: &[u8], scope: &ReadScope) -> Result<()> {
    if rest.is_empty() { Ok(()) } else { Err(scope.place(Error::syntax("trailing bytes after the last field"), rest)) }
}

/// The fields of an object or the items of an array that are still to come.
#[derive(Clone)]
pub(super) struct Fields<'a> {
    /// The scope inside the container.
    pub(super) scope: ReadScope<'a>,
    rest: &'a [u8],
    shared_type: Option<u8>,
    /// `None` in an object, which stores no count.
    items_left: Option<usize>,
}

impl<'a> Fields<'a> {
    /// Opens an object or array, given its payload without the size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(container: FieldType, data: &'a [u8], outer: &ReadScope<'a>) -> Result<Self> {
        Self::open_with(container, data, outer, true)
    }

    /// [`Fields::open`], which lets the items of a uniform array have names unless it `checks_names`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_with(
        container: FieldType,
        data: &'a [u8],
        outer: &ReadScope<'a>,
        checks_names: bool,
    ) -> Result<Self> {
        let mut fields = Self { scope: *outer, rest: data, shared_type: None, items_left: None };
        fields.scope.depth.enter()?;
        if container.is_object() {
            if let (FieldType::UniformObject, [shared, rest @ ..]) = (container, data) {
                FieldType::of(*shared)?;
                (fields.shared_type, fields.rest) = (Some(shared | NAME_FLAG), rest);
            }
            return Ok(fields);
        }
        let (count, mut rest) = varuint::split(data).ok_or_else(short_array_header)?;
        if container.is_uniform() {
            let &shared = rest.split_off_first().ok_or_else(short_array_header)?;
            let has_names = shared & NAME_FLAG != 0;
            if has_names && checks_names {
                return Err(misnamed(true));
            }
            if !FieldType::of(shared)?.can_be_shared(has_names) && count > 0 {
                return Err(Error::syntax("a uniform array cannot hold nulls or booleans"));
            }
            fields.shared_type = Some(shared);
        }
        if count > rest.len() as u64 {
            return Err(too_few_items());
        }
        (fields.items_left, fields.rest) = (Some(count as usize), rest);
        Ok(fields)
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    #[inline]
    pub(super) fn items_left(&self) -> Option<usize> {
        self.items_left
    }

    #[inline]
    pub(super) fn is_used_up(&self) -> bool {
        self.rest.is_empty() && self.items_left.unwrap_or(0) == 0
    }

    pub(super) fn next(&mut self) -> Result<Option<RawField<'a>>> {
        self.next_with(true)
    }

    /// [`Fields::next`], which lets any field have a name or none unless it `checks_names`.
    pub(super) fn next_with(&mut self, checks_names: bool) -> Result<Option<RawField<'a>>> {
        let is_object = self.items_left.is_none();
        let has_next = if is_object { !self.rest.is_empty() } else { self.count_item()? };
        if has_next { self.take(checks_names.then_some(is_object)) } else { Ok(None) }
    }

    /// [`Fields::next`] for an object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_named(&mut self) -> Result<Option<RawField<'a>>> {
        if self.rest.is_empty() { Ok(None) } else { self.take(Some(true)) }
    }

    /// [`Fields::next`] for an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(&mut self) -> Result<Option<RawField<'a>>> {
        if self.count_item()? { self.take(Some(false)) } else { Ok(None) }
    }

    /// Whether another item follows in an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_item(&mut self) -> Result<bool> {
        match (self.items_left.unwrap_or(0), self.rest.is_empty()) {
            (0, true) => Ok(false),
            (0, false) => Err(self.fault(Error::syntax("the array has bytes left after the last item of its count"))),
            (_, true) => Err(self.fault(too_few_items())),
            (left, false) => {
                self.items_left = Some(left - 1);
                Ok(true)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, needs_name: Option<bool>) -> Result<Option<RawField<'a>>> {
        match RawField::split(self.rest, self.shared_type, needs_name) {
            Ok((field, rest)) => {
                self.rest = rest;
                Ok(Some(field))
            }
            Err(error) => Err(self.fault(error)),
        }
    }

    #[cold]
    fn fault(&self, error: Error) -> Error {
        // The container is whole, so the input is not cut short: one of the sizes is wrong.
        let is_overrun = error.kind() == ErrorKind::Truncated;
        let error = if is_overrun { Error::syntax("the field runs past the end of its container") } else { error };
        self.scope.place(error, self.rest)
    }
}

/// The value of an `IntegerPositive` payload.
#[inline]
pub(super) fn positive(data: &[u8]) -> Result<u64> {
    varuint::split(data).map(|(value, _)| value).ok_or_else(Error::truncated)
}

/// The value of an `IntegerNegative` payload.
#[inline]
pub(super) fn negative(data: &[u8]) -> Result<i64> {
    let complement = i64::try_from(positive(data)?);
    complement.map(|value| !value).map_err(|_| Error::syntax("the negative integer is below -2^63"))
}

/// The bytes of a payload of fixed size.
#[inline]
pub(super) fn fixed<const LEN: usize>(data: &[u8]) -> Result<[u8; LEN]> {
    data.try_into().map_err(|_| Error::data(format_args!("expected {LEN} bytes, found {}", data.len())))
}

#[cold]
fn misnamed(has_name: bool) -> Error {
    Error::syntax(if has_name { "an item of an array has a name" } else { "a field of an object has no name" })
}

#[cold]
fn short_array_header() -> Error {
    Error::syntax("the array's size leaves no room for its header")
}

#[cold]
fn too_few_items() -> Error {
    Error::syntax("the array has fewer items than its count")
}
