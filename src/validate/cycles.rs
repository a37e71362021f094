//! Finds the groups of nodes that lie on cycles together, in linear time and without recursion.

use super::ids::{Name, small};

/// An edge, by its index in the file and the names of its ends.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub(super) edge: u32,
    pub(super) source: Name,
    pub(super) target: Name,
}

const UNSEEN: u32 = u32::MAX;

/// The arrows within each strongly connected component that has any, in the order that they were given.
pub(super) fn tangles(arrows: &[Arrow], name_count: usize) -> Vec<Vec<Arrow>> {
    if arrows.is_empty() {
        return Vec::new();
    }
    // Kosaraju: search forwards, then backwards from the node that was left last.
    let mut forwards = Search::new(name_count, arrows.iter().map(|arrow| (arrow.source, arrow.target)));
    let mut left = Vec::new();
    arrows.iter().for_each(|arrow| forwards.explore(arrow.source, |name| left.push(name)));
    drop(forwards);
    let mut backwards = Search::new(name_count, arrows.iter().map(|arrow| (arrow.target, arrow.source)));
    left.iter().rev().for_each(|&root| backwards.explore(root, |_| {}));

    let component = |name: Name| backwards.root_of[name as usize];
    let mut inner: Vec<_> = arrows.iter().filter(|arrow| component(arrow.source) == component(arrow.target)).collect();
    inner.sort_by_key(|arrow| component(arrow.source));
    let groups = inner.chunk_by(|left, right| component(left.source) == component(right.source));
    groups.map(|group| group.iter().map(|&&arrow| arrow).collect()).collect()
}

/// A depth-first search that uses up its steps, which are a linked list for each node.
struct Search {
    first_step: Vec<u32>,
    /// Where a step leads, and the next step from the same node.
    steps: Vec<(Name, u32)>,
    root_of: Vec<Name>,
    trail: Vec<Name>,
}

impl Search {
    fn new(name_count: usize, pairs: impl Iterator<Item = (Name, Name)>) -> Self {
        let mut first_step = vec![UNSEEN; name_count];
        let link = |(step, (from, to)): (usize, (Name, Name))| {
            (to, std::mem::replace(&mut first_step[from as usize], small(step)))
        };
        let steps = pairs.enumerate().map(link).collect();
        Self { first_step, steps, root_of: vec![UNSEEN; name_count], trail: Vec::new() }
    }

    /// Marks all that `root` reaches and no earlier root did, and calls `leave` on each when it is done with it.
    fn explore(&mut self, root: Name, mut leave: impl FnMut(Name)) {
        self.enter(root, root);
        while let Some(&name) = self.trail.last() {
            let step = &mut self.first_step[name as usize];
            if let Some(&(to, next)) = self.steps.get(*step as usize) {
                *step = next;
                self.enter(to, root);
            } else {
                leave(name);
                self.trail.pop();
            }
        }
    }

    fn enter(&mut self, name: Name, root: Name) {
        if self.root_of[name as usize] == UNSEEN {
            self.root_of[name as usize] = root;
            self.trail.push(name);
        }
    }
}
