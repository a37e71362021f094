//! The conformance profiles, which bound the depth, size and fields of a grain.

use super::code::Code;
use super::fields::{KnownField, known};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::limits::{Limit, Limits};

/// A conformance profile, which bounds the grains that are read and written.
///
/// The grain's own map is at depth 1, and a size includes the header. [`Limits`] hold as well.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// Depth 8 and 512 bytes, and no fields but `type`, `subject`, `relation`, `object`,
    /// `confidence`, `created_at` and `namespace`.
    Lightweight,
    /// Depth 16 and 32 KiB.
    Standard,
    /// Depth 32 and 1 MiB.
    #[default]
    Extended,
    /// None of the specification's profiles: only [`Limits`] and the format's ceiling of 4 GiB hold.
    Unrestricted,
}

impl Profile {
    /// The most depth and bytes.
    const fn bounds(self) -> (usize, usize) {
        match self {
            Self::Lightweight => (8, 512),
            Self::Standard => (16, 32 << 10),
            Self::Extended => (32, 1 << 20),
            Self::Unrestricted => (usize::MAX, u32::MAX as usize),
        }
    }

    /// Checks an array or map at `depth`.
    #[inline]
    pub(super) fn check_depth(self, depth: usize, limits: &Limits) -> Result<()> {
        self.check(Limit::Depth, depth, self.bounds().0, limits).map_err(|error| Code::CORRUPT.mark(error))
    }

    #[inline]
    pub(super) fn check_size(self, size: usize, limits: &Limits) -> Result<()> {
        self.check(Limit::DecodedBytes, size, self.bounds().1, limits)
    }

    #[inline]
    fn check(self, limit: Limit, amount: usize, most: usize, limits: &Limits) -> Result<()> {
        if amount > most { Err(self.exceeded(limit, most)) } else { limits.check(limit, amount) }
    }

    #[cold]
    fn exceeded(self, limit: Limit, most: usize) -> Error {
        let kind = ErrorKind::Limit(limit);
        if self == Self::Unrestricted {
            return Error::new(kind, format_args!("the {limit} is over {most}, the most that a grain can have"));
        }
        Error::new(kind, format_args!("the {limit} is over the {self:?} profile's {most}; choose a larger profile"))
    }

    /// Whether a grain may have this field at its top.
    #[inline]
    pub(super) fn has_field(self, field: Option<KnownField>) -> bool {
        let lightweight = known!("type", "subject", "relation", "object", "confidence", "created_at", "namespace");
        self != Self::Lightweight || field.is_some_and(|field| lightweight.contains(&field))
    }

    #[cold]
    pub(super) fn lacks_field(self, name: &str) -> Error {
        Code::SCHEMA.error(format_args!("the {self:?} profile has no field {}", Quoted(name)))
    }
}
