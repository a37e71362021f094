use clap::Args;
use omtsf::diff::Diff;

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// List what changed between two files, down to the field; exit 1 if their content hashes differ
#[derive(Args)]
#[command(after_help = "\
The files may be in different encodings. In the report, + is added, - is removed, ~ is changed and > is moved.

Examples:
  omtsf diff march.omts april.omts
  omtsf diff -f json march.omts april.omts | jq '.edges.added[].id'")]
pub(crate) struct Arguments {
    /// The earlier file, or - for standard input
    old: Input,
    /// The later file, or - for standard input
    new: Input,
    #[command(flatten)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        if self.old.is_standard_input() && self.new.is_standard_input() {
            return Err(Failure::new("only one of the two files can be standard input"));
        }
        let (old, new) = (self.old.load(settings)?, self.new.load(settings)?);
        let diff = Diff::between(&old, &new)?;
        self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()))
    }
}
