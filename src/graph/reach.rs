//! The result of a walk, and its reports as a table and as JSON.

use std::fmt;

use serde::{Serialize, Serializer};

use super::facts::{EdgeFacts, GraphFile, NodeFacts};
use super::validity::Validity;
use crate::model::{EdgePhrase, OmtsFile};
use crate::value::Date;
use crate::value::display::{Count, Name, Printable, Remarks, Table};

/// What a [walk](super::Graph::walk) reached. It displays as a table, and serializes as a report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reach<'a, F: GraphFile = OmtsFile> {
    pub(super) start: &'a F::Node,
    pub(super) steps: Vec<Step<'a, F>>,
    pub(super) dangling: Vec<&'a F::Edge>,
}

/// One node that a walk or a path reached, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<'a, F: GraphFile = OmtsFile> {
    /// The node.
    pub node: &'a F::Node,
    /// The number of edges on the path to it, from 1. In a walk, that path is a shortest one.
    pub depth: usize,
    /// The last edge of that path.
    pub edge: &'a F::Edge,
    /// The node at the other end of that edge.
    pub from: &'a F::Node,
    /// Whether that edge holds, has ended or is yet to start.
    pub validity: Validity,
    /// The key of the field that stands for that edge, if it is an [implied](super::ImpliedEdges) one.
    pub implied_by: Option<&'static str>,
}

impl<F: GraphFile> Copy for Step<'_, F> {}

/// The keys that a JSON report adds to an edge, where they apply.
#[derive(Serialize)]
pub(super) struct EdgeMarks {
    #[serde(skip_serializing_if = "Option::is_none")]
    ended: Option<Date>,
    #[serde(skip_serializing_if = "Option::is_none")]
    starts: Option<Date>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implied_by: Option<&'static str>,
}

impl<F: GraphFile> Step<'_, F> {
    pub(super) fn marks(&self) -> EdgeMarks {
        EdgeMarks {
            ended: if let Validity::Ended(last) = self.validity { Some(last) } else { None },
            starts: if let Validity::Starts(first) = self.validity { Some(first) } else { None },
            implied_by: self.implied_by,
        }
    }

    /// What a report says after the edge.
    pub(super) fn remarks(&self) -> impl fmt::Display + use<F> {
        Remarks([self.implied_by.map(|key| format!("implied by {key}")), self.validity.remark()])
    }
}

impl<'a, F: GraphFile> Reach<'a, F> {
    /// The node that the walk began at.
    pub fn start(&self) -> &'a F::Node {
        self.start
    }

    /// One step for each node reached, nearest first.
    pub fn steps(&self) -> &[Step<'a, F>] {
        &self.steps
    }

    /// The nodes reached, nearest first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &'a F::Node> {
        self.steps.iter().map(|step| step.node)
    }

    /// The edges that the walk could not follow, because their far end is not a node of the file.
    pub fn dangling_edges(&self) -> &[&'a F::Edge] {
        &self.dangling
    }

    /// A shortest path from the start to the node `id`, if the walk reached it. It scans the steps once.
    pub fn path_to(&self, id: &str) -> Option<Vec<Step<'a, F>>> {
        let (mut wanted, mut path) = (id, Vec::new());
        // A step always stands after the one that it came from.
        for step in self.steps.iter().rev() {
            if *step.node.id() == wanted {
                wanted = step.from.id();
                path.push(*step);
            }
        }
        path.reverse();
        (*self.start.id() == wanted).then_some(path)
    }
}

impl<F: GraphFile> fmt::Display for Reach<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["depth", "id", "type", "reached by", "name"]).right_aligned(0..1);
        for step in &self.steps {
            let Step { node, depth, edge, .. } = *step;
            let phrase = EdgePhrase { source: edge.source(), edge_type: edge.type_name(), target: edge.target() };
            let reached_by = format_args!("{phrase}{}", step.remarks());
            let name = Printable(node.name().unwrap_or_default());
            table.push([&depth, &Name(node.id()), &Name(node.type_name()), &reached_by, &name]);
        }
        if !self.steps.is_empty() {
            writeln!(f, "{table}")?;
        }
        write!(f, "{} reached from {}", Count(self.steps.len() as u64, "node"), Name(self.start.id()))?;
        if self.start.is_removed() {
            f.write_str(", which the file removes")?;
        }
        if let Some(edge) = self.dangling.first() {
            let count = Count(self.dangling.len() as u64, "edge");
            write!(f, "\n{count} led to no node of the file, beginning with {}", Name(edge.id()))?;
        }
        Ok(())
    }
}

impl<F: GraphFile> Serialize for Reach<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(bound = "")]
        struct Report<'r, F: GraphFile> {
            start: &'r str,
            nodes: &'r [Step<'r, F>],
            dangling_edges: Vec<&'r str>,
        }
        let dangling_edges = self.dangling.iter().map(|edge| edge.id().as_str()).collect();
        Report { start: self.start.id(), nodes: &self.steps, dangling_edges }.serialize(serializer)
    }
}

impl<F: GraphFile> Serialize for Step<'_, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Row<'r> {
            id: &'r str,
            r#type: &'r str,
            name: Option<&'r str>,
            depth: usize,
            from: &'r str,
            edge: &'r str,
            edge_type: &'r str,
            #[serde(flatten)]
            marks: EdgeMarks,
        }
        let Self { node, depth, edge, from, .. } = *self;
        let row = Row {
            id: node.id(),
            r#type: node.type_name(),
            name: node.name(),
            depth,
            from: from.id(),
            edge: edge.id(),
            edge_type: edge.type_name(),
            marks: self.marks(),
        };
        row.serialize(serializer)
    }
}
