//! `omtsf sign` streams a file through, and seals and signs it.

use std::io;

use clap::Args;
use omtsf::signature::PrivateKey;
use omtsf::stream::Rewrite;

use crate::input::{Input, check_standard_input};
use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Seal a file and sign its content hash, keeping the file's encoding
#[derive(Args)]
#[command(after_help = "\
A file whose seal does not match is refused. An earlier signature is replaced, with a warning.

Examples:
  omtsf sign cocoa.omts --key private.pem --signer 'Example GmbH' -o signed.omts
  openssl pkey -in encrypted.pem | omtsf sign cocoa.omts --key - --signer Example -o signed.omts")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// The PEM file of an Ed25519 or P-256 private key, or - for standard input
    // With `allow_hyphen_values`, a key that is pasted here is not quoted back as an unknown flag.
    #[arg(long, value_name = "PRIVATE", allow_hyphen_values = true)]
    key: Input,
    /// The name to put beside the signature, which does not cover it
    #[arg(long, value_name = "NAME")]
    signer: String,
    #[command(flatten)]
    destination: Destination,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        check_standard_input([&self.key], [&self.file])?;
        let key = match self.key.is_standard_input() {
            true => PrivateKey::from_reader(io::stdin()).map_err(|error| error.in_file(self.key.name()))?,
            false => PrivateKey::from_path(self.key.path())?,
        };
        let plan = Rewrite::new().read_options(settings.read_options());
        let rewritten = self.destination.write(Content::LikeInput, |out| {
            self.file.read(|bytes| plan.run_and_sign(bytes, out, &key, &self.signer))
        })?;
        self.file.check_version(&rewritten.header);
        if rewritten.dropped_signature {
            self.file.warn("the earlier signature is replaced");
        }
        Ok(Exit::Success)
    }
}
