//! `omtsf verify` compares the content of files with their seals, and checks their signatures if it is given keys.

use std::io::{self, Write};

use clap::Args;
use omtsf::signature::{Algorithm, Fingerprint, PublicKey, SignatureState, Verification};
use omtsf::{ContentHash, Integrity};
use serde::Serialize;

use super::each_file::report_on_each;
use crate::input::{Input, check_standard_input};
use crate::outcome::{Exit, Outcome};
use crate::output::ReportFormat;
use crate::settings::Settings;

/// Compare the content of each file with its seal; exit 1 on a mismatch or a missing hash
#[derive(Args)]
#[command(after_help = "\
Without --key, a signature is not checked.
With it, a missing, malformed or foreign signature is exit code 1 too.

Examples:
  omtsf verify sealed.omts
  omtsf verify -f json inbox/*.omts
  omtsf verify signed.omts --key supplier.pem --key auditor.pem")]
pub(crate) struct Arguments {
    /// The files to read, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<Input>,
    /// Also demand a signature by the public key in this PEM file; if repeated, by any of them
    // With `allow_hyphen_values`, a key that is pasted here is not quoted back as an unknown flag.
    #[arg(long = "key", value_name = "PUBLIC", allow_hyphen_values = true)]
    keys: Vec<Input>,
    #[command(flatten)]
    format: ReportFormat,
}

/// What is said of one file.
#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    state: State,
    /// `valid` or `unchecked`. A signature that fails shows in the state.
    #[serde(skip_serializing_if = "Option::is_none")]
    signature: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    key: Option<MatchedKey>,
    #[serde(skip)]
    verification: Verification,
}

/// A signature that fails has a state of its own, so that `intact` always goes with exit code 0.
#[derive(Serialize)]
#[serde(tag = "state", rename_all = "snake_case")]
enum State {
    SignatureMissing {
        actual: ContentHash,
    },
    SignatureMalformed {
        actual: ContentHash,
    },
    SignatureForeign {
        actual: ContentHash,
    },
    #[serde(untagged)]
    OfSeal(Integrity),
}

#[derive(Serialize)]
struct MatchedKey {
    path: String,
    algorithm: Algorithm,
    fingerprint: Fingerprint,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        check_standard_input(&self.keys, &self.files)?;
        let keys = self.keys.iter().map(read_key).collect::<omtsf::Result<Vec<_>>>()?;
        let verify = |input: &Input| {
            let verification = input.read(|bytes| settings.read_options().verify_signature(bytes, &keys))?;
            let report = self.report(verification, &keys);
            let exit = Exit::of_answer(report.has_passed());
            Ok((report, exit))
        };
        report_on_each(&self.files, &self.format, verify, write_line)
    }

    fn report(&self, verification: Verification, keys: &[PublicKey]) -> Report {
        let Verification { integrity, signature, .. } = &verification;
        let actual = integrity.content_hash();
        let state = match signature {
            _ if keys.is_empty() || !integrity.is_intact() => State::OfSeal(integrity.clone()),
            SignatureState::Valid { .. } => State::OfSeal(integrity.clone()),
            SignatureState::Missing => State::SignatureMissing { actual },
            SignatureState::Malformed => State::SignatureMalformed { actual },
            _ => State::SignatureForeign { actual },
        };
        let key = verification.signed_by().and_then(|fingerprint| {
            let (key, input) = keys.iter().zip(&self.keys).find(|(key, _)| key.fingerprint() == fingerprint)?;
            Some(MatchedKey { path: input.path().display().to_string(), algorithm: key.algorithm(), fingerprint })
        });
        let signature = match signature {
            SignatureState::Valid { .. } => Some("valid"),
            SignatureState::Unchecked => Some("unchecked"),
            _ => None,
        };
        Report { state, signature, key, verification }
    }
}

impl Report {
    fn has_passed(&self) -> bool {
        matches!(&self.state, State::OfSeal(integrity) if integrity.is_intact())
    }
}

fn read_key(input: &Input) -> omtsf::Result<PublicKey> {
    match input.is_standard_input() {
        true => PublicKey::from_reader(io::stdin()).map_err(|error| error.in_file(input.name())),
        false => PublicKey::from_path(input.path()),
    }
}

fn write_line(out: &mut dyn Write, input: &Input, report: &Report) -> io::Result<()> {
    let file = input.path().display();
    match &report.key {
        _ if !report.has_passed() => writeln!(out, "{file}: FAILED: {}", report.verification),
        Some(key) => writeln!(out, "{file}: OK: signed with the key {} (fingerprint {})", key.path, key.fingerprint),
        None => {
            if report.verification.signature == SignatureState::Unchecked {
                input.warn("the signature is not checked; to check it, give the sender's public key with --key");
            }
            writeln!(out, "{file}: OK")
        }
    }
}
