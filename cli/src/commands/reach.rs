//! `omtsf reach` lists what a walk from one node reaches.

use clap::Args;
use omtsf::graph::ImpliedEdges;

use super::graph_flags::{EdgeFilter, Route, hint_at_as_of};
use crate::input::Input;
use crate::outcome::{Exit, Outcome};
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

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let file = self.file.load_slim(&settings.read_options(), &[&self.node])?;
        let implied = ImpliedEdges::of(&file);
        let reach = self.route.follow(&self.edges.view(&implied), &self.node, &self.edges);
        let reach = reach.map_err(|error| error.in_file(self.file.name()))?;
        self.format.print(&reach)?;
        if !self.format.is_json() {
            hint_at_as_of(reach.steps(), file.header.snapshot_date);
        }
        Ok(Exit::Success)
    }
}
