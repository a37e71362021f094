//! `omtsf diff` lists what changed between two files.

use clap::{Args, ValueEnum};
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
  omtsf diff --match identifiers march.omts export.omts
  omtsf diff -f json march.omts april.omts | jq '.edges.added[].id'")]
pub(crate) struct Arguments {
    /// The earlier file, or - for standard input
    old: Input,
    /// The later file, or - for standard input
    new: Input,
    /// How nodes and edges are paired
    #[arg(long = "match", value_enum, default_value_t = Matching::Ids, value_name = "BY")]
    matching: Matching,
    #[command(flatten)]
    format: ReportFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Matching {
    /// By their ids
    Ids,
    /// As merge and update pair them; new ids, another order and a new salt are no change
    Identifiers,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        if self.old.is_standard_input() && self.new.is_standard_input() {
            return Err(Failure::new("only one of the two files can be standard input"));
        }
        if self.matching == Matching::Identifiers {
            let (old, new) = (self.old.load(settings)?, self.new.load(settings)?);
            let diff = Diff::by_identifiers(&old, &new)?;
            return self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()));
        }
        let (old, new) = (read(&self.old, settings)?, read(&self.new, settings)?);
        if let (Ok(old_file), Ok(new_file)) = (old.file(), new.file()) {
            let diff = Diff::between(old_file, new_file)?;
            let outcome = self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()));
            // The process is about to end, and freeing two large files piece by piece takes longer than comparing them.
            std::mem::forget((old, new));
            return outcome;
        }
        let (old, new) = (old.into_object()?, new.into_object()?);
        let diff = UntypedDiff::between(&old, &new)?;
        self.format.print(&diff).map(|()| Exit::of_answer(diff.is_empty()))
    }
}

fn read(input: &Input, settings: &Settings) -> Outcome<Document> {
    // `Document::read` keeps a copy of the bytes in case they do not fit the model. A file on disk can be read again.
    if input.is_regular_file()
        && let Ok(file) = input.load(settings)
    {
        return Ok(file.into());
    }
    let document = input.read(|bytes| Document::read(bytes, &settings.read_options()))?;
    match document.file() {
        Ok(file) => input.check_version(&file.header),
        Err(misfit) => warn(format_args!("{} does not fit the model: {misfit}", input.name().display())),
    }
    Ok(document)
}
