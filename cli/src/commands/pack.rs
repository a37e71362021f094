use std::io::Read;

use clap::{Args, ValueEnum};
use omtsf::formats::{compact_binary, grain, nomad, objser};
use omtsf::{Limit, Limits, Value, WriteOptions};

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome, say, warn};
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
    /// The least sensitivity in a grain's header; its tags may raise it [default: public]
    #[arg(long, value_enum)]
    sensitivity: Option<Sensitivity>,
}

/// Print a value of one of those formats as JSON
#[derive(Args)]
#[command(after_help = "\
The sensitivity of a grain that is not public is printed on standard error.
With --lenient, a grain that departs from the specification is read, with a warning for each place.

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

#[derive(Clone, Copy, ValueEnum)]
enum Sensitivity {
    Public,
    Internal,
    Pii,
    Phi,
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
}

impl Pack {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let Job { format, file, destination, .. } = self.job.check()?;
        if self.sensitivity.is_some() && *format != Format::Grain {
            return Err(Failure::new("--sensitivity needs --as grain"));
        }
        let packed = destination.write(Content::Binary, |out| {
            let packed =
                file.read(|bytes| self.pack(&settings.read_options().read_value(bytes)?, settings.limits()))?;
            out.write_all(&packed)?;
            Ok(packed)
        })?;
        match format {
            Format::Grain => say(grain::Address::of(&packed)),
            Format::CompactBinary => warn_of_names(&packed, file),
            Format::Objser | Format::Nomad => {}
        }
        Ok(Exit::Success)
    }

    fn pack(&self, value: &Value, limits: Limits) -> omtsf::Result<Vec<u8>> {
        limits.check_elements(value)?;
        let sensitivity = match self.sensitivity {
            Some(Sensitivity::Public) | None => grain::Sensitivity::Public,
            Some(Sensitivity::Internal) => grain::Sensitivity::Internal,
            Some(Sensitivity::Pii) => grain::Sensitivity::Pii,
            Some(Sensitivity::Phi) => grain::Sensitivity::Phi,
        };
        match self.job.format {
            Format::Grain => self.job.grain_options(limits).sensitivity(sensitivity).to_vec(value),
            Format::CompactBinary => compact_binary::Options::new().limits(limits).to_vec(value),
            Format::Objser => objser::Options::new().limits(limits).to_vec(value),
            Format::Nomad => nomad::Options::new().limits(limits).to_vec(value),
        }
    }
}

/// JSON allows an empty key, so it is written, but other software may refuse it.
fn warn_of_names(packed: &[u8], file: &Input) {
    let limits = Limits::new().with(Limit::Depth, Limits::DEPTH_CEILING).with(Limit::DecodedBytes, u64::MAX);
    if let Err(error) = compact_binary::Options::new().limits(limits).validate(packed, &[compact_binary::Mode::Names]) {
        let (file, key) = (file.name().display(), error.path().clone().key(""));
        warn(format_args!(
            "{file}: {key}: an empty key is written, but Compact Binary forbids it and others may refuse it"
        ));
    }
}

impl Unpack {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        let Job { file, destination, .. } = self.job.check()?;
        let options = settings.write_options(WriteOptions::json().pretty());
        destination
            .write(Content::Text, |out| file.read(|bytes| options.write_value(out, &self.unpack(bytes, settings)?)))?;
        Ok(Exit::Success)
    }

    fn unpack(&self, source: &mut dyn Read, settings: &Settings) -> omtsf::Result<Value> {
        let (limits, mut bytes) = (settings.limits(), Vec::new());
        // One byte over the limit is enough for the format to refuse.
        source.take(limits.get(Limit::DecodedBytes).saturating_add(1)).read_to_end(&mut bytes)?;
        macro_rules! unpack_with {
            ($options:expr) => {
                limits.check_elements(&mut $options.deserializer(&bytes)).and_then(|()| $options.unpack(&bytes))
            };
        }
        match self.job.format {
            Format::Grain => {
                let options = self.job.grain_options(limits);
                let options = if settings.is_lenient() { options.lenient() } else { options };
                let value = unpack_with!(options)?;
                let warnings = if settings.is_lenient() { options.validate(&bytes)? } else { Vec::new() };
                warnings.iter().for_each(|warning| warn(format_args!("{}: {warning}", self.job.file.name().display())));
                let sensitivity = grain::Header::from_slice(&bytes)?.sensitivity();
                if sensitivity != grain::Sensitivity::Public {
                    say(format_args!("sensitivity: {sensitivity} (to keep it, pack with --sensitivity {sensitivity})"));
                }
                Ok(value)
            }
            Format::CompactBinary => unpack_with!(compact_binary::Options::new().limits(limits)),
            Format::Objser => unpack_with!(objser::Options::new().limits(limits)),
            Format::Nomad => unpack_with!(nomad::Options::new().limits(limits)),
        }
    }
}
