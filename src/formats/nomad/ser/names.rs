//! Finds the field that a key names, and numbers new ones.

use indexmap::IndexMap;

use super::super::types::MAX_ID;
use crate::error::{Error, Result};
use crate::value::Text;

const RECENT_BITS: u32 = 10;

/// A field of the table. `T` says where the type of its values comes from.
pub(super) struct Field<T> {
    pub(super) id: u32,
    pub(super) typing: T,
    fingerprint: Fingerprint,
    /// `ID:`, padded so that it is copied in one move.
    label: [u8; 16],
    label_len: u8,
}

impl<T> Field<T> {
    #[inline]
    pub(super) fn write_label(&self, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(self.label_len);
        out.extend_from_slice(&self.label);
        out.truncate(end);
    }
}

/// A name's length and its first and last bytes, which for a short name is all of it.
#[derive(Clone, Copy, PartialEq)]
struct Fingerprint {
    len: usize,
    head: u64,
    tail: u64,
}

impl Fingerprint {
    const EXACT_UP_TO: usize = 16;

    #[inline]
    fn at(name: &[u8]) -> Self {
        let (head, tail) = if let Some((head, tail)) = name.first_chunk().zip(name.last_chunk()) {
            (u64::from_le_bytes(*head), u64::from_le_bytes(*tail))
        } else if let Some((head, tail)) = name.first_chunk().zip(name.last_chunk()) {
            (u32::from_le_bytes(*head).into(), u32::from_le_bytes(*tail).into())
        } else {
            (name.iter().fold(0, |bits, byte| bits << 8 | u64::from(*byte)), 0)
        };
        Self { len: name.len(), head, tail }
    }

    #[inline]
    fn bucket(self) -> usize {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let bits = self.head ^ self.tail.rotate_left(29) ^ self.len as u64;
        (bits.wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - RECENT_BITS)) as usize
    }
}

pub(super) struct Names<T> {
    fields: IndexMap<Text, Field<T>>,
    /// Indices into `fields`. Most keys are found here, and need no keyed hash; keys that collide merely miss.
    recent: [u32; 1 << RECENT_BITS],
    last_id: u32,
}

impl<T> Names<T> {
    /// New fields will be numbered after `last_id`.
    pub(super) fn new(last_id: u32) -> Self {
        Self { fields: IndexMap::new(), recent: [0; 1 << RECENT_BITS], last_id }
    }

    pub(super) fn insert(&mut self, id: u32, name: &str, typing: T) -> usize {
        let text = compact_str::format_compact!("{id}:");
        let mut label = [0; 16];
        label[..text.len()].copy_from_slice(text.as_bytes());
        let field =
            Field { id, typing, fingerprint: Fingerprint::at(name.as_bytes()), label, label_len: text.len() as u8 };
        self.fields.insert_full(name.into(), field).0
    }

    /// The index of the field called `name`. If it is new, it gets `new_typing()`.
    #[inline]
    pub(super) fn find_or_add(&mut self, name: &str, new_typing: impl FnOnce() -> T) -> Result<usize> {
        let fingerprint = Fingerprint::at(name.as_bytes());
        let guess = self.recent[fingerprint.bucket()] as usize;
        match self.fields.get_index(guess) {
            Some((known, field))
                if field.fingerprint == fingerprint && (name.len() <= Fingerprint::EXACT_UP_TO || known == name) =>
            {
                Ok(guess)
            }
            _ => self.search(name, fingerprint.bucket(), new_typing),
        }
    }

    #[cold]
    fn search(&mut self, name: &str, bucket: usize, new_typing: impl FnOnce() -> T) -> Result<usize> {
        let index = match self.fields.get_index_of(name) {
            Some(index) => index,
            None if self.last_id == MAX_ID => {
                return Err(Error::unsupported("no field ID is left above those of the table").in_key(name));
            }
            None => {
                self.last_id += 1;
                self.insert(self.last_id, name, new_typing())
            }
        };
        self.recent[bucket] = index as u32;
        Ok(index)
    }

    #[inline]
    pub(super) fn field(&self, index: usize) -> &Field<T> {
        &self.fields[index]
    }

    pub(super) fn name(&self, index: usize) -> &str {
        self.fields.get_index(index).map_or("", |(name, _)| name)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Text, &Field<T>)> {
        self.fields.iter()
    }
}
