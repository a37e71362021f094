//! `omtsf subgraph` writes a part of a file as a file of its own.

use clap::Args;
use omtsf::Date;
use omtsf::graph::{Graph, ImpliedEdges, Selection, Subgraph};
use omtsf::validate::{Level, Severity, Validator};

use super::graph_flags::{Selectors, Way};
use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome, say, warn};
use crate::output::OmtsOutput;
use crate::settings::Settings;

/// Write some nodes and the edges among them as a file of their own; exit 1 if none is selected
#[derive(Args)]
#[command(after_help = "\
A selected edge brings both its ends. This is no redaction: what stays keeps its secrets.

Examples:
  omtsf subgraph cocoa.omts grinder --expand 1 -o near.omts
  omtsf subgraph cocoa.omts liquor --expand all --direction upstream
  omtsf subgraph cocoa.omts --edge-type supplies --to cbor -o supply.omts")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// The id of a node to keep, or one of its identifiers as scheme:value
    #[arg(value_name = "NODE")]
    nodes: Vec<String>,
    /// Also keep the nodes within N edges of those, or with "all" at any distance
    #[arg(long, value_name = "N", value_parser = distance)]
    expand: Option<usize>,
    /// The way to follow edges when expanding
    #[arg(long, value_enum, default_value_t = Way::Both, requires = "expand")]
    direction: Way,
    /// Select and follow only edges that hold on this day (YYYY-MM-DD)
    #[arg(long, value_name = "DATE")]
    as_of: Option<Date>,
    #[command(flatten)]
    output: OmtsOutput,
    #[command(flatten)]
    selectors: Selectors,
}

fn distance(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().map_err(|_| r#"expected a number of edges, or "all""#) }
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        if self.nodes.is_empty() && self.selectors.get().is_none() {
            return Err(Failure::new(format_args!("name a NODE, or give a selector: {}", Selectors::FLAGS)));
        }
        self.selectors.warn_of_unknown_types();
        let part = self.cut(&self.file.load(settings)?).map_err(|error| error.in_file(self.file.name()))?;
        if part.file.nodes.is_empty() {
            say("no node is selected, so nothing is written");
            return Ok(Exit::Negative);
        }
        let verdict = Validator::new().level(Level::L1).check(&part.file);
        self.output.write(part.file, settings)?;

        if part.dropped_signature {
            self.file.warn_of_dropped_signature();
        }
        let mut keys: Vec<_> = part.cleared_references.iter().map(|reference| reference.key).collect();
        keys.sort_unstable();
        for same in keys.chunk_by(PartialEq::eq) {
            warn(format_args!("{} is removed where it names a node outside the part ({})", same[0], same.len()));
        }
        if let Some(fault) = verdict.findings().find(|finding| finding.severity() == Severity::Error) {
            self.file.warn(format_args!("the part breaks {}, as this file does: {}", fault.rule(), fault.message()));
        }
        Ok(Exit::Success)
    }

    fn cut(&self, file: &omtsf::OmtsFile) -> omtsf::Result<Subgraph> {
        let implied = ImpliedEdges::of(file);
        let graph = self.as_of.into_iter().fold(Graph::with_implied(&implied), Graph::as_of);
        let mut selection = self.selectors.get().into_iter().fold(Selection::new(), Selection::matching);
        for name in &self.nodes {
            selection = selection.node(graph.find(name)?.id.clone());
        }
        let walk = self.expand.map(|most| self.direction.walk(Some(most)));
        graph.subgraph(&walk.into_iter().fold(selection, Selection::expand))
    }
}
