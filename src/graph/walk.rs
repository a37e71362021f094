//! Follows edges from a node, breadth first, to find all that can be reached from it.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::edge_role::{EdgeRole, End};
use super::facts::{EdgeFacts, GraphFile};
use super::reach::{Reach, Step};
use super::validity::Validity;
use super::view::{Graph, Link};
use crate::error::Result;
use crate::model::EdgeType;

/// The way that a [`Walk`] goes. A `same_as` edge has no direction, so every walk that takes it goes either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// From source to target, on edges of every type.
    #[default]
    Outgoing,
    /// From target to source, on edges of every type.
    Incoming,
    /// Either way, on edges of every type.
    Both,
    /// To where goods come from: suppliers, the parts of a good, the facility that makes it.
    ///
    /// Unless the walk names its edge types, it takes [`EdgeType::SUPPLY`], `produces` and `composed_of`.
    /// It goes from target to source, but from source to target on `composed_of` and `legal_parentage`.
    /// So owners and parents are upstream too, where their types are named.
    Upstream,
    /// To where goods go: the reverse of [`Upstream`](Self::Upstream).
    Downstream,
}

/// Which edges a walk follows, and how far.
///
/// ```
/// use omtsf::graph::{Direction, Walk};
/// use omtsf::model::EdgeType;
///
/// let two_tiers = Walk::new(Direction::Upstream).max_depth(2);
/// let owners = Walk::new(Direction::Incoming).edge_types([EdgeType::Ownership, EdgeType::BeneficialOwnership]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Walk {
    direction: Direction,
    pub(super) max_depth: Option<usize>,
    edge_types: Option<BTreeSet<EdgeType>>,
}

impl Walk {
    /// A walk that goes as far as it can.
    pub fn new(direction: Direction) -> Self {
        Self { direction, ..Self::default() }
    }

    /// Stops after this many edges. 1 gives the neighbours.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth: Some(max_depth), ..self }
    }

    /// Follows only edges of these types.
    #[must_use]
    pub fn edge_types(self, edge_types: impl IntoIterator<Item = EdgeType>) -> Self {
        Self { edge_types: Some(edge_types.into_iter().collect()), ..self }
    }

    /// Whether the walk crosses `edge` to its end `far`.
    fn crosses(&self, edge: &impl EdgeFacts, far: End) -> bool {
        let role = EdgeRole::of(&edge.edge_type());
        let (is_taken_unnamed, goes_this_way) = match self.direction {
            Direction::Outgoing => (true, far == End::Target),
            Direction::Incoming => (true, far == End::Source),
            Direction::Both => (true, true),
            Direction::Upstream => (role.carries_goods, role.upstream == Some(far)),
            Direction::Downstream => (role.carries_goods, role.upstream != Some(far)),
        };
        (goes_this_way || role.upstream.is_none())
            && self.edge_types.as_ref().map_or(is_taken_unnamed, |named| named.contains(&edge.edge_type()))
    }
}

impl<'a, F: GraphFile> Graph<'a, F> {
    /// The nodes that `walk` reaches from the node `start`, nearest first.
    ///
    /// Each node comes once, by a shortest path, and the start not at all. Of the edges that reach a node equally
    /// soon, one that [holds](Validity) is preferred. Nodes and edges that a delta removes are not followed.
    /// The time taken depends on the edges at the nodes reached, not on the size of the graph.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`](crate::ErrorKind::Refused), if no node has the id `start`.
    pub fn walk(&self, start: &str, walk: &Walk) -> Result<Reach<'a, F>> {
        let start = self.existing_position(start)?;
        let (steps, dangling) = self.breadth_first(&[start], walk);
        Ok(Reach { start: &self.file.nodes()[start], steps, dangling })
    }

    /// A step to each other node that `walk` reaches from any of `starts`, and the edges that led to no node.
    pub(super) fn breadth_first(&self, starts: &[usize], walk: &Walk) -> (Vec<Step<'a, F>>, Vec<&'a F::Edge>) {
        let (mut steps, mut dangling) = (Vec::new(), Vec::new());
        // For each node seen, its position among the steps. A start has none.
        let mut seen: HashMap<_, _> = starts.iter().map(|&start| (start, None)).collect();
        let (mut frontier, mut depth) = (starts.to_vec(), 0);
        while !frontier.is_empty() && walk.max_depth.is_none_or(|max_depth| depth < max_depth) {
            depth += 1;
            for here in std::mem::take(&mut frontier) {
                for (link, far_end) in self.crossings(here, walk) {
                    let Some(there) = far_end else {
                        dangling.push(link.edge);
                        continue;
                    };
                    let step = || self.step(here, link, there, depth);
                    match seen.entry(there) {
                        Entry::Vacant(entry) => {
                            entry.insert(Some(steps.len()));
                            frontier.push(there);
                            steps.push(step());
                        }
                        Entry::Occupied(entry) => {
                            if let Some(known) = entry.get().map(|at| &mut steps[at])
                                && known.depth == depth
                                && known.validity != Validity::Holds
                                && self.validity(link.edge) == Validity::Holds
                            {
                                *known = step();
                            }
                        }
                    }
                }
            }
        }
        (steps, dangling)
    }

    /// The edges that `walk` crosses from the node at `here`, each with the node at its far end, if there is one.
    pub(super) fn crossings(&self, here: usize, walk: &Walk) -> impl Iterator<Item = (Link<'a, F>, Option<usize>)> {
        let out = self.leaving(here).filter(|link| walk.crosses(link.edge, End::Target));
        let back = self.entering(here).filter(|link| walk.crosses(link.edge, End::Source));
        let crossings = out.map(|link| (link, link.target)).chain(back.map(|link| (link, link.source)));
        crossings.filter(|(link, _)| !self.is_removed(link))
    }

    pub(super) fn step(&self, from: usize, link: Link<'a, F>, to: usize, depth: usize) -> Step<'a, F> {
        let (nodes, Link { edge, implied_by, .. }) = (self.file.nodes(), link);
        Step { node: &nodes[to], depth, edge, from: &nodes[from], validity: self.validity(edge), implied_by }
    }
}
