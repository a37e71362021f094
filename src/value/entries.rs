//! The storage of an [`Object`](super::Object): a list of entries, with an index once it is long.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::Text;
use super::packed::StoredValue;

pub(crate) type Entry = (Text, StoredValue);

/// Entries with distinct keys, in the order of insertion.
#[derive(Clone, Default)]
pub(super) struct Entries {
    /// Most records that have unknown fields have one, which then needs no allocation of its own.
    list: SmallVec<[Entry; 1]>,
    index: Option<Box<Index>>,
}

/// The positions in the list, by the hash of the key there.
#[derive(Clone)]
struct Index {
    positions: HashTable<usize>,
    hasher: RandomState,
}

impl Entries {
    /// Up to this many keys, comparing them all is faster than hashing one.
    const UNINDEXED: usize = 16;

    #[inline]
    pub(super) fn as_slice(&self) -> &[Entry] {
        &self.list
    }

    /// The caller must leave the keys as they are.
    pub(super) fn as_mut_slice(&mut self) -> &mut [Entry] {
        &mut self.list
    }

    pub(super) fn into_vec(self) -> Vec<Entry> {
        self.list.into_vec()
    }

    #[inline]
    pub(super) fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.positions.find(index.hasher.hash_one(key), |&at| self.list[at].0 == key).copied(),
            None => self.list.iter().position(|(known, _)| known == key),
        }
    }

    /// Appends an entry whose key is new.
    #[inline]
    pub(super) fn push(&mut self, key: Text, value: StoredValue) {
        self.list.push((key, value));
        self.complete_index();
    }

    pub(super) fn remove(&mut self, position: usize) -> StoredValue {
        if let Some(index) = &mut self.index {
            index.positions.retain(|at| *at != position);
            index.positions.iter_mut().for_each(|at| *at -= usize::from(*at > position));
        }
        self.list.remove(position).1
    }

    pub(super) fn retain(&mut self, keep: impl FnMut(&mut Entry) -> bool) {
        self.index = None;
        self.list.retain(keep);
        self.complete_index();
    }

    /// Adds the last entries to the index, as many as it lacks.
    fn complete_index(&mut self) {
        if self.index.is_none() && self.list.len() <= Self::UNINDEXED {
            return;
        }
        let empty = || Box::new(Index { positions: HashTable::new(), hasher: RandomState::new() });
        let Index { positions, hasher } = &mut **self.index.get_or_insert_with(empty);
        let hash = |&at: &usize| hasher.hash_one(self.list[at].0.as_str());
        for at in positions.len()..self.list.len() {
            positions.insert_unique(hash(&at), at, hash);
        }
    }
}
