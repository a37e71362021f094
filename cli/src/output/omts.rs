//! The flags of the commands that write an `.omts` file in an encoding of the user's choice.

use clap::{Args, ValueEnum};
use omtsf::model::VersionKey;
use omtsf::stream::Rewrite;
use omtsf::{OmtsFile, WriteOptions};

use super::destination::{Content, Destination};
use crate::outcome::{Failure, Outcome, warn};
use crate::settings::Settings;

#[derive(Args)]
pub(crate) struct OmtsOutput {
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
    /// Put the version under omtsf_version or omts_version; this changes the hash, and renews a seal that matched
    #[arg(long, value_enum, value_name = "KEY")]
    version_key: Option<Key>,
    #[command(flatten)]
    pub(crate) destination: Destination,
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

impl OmtsOutput {
    /// Writes `file` as the flags say.
    pub(crate) fn write(&self, mut file: OmtsFile, settings: &Settings) -> Outcome<()> {
        let (options, content) = self.encoding(settings)?;
        let was_signed = file.header.is_signed();
        if let Some(key) = self.version_key() {
            file.set_version_key(key)?;
        }
        self.destination.write(content, |out| Ok(omtsf::to_writer(out, &file, &options)?))?;
        if was_signed && !file.header.is_signed() {
            warn("the signature is dropped, because --version-key changes the hash");
        }
        // The process is about to end, and freeing a large file takes as long as writing it.
        std::mem::forget(file);
        Ok(())
    }

    /// A rewrite that streams a file out as the flags say.
    pub(crate) fn rewrite(&self, settings: &Settings) -> Outcome<(Rewrite, Content)> {
        let (options, content) = self.encoding(settings)?;
        let plan = Rewrite::new().read_options(settings.read_options()).write_options(options);
        Ok((self.version_key().into_iter().fold(plan, Rewrite::version_key), content))
    }

    /// How to write, or an error if the flags do not go together.
    pub(crate) fn encoding(&self, settings: &Settings) -> Outcome<(WriteOptions, Content)> {
        let (options, content) = match self.to {
            Syntax::Json if self.deterministic => return Err(Failure::new("--deterministic needs --to cbor")),
            Syntax::Json if self.compact => (WriteOptions::json(), Content::Text),
            Syntax::Json => (WriteOptions::json().pretty(), Content::Text),
            Syntax::Cbor if self.deterministic => (WriteOptions::cbor().deterministic(), Content::Binary),
            Syntax::Cbor => (WriteOptions::cbor(), Content::Binary),
        };
        let options = settings.write_options(options);
        Ok(if self.compress { (options.compressed(), Content::Binary) } else { (options, content) })
    }

    pub(crate) fn version_key(&self) -> Option<VersionKey> {
        self.version_key.map(|key| match key {
            Key::Omtsf => VersionKey::Omtsf,
            Key::Omts => VersionKey::Omts,
        })
    }
}
