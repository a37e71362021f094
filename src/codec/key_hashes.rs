//! Notices, while a document is read, that one of its objects may have a key twice.
//!
//! Not every serde type notices that itself. Hashes are compared instead of keys, so a match is only a suspicion,
//! and the exact check runs afterwards. A sound document almost never needs that second pass.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::fast::FixedState;

/// The hashes of the keys of all open objects, innermost last.
#[derive(Default)]
pub(super) struct KeyHashes {
    hashes: Vec<u64>,
    pub(super) may_repeat: bool,
}

/// Where the hashes of one open object are.
#[derive(Default)]
pub(super) struct ObjectKeys(Range<usize>);

impl KeyHashes {
    /// Each key is compared with all before it, so a larger object is left to the exact check.
    const MOST_COMPARED: usize = 64;

    #[inline]
    pub(super) fn note(&mut self, ObjectKeys(object): &mut ObjectKeys, key: &[u8]) {
        if object.start == object.end {
            *object = self.hashes.len()..self.hashes.len();
        } else if object.len() == Self::MOST_COMPARED {
            self.may_repeat = true;
            return;
        }
        let mut hasher = FixedState::default().build_hasher();
        hasher.write(key);
        let hash = hasher.finish();
        // An inner object need not have been read to its end, as that of an enum is not.
        self.hashes.truncate(object.end);
        self.may_repeat |= self.hashes[object.start..].contains(&hash);
        self.hashes.push(hash);
        object.end += 1;
    }

    #[inline]
    pub(super) fn close(&mut self, ObjectKeys(object): &ObjectKeys) {
        if object.start < object.end {
            self.hashes.truncate(object.start);
        }
    }
}
