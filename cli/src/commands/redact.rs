use std::io::{self, Read};

use clap::{Args, ValueEnum};
use omtsf::disclose::{Audience, RedactOptions, Redacted, Report, WarningKind, redact_owned};
use omtsf::stream::{Item, Reader};
use omtsf::{Format, OmtsFile, WriteOptions};

use crate::input::Input;
use crate::outcome::{Exit, Outcome, say};
use crate::output::{Content, Destination, ReportFormat};
use crate::settings::Settings;

/// Write a copy that holds only what a partner or the public may see
#[derive(Args)]
#[command(after_help = "\
The copy passes level 1, has a fresh salt, keeps the encoding, and is sealed if the input was.
The report names what was hidden, so do not pass it on. It goes to standard error, or as JSON to
standard output if -o leaves that free.
A recipient who guesses the public identifiers of a hidden node can confirm the guess.

Examples:
  omtsf redact cocoa.omts --scope partner --hide trader -o partner.omts
  omtsf redact cocoa.omts --scope public --drop-unknown -o public.omts")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// Who the copy is for
    #[arg(long, value_enum)]
    scope: Scope,
    /// Replace the node that has this id with a boundary_ref stub; may be repeated
    #[arg(long, value_name = "NODE")]
    hide: Vec<String>,
    /// Also remove all unknown fields, which cannot be judged
    #[arg(long)]
    drop_unknown: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    format: ReportFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum Scope {
    /// Remove what is confidential
    Partner,
    /// Also remove what is restricted, and persons
    Public,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let (file, encoding, content) = self.file.read(|bytes| read_with_encoding(bytes, settings))?;
        self.file.check_version(&file.header);
        let Redacted { file: copy, report, .. } =
            redact_owned(file, &self.options(settings)).map_err(|error| error.in_file(self.file.name()))?;
        self.destination.write(content, |out| Ok(omtsf::to_writer(out, &copy, &settings.write_options(encoding))?))?;
        // The process ends here, and freeing each element would take as long as writing it.
        std::mem::forget(copy);
        self.tell(&report).map(|()| Exit::Success)
    }

    fn options(&self, settings: &Settings) -> RedactOptions {
        let audience = match self.scope {
            Scope::Partner => Audience::Partner,
            Scope::Public => Audience::Public,
        };
        let options = self.hide.iter().map(String::as_str).fold(RedactOptions::new(audience), RedactOptions::hide);
        let options = settings.threads().into_iter().fold(options, RedactOptions::threads);
        if self.drop_unknown { options.drop_unknown() } else { options }
    }

    fn tell(&self, report: &Report) -> Outcome<()> {
        self.format.print_beside(&self.destination, report)?;
        if !self.format.is_json() && report.warnings.iter().any(|warning| warning.kind == WarningKind::UnknownField) {
            say("hint: --drop-unknown removes all unknown fields");
        }
        Ok(())
    }
}

/// The whole file, and how to write one like it.
fn read_with_encoding(bytes: &mut dyn Read, settings: &Settings) -> omtsf::Result<(OmtsFile, WriteOptions, Content)> {
    let reader = Reader::with_options(bytes, &settings.read_options())?;
    let (encoding, content) = match (reader.format() == Format::Cbor, reader.is_compressed()) {
        (false, false) => (WriteOptions::json().pretty(), Content::Text),
        (false, true) => (WriteOptions::json().compressed(), Content::Binary),
        (true, false) => (WriteOptions::cbor(), Content::Binary),
        (true, true) => (WriteOptions::cbor().compressed(), Content::Binary),
    };
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for item in reader {
        match item? {
            Item::Node(node) => nodes.push(node),
            Item::Edge(edge) => edges.push(edge),
            Item::Header(header) => {
                let mut file = OmtsFile::from(header);
                (file.nodes, file.edges) = (nodes, edges);
                return Ok((file, encoding, content));
            }
        }
    }
    Err(io::Error::from(io::ErrorKind::UnexpectedEof).into())
}
