//! Puts the entries of an object in key order after they are written, and finds keys that come twice.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::error::{Error, Result};

/// How a target writes and orders its keys.
pub(crate) trait KeyForm {
    /// The key of the entry that `written` starts with.
    fn key_of(written: &[u8]) -> Cow<'_, [u8]>;
    fn compare(left: &[u8], right: &[u8]) -> Ordering;
}

/// The entries of all open objects, innermost last.
#[derive(Default)]
pub(crate) struct Sorter {
    entries: Vec<Entry>,
    scratch: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// Sorts as the key does, but may tie where keys differ.
    rank: u64,
    start: usize,
    /// Known only once the object closes.
    end: usize,
}

/// One open object.
pub(crate) struct Sorting {
    first: usize,
    least_next_rank: u64,
    is_in_order: bool,
}

impl Sorter {
    #[inline]
    pub(crate) fn open(&self) -> Sorting {
        Sorting { first: self.entries.len(), least_next_rank: 0, is_in_order: true }
    }

    /// Notes an entry that is about to be written at `start`.
    #[inline]
    pub(crate) fn note(&mut self, object: &mut Sorting, rank: u64, start: usize) {
        object.is_in_order &= rank >= object.least_next_rank;
        object.least_next_rank = rank + 1;
        self.entries.push(Entry { rank, start, end: 0 });
    }

    /// Sorts the object whose entries run to the end of `bytes`.
    #[inline]
    pub(crate) fn close<K: KeyForm>(&mut self, object: Sorting, bytes: &mut Vec<u8>) -> Result<()> {
        let sorted = if object.is_in_order { Ok(()) } else { self.sort::<K>(object.first, bytes) };
        self.entries.truncate(object.first);
        sorted
    }

    #[inline(never)]
    fn sort<K: KeyForm>(&mut self, first: usize, bytes: &mut Vec<u8>) -> Result<()> {
        let entries = &mut self.entries[first..];
        let mut start = bytes.len();
        for entry in entries.iter_mut().rev() {
            (entry.end, start) = (start, entry.start);
        }
        let key = |entry: &Entry| K::key_of(&bytes[entry.start..entry.end]);
        let order = |a: &Entry, b: &Entry| a.rank.cmp(&b.rank).then_with(|| K::compare(&key(a), &key(b)));
        entries.sort_unstable_by_key(|entry| entry.rank);
        if entries.windows(2).any(|pair| pair[0].rank == pair[1].rank) {
            entries.sort_unstable_by(|a, b| order(a, b).then(a.start.cmp(&b.start)));
            let repeats = entries.windows(2).filter(|pair| order(&pair[0], &pair[1]).is_eq());
            if let Some(repeat) = repeats.map(|pair| &pair[1]).min_by_key(|entry| entry.start) {
                return Err(Error::duplicate_key(&String::from_utf8_lossy(&key(repeat))));
            }
        }
        // A short entry is moved as a block of a fixed size, which needs no call. The next one covers the excess.
        const BLOCK: usize = 64;
        let mut at = start;
        bytes.extend_from_slice(&[0; BLOCK]);
        self.scratch.clear();
        self.scratch.extend_from_slice(&bytes[start..]);
        for entry in entries {
            let (from, to, length) = (&self.scratch[entry.start - start..], &mut bytes[at..], entry.end - entry.start);
            match (from.first_chunk::<BLOCK>(), to.first_chunk_mut()) {
                (Some(from), Some(to)) if length <= BLOCK => *to = *from,
                _ => to[..length].copy_from_slice(&from[..length]),
            }
            at += length;
        }
        bytes.truncate(at);
        Ok(())
    }
}
