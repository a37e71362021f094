//! Finds the edges that are one, once it is known which nodes are.

use foldhash::HashSet;

use super::groups::{Groups, Matches, Partition};
use super::pairing::pair_edges;
use super::pool::{Operation, Pool};
use super::{Reason, copies};
use crate::model::Edge;
use crate::model::sameness::EdgeKey;

pub(super) fn find(pool: &Pool, nodes: &Partition) -> Matches {
    let edges = &pool.edges.all;
    let ends = pool.ends.iter().map(|ends| ends.map(|end| nodes.group_of(end)));
    let mut order: Vec<_> =
        ends.zip(edges).zip(0..).map(|((ends, edge), at)| (ends, edge.kind.type_name(), at)).collect();
    order.sort_unstable();

    let relatives = match pool.operation {
        Operation::Merge => copies::relatives(&pool.inputs),
        Operation::Update => vec![vec![], vec![0]],
    };
    let mut matcher = Matcher { pool, relatives, groups: Groups::new(edges.len()) };
    for parallel in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|parallel| parallel.len() > 1) {
        matcher.join_parallel(parallel.iter().map(|&(.., at)| at).collect());
    }
    drop(order);
    matcher.groups.matches()
}

struct Matcher<'a> {
    pool: &'a Pool,
    /// For each input, the others that hold another version of its edges.
    relatives: Vec<Vec<usize>>,
    groups: Groups,
}

impl Matcher<'_> {
    /// The edges have one type, source and target, and are in order.
    fn join_parallel(&mut self, mut edges: Vec<usize>) {
        let paired = self.join_versions(&edges);
        match self.pool.operation {
            // Its earlier version speaks for an edge.
            Operation::Merge => edges.retain(|at| !paired.contains(at)),
            Operation::Update => edges.retain(|&at| self.pool.edges.input_at(at) == 1),
        }
        if edges.iter().any(|at| !paired.contains(at)) {
            self.join_matching(&edges);
        }
    }

    /// Joins each edge with its earlier version, and returns those that have one.
    fn join_versions(&mut self, edges: &[usize]) -> HashSet<usize> {
        let all = &self.pool.edges;
        let mut paired = HashSet::default();
        for new in edges.chunk_by(|&a, &b| all.input_at(a) == all.input_at(b)) {
            for &other in &self.relatives[all.input_at(new[0])] {
                let [start, end] =
                    [all.of(other).start, all.of(other).end].map(|it| edges.partition_point(|&at| at < it));
                let old = &edges[start..end];
                let versions = [old, new].map(|edges| edges.iter().map(|&at| &all.all[at]).collect::<Vec<_>>());
                for [old_at, new_at] in pair_edges([&versions[0], &versions[1]]).pairs() {
                    self.groups.join([old[old_at], new[new_at]], Reason::Copy);
                    paired.insert(new[new_at]);
                }
            }
        }
        paired
    }

    fn join_matching(&mut self, edges: &[usize]) {
        let Pool { edges: all, ends, operation, .. } = self.pool;
        let keys_of = |&at: &usize| all.all[at].match_keys().into_iter().map(move |key| (key, at));
        let mut keys: Vec<_> = edges.iter().flat_map(keys_of).collect();
        keys.sort_unstable();
        for same in keys.chunk_by(|a, b| a.0 == b.0) {
            let (key, first) = &same[0];
            // Edges that one input had between the same nodes are meant to be two, unless a third matches both.
            if same.iter().all(|(_, at)| ends[*at] == ends[*first]) {
                continue;
            }
            let mut members: Vec<_> = same.iter().map(|&(_, at)| at).collect();
            if *operation == Operation::Update {
                // The edges of the base file stay apart, so only one of them may take part.
                let mut base_edges = 0;
                members.retain(|&at| {
                    let is_paired = all.input_at(self.groups.first(at)) == 0;
                    base_edges += usize::from(is_paired);
                    !is_paired || base_edges == 1
                });
            }
            self.groups.join(members, reason(key, &all.all[*first]));
        }
    }
}

fn reason(key: &EdgeKey<'_>, edge: &Edge) -> Reason {
    let EdgeKey::Identifier(key) = key else { return Reason::Properties };
    let identifier = edge.identifiers.items().iter().find(|identifier| identifier.key() == *key);
    identifier.map_or(Reason::Properties, |it| Reason::Identifier { identifier: it.canonical_string().into() })
}
