//! Pairs the elements of two versions of one file, one with one.
//!
//! A merge joins all edges that match. Between two versions, that would collapse parallel edges, such as one contract
//! in two years. So an update, a comparison and a repeated merge give each element one partner at most.

use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;

use crate::codec::canonical;
use crate::error::Result;
use crate::file::integrity::ContentHash;
use crate::model::{Edge, EdgeKind, Node};
use crate::value::Text;

/// One of the two versions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Age {
    Old = 0,
    New = 1,
}

/// Pairs that are found in rounds, from the surest key to the loosest. Elements are known by their positions.
pub(crate) struct Pairing {
    /// For the old and for the new elements, the position of each one's partner.
    partners: [Vec<Option<usize>>; 2],
}

impl Pairing {
    pub(crate) fn new(old_count: usize, new_count: usize) -> Self {
        Self { partners: [vec![None; old_count], vec![None; new_count]] }
    }

    pub(crate) fn partner(&self, age: Age, at: usize) -> Option<usize> {
        self.partners[age as usize][at]
    }

    /// The old and the new position of each pair, in the new order.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.partners[1].iter().enumerate().filter_map(|(new, &old)| Some([old?, new]))
    }

    pub(crate) fn pair(&mut self, [old, new]: [usize; 2]) {
        (self.partners[0][old], self.partners[1][new]) = (Some(new), Some(old));
    }

    /// Pairs single elements that have a key in common, first with first.
    pub(crate) fn pair_by<K: Hash + Eq, Keys: IntoIterator<Item = K>>(&mut self, keys: impl Fn(Age, usize) -> Keys) {
        self.pair_if(keys, |_, _, _| true);
    }

    /// As [`pair_by`](Self::pair_by), where the key and the old and the new position must also pass `fits`.
    pub(crate) fn pair_if<K: Hash + Eq, Keys: IntoIterator<Item = K>>(
        &mut self,
        keys: impl Fn(Age, usize) -> Keys,
        fits: impl Fn(&K, usize, usize) -> bool,
    ) {
        /// Trying all elements that have a key would take quadratic time.
        const MOST_TRIED: usize = 64;
        if !self.partners.iter().all(|partners| partners.contains(&None)) {
            return;
        }
        let mut waiting = HashMap::<K, VecDeque<usize>>::default();
        for old in (0..self.partners[0].len()).filter(|&old| self.partners[0][old].is_none()) {
            keys(Age::Old, old).into_iter().for_each(|key| waiting.entry(key).or_default().push_back(old));
        }
        for new in 0..self.partners[1].len() {
            if self.partners[1][new].is_some() {
                continue;
            }
            let is_single = |old: usize| self.partners[0][old].is_none();
            let old = keys(Age::New, new).into_iter().find_map(|key| {
                let queue = waiting.get_mut(&key)?;
                while queue.pop_front_if(|old| !is_single(*old)).is_some() {}
                let place = queue.iter().take(MOST_TRIED).position(|&old| is_single(old) && fits(&key, old, new))?;
                queue.remove(place)
            });
            old.into_iter().for_each(|old| self.pair([old, new]));
        }
    }
}

/// Pairs the old and the new edges of one type between two nodes. Where several match, the most alike are paired.
pub(crate) fn pair_edges(edges: [&[&Edge]; 2]) -> Pairing {
    let mut pairing = Pairing::new(edges[0].len(), edges[1].len());
    if let [[old], [new]] = edges
        && old.match_keys().first().is_some_and(|key| new.match_keys().contains(key))
    {
        pairing.pair([0, 0]);
        return pairing;
    }
    let edge = |age: Age, at: usize| edges[age as usize][at];
    let keys = |age, at| edge(age, at).match_keys().into_iter();
    let id = |age, at| &edge(age, at).id;
    pairing.pair_by(|age, at| edge_content(edge(age, at)).map(|content| (content, id(age, at))));
    pairing.pair_by(|age, at| edge_content(edge(age, at)));
    pairing.pair_by(|age, at| keys(age, at).map(move |key| (key, edge(age, at).kind.valid_from(), id(age, at))));
    pairing.pair_by(|age, at| keys(age, at).map(move |key| (key, edge(age, at).kind.valid_from())));
    pairing.pair_by(|age, at| keys(age, at).map(move |key| (key, id(age, at))));
    pairing.pair_by(keys);
    // These have no keys.
    pairing.pair_by(|age, at| matches!(edge(age, at).kind, EdgeKind::SameAs(_)).then(|| id(age, at)));
    pairing
}

/// All that an edge says, but for ids.
fn edge_content(edge: &Edge) -> Option<Vec<u8>> {
    let mut edge = edge.clone();
    (edge.id, edge.source, edge.target) = Default::default();
    edge.visit_named_ids(&mut |id| *id = Text::default());
    canonical::to_vec(&edge).ok()
}

/// Stands for all that a node says, but for ids.
pub(crate) fn node_digest(node: &Node) -> Result<[u8; 32]> {
    let mut node = node.clone();
    node.id = Text::default();
    node.visit_named_ids(&mut |id| *id = Text::default());
    Ok(*ContentHash::of_written(|hasher| canonical::to_writer(hasher, &[node]))?.as_bytes())
}

pub(crate) fn has_external_identifier(node: &Node) -> bool {
    node.identifiers.items().iter().any(|identifier| identifier.external_key().is_some())
}
