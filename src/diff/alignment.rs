//! Pairs the items of an old list with those of a new one, and tells which were removed, added or moved.
//!
//! It serves the nodes, the edges and every array inside them. The caller says by which keys items are paired.

use std::hash::Hash;
use std::iter;

use foldhash::{HashMap, HashMapExt};

/// A matching between two lists, built up in rounds from the surest key to the loosest.
///
/// Equal items at the two ends are matched from the start, and never show up again.
pub(super) struct Alignment<'a, T> {
    /// The number of equal items before `old` and `new`.
    offset: usize,
    old: &'a [T],
    new: &'a [T],
    old_is_matched: Vec<bool>,
    old_of_new: Vec<Option<usize>>,
    had_a_choice: bool,
}

/// The positions of one item in the two lists.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) old: usize,
    pub(super) new: usize,
}

impl<'a, T: PartialEq> Alignment<'a, T> {
    pub(super) fn new(old: &'a [T], new: &'a [T]) -> Self {
        let offset = iter::zip(old, new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[offset..], &new[offset..]);
        let tail = iter::zip(old.iter().rev(), new.iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[..old.len() - tail], &new[..new.len() - tail]);
        let (old_is_matched, old_of_new) = (vec![false; old.len()], vec![None; new.len()]);
        Self { offset, old, new, old_is_matched, old_of_new, had_a_choice: false }
    }

    /// The parts of the two lists that lie between their equal ends.
    pub(super) fn middles(&self) -> [&'a [T]; 2] {
        [self.old, self.new]
    }

    /// Matches items that are still single and have the same key, first with first.
    pub(super) fn match_by<K: Hash + Eq>(&mut self, key: impl Fn(usize, &'a T) -> Option<K>) {
        // The old items of one key form a chain, so that a million with the same key are no slower.
        let mut first = HashMap::with_capacity(self.removed().count());
        let mut next = vec![None; self.old.len()];
        for (at, item) in self.old.iter().enumerate().rev().filter(|&(at, _)| !self.old_is_matched[at]) {
            next[at] = key(at, item).and_then(|key| first.insert(key, Some(at))).flatten();
            self.had_a_choice |= next[at].is_some();
        }
        if first.is_empty() {
            return;
        }
        for (at, (item, partner)) in iter::zip(self.new, &mut self.old_of_new).enumerate() {
            if partner.is_none()
                && let Some(waiting) = key(at, item).and_then(|key| first.get_mut(&key))
            {
                match *waiting {
                    Some(old) => (*partner, *waiting, self.old_is_matched[old]) = (Some(old), next[old], true),
                    None => self.had_a_choice = true,
                }
            }
        }
    }

    /// Whether a key was repeated in such a way that other items might have been matched instead.
    pub(super) fn had_a_choice(&self) -> bool {
        self.had_a_choice
    }

    /// The positions in the old list of the items that have no match.
    pub(super) fn removed(&self) -> impl Iterator<Item = usize> {
        (self.offset..).zip(&self.old_is_matched).filter(|&(_, &is_matched)| !is_matched).map(|(at, _)| at)
    }

    /// The positions in the new list of the items that have no match.
    pub(super) fn added(&self) -> impl Iterator<Item = usize> {
        (self.offset..).zip(&self.old_of_new).filter(|(_, partner)| partner.is_none()).map(|(at, _)| at)
    }

    /// The matches, in the order of the new list.
    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        (self.offset..).zip(&self.old_of_new).filter_map(|(new, &old)| Some(Pair { old: old? + self.offset, new }))
    }

    /// The fewest matches that, taken out, leave the others in the same order in both lists.
    /// An item that has the same position in both is never among them.
    pub(super) fn moved(&self) -> Vec<Pair> {
        if self.pairs().is_sorted_by_key(|pair| pair.old) {
            return Vec::new();
        }
        let pairs: Vec<_> = self.pairs().collect();
        // Only a pair that is on the same side of each such item in both lists can stay. So they all do.
        let fixed: Vec<_> = pairs.iter().filter(|pair| pair.old == pair.new).map(|pair| pair.old).collect();
        let fixed_before = |position| fixed.partition_point(|&at| at < position);
        // Patience sorting: `ends[n]` is the pair that best ends a rising run of n + 1.
        let mut ends = Vec::<usize>::new();
        let mut before = vec![None; pairs.len()];
        for (at, pair) in pairs.iter().enumerate().filter(|(_, pair)| fixed_before(pair.old) == fixed_before(pair.new))
        {
            let length = ends.partition_point(|&end| pairs[end].old < pair.old);
            before[at] = ends[..length].last().copied();
            match ends.get_mut(length) {
                Some(end) => *end = at,
                None => ends.push(at),
            }
        }
        let mut stays = vec![false; pairs.len()];
        iter::successors(ends.last().copied(), |&at| before[at]).for_each(|at| stays[at] = true);
        iter::zip(pairs, stays).filter(|(_, stays)| !stays).map(|(pair, _)| pair).collect()
    }
}
