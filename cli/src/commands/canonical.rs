use clap::Args;

use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Print exactly the bytes that the content hash is taken over
#[derive(Args)]
#[command(after_help = "\
Example:
  omtsf canonical cocoa.omts | sha256sum")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let options = settings.read_options();
        self.destination.write(Content::Text, |out| self.file.read(|bytes| options.write_canonical(bytes, out)))?;
        Ok(Exit::Success)
    }
}
