//! Finds the groups of nodes that lie on cycles together, in linear time and without recursion.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::ids::{IdNumber, to_u32};

/// An edge, by its index in the file and the numbers of its ends.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub(super) edge: u32,
    pub(super) source: IdNumber,
    pub(super) target: IdNumber,
}

impl AsRef<Self> for Arrow {
    fn as_ref(&self) -> &Self {
        self
    }
}

const UNSEEN: u32 = u32::MAX;

/// The arrows within each strongly connected component that has any, in the order that they were given.
pub(super) fn cyclic_groups<A: AsRef<Arrow> + Copy>(arrows: &[A]) -> Vec<Vec<A>> {
    // The nodes are numbered anew, so that a few arrows of a large graph cost little.
    let mut nodes = IndexSet::<IdNumber, RandomState>::default();
    let mut number = |id| to_u32(nodes.insert_full(id).0);
    let pairs: Vec<_> = arrows.iter().map(|it| (number(it.as_ref().source), number(it.as_ref().target))).collect();
    let component = components(&pairs, nodes.len());
    let ends = pairs.iter().map(|&(source, target)| (component[source as usize], component[target as usize]));
    let mut inner: Vec<_> = ends.zip(arrows).filter(|((source, target), _)| source == target).collect();
    inner.sort_by_key(|&(ends, _)| ends);
    inner.chunk_by(|left, right| left.0 == right.0).map(|group| group.iter().map(|it| *it.1).collect()).collect()
}

/// For each of `count` nodes, the one that stands for its strongly connected component. `pairs` are the edges.
pub(super) fn components(pairs: &[(IdNumber, IdNumber)], count: usize) -> Vec<IdNumber> {
    // Kosaraju: search forwards, then backwards from the node that was left last.
    let mut forwards = Search::new(count, pairs.iter().copied());
    let mut left = Vec::new();
    (0..to_u32(count)).for_each(|root| forwards.explore(root, |number| left.push(number)));
    drop(forwards);
    let mut backwards = Search::new(count, pairs.iter().map(|&(source, target)| (target, source)));
    left.iter().rev().for_each(|&root| backwards.explore(root, |_| {}));
    backwards.root_of
}

/// A depth-first search that uses up its steps, which are a linked list for each node.
struct Search {
    first_step: Vec<u32>,
    /// Where a step leads, and the next step from the same node.
    steps: Vec<(IdNumber, u32)>,
    root_of: Vec<IdNumber>,
    trail: Vec<IdNumber>,
}

impl Search {
    fn new(id_count: usize, pairs: impl Iterator<Item = (IdNumber, IdNumber)>) -> Self {
        let mut first_step = vec![UNSEEN; id_count];
        let link = |(step, (from, to)): (usize, (IdNumber, IdNumber))| {
            (to, std::mem::replace(&mut first_step[from as usize], to_u32(step)))
        };
        let steps = pairs.enumerate().map(link).collect();
        Self { first_step, steps, root_of: vec![UNSEEN; id_count], trail: Vec::new() }
    }

    /// Marks all that `root` reaches and no earlier root did, and calls `leave` on each when it is done with it.
    fn explore(&mut self, root: IdNumber, mut leave: impl FnMut(IdNumber)) {
        self.enter(root, root);
        while let Some(&number) = self.trail.last() {
            let step = &mut self.first_step[number as usize];
            if let Some(&(to, next)) = self.steps.get(*step as usize) {
                *step = next;
                self.enter(to, root);
            } else {
                leave(number);
                self.trail.pop();
            }
        }
    }

    fn enter(&mut self, number: IdNumber, root: IdNumber) {
        if self.root_of[number as usize] == UNSEEN {
            self.root_of[number as usize] = root;
            self.trail.push(number);
        }
    }
}
