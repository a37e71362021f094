//! The target that writes canonical JSON. It sorts the keys of each object when the object closes.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::codec::json::emit_json_scalars;
use crate::codec::json::text::{write_between, written_text};
use crate::codec::sorter::{KeyForm, Sorter, Sorting};
use crate::codec::{PlainEntry, Target};
use crate::error::Result;
use crate::record::write::rank;
use crate::value::mapping::{Emit, Sorted};

/// The top-level key that is not hashed.
pub(crate) const SEAL_KEY: &str = "file_integrity";

/// Every entry is written with a comma before it, so that entries can change places.
/// The comma that ends up first becomes the opening brace.
#[derive(Default)]
pub(crate) struct CanonicalTarget {
    bytes: Vec<u8>,
    sorter: Sorter,
    is_next_sorted: bool,
}

pub(crate) struct Object {
    start: usize,
    /// `None` if the keys were promised in order.
    sorting: Option<Sorting>,
}

struct Bytewise;

impl KeyForm for Bytewise {
    fn key_of(written: &[u8]) -> Cow<'_, [u8]> {
        written_text(&written[",\"".len()..])
    }

    fn compare(left: &[u8], right: &[u8]) -> Ordering {
        left.cmp(right)
    }
}

impl Target for CanonicalTarget {
    const SORTS: bool = true;
    const COPIES_JSON: bool = true;

    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    #[inline]
    fn copy_entry(&mut self, object: &mut Object, entry: &PlainEntry<'_>) {
        // A copy of a fixed size needs neither a call nor a branch.
        let start = self.bytes.len();
        self.bytes.push(b',');
        self.bytes.extend_from_slice(entry.block);
        self.bytes.truncate(start + 1 + entry.length);
        let sorting = object.sorting.as_mut().expect("an object that is copied has no promised order");
        let first_eight = u64::from_be_bytes(*entry.block[1..].first_chunk().unwrap_or(&[0; 8]));
        let after_key = u64::MAX.unbounded_shr(8 * entry.key_length as u32);
        self.sorter.note(sorting, first_eight & !after_key, start);
    }

    #[inline]
    fn may_rewrite(object: &Object) -> bool {
        object.sorting.is_some()
    }
}

impl Emit for CanonicalTarget {
    type Ok = Sorted;
    type Open = Object;

    emit_json_scalars!(canonical);

    #[inline]
    fn open_array(&mut self, _: Option<usize>) -> Object {
        self.bytes.push(b'[');
        Object { start: 0, sorting: None }
    }

    #[inline]
    fn item(&mut self, index: usize) -> Result<()> {
        if index > 0 {
            self.bytes.push(b',');
        }
        Ok(())
    }

    #[inline]
    fn close_array(&mut self, _: Object, _: usize) -> Result<()> {
        self.bytes.push(b']');
        Ok(())
    }

    #[inline]
    fn open_object(&mut self, _: Option<usize>) -> Object {
        let sorting = (!std::mem::take(&mut self.is_next_sorted)).then(|| self.sorter.open());
        Object { start: self.bytes.len(), sorting }
    }

    #[inline(always)]
    fn key(&mut self, object: &mut Object, index: usize, key: &str) {
        let start = self.bytes.len();
        write_between(&mut self.bytes, b",\"", key, b"\":");
        match &mut object.sorting {
            Some(sorting) => self.sorter.note(sorting, rank(key), start),
            None if index == 0 => self.bytes[start] = b'{',
            None => {}
        }
    }

    #[inline]
    fn close_object(&mut self, object: Object, count: usize) -> Result<()> {
        if count == 0 {
            self.bytes.push(b'{');
        }
        if let Some(sorting) = object.sorting {
            self.sorter.close::<Bytewise>(sorting, &mut self.bytes)?;
            self.bytes[object.start] = b'{';
        }
        self.bytes.push(b'}');
        Ok(())
    }

    #[inline]
    fn omits(&self, depth: usize, key: &str) -> bool {
        key == SEAL_KEY && depth == 1
    }

    fn promise_sorted(&mut self) {
        self.is_next_sorted = true;
    }
}
