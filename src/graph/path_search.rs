//! Finds the shortest paths between two nodes that visit no node twice, by Yen's algorithm in Lawler's form.
//!
//! Each path after the first follows an earlier one up to some node, leaves it there, and goes on by the shortest way
//! that is still free. So a path costs one search for each of its nodes, however many paths the graph has.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet, VecDeque};

use super::adjacency::Adjacency;

/// A directed graph whose nodes are numbered from 0. Its arcs are known by their positions in `arcs`.
pub(super) struct Network {
    /// The node that each arc leaves and the one that it reaches, sorted by the first.
    arcs: Vec<[usize; 2]>,
    target: usize,
    /// The fewest arcs from each node to the target, if it leads there at all.
    distances: Vec<Option<usize>>,
}

/// A path that is known, but not yet known to be the next shortest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length: usize,
    arcs: Vec<usize>,
    /// How many arcs it shares with the path that it left.
    shared: usize,
    /// The arcs by which earlier paths go on from there.
    taken: Vec<usize>,
}

impl Network {
    pub(super) fn new(node_count: usize, arcs: Vec<[usize; 2]>, target: usize) -> Self {
        let entering = Adjacency::new(node_count, arcs.iter().map(|&[_, to]| Some(to)));
        let mut distances = vec![None; node_count];
        let mut queue = VecDeque::from([(target, 0)]);
        distances[target] = Some(0);
        while let Some((here, distance)) = queue.pop_front() {
            for [from, _] in entering.at(here).iter().map(|&arc| arcs[arc]) {
                if distances[from].is_none() {
                    distances[from] = Some(distance + 1);
                    queue.push_back((from, distance + 1));
                }
            }
        }
        Self { arcs, target, distances }
    }

    /// The `count` shortest paths from `start` that have at most `longest` arcs, shortest first.
    pub(super) fn shortest_paths(&self, start: usize, longest: usize, count: usize) -> Vec<Vec<usize>> {
        let candidate =
            |arcs: Vec<usize>, shared, taken| Reverse(Candidate { length: arcs.len(), arcs, shared, taken });
        let first = self.shortest_way(start, longest, &HashSet::new(), &[]);
        let mut candidates: BinaryHeap<_> = first.map(|arcs| candidate(arcs, 0, Vec::new())).into_iter().collect();
        let mut paths = Vec::new();
        while paths.len() < count
            && let Some(Reverse(Candidate { arcs, shared, mut taken, .. })) = candidates.pop()
        {
            let mut visited = HashSet::new();
            for (at, &arc) in arcs.iter().enumerate().take_while(|_| paths.len() + 1 < count) {
                let [here, _] = self.arcs[arc];
                visited.insert(here);
                if at >= shared {
                    let mut taken = std::mem::take(&mut taken);
                    taken.insert(taken.partition_point(|&other| other < arc), arc);
                    let rest = self.shortest_way(here, longest - at, &visited, &taken);
                    candidates.extend(rest.map(|rest| candidate([&arcs[..at], &rest].concat(), at, taken)));
                }
            }
            paths.push(arcs);
        }
        paths
    }

    /// An A* search for the target that enters no `visited` node and uses none of the sorted arcs `taken`.
    fn shortest_way(
        &self,
        start: usize,
        longest: usize,
        visited: &HashSet<usize>,
        taken: &[usize],
    ) -> Option<Vec<usize>> {
        // For each node, the length of the best way to it so far, and the last arc of that way.
        let mut best = HashMap::from([(start, (0, None))]);
        // The node with the least total length comes first, and of those the one nearest the target.
        let mut open = BinaryHeap::from([Reverse((self.distances[start]?, self.distances[start]?, start))]);
        while let Some(Reverse((total, remaining, here))) = open.pop() {
            let (length, last_arc) = best[&here];
            if here == self.target {
                let mut way: Vec<_> =
                    std::iter::successors(last_arc, |&arc: &usize| best[&self.arcs[arc][0]].1).collect();
                way.reverse();
                return Some(way);
            }
            if length + remaining < total {
                continue;
            }
            let leaving =
                self.arcs.partition_point(|arc| arc[0] < here)..self.arcs.partition_point(|arc| arc[0] <= here);
            for arc in leaving.filter(|arc| taken.binary_search(arc).is_err()) {
                let ([_, there], length) = (self.arcs[arc], length + 1);
                if let Some(remaining) = self.distances[there]
                    && length + remaining <= longest
                    && !visited.contains(&there)
                    && best.get(&there).is_none_or(|&(known, _)| length < known)
                {
                    best.insert(there, (length, Some(arc)));
                    open.push(Reverse((length + remaining, remaining, there)));
                }
            }
        }
        None
    }
}
