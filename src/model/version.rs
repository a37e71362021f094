//! A file's version, and the two keys that it may stand under.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::value::Text;
use crate::value::spelled::spelled_as_text;
use crate::value::visit::FromText;

/// The version of the OMTS specification that a file follows, as `N.N.N`. The default is `0.1.0`.
///
/// The text is kept as it was read, leading zeros and all, because it is hashed.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub struct Version(Text);

impl Version {
    /// The version as it is written.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The first number, or `u64::MAX` if it is larger.
    pub fn major(&self) -> u64 {
        self.number(0)
    }

    /// The second number, or `u64::MAX` if it is larger.
    pub fn minor(&self) -> u64 {
        self.number(1)
    }

    /// The third number, or `u64::MAX` if it is larger.
    pub fn patch(&self) -> u64 {
        self.number(2)
    }

    /// Whether the major version is above 1, so that fields may mean something this crate does not know.
    pub fn is_newer_major(&self) -> bool {
        self.major() > 1
    }

    fn number(&self, index: usize) -> u64 {
        self.0.split('.').nth(index).and_then(|digits| digits.parse().ok()).unwrap_or(u64::MAX)
    }
}

impl Default for Version {
    fn default() -> Self {
        Self("0.1.0".into())
    }
}

impl FromText for Version {
    const EXPECTED: &'static str = "a version as N.N.N";

    fn from_known(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text).ok()?;
        let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        (text.split('.').count() == 3 && text.split('.').all(is_number)).then(|| Self(text.into()))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

spelled_as_text!(Version);

/// The key that holds a file's version. It is hashed, so a file is written with the key it was read with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VersionKey {
    /// `omtsf_version`, as SPEC-007 has it.
    #[default]
    Omtsf,
    /// `omts_version`, the only key that the OMTS project's own tool reads.
    Omts,
}

impl VersionKey {
    /// The key on the wire.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Omtsf => "omtsf_version",
            Self::Omts => "omts_version",
        }
    }
}

impl Serialize for VersionKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl fmt::Display for VersionKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
