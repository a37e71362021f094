//! Lists the ways from one node to another, and reports them as text and as JSON.

use std::fmt;

use serde::{Serialize, Serializer};

use super::edge_role::EdgeRole;
use super::facts::{EdgeFacts, GraphFile, NodeFacts};
use super::path_search::Network;
use super::reach::{EdgeMarks, Step};
use super::validity::Validity;
use super::view::{Graph, Link};
use super::walk::Walk;
use crate::error::Result;
use crate::model::OmtsFile;
use crate::value::display::{Count, Name};

/// The [paths](Graph::paths) between two nodes. It displays as one line for each, and serializes as a report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Paths<'a, F: GraphFile = OmtsFile> {
    from: &'a F::Node,
    to: &'a F::Node,
    max_depth: Option<usize>,
    paths: Vec<Vec<Step<'a, F>>>,
    has_more: bool,
}

impl<'a, F: GraphFile> Graph<'a, F> {
    /// Up to `max_paths` paths from the node `from` to the node `to`, shortest first. They follow the edges that
    /// `walk` does, are no longer than its depth, and visit no node twice.
    ///
    /// Edges that have the same type, source and target count as one, and one that [holds](Validity) is shown. From a
    /// node to itself there is one path, without steps. A path costs at most one search of the graph for each step.
    ///
    /// ```
    /// use omtsf::graph::{Graph, Walk};
    ///
    /// let file = omtsf::from_path("examples/cocoa.omts")?;
    /// let paths = Graph::new(&file).paths("cooperative", "beans", &Walk::default(), 10)?;
    /// assert_eq!(paths.iter().map(|steps| steps.len()).collect::<Vec<_>>(), [2, 5]);
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Refused`](crate::ErrorKind::Refused), if no node has the id `from` or `to`.
    pub fn paths(&self, from: &str, to: &str, walk: &Walk, max_paths: usize) -> Result<Paths<'a, F>> {
        let (start, target, nodes) = (self.existing_position(from)?, self.existing_position(to)?, self.file.nodes());
        let crossings = self.crossings_on_the_way(start, target, walk);
        let network = Network::new(nodes.len(), crossings.iter().map(|&(ends, _)| ends).collect(), target);
        // One more than is asked for tells whether the list is complete.
        let wanted = if nodes[start].is_removed() { 0 } else { max_paths.saturating_add(1) };
        let found = network.shortest_paths(start, walk.max_depth.unwrap_or(usize::MAX), wanted);
        let step = |(depth, &arc): (usize, &usize)| {
            let ([here, there], link) = crossings[arc];
            self.step(here, link, there, depth)
        };
        let paths = found.iter().take(max_paths).map(|arcs| (1..).zip(arcs).map(step).collect()).collect();
        let has_more = found.len() > max_paths;
        Ok(Paths { from: &nodes[start], to: &nodes[target], max_depth: walk.max_depth, paths, has_more })
    }

    /// The edges that a path might cross, each with the node that it leaves and the one that it reaches, sorted by those.
    fn crossings_on_the_way(&self, start: usize, target: usize, walk: &Walk) -> Vec<([usize; 2], Link<'a, F>)> {
        let reached = self.breadth_first(&[start], walk).0.into_iter().filter_map(|step| self.position(step.node.id()));
        let mut crossings = Vec::new();
        for here in reached.chain([start]).filter(|&here| here != target) {
            crossings.extend(self.crossings(here, walk).filter_map(|(link, there)| Some(([here, there?], link))));
        }
        let relationship = |&(ends, link): &([usize; 2], Link<'a, F>)| {
            let source = EdgeRole::of(&link.edge.edge_type()).upstream.and(link.source);
            (ends, link.edge.type_name(), source)
        };
        crossings.sort_by(|one, other| {
            let is_inactive = |link: Link<'a, F>| self.validity(link.edge) != Validity::Holds;
            relationship(one).cmp(&relationship(other)).then_with(|| is_inactive(one.1).cmp(&is_inactive(other.1)))
        });
        crossings.dedup_by_key(|crossing| relationship(crossing));
        crossings
    }
}

impl<'a, F: GraphFile> Paths<'a, F> {
    /// The steps of each path, shortest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Step<'a, F>]> {
        self.paths.iter().map(Vec::as_slice)
    }

    /// Whether no path is listed.
    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// Whether there are more paths than were asked for.
    pub fn has_more(&self) -> bool {
        self.has_more
    }
}

impl<F: GraphFile> fmt::Display for Paths<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (from, to) = (Name(self.from.id()), Name(self.to.id()));
        for steps in &self.paths {
            write!(f, "{from}")?;
            for step in steps {
                let (tail, head) = match EdgeRole::of(&step.edge.edge_type()).upstream {
                    None => ("-", "-"),
                    Some(_) if step.edge.target() == step.node.id() => ("-", "->"),
                    Some(_) => ("<-", "-"),
                };
                let edge_type = Name(step.edge.type_name());
                write!(f, " {tail}[{edge_type}{}]{head} {}", step.remarks(), Name(step.node.id()))?;
            }
            writeln!(f)?;
        }
        match (self.paths.len() as u64, self.max_depth) {
            (count, _) if self.has_more => write!(f, "{} from {from} to {to}; there are more", Count(count, "path")),
            (0, Some(most)) => write!(f, "no path from {from} to {to} within {}", Count(most as u64, "edge")),
            (count, _) => write!(f, "{} from {from} to {to}", Count(count, "path")),
        }
    }
}

impl<F: GraphFile> Serialize for Paths<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Report<'r> {
            from: &'r str,
            to: &'r str,
            paths: Vec<PathReport<'r>>,
            more: bool,
        }
        #[derive(Serialize)]
        struct PathReport<'r> {
            length: usize,
            nodes: Vec<&'r str>,
            edges: Vec<EdgeReport<'r>>,
        }
        #[derive(Serialize)]
        struct EdgeReport<'r> {
            id: &'r str,
            r#type: &'r str,
            source: &'r str,
            target: &'r str,
            #[serde(flatten)]
            marks: EdgeMarks,
        }
        fn edge<'r, F: GraphFile>(step: &Step<'r, F>) -> EdgeReport<'r> {
            let (edge, marks) = (step.edge, step.marks());
            EdgeReport { id: edge.id(), r#type: edge.type_name(), source: edge.source(), target: edge.target(), marks }
        }
        let paths = self.paths.iter().map(|steps| PathReport {
            length: steps.len(),
            nodes: [self.from]
                .into_iter()
                .chain(steps.iter().map(|step| step.node))
                .map(|node| node.id().as_str())
                .collect(),
            edges: steps.iter().map(edge).collect(),
        });
        Report { from: self.from.id(), to: self.to.id(), paths: paths.collect(), more: self.has_more }
            .serialize(serializer)
    }
}
