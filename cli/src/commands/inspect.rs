//! `omtsf inspect` sums up what a file holds.

use clap::Args;
use omtsf::graph::Summary;

use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// Show a file's encoding, version, hash state, counts by type and identifier coverage
#[derive(Args)]
#[command(after_help = "\
A node is identified externally if it has an identifier that is neither internal nor opaque.
The exit code is 0 for any file that can be read, whatever its seal says.

Examples:
  omtsf inspect cocoa.omts
  omtsf inspect -f json cocoa.omts | jq .node_types.organization")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    #[command(flatten)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let summary = self.file.read(|bytes| Summary::with_options(bytes, &settings.read_options()))?;
        self.file.check_version(&summary.header);
        self.format.print(&summary).map(|()| Exit::Success)
    }
}
