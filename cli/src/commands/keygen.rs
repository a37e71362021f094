//! `omtsf keygen` makes a key pair for `sign` and `verify`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use omtsf::signature::{Algorithm, PrivateKey};

use crate::outcome::{Exit, Failure, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Make a private key to sign with, and the public key that checks its signatures
#[derive(Args)]
#[command(after_help = "\
Both are PEM files. No existing file is replaced. The key's fingerprint is printed.

Examples:
  omtsf keygen -o private.pem --public public.pem
  omtsf keygen -o private.pem --public public.pem --algorithm p256")]
pub(crate) struct Arguments {
    /// The new file for the private key, which only you can read; keep it secret
    #[arg(short, long, value_name = "PRIVATE")]
    output: PathBuf,
    /// The new file for the public key, which your recipients need
    #[arg(long, value_name = "PUBLIC")]
    public: PathBuf,
    /// The signature algorithm
    #[arg(long, value_enum, default_value_t = AlgorithmName::Ed25519)]
    algorithm: AlgorithmName,
}

#[derive(Clone, Copy, ValueEnum)]
enum AlgorithmName {
    Ed25519,
    P256,
}

impl Arguments {
    pub(super) fn run(&self, _: &Settings) -> Outcome {
        if [&self.output, &self.public].iter().any(|path| path.as_os_str() == "-") {
            return Err(Failure::new("keys are not written to standard output; name a new file for each"));
        }
        let algorithm = match self.algorithm {
            AlgorithmName::Ed25519 => Algorithm::Ed25519,
            AlgorithmName::P256 => Algorithm::P256,
        };
        let key = PrivateKey::generate(algorithm)?;
        key.save_pair(&self.output, &self.public)?;
        let fingerprint = key.public_key().fingerprint();
        Destination::STANDARD_OUTPUT.write(Content::Text, |out| {
            writeln!(out, "{}: {algorithm} key with the fingerprint {fingerprint}", self.public.display())?;
            Ok(Exit::Success)
        })
    }
}
