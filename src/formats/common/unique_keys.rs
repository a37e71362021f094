//! Finds a key that is written twice in one map, by comparing the bytes that the keys were written as.

use std::collections::HashSet;
use std::ops::Range;

use crate::error::{Error, ErrorKind, Result};

/// Where the keys of all open maps stand in the output, innermost last.
#[derive(Default)]
pub(crate) struct UniqueKeys(Vec<Range<usize>>);

/// The keys of one open map.
pub(crate) struct MapKeys {
    first: usize,
    /// Each key sets the bit of its hash. If there are as many bits as keys, none is repeated.
    hashes: u64,
}

impl UniqueKeys {
    #[inline]
    pub(crate) fn open(&self) -> MapKeys {
        MapKeys { first: self.0.len(), hashes: 0 }
    }

    /// Notes a key. `hash` must be the same for equal keys, and only its last six bits count.
    #[inline]
    pub(crate) fn add(&mut self, map: &mut MapKeys, written_at: Range<usize>, hash: usize) {
        map.hashes |= 1 << (hash % 64);
        self.0.push(written_at);
    }

    /// `text_of` gives the text of a written key, if it has one.
    #[inline]
    pub(crate) fn close(
        &mut self,
        map: &MapKeys,
        output: &[u8],
        text_of: impl FnOnce(&[u8]) -> Option<String>,
    ) -> Result<()> {
        let keys = &self.0[map.first..];
        let may_repeat = keys.len() > 1 && keys.len() > map.hashes.count_ones() as usize;
        if may_repeat && let Some(index) = first_repeat(keys, output) {
            return Err(repeated(text_of(&output[keys[index].clone()]), index));
        }
        self.0.truncate(map.first);
        Ok(())
    }
}

/// A hash for [`UniqueKeys::add`], which costs nothing for a constant key.
#[inline]
pub(crate) fn quick_hash(key: &[u8]) -> usize {
    let byte = |at: usize| key.get(at).map_or(0, |&byte| usize::from(byte));
    key.len() * 11 + byte(1) * 5 + byte(key.len().wrapping_sub(1))
}

fn first_repeat(keys: &[Range<usize>], output: &[u8]) -> Option<usize> {
    let bytes = |key: &Range<usize>| &output[key.clone()];
    if keys.len() > 32 {
        let mut seen = HashSet::with_capacity(keys.len());
        return keys.iter().position(|key| !seen.insert(bytes(key)));
    }
    // Only a key with the hash of an earlier one needs to be compared.
    let mut hashes = 0_u64;
    keys.iter().map(bytes).enumerate().position(|(index, key)| {
        let bit = 1 << (quick_hash(key) % 64);
        let is_suspect = hashes & bit != 0;
        hashes |= bit;
        is_suspect && keys[..index].iter().any(|earlier| bytes(earlier) == key)
    })
}

#[cold]
fn repeated(key: Option<String>, index: usize) -> Error {
    match key {
        Some(key) => Error::duplicate_key(&key),
        None => Error::new(ErrorKind::DuplicateKey, format_args!("duplicate key in the entry at index {index}")),
    }
}
