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
    /// A Bloom filter: each key sets one bit in each word, by its hash.
    filter: [u64; 2],
    /// Whether a key found both of its bits set. Only then are the keys compared.
    may_repeat: bool,
}

impl UniqueKeys {
    #[inline]
    pub(crate) fn open(&self) -> MapKeys {
        MapKeys { first: self.0.len(), filter: [0; 2], may_repeat: false }
    }

    /// Notes a key. `hash` must be the same for equal keys, and only its last 12 bits count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn add(&mut self, map: &mut MapKeys, written_at: Range<usize>, hash: usize) {
        let ([low, high], [low_bit, high_bit]) = (map.filter, [1 << (hash % 64), 1 << (hash / 64 % 64)]);
        map.may_repeat |= (low & low_bit != 0) & (high & high_bit != 0);
        map.filter = [low | low_bit, high | high_bit];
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
        if map.may_repeat
            && let Some(index) = first_repeat(&self.0[map.first..], output)
        {
            return Err(repeated(text_of(&output[self.0[map.first + index].clone()]), index));
        }
        self.0.truncate(map.first);
        Ok(())
    }
}

/// A hash for [`UniqueKeys::add`], which costs nothing for a constant key.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn quick_hash(key: &[u8]) -> usize {
    let [first, .., last] = *key else { return key.first().map_or(0, |&only| only.into()) };
    let sample = u32::from_le_bytes([key.len() as u8, first, key[key.len() / 2], last]);
    (sample.wrapping_mul(0x9e37_79b1) >> 20) as usize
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
