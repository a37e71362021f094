//! Writes the data section, and at the end the table that goes before it.

use std::fmt;
use std::io::Write;

use super::super::schema::{Member, Schema, member_type, write_field_start};
use super::super::types::{Kind, NULL, Type};
use super::super::{Options, Table};
use super::inference::{Inference, Slot};
use super::names::Names;
use super::primitive::Primitive;
use crate::codec::json::text::write_text;
use crate::error::{Error, Result};
use crate::formats::output::write_document;
use crate::limits::{Depth, Limits};

/// What decides the encoding of a value.
#[derive(Clone, Copy)]
pub(super) enum Place<'s> {
    Dynamic,
    /// A type from the caller's table, other than `O`.
    Declared(&'s Type),
    Derived(Slot),
}

impl<'s> From<&'s Type> for Place<'s> {
    fn from(ty: &'s Type) -> Self {
        if ty.kind == Kind::Dynamic { Self::Dynamic } else { Self::Declared(ty) }
    }
}

/// What the entries of an open object are.
#[derive(Clone, Copy)]
pub(super) enum Shape<'s> {
    /// Text keys become fields. Other keys, and their values, are dynamic.
    Dynamic,
    Struct(&'s [Member]),
    Map(&'s Type, &'s Type),
}

pub(super) struct Writer<'s> {
    pub(super) out: Vec<u8>,
    /// The field that the key being written names, if it is text.
    pub(super) named: Option<usize>,
    /// The offset of the last null.
    pub(super) last_null: Option<usize>,
    pub(super) names: Names<'s>,
    schema: &'s Schema<'s>,
    inference: Inference,
    /// The bytes of the names that field IDs have stood for so far.
    name_bytes: usize,
    depth: Depth,
    is_strict: bool,
}

impl<'s> Writer<'s> {
    pub(super) fn new(schema: &'s Schema<'s>, options: &Options) -> Self {
        let mut names = Names::new(schema.last_id());
        for field in schema.fields() {
            names.insert(field.id, &field.name, (&field.ty).into());
        }
        Self {
            out: Vec::with_capacity(256),
            named: None,
            last_null: None,
            names,
            schema,
            inference: Inference::default(),
            name_bytes: 0,
            depth: options.limits.depth(),
            is_strict: options.is_strict,
        }
    }

    pub(super) fn text(&mut self, place: Place<'s>, text: &str) -> Result<()> {
        if let Place::Derived(slot) = place
            && self.inference.takes_text(slot, self.out.len())
        {
            write_text(&mut self.out, text);
            return Ok(());
        }
        self.primitive(place, Primitive::Text(text))
    }

    pub(super) fn primitive(&mut self, place: Place<'s>, value: Primitive<'_>) -> Result<()> {
        if matches!(value, Primitive::Null) {
            self.last_null = Some(self.out.len());
        }
        match place {
            Place::Derived(slot) if self.inference.draft(slot, value, &mut self.out) => Ok(()),
            Place::Derived(_) | Place::Dynamic => value.write_marked(self.is_strict, &mut self.out),
            Place::Declared(ty) => self.declared(ty, value),
        }
    }

    fn declared(&mut self, ty: &Type, value: Primitive<'_>) -> Result<()> {
        let start = self.out.len();
        if matches!(value, Primitive::Null) && ty.takes_null() {
            self.out.extend_from_slice(NULL);
            return Ok(());
        }
        value.write_as(ty.kind, &mut self.out).ok_or_else(|| misfit(ty, value))?;
        if ty.is_optional && self.out[start..].starts_with(NULL) {
            return Err(misread(format_args!("{value} begins with the bytes `null`"), "null"));
        }
        Ok(())
    }

    /// Writes `ID:` for a text key, and notes the field in [`Self::named`].
    #[inline]
    pub(super) fn name(&mut self, name: &str) -> Result<()> {
        let index = self.names.find_or_add(name, || Place::Derived(self.inference.new_slot()))?;
        self.names.field(index).write_label(&mut self.out);
        self.named = Some(index);
        self.name_bytes = self.name_bytes.saturating_add(name.len());
        Ok(())
    }

    /// The place of a field's value in an object of this shape.
    #[inline]
    pub(super) fn place_of(&self, field: usize, shape: Shape<'s>) -> Place<'s> {
        let field = self.names.field(field);
        match shape {
            Shape::Struct(members) => member_type(members, field.id).map_or(field.place, Place::from),
            _ => field.place,
        }
    }

    /// Opens an array, and gives the place of its items.
    pub(super) fn open_array(&mut self, place: Place<'s>) -> Result<Place<'s>> {
        self.depth.enter()?;
        self.out.push(b'[');
        match place {
            Place::Dynamic => Ok(Place::Dynamic),
            Place::Derived(slot) => Ok(self.inference.array(slot).map_or(Place::Dynamic, Place::Derived)),
            Place::Declared(Type { kind: Kind::Array(item), .. }) => Ok(self.schema.part(*item).into()),
            Place::Declared(ty) => Err(misfit(ty, "an array")),
        }
    }

    pub(super) fn open_object(&mut self, place: Place<'s>) -> Result<Shape<'s>> {
        self.depth.enter()?;
        self.out.push(b'{');
        match place {
            Place::Dynamic => Ok(Shape::Dynamic),
            Place::Derived(slot) => {
                self.inference.make_dynamic(slot);
                Ok(Shape::Dynamic)
            }
            Place::Declared(ty) => match ty.kind {
                Kind::Map(key) => Ok(Shape::Map(self.schema.part(key), self.schema.part(key + 1))),
                Kind::Struct(members) => Ok(Shape::Struct(self.schema.members(members))),
                _ => Err(misfit(ty, "an object")),
            },
        }
    }

    /// Looks at a container's first element, just written at `start`: a closer there would mean empty.
    #[inline]
    pub(super) fn guard_first(&mut self, start: usize, place: Place<'s>, closer: u8) -> Result<()> {
        if self.out.get(start) != Some(&closer) {
            return Ok(());
        }
        let Place::Derived(slot) = place else {
            let cause = format_args!("the first element begins with the byte `{}`", char::from(closer));
            return Err(misread(cause, "the end of its container"));
        };
        self.inference.make_dynamic(slot);
        Ok(())
    }

    #[inline]
    pub(super) fn close(&mut self, closer: u8) {
        self.depth.leave();
        self.out.push(closer);
    }

    pub(super) fn finish(self, table: &Table, limits: &Limits) -> Result<Document> {
        let mut front = ["@nomad:1\n", table.unclosed()].concat().into_bytes();
        for (index, (name, field)) in self.names.iter().enumerate() {
            let Place::Derived(slot) = field.place else { continue };
            if index > 0 {
                front.push(b',');
            }
            write_field_start(field.id, name, &mut front);
            front.push(b':');
            self.inference.write_type(slot, &mut front);
        }
        front.extend_from_slice(b"}\n");
        let revised = self.inference.revise(&self.out, &mut front)?;
        // What is written can be read under the same limits.
        limits.check_expansion(front.len() + self.out.len() - revised, self.name_bytes)?;
        Ok(Document { front, draft: self.out, revised })
    }
}

#[cold]
fn misfit(ty: &Type, value: impl fmt::Display) -> Error {
    let mark = if ty.is_optional { "?" } else { "" };
    Error::data(format_args!("the table declares {mark}{}, which cannot hold {value}", ty.kind))
}

#[cold]
fn misread(cause: fmt::Arguments<'_>, reading: &str) -> Error {
    Error::unsupported(format_args!("{cause}, so it would be read as {reading}; declare it as O in the table"))
}

/// A finished document: `front`, then the draft after its first `revised` bytes.
pub(crate) struct Document {
    front: Vec<u8>,
    draft: Vec<u8>,
    revised: usize,
}

impl Document {
    pub(crate) fn into_vec(self) -> Vec<u8> {
        let Self { front, mut draft, revised } = self;
        let (end, len) = (draft.len(), front.len() + draft.len() - revised);
        draft.resize(len.max(end), 0);
        draft.copy_within(revised..end, front.len());
        draft[..front.len()].copy_from_slice(&front);
        draft.truncate(len);
        draft
    }

    pub(crate) fn write_to(self, writer: impl Write) -> Result<()> {
        write_document(writer, &[&self.front, &self.draft[self.revised..]])
    }
}
