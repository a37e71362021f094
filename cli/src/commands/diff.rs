//! `omtsf diff` lists what changed between two files.

use clap::Args;
use omtsf::diff::{Diff, Document, UntypedDiff};

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome, warn};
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
        let (old, new) = (read(&self.old, settings)?, read(&self.new, settings)?);
        if let (Ok(old), Ok(new)) = (old.file(), new.file()) {
            let diff = Diff::between(old, new)?;
            return self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()));
        }
        let (old, new) = (old.into_object()?, new.into_object()?);
        let diff = UntypedDiff::between(&old, &new)?;
        self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()))
    }
}

fn read(input: &Input, settings: &Settings) -> Outcome<Document> {
    let document = input.read(|bytes| Document::read(bytes, &settings.read_options()))?;
    match document.file() {
        Ok(file) => input.check_version(&file.header),
        Err(misfit) => warn(format_args!("{} does not fit the model: {misfit}", input.name().display())),
    }
    Ok(document)
}
