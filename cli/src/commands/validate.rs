use clap::{Args, ValueEnum};
use omtsf::validate::{Level, Validator};

use super::each_file::report_on_each;
use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// Check each file against the rules of the format; exit 1 on any error
#[derive(Args)]
#[command(after_help = "\
Text shows five findings of each rule, and JSON all of them. Warnings leave a file valid.

Examples:
  omtsf validate cocoa.omts
  omtsf validate --level 3 -f json inbox/*.omts")]
pub(crate) struct Arguments {
    /// The files to read, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<Input>,
    /// How far to check
    #[arg(long, value_enum, default_value_t = Rigor::Complete)]
    level: Rigor,
    #[command(flatten)]
    format: ReportFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rigor {
    /// Errors: is the file sound?
    #[value(name = "1")]
    Sound,
    /// Also warnings: is it complete?
    #[value(name = "2")]
    Complete,
    /// Also information: is it plausible?
    #[value(name = "3")]
    Plausible,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let level = match self.level {
            Rigor::Sound => Level::L1,
            Rigor::Complete => Level::L2,
            Rigor::Plausible => Level::L3,
        };
        let validator = Validator::new().level(level).read_options(settings.read_options());
        let validate = |input: &Input| {
            let report = input.read(|bytes| validator.check_reader(bytes))?;
            report.version().inspect(|version| input.warn_if_newer(version));
            let exit = Exit::of_answer(report.is_valid());
            Ok((report, exit))
        };
        report_on_each(&self.files, &self.format, validate, |out, input, report| {
            writeln!(out, "{}: {report}", input.path().display())
        })
    }
}
