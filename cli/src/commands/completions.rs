use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = "\
Example:
  source <(omtsf completions bash)")]
pub(crate) struct Arguments {
    /// The shell that is to load the script
    shell: Shell,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub(super) fn run(&self, _: &Settings) -> Outcome {
        // The generator panics if its writer fails, and a vector does not.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Arguments::command(), "omtsf", &mut script);
        self.destination.write(Content::Text, |out| Ok(out.write_all(&script)?))?;
        Ok(Exit::Success)
    }
}
