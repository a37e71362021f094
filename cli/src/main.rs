//! The `omtsf` command. It parses arguments and prints results, and leaves all other work to the library.

mod commands;
mod input;
mod outcome;
mod output;
mod progress;
mod settings;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::settings::Settings;

/// Convert, import, merge, validate, redact and sign .omts supply-chain files
#[derive(Parser)]
#[command(name = "omtsf", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

const AFTER_HELP: &str = "\
A FILE may be JSON or CBOR, with or without zstd; - is standard input.

Exit codes:
  0  success
  1  a negative answer: invalid, mismatch, different
  2  input that cannot be read, output that cannot be written, or wrong usage

Examples:
  omtsf convert cocoa.omts --to cbor --compress -o small.omts
  omtsf hash cocoa.omts small.omts";

fn main() -> ExitCode {
    let Arguments { command, settings } = Arguments::parse();
    command.run(&settings).unwrap_or_else(|failure| failure.report()).into()
}
