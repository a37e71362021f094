use clap::{Args, ValueEnum};
use omtsf::Date;
use omtsf::graph::{Direction, Graph, ImpliedEdges, Reach, Validity, Walk};
use omtsf::model::EdgeType;

use crate::input::Input;
use crate::outcome::{Exit, Outcome, say, warn};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// List the nodes that can be reached from one node, nearest first
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf reach cocoa.omts cooperative --depth 2
  omtsf reach cocoa.omts maker --direction upstream --as-of 2024-01-01
  omtsf reach cocoa.omts duns:000000101 --direction both -f json")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// The id of the node to start at, or one of its identifiers as scheme:value
    node: String,
    #[command(flatten)]
    route: Route,
    #[command(flatten)]
    edges: EdgeFilter,
    #[command(flatten)]
    format: ReportFormat,
}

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

#[derive(Clone, Copy, ValueEnum)]
enum Way {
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
    pub(super) fn view<'a>(&self, edges: &'a ImpliedEdges<'a>) -> Graph<'a> {
        let graph = Graph::with_implied(edges);
        for edge_type in self.edge_types.iter().filter(|edge_type| !edge_type.is_known()) {
            if graph.edges().all(|edge| edge.kind.type_name() != edge_type.as_str()) {
                warn(format_args!("{:?} is not a core edge type, and no edge of the file has it", edge_type.as_str()));
            }
        }
        let graph = self.as_of.into_iter().fold(graph, Graph::as_of);
        match self.edge_types.is_empty() {
            true => graph,
            false => graph.filter_edges(|edge| self.edge_types.contains(&edge.kind.edge_type())),
        }
    }
}

impl Route {
    pub(super) fn follow<'a>(&self, graph: &Graph<'a>, start: &str, edges: &EdgeFilter) -> omtsf::Result<Reach<'a>> {
        let direction = match self.direction {
            Way::Outgoing => Direction::Outgoing,
            Way::Incoming => Direction::Incoming,
            Way::Both => Direction::Both,
            Way::Upstream => Direction::Upstream,
            Way::Downstream => Direction::Downstream,
        };
        let walk = self.depth.into_iter().fold(Walk::new(direction), Walk::max_depth);
        let walk = if edges.edge_types.is_empty() { walk } else { walk.edge_types(edges.edge_types.clone()) };
        graph.walk(&graph.find(start)?.id, &walk)
    }
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let file = self.file.load(settings)?;
        let implied = ImpliedEdges::of(&file);
        let reach = self.route.follow(&self.edges.view(&implied), &self.node, &self.edges);
        let reach = reach.map_err(|error| error.in_file(self.file.name()))?;
        self.format.print(&reach)?;
        if !self.format.is_json() && reach.steps().iter().any(|step| step.validity != Validity::Holds) {
            say(format_args!("hint: --as-of {} follows only the edges that hold then", file.header.snapshot_date));
        }
        Ok(Exit::Success)
    }
}
