//! `omtsf export` writes a file in a layout that other programs read.

use clap::{Args, ValueEnum};

use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Write a file as a spreadsheet, or for other programs
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf export cocoa.omts --as excel -o cocoa.xlsx")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// What to write
    #[arg(long = "as", value_enum, value_name = "LAYOUT")]
    layout: Layout,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    /// An xlsx workbook of many sheets, which imports with the same content hash
    Excel,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        match self.layout {
            Layout::Excel => self.write_workbook(settings)?,
        }
        Ok(Exit::Success)
    }

    fn write_workbook(&self, settings: &Settings) -> Outcome<()> {
        let file = self.file.load(settings)?;
        self.destination.write(Content::Binary, |out| Ok(omtsf::sheets::write_workbook(out, &file)?))
    }
}
