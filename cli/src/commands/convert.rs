use clap::{Args, ValueEnum};
use omtsf::WriteOptions;
use omtsf::model::VersionKey;
use omtsf::stream::Rewrite;

use super::seal::rewrite;
use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome, warn};
use crate::output::{Content, Destination};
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
    encoding: Encoding,
    /// Put the version under omtsf_version or omts_version; this changes the hash, and renews a seal that matched
    #[arg(long, value_enum, value_name = "KEY")]
    version_key: Option<Key>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Args)]
struct Encoding {
    /// The encoding to write
    #[arg(long, value_enum, default_value_t = Syntax::Json, value_name = "ENCODING")]
    to: Syntax,
    /// Indent JSON (the default)
    #[arg(long, conflicts_with = "compact")]
    pretty: bool,
    /// Write JSON without whitespace
    #[arg(long)]
    compact: bool,
    /// Write CBOR with sorted keys and the shortest floats
    #[arg(long)]
    deterministic: bool,
    /// Compress with zstd
    #[arg(long)]
    compress: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Syntax {
    Json,
    Cbor,
}

#[derive(Clone, Copy, ValueEnum)]
enum Key {
    Omtsf,
    Omts,
}

impl Encoding {
    fn options(&self) -> Outcome<(WriteOptions, Content)> {
        let (options, content) = match self.to {
            Syntax::Json if self.deterministic => return Err(Failure::new("--deterministic needs --to cbor")),
            Syntax::Json if self.compact => (WriteOptions::json(), Content::Text),
            Syntax::Json => (WriteOptions::json().pretty(), Content::Text),
            Syntax::Cbor if self.deterministic => (WriteOptions::cbor().deterministic(), Content::Binary),
            Syntax::Cbor => (WriteOptions::cbor(), Content::Binary),
        };
        Ok(if self.compress { (options.compressed(), Content::Binary) } else { (options, content) })
    }
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let (options, content) = self.encoding.options()?;
        let plan = Rewrite::new().read_options(settings.read_options()).write_options(settings.write_options(options));
        let plan = match self.version_key {
            Some(Key::Omtsf) => plan.version_key(VersionKey::Omtsf),
            Some(Key::Omts) => plan.version_key(VersionKey::Omts),
            None => plan,
        };
        if let Some(fault) = rewrite(&plan, &self.file, &self.destination, content)? {
            warn(format_args!("{}: the seal is left as it was: {fault}", self.file.name().display()));
        }
        Ok(Exit::Success)
    }
}
