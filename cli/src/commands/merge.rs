//! `omtsf merge` joins the files of several parties. `omtsf update` shares its way of reading and writing.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use omtsf::merge::{MergeOptions, Merged, Source, Timestamp, merge};
use omtsf::model::{MatchConfidence, Salt};

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::{OmtsOutput, ReportFormat};
use crate::settings::Settings;

/// Join files by their external identifiers, and keep every value on which they disagree
#[derive(Args)]
#[command(after_help = "\
The order of the files makes no difference. Values that differ go into _conflicts with their sources.
The report goes to standard error, or as JSON to standard output if -o leaves that free.

Examples:
  omtsf merge cocoa.omts grinder.omts exporter.omts --prefer cocoa.omts -o all.omts
  omtsf merge suppliers/*.omts --max-group 9 -o all.omts -f json > report.json")]
pub(crate) struct Arguments {
    /// The files to merge; one may be - for standard input. A single file loses its duplicates
    #[arg(required = true, value_name = "FILE")]
    files: Vec<Input>,
    /// Let the values, ids and reporting entity of this input win
    #[arg(long, value_name = "FILE")]
    prefer: Option<Input>,
    /// Join the ends of same_as edges that have at least this confidence
    #[arg(long, value_enum, default_value_t = Confidence::Definite, value_name = "CONFIDENCE")]
    same_as: Confidence,
    /// Refuse the merge if identifiers join more than N nodes into one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_group: Option<u32>,
    #[command(flatten)]
    result: ResultFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Confidence {
    Definite,
    Probable,
    Possible,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        self.result.check(&self.files, settings)?;
        let sources = self.files.iter().map(|file| read(file, settings)).collect::<Outcome<Vec<_>>>()?;
        self.result.write(merge(sources, &self.options(settings))?, settings)
    }

    fn options(&self, settings: &Settings) -> MergeOptions {
        let options = MergeOptions::new().same_as(match self.same_as {
            Confidence::Definite => MatchConfidence::Definite,
            Confidence::Probable => MatchConfidence::Probable,
            Confidence::Possible => MatchConfidence::Possible,
        });
        let options = self.prefer.iter().map(|file| self.as_given(file.name())).fold(options, MergeOptions::prefer);
        let options = self.max_group.iter().map(|&most| most as usize).fold(options, MergeOptions::max_group);
        let options = self.result.salt.into_iter().fold(options, MergeOptions::salt);
        let options = self.result.timestamp.iter().cloned().fold(options, MergeOptions::timestamp);
        settings.threads().into_iter().fold(options, MergeOptions::threads)
    }

    /// The path under which the file at `path` is among the inputs, which may be spelled in another way.
    fn as_given(&self, path: &Path) -> PathBuf {
        let real = path.canonicalize().ok();
        let mut names = self.files.iter().map(Input::name);
        names.find(|name| real.is_some() && name.canonicalize().ok() == real).unwrap_or(path).to_owned()
    }
}

pub(super) fn read(file: &Input, settings: &Settings) -> Outcome<Source> {
    Ok(Source::new(file.name(), file.load(settings)?))
}

/// The flags for the result of a merge or an update, and for its report.
#[derive(Args)]
pub(super) struct ResultFlags {
    /// Give the result this salt, in 64 hex digits, instead of a fresh one
    #[arg(long, value_name = "HEX")]
    pub(super) salt: Option<Salt>,
    /// Record this time, such as 2026-03-01T09:30:00Z; with --salt, the result repeats byte for byte
    #[arg(long, value_name = "TIME")]
    pub(super) timestamp: Option<Timestamp>,
    #[command(flatten)]
    output: OmtsOutput,
    #[command(flatten)]
    format: ReportFormat,
}

impl ResultFlags {
    /// Finds wrong usage before any file is read.
    pub(super) fn check<'a>(&self, files: impl IntoIterator<Item = &'a Input>, settings: &Settings) -> Outcome<()> {
        if files.into_iter().filter(|file| file.is_standard_input()).count() > 1 {
            return Err(Failure::new("only one of the files can be standard input"));
        }
        self.output.encoding(settings).map(drop)
    }

    pub(super) fn write(&self, Merged { file, report, .. }: Merged, settings: &Settings) -> Outcome {
        self.output.write(file, settings)?;
        self.format.print_beside(&self.output.destination, &report).map(|()| Exit::Success)
    }
}
