//! A command ends with an exit code or a failure. This module defines both, and prints errors and warnings.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use omtsf::ErrorKind;

use crate::settings::flag_of;

pub(crate) type Outcome<T = Exit> = Result<T, Failure>;

/// The exit codes, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Success = 0,
    /// Invalid, mismatched or different.
    Negative = 1,
    Trouble = 2,
}

impl Exit {
    pub(crate) fn of_answer(is_positive: bool) -> Self {
        if is_positive { Self::Success } else { Self::Negative }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Why a command could not do its work.
pub(crate) struct Failure(String);

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub(crate) fn message(&self) -> &str {
        &self.0
    }

    pub(crate) fn report(&self) -> Exit {
        say(format_args!("error: {}", self.0));
        Exit::Trouble
    }
}

impl From<omtsf::Error> for Failure {
    /// Where the library names a method as the remedy, the command names its flag.
    fn from(error: omtsf::Error) -> Self {
        let message = error
            .to_string()
            .replace(" (ReadOptions::lenient)", "")
            .replace("choose a larger profile", "choose a larger --profile");
        match (error.kind(), message.rsplit_once("Limits::with(")) {
            (ErrorKind::Limit(limit), Some((start, _))) if let Some(flag) = flag_of(limit) => {
                Self(format!("{start}{flag}"))
            }
            _ => Self(message),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        omtsf::Error::from(error).into()
    }
}

pub(crate) fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    drop(writeln!(io::stderr(), "{line}"));
}
