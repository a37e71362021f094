//! The standard types of grain, with their names and type bytes.

use std::fmt;
use std::str::FromStr;

use super::code::Code;
use super::token::Token;
use crate::error::{Error, Result};

/// The standard types of grain. `Display` gives the name in OMS 1.2, and `FromStr` takes that of any version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GrainType {
    /// `belief`, or `fact`.
    Belief = 0x01,
    /// `event`, or `episode`.
    Event,
    /// `state`, or `checkpoint`.
    State,
    /// `workflow`.
    Workflow,
    /// `action`, `tool_call` or `tool`.
    Action,
    /// `observation`.
    Observation,
    /// `goal`.
    Goal,
    /// `reasoning`.
    Reasoning,
    /// `consensus`.
    Consensus,
    /// `consent`.
    Consent,
    /// `skill`, from OMS 1.4.
    Skill,
    /// `recommendation`, from OMS 1.5.
    Recommendation,
    /// `trigger`, from the bytes of OMS 1.6.
    Trigger,
}

/// Each type under its name, in the order of the type bytes, and then the names of other versions.
const NAMES: [(&str, GrainType); 18] = [
    ("belief", GrainType::Belief),
    ("event", GrainType::Event),
    ("state", GrainType::State),
    ("workflow", GrainType::Workflow),
    ("action", GrainType::Action),
    ("observation", GrainType::Observation),
    ("goal", GrainType::Goal),
    ("reasoning", GrainType::Reasoning),
    ("consensus", GrainType::Consensus),
    ("consent", GrainType::Consent),
    ("skill", GrainType::Skill),
    ("recommendation", GrainType::Recommendation),
    ("trigger", GrainType::Trigger),
    ("fact", GrainType::Belief),
    ("episode", GrainType::Event),
    ("checkpoint", GrainType::State),
    ("tool_call", GrainType::Action),
    ("tool", GrainType::Action),
];

impl GrainType {
    /// The name in OMS 1.2, or the first name of a later type.
    pub const fn as_str(self) -> &'static str {
        NAMES[self as usize - 1].0
    }

    pub(super) fn from_byte(byte: u8) -> Option<Self> {
        NAMES.iter().map(|&(_, grain_type)| grain_type).find(|&grain_type| grain_type as u8 == byte)
    }

    #[inline]
    pub(super) fn from_name(name: &[u8]) -> Result<Self> {
        let found = NAMES.iter().find(|(known, _)| known.as_bytes() == name);
        found.map(|&(_, grain_type)| grain_type).ok_or_else(|| unknown(name))
    }
}

#[cold]
fn unknown(name: &[u8]) -> Error {
    let standard = NAMES.map(|(name, _)| name)[..GrainType::Trigger as usize].join(", ");
    Code::UNKNOWN_TYPE.error(format_args!("expected one of {standard}, found {}", Token::Text(name)))
}

impl FromStr for GrainType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::from_name(name.as_bytes())
    }
}

impl fmt::Display for GrainType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
