//! `omtsf hash` prints content hashes, in the layout of `sha256sum`.

use std::io::{self, Write};

use clap::Args;
use omtsf::ContentHash;
use serde::Serialize;

use super::each_file::report_on_each;
use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// Print the content hash of each file, which is the same in every encoding
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf hash cocoa.omts small.omts
  omtsf hash -f json - < cocoa.omts")]
pub(crate) struct Arguments {
    /// The files to read, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<Input>,
    #[command(flatten)]
    format: ReportFormat,
}

#[derive(Serialize)]
struct Hashed {
    content_hash: ContentHash,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let hash = |input: &Input| {
            let content_hash = input.read(|bytes| settings.read_options().content_hash(bytes))?;
            Ok((Hashed { content_hash }, Exit::Success))
        };
        report_on_each(&self.files, &self.format, hash, write_line)
    }
}

/// As in sha256sum, a backslash at the start says that the path has escapes.
fn write_line(out: &mut dyn Write, input: &Input, hashed: &Hashed) -> io::Result<()> {
    let path = input.path().as_os_str().as_encoded_bytes();
    let mut escaped = Vec::new();
    for &byte in path {
        match byte {
            b'\n' | b'\r' => escaped.extend(byte.escape_ascii()),
            b'\\' if std::path::MAIN_SEPARATOR != '\\' => escaped.extend(byte.escape_ascii()),
            _ => escaped.push(byte),
        }
    }
    write!(out, "{}{}  ", if escaped == path { "" } else { "\\" }, hashed.content_hash)?;
    out.write_all(&escaped)?;
    writeln!(out)
}
