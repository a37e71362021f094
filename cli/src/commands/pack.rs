use std::io::Read;

use clap::{Args, ValueEnum};
use omtsf::formats::{compact_binary, grain, nomad, objser};
use omtsf::{Limit, Limits, Value, WriteOptions};

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome, say};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Write any JSON value, or an .omts file, in one of four other formats
#[derive(Args)]
#[command(after_help = "\
The address of a grain is printed on standard error.

Examples:
  omtsf pack --as compact-binary cocoa.omts -o cocoa.cb
  omtsf pack --as grain fact.json -o fact.mg")]
pub(crate) struct Pack {
    #[command(flatten)]
    job: Job,
}

/// Print a value of one of those formats as JSON
#[derive(Args)]
#[command(after_help = "\
Example:
  omtsf unpack --as compact-binary cocoa.cb | omtsf hash -")]
pub(crate) struct Unpack {
    #[command(flatten)]
    job: Job,
}

#[derive(Args)]
struct Job {
    /// The binary format
    #[arg(long = "as", value_enum)]
    format: Format,
    /// How deep and how large a grain may be [default: extended]
    #[arg(long, value_enum)]
    profile: Option<Profile>,
    /// The file to read, or - for standard input
    file: Input,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Grain,
    CompactBinary,
    Objser,
    Nomad,
}

#[derive(Clone, Copy, ValueEnum)]
enum Profile {
    /// Depth 8, 512 bytes and seven fields
    Lightweight,
    /// Depth 16 and 32 KiB
    Standard,
    /// Depth 32 and 1 MiB
    Extended,
    /// Only the limits below
    Unrestricted,
}

impl Job {
    fn check(&self) -> Outcome<&Self> {
        let is_misplaced = self.profile.is_some() && self.format != Format::Grain;
        if is_misplaced { Err(Failure::new("--profile needs --as grain")) } else { Ok(self) }
    }

    fn grain_options(&self, limits: Limits) -> grain::Options {
        grain::Options::new().limits(limits).profile(match self.profile {
            Some(Profile::Lightweight) => grain::Profile::Lightweight,
            Some(Profile::Standard) => grain::Profile::Standard,
            Some(Profile::Extended) | None => grain::Profile::Extended,
            Some(Profile::Unrestricted) => grain::Profile::Unrestricted,
        })
    }

    fn pack(&self, value: &Value, limits: Limits) -> omtsf::Result<Vec<u8>> {
        match self.format {
            Format::Grain => self.grain_options(limits).to_vec(value),
            Format::CompactBinary => compact_binary::Options::new().limits(limits).to_vec(value),
            Format::Objser => objser::Options::new().limits(limits).to_vec(value),
            Format::Nomad => nomad::Options::new().limits(limits).to_vec(value),
        }
    }

    fn unpack(&self, source: &mut dyn Read, limits: Limits) -> omtsf::Result<Value> {
        // One byte over the limit is enough for the format to refuse.
        let mut bytes = Vec::new();
        source.take(limits.get(Limit::DecodedBytes).saturating_add(1)).read_to_end(&mut bytes)?;
        match self.format {
            Format::Grain => self.grain_options(limits).unpack(&bytes),
            Format::CompactBinary => compact_binary::Options::new().limits(limits).unpack(&bytes),
            Format::Objser => objser::Options::new().limits(limits).unpack(&bytes),
            Format::Nomad => nomad::Options::new().limits(limits).unpack(&bytes),
        }
    }
}

impl Pack {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let Job { format, file, destination, .. } = self.job.check()?;
        let packed = destination.write(Content::Binary, |out| {
            let packed =
                file.read(|bytes| self.job.pack(&settings.read_options().read_value(bytes)?, settings.limits()))?;
            out.write_all(&packed)?;
            Ok(packed)
        })?;
        if *format == Format::Grain {
            say(grain::Address::of(&packed));
        }
        Ok(Exit::Success)
    }
}

impl Unpack {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let Job { file, destination, .. } = self.job.check()?;
        let options = settings.write_options(WriteOptions::json().pretty());
        destination.write(Content::Text, |out| {
            file.read(|bytes| options.write_value(out, &self.job.unpack(bytes, settings.limits())?))
        })?;
        Ok(Exit::Success)
    }
}
