//! The flags that the commands on the graph share: which way to walk, which edges count, and which elements to choose.

use clap::{Args, ValueEnum};
use omtsf::Date;
use omtsf::graph::{Direction, Graph, ImpliedEdges, Reach, Selector, SlimFile, Step, Validity, Walk};
use omtsf::model::{EdgeType, NodeType};

use crate::outcome::{say, warn};

/// Which way a walk goes, and how far.
#[derive(Args)]
pub(super) struct Route {
    /// The way to follow edges
    #[arg(long, value_enum, default_value_t = Way::Outgoing, requires = "node")]
    direction: Way,
    /// Stop after N edges [default: no limit]
    #[arg(long, value_name = "N", requires = "node")]
    depth: Option<usize>,
}

impl Route {
    pub(super) fn follow<'a>(
        &self,
        graph: &Graph<'a, SlimFile>,
        start: &str,
        edges: &EdgeFilter,
    ) -> omtsf::Result<Reach<'a, SlimFile>> {
        graph.walk(&graph.find(start)?.id, &edges.restrict(self.direction.walk(self.depth)))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Way {
    /// From source to target
    Outgoing,
    /// From target to source
    Incoming,
    /// Either way
    Both,
    /// To where goods come from
    Upstream,
    /// To where goods go
    Downstream,
}

impl Way {
    pub(super) fn walk(self, max_depth: Option<usize>) -> Walk {
        let direction = match self {
            Self::Outgoing => Direction::Outgoing,
            Self::Incoming => Direction::Incoming,
            Self::Both => Direction::Both,
            Self::Upstream => Direction::Upstream,
            Self::Downstream => Direction::Downstream,
        };
        max_depth.into_iter().fold(Walk::new(direction), Walk::max_depth)
    }
}

/// Which edges count.
#[derive(Args)]
pub(super) struct EdgeFilter {
    /// Use only edges of this type; may be repeated
    #[arg(long = "edge-type", value_name = "TYPE", value_delimiter = ',')]
    edge_types: Vec<EdgeType>,
    /// Use only edges that hold on this day (YYYY-MM-DD)
    #[arg(long, value_name = "DATE")]
    as_of: Option<Date>,
}

impl EdgeFilter {
    pub(super) fn view<'a>(&self, edges: &'a ImpliedEdges<'a, SlimFile>) -> Graph<'a, SlimFile> {
        let graph = Graph::with_implied(edges);
        for edge_type in self.edge_types.iter().filter(|edge_type| !edge_type.is_known()) {
            if graph.edges().all(|edge| edge.edge_type != *edge_type) {
                warn(format_args!("{:?} is not a core edge type, and no edge of the file has it", edge_type.as_str()));
            }
        }
        let graph = self.as_of.into_iter().fold(graph, Graph::as_of);
        match self.edge_types.is_empty() {
            true => graph,
            false => graph.filter_edges(|edge| self.edge_types.contains(&edge.edge_type)),
        }
    }

    pub(super) fn restrict(&self, walk: Walk) -> Walk {
        if self.edge_types.is_empty() { walk } else { walk.edge_types(self.edge_types.clone()) }
    }
}

/// Points to `--as-of` if an answer rests on an edge that does not hold on the day of the snapshot.
pub(super) fn hint_at_as_of<'s, 'a: 's>(steps: impl IntoIterator<Item = &'s Step<'a, SlimFile>>, snapshot_date: Date) {
    if steps.into_iter().any(|step| step.validity != Validity::Holds) {
        say(format_args!("hint: --as-of {snapshot_date} follows only the edges that hold then"));
    }
}

#[derive(Args)]
#[command(next_help_heading = "Selectors (repeats of one are \"or\", different ones are \"and\")")]
pub(super) struct Selectors {
    /// Nodes of this type
    #[arg(long, value_name = "TYPE", value_delimiter = ',')]
    node_type: Vec<NodeType>,
    /// Edges of this type
    #[arg(long, value_name = "TYPE", value_delimiter = ',')]
    edge_type: Vec<EdgeType>,
    /// Nodes and edges with this label
    #[arg(long, value_name = "KEY[=VALUE]")]
    label: Vec<String>,
    /// Nodes with this identifier, or with any of this scheme
    #[arg(long, value_name = "SCHEME[:VALUE]")]
    identifier: Vec<String>,
    /// Nodes with this country code as their jurisdiction
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    jurisdiction: Vec<String>,
    /// Nodes with this in their name, whatever the letter case and accents
    #[arg(long, value_name = "TEXT")]
    name: Vec<String>,
}

impl Selectors {
    pub(super) const FLAGS: &str = "--node-type, --edge-type, --label, --identifier, --jurisdiction or --name";

    /// `None` if no selector was given.
    pub(super) fn get(&self) -> Option<Selector> {
        let selector = self.node_type.iter().cloned().fold(Selector::new(), Selector::node_type);
        let selector = self.edge_type.iter().cloned().fold(selector, Selector::edge_type);
        let selector = self.label.iter().fold(selector, |selector, label| match label.split_once('=') {
            Some((key, value)) => selector.label(key, Some(value)),
            None => selector.label(label, None),
        });
        let selector = self.identifier.iter().map(String::as_str).fold(selector, Selector::identifier);
        let selector = self.jurisdiction.iter().map(String::as_str).fold(selector, Selector::jurisdiction);
        let selector = self.name.iter().map(String::as_str).fold(selector, Selector::name);
        (selector != Selector::new()).then_some(selector)
    }

    /// A misspelt type is the likeliest reason that nothing matched.
    pub(super) fn warn_of_unknown_types(&self) {
        let nodes = self.node_type.iter().filter(|it| !it.is_known()).map(|it| ("node", it.as_str()));
        let edges = self.edge_type.iter().filter(|it| !it.is_known()).map(|it| ("edge", it.as_str()));
        for (kind, word) in nodes.chain(edges).filter(|(_, word)| !word.contains('.')) {
            warn(format_args!("{word:?} is not a core {kind} type"));
        }
    }
}
