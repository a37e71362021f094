//! `omtsf draw` writes the graph of a file as a picture.

use clap::{Args, ValueEnum};
use omtsf::graph::ImpliedEdges;

use super::graph_flags::{EdgeFilter, Route};
use crate::input::Input;
use crate::outcome::{Exit, Outcome, warn};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Write the graph as a picture for Graphviz or Mermaid
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf draw cocoa.omts | dot -Tsvg -o cocoa.svg
  omtsf draw cocoa.omts --as mermaid --edge-type supplies
  omtsf draw cocoa.omts --from grinder --direction both --depth 1")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// The language to write
    #[arg(long = "as", value_enum, default_value_t = Language::Dot)]
    language: Language,
    /// Draw only what can be reached from this node
    #[arg(long = "from", value_name = "NODE")]
    node: Option<String>,
    #[command(flatten)]
    route: Route,
    #[command(flatten)]
    edges: EdgeFilter,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Dot,
    Mermaid,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let file = self.file.load_slim(&settings.read_options(), self.node.as_deref().as_slice())?;
        let implied = ImpliedEdges::of(&file);
        let graph = self.edges.view(&implied);
        let reach = self.node.as_ref().map(|start| self.route.follow(&graph, start, &self.edges)).transpose();
        let reach = reach.map_err(|error| error.in_file(self.file.name()))?;
        let drawing = reach.map_or_else(|| graph.draw(), |reach| graph.draw_reach(&reach));
        if let Language::Mermaid = self.language
            && let Err(excess) = drawing.check_mermaid_limits()
        {
            warn(format_args!("{excess}; draw a part with --from and --depth, or all of it as DOT (--as dot)"));
        }
        self.destination.write(Content::Text, |out| {
            match self.language {
                Language::Dot => writeln!(out, "{}", drawing.dot())?,
                Language::Mermaid => writeln!(out, "{}", drawing.mermaid())?,
            }
            Ok(Exit::Success)
        })
    }
}
