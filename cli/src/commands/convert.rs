//! `omtsf convert` streams a file into another encoding.

use clap::Args;

use super::seal::rewrite;
use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::OmtsOutput;
use crate::settings::Settings;

/// Write a file in another encoding, with the same content hash
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf convert cocoa.omts --to cbor --compress -o small.omts
  omtsf convert small.omts | less
  omtsf convert from-notepad.omts --lenient -o clean.omts")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    #[command(flatten)]
    output: OmtsOutput,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let (plan, content) = self.output.rewrite(settings)?;
        if let Some(fault) = rewrite(&plan, &self.file, &self.output.destination, content)? {
            self.file.warn(format_args!("the seal is left as it was: {fault}"));
        }
        Ok(Exit::Success)
    }
}
