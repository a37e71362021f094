//! `omtsf path` lists the ways from one node to another.

use std::num::NonZeroUsize;

use clap::{Args, value_parser};
use omtsf::graph::ImpliedEdges;
use omtsf::{Limit, Limits};

use super::graph_flags::{EdgeFilter, Way, hint_at_as_of};
use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// List the paths from one node to another, shortest first; exit 1 if there is none
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf path cocoa.omts cooperative maker
  omtsf path cocoa.omts liquor plot-14 --direction upstream
  omtsf path cocoa.omts owner carrier --direction both --max-paths 3 -f json")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// The id of the node to start at, or one of its identifiers as scheme:value
    from: String,
    /// The node to end at, named in the same way
    to: String,
    /// List at most N paths
    #[arg(long, value_name = "N", default_value = "10")]
    max_paths: NonZeroUsize,
    /// List only paths of at most N edges
    // Under the id of the limit on nesting, it takes the place of that flag, which has the same name.
    #[arg(id = "Depth", long = "max-depth", visible_alias = "depth", value_name = "N", default_value_t = 20)]
    max_depth: u64,
    /// The limit on arrays and objects inside one another, which other commands call --max-depth
    #[arg(long, value_name = "N", hide_short_help = true, default_value_t = Limits::new().get(Limit::Depth))]
    #[arg(value_parser = value_parser!(u64).range(..=Limits::DEPTH_CEILING))]
    max_nesting: u64,
    /// The way to follow edges
    #[arg(long, value_enum, default_value_t = Way::Outgoing)]
    direction: Way,
    #[command(flatten)]
    edges: EdgeFilter,
    #[command(flatten)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let options = settings.read_options().limits(settings.limits().with(Limit::Depth, self.max_nesting));
        let file = self.file.load_slim(&options, &[&self.from, &self.to]);
        let file = file.map_err(|failure| Failure::new(failure.message().replace("--max-depth", "--max-nesting")))?;
        let implied = ImpliedEdges::of(&file);
        let graph = self.edges.view(&implied);
        let walk = self.edges.restrict(self.direction.walk(self.max_depth.try_into().ok()));
        let search =
            || graph.paths(&graph.find(&self.from)?.id, &graph.find(&self.to)?.id, &walk, self.max_paths.get());
        let paths = search().map_err(|error| error.in_file(self.file.name()))?;
        self.format.print(&paths)?;
        if !self.format.is_json() {
            hint_at_as_of(paths.iter().flatten(), file.header.snapshot_date);
        }
        Ok(Exit::of_answer(!paths.is_empty()))
    }
}
