//! Builds a canonical grain from values that come in any order.

use std::ops::Range;

use serde::Serialize;

use super::code::{Code, duplicate_key};
use super::departures::Departures;
use super::fields::{ACTION_CONTENT_KEY, KnownField, Spelling, known};
use super::found_fields::{FieldNotes, FoundFields, Source};
use super::header::seconds_of;
use super::kind::{KeyScope, Kind};
use super::rope::{LinkedPieces, Piece, Rope};
use super::token::Token;
use super::{GrainType, Header, Options, Profile, schema, text};
use crate::error::{Error, Result};
use crate::formats::common::encode::Encode;
use crate::limits::{Limit, Limits};
use crate::value::mapping::key::with_key;

#[allow(missing_debug_implementations, reason = "users cannot name it")]
pub struct Writer {
    options: Options,
    rope: Rope,
    /// The entries of all open maps, outermost first.
    entries: Vec<Entry>,
    notes: FieldNotes,
    depth: usize,
    /// Set when the grain's own map closes.
    header: Option<Header>,
}

/// What writing a value leaves behind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Written {
    Null,
    /// The offset of its first token in the rope.
    At(usize),
}

struct Entry {
    /// The text of the stored key in the rope.
    key: Range<usize>,
    rank: u32,
    field: Option<KnownField>,
    /// A null is kept until its map closes, so that its key counts as taken.
    is_null: bool,
    pieces: LinkedPieces,
}

pub(crate) struct OpenMap {
    before: Piece,
    first_entry: usize,
    scope: Option<KeyScope>,
    /// The index of the entry whose key came last.
    latest: usize,
}

pub(crate) struct OpenArray {
    item_kind: Kind,
    head: ArrayHead,
}

enum ArrayHead {
    /// The head is written.
    Counted { offset: usize, len: usize },
    /// The head goes between these pieces once the items are counted.
    Uncounted { before: Piece, first: Piece },
}

impl Encode for Writer {
    type Context = Kind;
    type Written = Written;
    type Array = OpenArray;
    type Map = OpenMap;

    const ROOT: Kind = Kind::GRAIN;
    /// A grain holds dates and ids as text, and must get the same address as its JSON does.
    const IS_HUMAN_READABLE: bool = true;

    #[inline]
    fn null(&mut self, _: Kind) -> Result<Written> {
        Ok(Written::Null)
    }

    fn bool(&mut self, kind: Kind, value: bool) -> Result<Written> {
        self.scalar(kind, Token::Bool(value))
    }

    fn unsigned(&mut self, kind: Kind, value: u64, _: u8) -> Result<Written> {
        self.scalar(kind, Token::Unsigned(value))
    }

    fn signed(&mut self, kind: Kind, value: i64, _: u8) -> Result<Written> {
        self.scalar(kind, Token::integer(value))
    }

    fn f32(&mut self, kind: Kind, value: f32) -> Result<Written> {
        self.f64(kind, value.into())
    }

    fn f64(&mut self, kind: Kind, value: f64) -> Result<Written> {
        self.scalar(kind, Token::float(value)?)
    }

    fn text(&mut self, kind: Kind, text: &str) -> Result<Written> {
        self.scalar(kind, Token::Text(text::normalize(text, &self.options.limits)?.as_bytes()))
    }

    fn bytes(&mut self, kind: Kind, bytes: &[u8]) -> Result<Written> {
        self.options.limits.check(Limit::StringBytes, bytes.len())?;
        self.scalar(kind, Token::Bytes(bytes))
    }

    fn check_variant(content: &Written) -> Result<()> {
        match content {
            Written::Null => Err(Error::unsupported("a grain omits nulls, so this variant would be lost")),
            Written::At(_) => Ok(()),
        }
    }

    #[inline]
    fn offset(&self) -> usize {
        self.rope.bytes.len()
    }

    fn open_array(&mut self, kind: Kind, len: Option<usize>) -> Result<OpenArray> {
        self.enter(kind, Token::Array(0))?;
        let head = match len {
            Some(len) => ArrayHead::Counted { offset: self.put(Token::Array(len)), len },
            None => ArrayHead::Uncounted { before: self.rope.current(), first: self.rope.cut() },
        };
        Ok(OpenArray { item_kind: kind.item(), head })
    }

    #[inline]
    fn start_item(&mut self, array: &mut OpenArray, _: usize) -> Kind {
        array.item_kind
    }

    #[inline]
    fn end_item(&mut self, array: &mut OpenArray, _: usize, item: Written) -> Result<()> {
        if item == Written::Null { self.keep_null(array.item_kind) } else { Ok(()) }
    }

    fn close_array(&mut self, array: OpenArray, count: usize) -> Result<Written> {
        self.depth -= 1;
        match array.head {
            ArrayHead::Counted { offset, len } if len == count => Ok(Written::At(offset)),
            ArrayHead::Counted { len, .. } => {
                Err(Error::data(format_args!("a sequence announced {len} items and gave {count}")))
            }
            ArrayHead::Uncounted { before, first } => {
                let items = LinkedPieces { first, last: self.rope.current() };
                let head = self.put_head(Token::Array(count));
                self.rope.splice(before, [items]);
                Ok(Written::At(head))
            }
        }
    }

    fn open_map(&mut self, kind: Kind) -> Result<OpenMap> {
        self.enter(kind, Token::Map(0))?;
        let scope = kind.scope();
        self.notes.forget(scope.map_or(&[], KeyScope::required));
        Ok(OpenMap { before: self.rope.current(), first_entry: self.entries.len(), scope, latest: 0 })
    }

    #[inline]
    fn start_entry<K: Serialize + ?Sized>(&mut self, map: &mut OpenMap, _: usize, key: &K) -> Result<Kind> {
        map.latest = self.entries.len();
        with_key(key, |name| self.add_entry(map.scope, name))
    }

    #[inline]
    fn end_entry(&mut self, map: &mut OpenMap, value: Written) -> Result<()> {
        let Written::At(offset) = value else { return Ok(()) };
        let entry = &mut self.entries[map.latest];
        entry.is_null = false;
        entry.pieces.last = self.rope.current();
        let field = entry.field;
        if let Some(field) = field {
            self.notes.field(field, offset);
        }
        if self.depth > 1 || self.options.profile.has_field(field) {
            return Ok(());
        }
        Err(self.options.profile.lacks_field(&self.name_of(&self.entries[map.latest])))
    }

    fn latest_key(&self, map: &OpenMap) -> Option<String> {
        Some(self.name_of(&self.entries[map.latest]))
    }

    fn close_map(&mut self, map: OpenMap, _: usize) -> Result<Written> {
        self.depth -= 1;
        if let Some(scope) = map.scope {
            // The notes hold offsets of 32 bits.
            Profile::Unrestricted.check_size(self.rope.bytes.len(), &Limits::new())?;
            match scope {
                KeyScope::Top => self.close_grain()?,
                _ => schema::check_entry(self.found_fields(), scope, &mut Departures::default())?,
            }
        }
        self.sort(map.first_entry)?;
        let count = self.entries[map.first_entry..].iter().filter(|entry| !entry.is_null).count();
        let head = self.put_head(Token::Map(count));
        let kept = self.entries[map.first_entry..].iter().filter(|entry| !entry.is_null);
        self.rope.splice(map.before, kept.map(|entry| entry.pieces));
        self.entries.truncate(map.first_entry);
        Ok(Written::At(head))
    }

    fn finish(&mut self, root: Written) -> Result<Vec<u8>> {
        if root == Written::Null {
            self.keep_null(Kind::GRAIN)?;
        }
        let header = self.header.ok_or_else(|| Code::NOT_MAP.error("expected a map"))?;
        let blob = self.rope.join(&header.to_bytes());
        self.options.profile.check_size(blob.len(), &self.options.limits)?;
        Ok(blob)
    }
}

impl Writer {
    #[inline]
    pub(super) fn new(options: &Options) -> Result<Self> {
        let (notes, options) = (FieldNotes::new(options.sensitivity), options.clone());
        Ok(Self { options, rope: Rope::new(), entries: Vec::with_capacity(21), notes, depth: 0, header: None })
    }

    #[inline(always)]
    fn put(&mut self, token: Token<'_>) -> usize {
        let offset = self.rope.bytes.len();
        self.options.encoding.write(token, &mut self.rope.bytes);
        offset
    }

    #[inline(always)]
    fn scalar(&mut self, kind: Kind, mut token: Token<'_>) -> Result<Written> {
        if kind.is_strict() {
            token = kind.normalize(token)?;
            self.notes.value(kind, token);
        }
        Ok(Written::At(self.put(token)))
    }

    /// Writes a null where it cannot be left out.
    fn keep_null(&mut self, kind: Kind) -> Result<()> {
        self.scalar(kind, Token::Null).map(drop)
    }

    #[inline(always)]
    fn enter(&mut self, kind: Kind, head: Token<'_>) -> Result<()> {
        if kind.is_strict() {
            kind.normalize(head)?;
        }
        self.depth += 1;
        self.options.profile.check_depth(self.depth, &self.options.limits)
    }

    /// Writes a token in a piece of its own.
    fn put_head(&mut self, token: Token<'_>) -> usize {
        self.rope.cut();
        self.put(token)
    }

    /// Writes the key for `name`, and gives the kind of its value.
    fn add_entry(&mut self, scope: Option<KeyScope>, name: &str) -> Result<Kind> {
        let found = scope.and_then(|scope| scope.find(name));
        let field = found.map(|(field, _)| field);
        let entry = match found {
            Some((field, Spelling::Long)) => {
                let piece = self.rope.cut();
                let (len, rank) = field.stored().write(self.options.encoding, &mut self.rope.bytes);
                self.entry(piece, len, rank, Some(field))
            }
            Some((field, Spelling::Short)) => return Err(reserved_key(name, field)),
            _ => self.put_key(&text::normalize(name, &self.options.limits)?, field),
        };
        self.entries.push(entry);
        if field == Some(known!("content")) {
            // The value gets its own piece, since the key changes if this turns out to be an action.
            self.rope.cut();
        }
        Ok(field.map_or(Kind::Any, KnownField::kind))
    }

    #[inline(always)]
    fn put_key(&mut self, key: &str, field: Option<KnownField>) -> Entry {
        let piece = self.rope.cut();
        self.put(Token::Text(key.as_bytes()));
        self.entry(piece, key.len(), self.options.encoding.key_rank(key.as_bytes()), field)
    }

    /// The entry for the key that has just been written into `piece`.
    #[inline(always)]
    fn entry(&self, piece: Piece, key_len: usize, rank: u32, field: Option<KnownField>) -> Entry {
        let end = self.rope.bytes.len();
        Entry {
            key: end - key_len..end,
            rank,
            field,
            is_null: true,
            pieces: LinkedPieces { first: piece, last: piece },
        }
    }

    #[cold]
    fn name_of(&self, entry: &Entry) -> String {
        let key = || String::from_utf8_lossy(&self.rope.bytes[entry.key.clone()]).into();
        entry.field.map_or_else(key, |field| field.long().into())
    }

    fn sort(&mut self, first_entry: usize) -> Result<()> {
        let (encoding, bytes) = (self.options.encoding, &self.rope.bytes);
        let key = |entry: &Entry| &bytes[entry.key.clone()];
        let entries = &mut self.entries[first_entry..];
        entries.sort_unstable_by(|left, right| {
            left.rank.cmp(&right.rank).then_with(|| encoding.key_order(key(left), key(right)))
        });
        let twice = entries.windows(2).position(|pair| pair[0].rank == pair[1].rank && key(&pair[0]) == key(&pair[1]));
        twice.map_or(Ok(()), |index| Err(duplicate_key(&self.name_of(&self.entries[first_entry + index]))))
    }

    fn found_fields(&self) -> FoundFields<'_> {
        self.notes.over(&self.rope.bytes, self.options.encoding, Source::Output)
    }

    fn close_grain(&mut self) -> Result<()> {
        let fields = self.found_fields();
        let grain_type = GrainType::from_name(fields.type_name()?).map_err(|error| error.in_key("type"))?;
        schema::check_grain(fields, grain_type, &mut Departures::default())?;
        self.header = Some(Header::describing(fields, grain_type as u8, seconds_of(fields)?.unwrap_or(0)));
        if grain_type == GrainType::Action { self.shorten_action_content() } else { Ok(()) }
    }

    fn shorten_action_content(&mut self) -> Result<()> {
        let content = known!("content");
        for index in 0..self.entries.len() {
            let Entry { field, is_null, pieces, .. } = self.entries[index];
            if field == Some(content) {
                let renamed = self.put_key(ACTION_CONTENT_KEY, field);
                let first = renamed.pieces.first;
                self.rope.link(first, pieces.first.following());
                self.entries[index] = Entry { is_null, pieces: LinkedPieces { first, ..pieces }, ..renamed };
            } else if field.is_none()
                && self.rope.bytes[self.entries[index].key.clone()] == *ACTION_CONTENT_KEY.as_bytes()
            {
                return Err(reserved_key(ACTION_CONTENT_KEY, content));
            }
        }
        Ok(())
    }
}

/// Stored as it is, such a key would be read back under another name.
#[cold]
fn reserved_key(key: &str, field: KnownField) -> Error {
    let name = field.long();
    Code::CORRUPT.error(format_args!("the key {key:?} collides with the short key of {name:?}; rename it"))
}
