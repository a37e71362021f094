use std::borrow::Cow;
use std::cmp::Ordering;
use std::io::Write;

use crate::bridge::{Emit, Sorted};
use crate::codec::Target;
use crate::codec::json::emit_json_scalars;
use crate::codec::json::text::{write_between, written_text};
use crate::codec::sorter::{KeyForm, Sorter, Sorting};
use crate::error::Result;
use crate::record::write::rank;

/// The top-level key that is not hashed.
pub(crate) const SEAL_KEY: &str = "file_integrity";

/// Bytes go on once this many are final: few enough to still be in the cache.
const DRAIN_AT: usize = 32 << 10;

/// Where final bytes go.
pub(crate) trait Drain {
    fn drain(&mut self, bytes: &mut Vec<u8>) -> Result<()>;
}

/// They stay in the target.
impl Drain for () {
    #[inline]
    fn drain(&mut self, _: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}

impl Drain for &mut dyn Write {
    fn drain(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        self.write_all(bytes)?;
        bytes.clear();
        Ok(())
    }
}

/// Every entry is written with a comma before it, so that entries can change places.
/// The comma that ends up first becomes the opening brace.
pub(crate) struct CanonicalTarget<D> {
    bytes: Vec<u8>,
    sorter: Sorter,
    /// The number of open objects that may yet be reordered.
    held: usize,
    is_next_sorted: bool,
    drain: D,
}

pub(crate) struct Object {
    start: usize,
    /// `None` if the keys were promised in order.
    sorting: Option<Sorting>,
}

impl<D: Drain> CanonicalTarget<D> {
    pub(crate) fn new(drain: D) -> Self {
        Self { bytes: Vec::new(), sorter: Sorter::default(), held: 0, is_next_sorted: false, drain }
    }

    pub(super) fn drain(&mut self) -> Result<()> {
        self.drain.drain(&mut self.bytes)
    }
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

impl Target for CanonicalTarget<()> {
    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
}

impl<D: Drain> Emit for CanonicalTarget<D> {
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
        if self.held == 0 && self.bytes.len() >= DRAIN_AT { self.drain() } else { Ok(()) }
    }

    #[inline]
    fn close_array(&mut self, _: Object, _: usize) {
        self.bytes.push(b']');
    }

    #[inline]
    fn open_object(&mut self, _: Option<usize>) -> Object {
        let sorting = (!std::mem::take(&mut self.is_next_sorted)).then(|| self.sorter.open());
        self.held += usize::from(sorting.is_some());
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
            self.held -= 1;
            self.sorter.close::<Bytewise>(sorting, &mut self.bytes)?;
            self.bytes[object.start] = b'{';
        }
        self.bytes.push(b'}');
        Ok(())
    }

    #[inline(always)]
    fn omits(&self, depth: usize, key: &str) -> bool {
        key == SEAL_KEY && depth == 1
    }

    fn promise_sorted(&mut self) {
        self.is_next_sorted = true;
    }
}
