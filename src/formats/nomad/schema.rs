//! Reads the version header and the `@refs` section.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::types::{Encoding, Kind, Type};
use crate::codec::json::text::write_text;
use crate::error::{Error, Quoted, Result};
use crate::limits::{Depth, Limit, Limits};

/// A reference section, with every `#n` replaced by the type that it stands for.
#[derive(Default)]
pub(super) struct Schema<'de> {
    /// In order of ID.
    fields: Vec<Field<'de>>,
    /// The types inside arrays and maps.
    parts: Vec<Type>,
    /// The members of each struct type, in order of ID.
    structs: Vec<Vec<Member>>,
}

pub(super) struct Field<'de> {
    pub(super) id: u32,
    pub(super) name: Cow<'de, str>,
    pub(super) ty: Type,
    /// The type as it was spelled, comments included. It is empty if none was given.
    pub(super) specifier: &'de [u8],
    pub(super) offset: usize,
}

pub(super) struct Member {
    id: u32,
    ty: Type,
    offset: usize,
}

/// The type that a struct gives to a field, if it gives one.
#[inline]
pub(super) fn member_type(members: &[Member], id: u32) -> Option<&Type> {
    members.binary_search_by_key(&id, |member| member.id).ok().map(|index| &members[index].ty)
}

impl<'de> Schema<'de> {
    /// Reads all that comes before a document's data.
    pub(super) fn read_head(cursor: &mut Cursor<'de>, limits: &Limits) -> Result<Self> {
        cursor.expect_word(b"@nomad:", "the header `@nomad:1`")?;
        let start = *cursor;
        cursor.take_while(|byte| byte == b'0');
        let version = cursor.take_while(|byte| byte.is_ascii_digit());
        if cursor.offset() == start.offset() {
            return Err(cursor.expected("a version number"));
        }
        if version != b"1" {
            return Err(Error::unsupported("only version 1 of NOMAD can be read").at(start.offset()));
        }
        cursor.eat(b"\r");
        cursor.expect_word(b"\n", "a line feed after the version")?;
        Self::read(cursor, limits)
    }

    /// Reads `@refs{...}` and the whitespace around it.
    pub(super) fn read(cursor: &mut Cursor<'de>, limits: &Limits) -> Result<Self> {
        cursor.skip_whitespace();
        cursor.expect_word(b"@refs", "the reference section `@refs{`")?;
        let mut parser = Parser { cursor, limits, depth: limits.depth(), schema: Self::default(), references: vec![] };
        parser.fields()?;
        let Parser { mut schema, references, .. } = parser;
        schema.resolve(&references)?;
        cursor.skip_whitespace();
        Ok(schema)
    }

    /// The types inside the fields' types, which borrow nothing.
    pub(super) fn without_fields(self) -> Schema<'static> {
        Schema { fields: Vec::new(), parts: self.parts, structs: self.structs }
    }

    pub(super) fn fields(&self) -> &[Field<'de>] {
        &self.fields
    }

    #[inline]
    pub(super) fn field(&self, id: u32) -> Option<&Field<'de>> {
        match self.fields.get(id as usize - 1) {
            // IDs usually count from 1 with no gaps.
            Some(field) if field.id == id => Some(field),
            _ => self.index_of(id).map(|index| &self.fields[index]),
        }
    }

    #[inline]
    pub(super) fn part(&self, index: usize) -> &Type {
        &self.parts[index]
    }

    #[inline]
    pub(super) fn members(&self, index: usize) -> &[Member] {
        &self.structs[index]
    }

    /// The highest ID of any field or member, or 0.
    pub(super) fn last_id(&self) -> u32 {
        let members = self.structs.iter().flatten().map(|member| member.id);
        members.chain(self.fields.last().map(|field| field.id)).max().unwrap_or(0)
    }

    fn index_of(&self, id: u32) -> Option<usize> {
        self.fields.binary_search_by_key(&id, |field| field.id).ok()
    }

    /// The index of the field that `ty` refers to, if it is a reference.
    fn target(&self, ty: Type) -> Option<usize> {
        if let Kind::Reference(id) = ty.kind { self.index_of(id) } else { None }
    }

    /// `ty`, with a reference followed one step.
    fn followed(&self, ty: Type) -> Type {
        let target = self.target(ty).map_or(ty, |index| self.fields[index].ty);
        Type { kind: target.kind, is_optional: ty.is_optional || target.is_optional }
    }

    fn resolve(&mut self, references: &[(u32, usize)]) -> Result<()> {
        if let Some((id, offset)) = references.iter().find(|(id, _)| self.index_of(*id).is_none()) {
            return Err(Error::syntax(format_args!("the type #{id} refers to no field")).at(*offset));
        }
        // Each chain is settled from its far end, so no link is walked twice.
        let mut chain = Vec::new();
        for first in 0..self.fields.len() {
            let mut index = first;
            while let Some(next) = self.target(self.fields[index].ty) {
                if chain.len() > self.fields.len() {
                    let error = Error::syntax("type references form a loop that passes through no container");
                    return Err(error.at(self.fields[index].offset));
                }
                chain.push(index);
                index = next;
            }
            while let Some(index) = chain.pop() {
                self.fields[index].ty = self.followed(self.fields[index].ty);
            }
        }
        let (mut parts, mut structs) = (std::mem::take(&mut self.parts), std::mem::take(&mut self.structs));
        for ty in parts.iter_mut().chain(structs.iter_mut().flatten().map(|member| &mut member.ty)) {
            *ty = self.followed(*ty);
        }
        (self.parts, self.structs) = (parts, structs);
        Ok(())
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Appends `id:name`, with the name quoted if it must be.
pub(super) fn write_field_start(id: u32, name: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(id).as_bytes());
    out.push(b':');
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.bytes().all(is_word_byte) {
        out.extend_from_slice(name.as_bytes());
    } else {
        write_text(out, name);
    }
}

/// Steps over whitespace and `//` comments.
pub(super) fn skip_layout(cursor: &mut Cursor<'_>) {
    cursor.skip_whitespace();
    while cursor.eat(b"//") {
        cursor.take_while(|byte| byte != b'\n');
        cursor.skip_whitespace();
    }
}

/// Sorts by ID, and refuses one that comes twice.
fn sort_by_id<T>(items: &mut [T], id_and_offset: fn(&T) -> (u32, usize)) -> Result<()> {
    items.sort_unstable_by_key(id_and_offset);
    let mut last = 0;
    match items.iter().map(id_and_offset).find(|(id, _)| std::mem::replace(&mut last, *id) == *id) {
        Some((id, offset)) => Err(Error::syntax(format_args!("the field ID {id} is declared twice")).at(offset)),
        None => Ok(()),
    }
}

struct Parser<'a, 'de> {
    cursor: &'a mut Cursor<'de>,
    limits: &'a Limits,
    depth: Depth,
    schema: Schema<'de>,
    /// The ID and offset of each `#n`.
    references: Vec<(u32, usize)>,
}

impl<'de> Parser<'_, 'de> {
    /// Moves to the next token, and gives its offset.
    fn next_token(&mut self) -> usize {
        skip_layout(self.cursor);
        self.cursor.offset()
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.next_token();
        self.cursor.eat(&[byte])
    }

    fn expect(&mut self, byte: u8) -> Result<()> {
        self.next_token();
        self.cursor.expect(byte)
    }

    /// Steps over the comma before another definition, or the brace after the last.
    fn has_more(&mut self) -> Result<bool> {
        if self.eat(b',') {
            return Ok(true);
        }
        self.cursor.expect_word(b"}", "`,` or `}`").map(|()| false)
    }

    fn fields(&mut self) -> Result<()> {
        self.expect(b'{')?;
        let mut has_more = !self.eat(b'}');
        while has_more {
            let field = self.field()?;
            self.schema.fields.push(field);
            has_more = self.has_more()?;
        }
        sort_by_id(&mut self.schema.fields, |field| (field.id, field.offset))
    }

    fn field(&mut self) -> Result<Field<'de>> {
        let offset = self.next_token();
        let id = self.cursor.field_id()?;
        self.expect(b':')?;
        let name = self.name()?;
        if !self.eat(b':') {
            return Ok(Field { id, name, ty: Type::DYNAMIC, specifier: b"", offset });
        }
        let start = self.cursor.rest;
        let ty = self.ty()?;
        Ok(Field { id, name, ty, specifier: &start[..start.len() - self.cursor.rest.len()], offset })
    }

    fn name(&mut self) -> Result<Cow<'de, str>> {
        let offset = self.next_token();
        let name = match self.cursor.peek() {
            Some(b'"') => {
                let mut copy = String::new();
                self.cursor.literal(Encoding::Utf8, &mut copy)?.map_or(Cow::Owned(copy), Cow::Borrowed)
            }
            Some(first) if first.is_ascii_alphabetic() => String::from_utf8_lossy(self.cursor.take_while(is_word_byte)),
            _ => return Err(self.cursor.expected("a field name")),
        };
        self.limits.check(Limit::StringBytes, name.len()).map_err(|error| error.at(offset))?;
        Ok(name)
    }

    fn ty(&mut self) -> Result<Type> {
        let mut is_optional = false;
        while self.eat(b'?') {
            is_optional = true;
        }
        let offset = self.cursor.offset();
        let is_array = self.eat(b'[');
        if !is_array && !self.eat(b'{') {
            return Ok(Type { kind: self.leaf()?, is_optional });
        }
        self.depth.enter().map_err(|error| error.at(offset))?;
        self.next_token();
        let kind = match self.cursor.peek() {
            _ if is_array => self.array(),
            Some(b'0'..=b'9') => self.members(),
            _ => self.map(),
        }?;
        self.depth.leave();
        Ok(Type { kind, is_optional })
    }

    fn leaf(&mut self) -> Result<Kind> {
        let offset = self.cursor.offset();
        if self.eat(b'#') {
            self.next_token();
            let id = self.cursor.field_id()?;
            self.references.push((id, offset));
            return Ok(Kind::Reference(id));
        }
        let word = self.cursor.take_while(is_word_byte);
        if word.is_empty() || self.cursor.rest.is_empty() {
            return Err(self.cursor.expected("a type"));
        }
        Kind::named(word).ok_or_else(|| {
            Error::syntax(format_args!("unknown type {}", Quoted(&String::from_utf8_lossy(word)))).at(offset)
        })
    }

    fn array(&mut self) -> Result<Kind> {
        let item = self.ty()?;
        self.expect(b']')?;
        self.schema.parts.push(item);
        Ok(Kind::Array(self.schema.parts.len() - 1))
    }

    fn map(&mut self) -> Result<Kind> {
        let key = self.ty()?;
        self.expect(b':')?;
        let value = self.ty()?;
        self.expect(b'}')?;
        self.schema.parts.extend([key, value]);
        Ok(Kind::Map(self.schema.parts.len() - 2))
    }

    fn members(&mut self) -> Result<Kind> {
        let mut members = Vec::new();
        while members.is_empty() || self.has_more()? {
            let offset = self.next_token();
            let id = self.cursor.field_id()?;
            self.expect(b':')?;
            members.push(Member { id, ty: self.ty()?, offset });
        }
        sort_by_id(&mut members, |member| (member.id, member.offset))?;
        self.schema.structs.push(members);
        Ok(Kind::Struct(self.schema.structs.len() - 1))
    }
}
