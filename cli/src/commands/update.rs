//! `omtsf update` takes a new export from one system into its earlier one.

use clap::{Args, ValueEnum};
use omtsf::merge::{Unmatched, UpdateOptions, update};

use super::merge::{ResultFlags, read};
use crate::input::Input;
use crate::outcome::Outcome;
use crate::settings::Settings;

/// Take a new export into its earlier one by internal identifiers, and keep what was added since
#[derive(Args)]
#[command(after_help = "\
Nodes keep their ids from BASE. The values of NEW win, and those that they replace go into _conflicts.
The report goes to standard error, or as JSON to standard output if -o leaves that free.

Examples:
  omtsf update all.omts april.omts --authority erp -o all.omts
  omtsf update all.omts april.omts --authority erp --unmatched expire -o all.omts")]
pub(crate) struct Arguments {
    /// The earlier file, or - for standard input
    base: Input,
    /// The new export, or - for standard input
    new: Input,
    /// The system that issued the internal identifiers
    #[arg(long, value_name = "NAME")]
    authority: String,
    /// What becomes of the nodes that only BASE has
    #[arg(long, value_enum, default_value_t = Policy::Retain, value_name = "POLICY")]
    unmatched: Policy,
    #[command(flatten)]
    result: ResultFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Policy {
    /// They stay as they are
    Retain,
    /// They get the label omts.update.unmatched
    Flag,
    /// They and their open outgoing edges end on the snapshot date of NEW
    Expire,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        self.result.check([&self.base, &self.new], settings)?;
        let (base, new) = (read(&self.base, settings)?, read(&self.new, settings)?);
        self.result.write(update(base, new, &self.options(settings))?, settings)
    }

    fn options(&self, settings: &Settings) -> UpdateOptions {
        let options = UpdateOptions::new(&self.authority).unmatched(match self.unmatched {
            Policy::Retain => Unmatched::Retain,
            Policy::Flag => Unmatched::Flag,
            Policy::Expire => Unmatched::Expire,
        });
        let options = self.result.salt.into_iter().fold(options, UpdateOptions::salt);
        let options = self.result.timestamp.iter().cloned().fold(options, UpdateOptions::timestamp);
        settings.threads().into_iter().fold(options, UpdateOptions::threads)
    }
}
