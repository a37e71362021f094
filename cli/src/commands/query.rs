//! `omtsf query` lists the nodes and edges that match some selectors.

use clap::Args;
use omtsf::graph::Query;

use super::graph_flags::Selectors;
use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::{Content, Destination, ReportFormat};
use crate::settings::Settings;

/// List the nodes and edges that match; exit 1 if none does
#[derive(Args)]
#[command(after_help = "\
Nodes are listed only if a selector is for nodes, and edges only if one is for edges.

Examples:
  omtsf query cocoa.omts --node-type organization --jurisdiction CH
  omtsf query cocoa.omts --name negoce -f json | jq '.nodes[].identifiers'
  omtsf query cocoa.omts --edge-type supplies --count")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// Print only how many nodes and edges match
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    format: ReportFormat,
    #[command(flatten)]
    selectors: Selectors,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let no_selector = || Failure::new(format_args!("give at least one selector: {}", Selectors::FLAGS));
        let query = Query::new(self.selectors.get().ok_or_else(no_selector)?).read_options(settings.read_options());
        self.selectors.warn_of_unknown_types();
        let matches = Destination::STANDARD_OUTPUT.write(Content::Text, |out| {
            if self.count {
                let matches = self.file.read(|bytes| query.count(bytes))?;
                self.format.write(out, &matches).map(|()| matches)
            } else if self.format.is_json() {
                self.file.read(|bytes| query.write_json(bytes, out))
            } else {
                self.file.read(|bytes| query.write_table(bytes, out))
            }
        })?;
        self.file.check_version(&matches.header);
        Ok(Exit::of_answer(!matches.is_empty()))
    }
}
