//! The `-f` flag, which chooses between a report for people and one in JSON.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use clap::{Args, ValueEnum};
use omtsf::{Limit, Limits, WriteOptions};
use serde::Serialize;

use super::destination::{Content, Destination};
use crate::outcome::Outcome;

#[derive(Args)]
pub(crate) struct ReportFormat {
    /// Write the report for people or for scripts
    #[arg(short, long, value_enum, default_value_t = Audience::Human, value_name = "FORMAT")]
    format: Audience,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Audience {
    #[value(alias = "text")]
    Human,
    Json,
}

impl ReportFormat {
    pub(crate) fn is_json(&self) -> bool {
        self.format == Audience::Json
    }

    /// Writes `report` to standard output.
    pub(crate) fn print(&self, report: &(impl Display + Serialize)) -> Outcome<()> {
        Destination::STANDARD_OUTPUT.write(Content::Text, |out| self.write(out, report))
    }

    /// Writes the report of a command whose data went to `data`. Only JSON takes standard output, if that is free.
    pub(crate) fn print_beside(&self, data: &Destination, report: &(impl Display + Serialize)) -> Outcome<()> {
        if self.is_json() && !data.is_standard_output() {
            return self.print(report);
        }
        let mut out = BufWriter::new(io::stderr().lock());
        self.write(&mut out, report)?;
        Ok(out.flush()?)
    }

    /// Writes `report` and a line break, by `Display` or as JSON.
    pub(crate) fn write(&self, out: &mut dyn Write, report: &(impl Display + Serialize)) -> Outcome<()> {
        if self.is_json() { write_json(out, report) } else { Ok(writeln!(out, "{report}")?) }
    }
}

/// Writes `report` as indented JSON.
fn write_json(out: &mut dyn Write, report: &impl Serialize) -> Outcome<()> {
    // A report may quote a value that was itself at the limit.
    let limits = Limits::new().with(Limit::Depth, Limits::DEPTH_CEILING);
    Ok(WriteOptions::json().pretty().limits(limits).serialize(out, report)?)
}
