//! `omtsf seal` streams a file through, and states its content hash in it.

use clap::Args;
use omtsf::Integrity;
use omtsf::stream::{Rewrite, Rewritten};

use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// State the content hash in file_integrity, keeping the file's encoding
#[derive(Args)]
#[command(after_help = "\
A signature over a different hash is dropped, with a warning.

Examples:
  omtsf seal cocoa.omts -o sealed.omts
  omtsf seal cocoa.omts -o cocoa.omts")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let plan = Rewrite::new().read_options(settings.read_options()).sealing();
        if let Some(fault) = rewrite(&plan, &self.file, &self.destination, Content::LikeInput)? {
            self.file.warn(format_args!("the old seal is replaced: {fault}"));
        }
        Ok(Exit::Success)
    }
}

/// Runs `plan` and gives its warnings. It returns what was wrong with the seal of the input, if it saw anything.
pub(super) fn rewrite(
    plan: &Rewrite,
    input: &Input,
    destination: &Destination,
    content: Content,
) -> Outcome<Option<Integrity>> {
    let rewritten = destination.write(content, |out| input.read(|bytes| plan.run(bytes, out)))?;
    Ok(report_rewrite(rewritten, input))
}

/// Gives the warnings of a finished rewrite, and returns what [`rewrite`] does.
pub(super) fn report_rewrite(rewritten: Rewritten, input: &Input) -> Option<Integrity> {
    input.check_version(&rewritten.header);
    if rewritten.dropped_signature {
        input.warn_of_dropped_signature();
    }
    rewritten.input_integrity.filter(|seal| !matches!(seal, Integrity::Intact { .. } | Integrity::Missing { .. }))
}
