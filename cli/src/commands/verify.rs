//! `omtsf verify` compares the content of files with their seals.

use clap::Args;

use super::each_file::report_on_each;
use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// Compare the content of each file with its seal; exit 1 on a mismatch or a missing hash
#[derive(Args)]
#[command(after_help = "\
A signature is not checked.

Examples:
  omtsf verify sealed.omts
  omtsf verify -f json inbox/*.omts")]
pub(crate) struct Arguments {
    /// The files to read, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<Input>,
    #[command(flatten)]
    format: ReportFormat,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let verify = |input: &Input| {
            let integrity = input.read(|bytes| settings.read_options().verify(bytes))?;
            let exit = Exit::of_answer(integrity.is_intact());
            Ok((integrity, exit))
        };
        report_on_each(&self.files, &self.format, verify, |out, input, integrity| match integrity.is_intact() {
            true => writeln!(out, "{}: OK", input.path().display()),
            false => writeln!(out, "{}: FAILED: {integrity}", input.path().display()),
        })
    }
}
