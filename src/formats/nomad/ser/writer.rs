//! Writes each value in the type that the caller's table declares for it, or that is derived from its field.

use std::fmt;

use serde::Serialize;

use super::super::Options;
use super::super::schema::{Schema, member_type, write_field_start};
use super::super::types::{IntegerKind, Kind, NULL, Type};
use super::inference::{Inference, Slot};
use super::names::Names;
use super::primitive::{Primitive, too_wide};
use crate::codec::json::text::write_text;
use crate::error::{Error, Result};
use crate::formats::common::encode::{Encode, refuse_null_in_some};
use crate::formats::common::serializer::write;
use crate::formats::common::unique_keys::{MapKeys, UniqueKeys, quick_hash};
use crate::limits::Depth;

/// Where the type of a value comes from.
#[derive(Clone, Copy)]
pub(crate) enum Typing {
    Dynamic,
    /// A key that is written as a field ID if it is text, and is dynamic otherwise.
    FieldName,
    /// A type from the caller's table, other than `O`.
    Declared(Type),
    Derived(Slot),
}

impl From<&Type> for Typing {
    fn from(ty: &Type) -> Self {
        if ty.kind == Kind::Dynamic { Self::Dynamic } else { Self::Declared(*ty) }
    }
}

pub(crate) struct OpenArray {
    items: Typing,
    first_item_at: usize,
}

pub(crate) struct OpenObject {
    /// `Map`, `Struct` or `Dynamic`. In the last, text keys become fields, and other entries are dynamic.
    kind: Kind,
    /// The field of the latest key, if it names one.
    field: Option<usize>,
    keys: MapKeys,
}

#[allow(missing_debug_implementations, reason = "users cannot name it")]
pub struct Writer {
    out: Vec<u8>,
    /// The field that the key being written names, if it is text.
    named: Option<usize>,
    /// The offset of the last null.
    last_null: Option<usize>,
    names: Names<Typing>,
    /// The types inside those that the caller's table declares.
    schema: Schema<'static>,
    inference: Inference,
    /// The bytes of the names that field IDs have stood for so far.
    name_bytes: usize,
    keys: UniqueKeys,
    depth: Depth,
    options: Options,
}

impl Writer {
    pub(crate) fn new(options: &Options) -> Result<Self> {
        let schema = options.table.schema()?;
        let mut names = Names::new(schema.last_id());
        for field in schema.fields() {
            names.insert(field.id, &field.name, (&field.ty).into());
        }
        Ok(Self {
            out: Vec::with_capacity(256),
            named: None,
            last_null: None,
            names,
            schema: schema.without_fields(),
            inference: Inference::default(),
            name_bytes: 0,
            keys: UniqueKeys::default(),
            depth: options.limits.depth(),
            options: options.clone(),
        })
    }

    fn primitive(&mut self, typing: Typing, value: Primitive<'_>) -> Result<()> {
        match typing {
            Typing::Derived(slot) if self.inference.write(slot, value, &mut self.out) => Ok(()),
            Typing::Declared(ty) => self.declared(&ty, value),
            _ => value.write_marked(self.options.is_strict, &mut self.out),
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

    fn string(&mut self, typing: Typing, text: &str) -> Result<()> {
        if let Typing::Derived(slot) = typing
            && self.inference.takes_text(slot, self.out.len())
        {
            write_text(&mut self.out, text);
            return Ok(());
        }
        self.primitive(typing, Primitive::Text(text))
    }

    /// Writes `ID:` for a text key, and notes the field in [`Self::named`].
    #[inline]
    fn name(&mut self, name: &str) -> Result<()> {
        let index = self.names.find_or_add(name, || Typing::Derived(self.inference.new_slot()))?;
        self.names.field(index).write_label(&mut self.out);
        self.named = Some(index);
        self.name_bytes = self.name_bytes.saturating_add(name.len());
        Ok(())
    }

    /// Ends a key that is a value and not a field ID, and gives the typing of its value.
    fn end_written_key(&mut self, object: Kind, first_key_at: Option<usize>) -> Result<Typing> {
        self.out.push(b':');
        match object {
            Kind::Struct(_) => Err(Error::data("the table declares a struct, whose keys must be text")),
            Kind::Map(key) => {
                first_key_at.map_or(Ok(()), |start| self.guard_first(start, self.schema.part(key).into(), b'}'))?;
                Ok(self.schema.part(key + 1).into())
            }
            _ => Ok(Typing::Dynamic),
        }
    }

    /// Looks at a container's first element, just written at `start`: a closer there would mean empty.
    #[inline]
    fn guard_first(&mut self, start: usize, typing: Typing, closer: u8) -> Result<()> {
        if self.out.get(start) != Some(&closer) {
            return Ok(());
        }
        let Typing::Derived(slot) = typing else {
            let cause = format_args!("the first element begins with the byte `{}`", char::from(closer));
            return Err(misread(cause, "the end of its container"));
        };
        self.inference.make_dynamic(slot);
        Ok(())
    }

    #[inline]
    fn close(&mut self, closer: u8) -> Result<()> {
        self.depth.leave();
        self.out.push(closer);
        Ok(())
    }
}

impl Encode for Writer {
    type Context = Typing;
    type Written = ();
    type Array = OpenArray;
    type Map = OpenObject;

    const ROOT: Typing = Typing::Dynamic;

    #[inline]
    fn null(&mut self, typing: Typing) -> Result<()> {
        self.last_null = Some(self.out.len());
        self.primitive(typing, Primitive::Null)
    }

    #[inline]
    fn bool(&mut self, typing: Typing, value: bool) -> Result<()> {
        self.primitive(typing, Primitive::Bool(value))
    }

    #[inline]
    fn unsigned(&mut self, typing: Typing, value: u64, width: u8) -> Result<()> {
        // Untyped trees hand over every positive integer as a `u64`.
        let kind = if width == 8 { IntegerKind::I64 } else { IntegerKind::unsigned(width) };
        self.primitive(typing, Primitive::Integer(value.into(), kind))
    }

    #[inline]
    fn signed(&mut self, typing: Typing, value: i64, width: u8) -> Result<()> {
        self.primitive(typing, Primitive::Integer(value.into(), IntegerKind::signed(width)))
    }

    fn i128(&mut self, typing: Typing, value: i128) -> Result<()> {
        self.primitive(typing, Primitive::Integer(value, IntegerKind::I64))
    }

    fn u128(&mut self, typing: Typing, value: u128) -> Result<()> {
        self.i128(typing, value.try_into().map_err(|_| too_wide(value))?)
    }

    #[inline]
    fn f32(&mut self, typing: Typing, value: f32) -> Result<()> {
        self.primitive(typing, Primitive::F32(value))
    }

    #[inline]
    fn f64(&mut self, typing: Typing, value: f64) -> Result<()> {
        self.primitive(typing, Primitive::F64(value))
    }

    #[inline]
    fn text(&mut self, typing: Typing, text: &str) -> Result<()> {
        if matches!(typing, Typing::FieldName) { self.name(text) } else { self.string(typing, text) }
    }

    fn bytes(&mut self, typing: Typing, bytes: &[u8]) -> Result<()> {
        self.primitive(typing, Primitive::Bytes(bytes))
    }

    /// The content of a `Some` is a value, even in a key.
    #[inline]
    fn context_in_some(typing: Typing) -> Typing {
        if matches!(typing, Typing::FieldName) { Typing::Dynamic } else { typing }
    }

    #[inline]
    fn check_some(&self, start: usize, (): &()) -> Result<()> {
        refuse_null_in_some(self.last_null == Some(start))
    }

    #[inline]
    fn offset(&self) -> usize {
        self.out.len()
    }

    fn open_array(&mut self, typing: Typing, _: Option<usize>) -> Result<OpenArray> {
        self.depth.enter()?;
        self.out.push(b'[');
        let items = match typing {
            Typing::Dynamic | Typing::FieldName => Typing::Dynamic,
            Typing::Derived(slot) => self.inference.array(slot).map_or(Typing::Dynamic, Typing::Derived),
            Typing::Declared(Type { kind: Kind::Array(item), .. }) => self.schema.part(item).into(),
            Typing::Declared(ty) => return Err(misfit(&ty, "an array")),
        };
        Ok(OpenArray { items, first_item_at: self.out.len() })
    }

    #[inline]
    fn start_item(&mut self, array: &mut OpenArray, index: usize) -> Typing {
        if index > 0 {
            self.out.push(b',');
        }
        array.items
    }

    #[inline]
    fn end_item(&mut self, array: &mut OpenArray, index: usize, (): ()) -> Result<()> {
        if index == 0 { self.guard_first(array.first_item_at, array.items, b']') } else { Ok(()) }
    }

    #[inline]
    fn close_array(&mut self, _: OpenArray, _: usize) -> Result<()> {
        self.close(b']')
    }

    fn open_map(&mut self, typing: Typing) -> Result<OpenObject> {
        self.depth.enter()?;
        self.out.push(b'{');
        let mut object = OpenObject { kind: Kind::Dynamic, field: None, keys: self.keys.open() };
        match typing {
            Typing::Dynamic | Typing::FieldName => {}
            Typing::Derived(slot) => self.inference.make_dynamic(slot),
            Typing::Declared(Type { kind: kind @ (Kind::Map(_) | Kind::Struct(_)), .. }) => object.kind = kind,
            Typing::Declared(ty) => return Err(misfit(&ty, "an object")),
        }
        Ok(object)
    }

    #[inline]
    fn start_entry<K: Serialize + ?Sized>(&mut self, object: &mut OpenObject, index: usize, key: &K) -> Result<Typing> {
        if index > 0 {
            self.out.push(b',');
        }
        let start = self.out.len();
        match object.kind {
            Kind::Map(key_type) => write(self, self.schema.part(key_type).into(), key),
            _ => write(self, Typing::FieldName, key),
        }?;
        object.field = self.named.take();
        let hash = object.field.unwrap_or_else(|| quick_hash(&self.out[start..]));
        self.keys.add(&mut object.keys, start..self.out.len(), hash);
        let Some(field) = object.field.map(|field| self.names.field(field)) else {
            return self.end_written_key(object.kind, (index == 0).then_some(start));
        };
        Ok(match object.kind {
            Kind::Struct(members) => {
                member_type(self.schema.members(members), field.id).map_or(field.typing, Typing::from)
            }
            _ => field.typing,
        })
    }

    fn latest_key(&self, object: &OpenObject) -> Option<String> {
        object.field.map(|field| self.names.name(field).to_owned())
    }

    #[inline]
    fn close_map(&mut self, object: OpenObject, _: usize) -> Result<()> {
        self.keys.close(&object.keys, &self.out, |key| {
            let named = self.names.iter().find(|(_, field)| key == format!("{}:", field.id).as_bytes());
            named.filter(|_| !matches!(object.kind, Kind::Map(_))).map(|(name, _)| name.to_string())
        })?;
        self.close(b'}')
    }

    fn finish(&mut self, (): ()) -> Result<Vec<u8>> {
        let mut front = ["@nomad:1\n", self.options.table.unclosed()].concat().into_bytes();
        for (index, (name, field)) in self.names.iter().enumerate() {
            let Typing::Derived(slot) = field.typing else { continue };
            if index > 0 {
                front.push(b',');
            }
            write_field_start(field.id, name, &mut front);
            front.push(b':');
            self.inference.write_type(slot, &mut front);
        }
        front.extend_from_slice(b"}\n");
        let mut out = std::mem::take(&mut self.out);
        let revised = std::mem::take(&mut self.inference).revise(&out, &mut front)?;
        // The front takes the place of the bytes that were revised.
        let (end, len) = (out.len(), front.len() + out.len() - revised);
        out.resize(len.max(end), 0);
        out.copy_within(revised..end, front.len());
        out[..front.len()].copy_from_slice(&front);
        out.truncate(len);
        // What is written can be read under the same limits.
        self.options.limits.check_expansion(len, self.name_bytes).map(|()| out)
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
