//! The level of sensitivity in a grain's header, and the tags that raise it.

/// How carefully a grain must be handled, from least to most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sensitivity {
    /// No tag asks for more.
    #[default]
    Public,
    /// Required by a tag that starts with `reg:`.
    Internal,
    /// Personal data. Required by a tag that starts with `pii:`, `sec:` or `legal:`.
    Pii,
    /// Health data. Required by a tag that starts with `phi:`.
    Phi,
}

impl Sensitivity {
    pub(super) fn of_tag(tag: &[u8]) -> Self {
        match tag.split_inclusive(|&byte| byte == b':').next() {
            Some(b"phi:") => Self::Phi,
            Some(b"pii:" | b"sec:" | b"legal:") => Self::Pii,
            Some(b"reg:") => Self::Internal,
            _ => Self::Public,
        }
    }
}

impl std::fmt::Display for Sensitivity {
    /// `public`, `internal`, `pii` or `phi`.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(["public", "internal", "pii", "phi"][*self as usize])
    }
}
