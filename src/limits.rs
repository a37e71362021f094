//! Bounds the memory and time that an input may cost. Every reader and writer takes a set of [`Limits`].

use std::fmt;

pub use crate::error::Limit;
use crate::error::{Error, ErrorKind, Result};

const LIMIT_COUNT: usize = Limit::Labels as usize + 1;

/// How much an input may ask for before it is refused.
///
/// ```
/// use omtsf::{ErrorKind, Limit, Limits, ReadOptions};
///
/// let options = ReadOptions::new().limits(Limits::new().with(Limit::Depth, 2));
/// let error = options.from_slice(br#"{"x": [[]]}"#).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit(Limit::Depth));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits([u64; LIMIT_COUNT]);

impl Limits {
    /// The highest [`Limit::Depth`]. serde recurses, so more could overflow a thread's stack.
    /// An unoptimized build needs up to 8 MiB of stack for it.
    pub const DEPTH_CEILING: u64 = 1000;

    /// For work on values that are in memory already: whoever reads or writes them judges them.
    pub(crate) const DEEPEST: Self = Self([u64::MAX; LIMIT_COUNT]).with(Limit::Depth, Self::DEPTH_CEILING);

    /// The defaults, which each [`Limit`] states.
    pub const fn new() -> Self {
        Self([u64::MAX; LIMIT_COUNT])
            .with(Limit::Depth, 100)
            .with(Limit::ElementBytes, 32 << 20)
            .with(Limit::Nodes, 10_000_000)
            .with(Limit::Edges, 50_000_000)
            .with(Limit::DecodedBytes, 8 << 30)
            .with(Limit::ZstdWindowBytes, 128 << 20)
            .with(Limit::ExpandedBytes, 8 << 20)
    }

    /// The defaults, tightened to the OMTS advisory limits: 1 million nodes, 5 million edges,
    /// 50 identifiers and 100 labels an element, and 10,000 bytes a string.
    pub const fn advisory() -> Self {
        Self::new()
            .with(Limit::Nodes, 1_000_000)
            .with(Limit::Edges, 5_000_000)
            .with(Limit::Identifiers, 50)
            .with(Limit::Labels, 100)
            .with(Limit::StringBytes, 10_000)
    }

    /// These limits with one changed. A depth is capped at [`Limits::DEPTH_CEILING`].
    #[must_use]
    pub const fn with(mut self, limit: Limit, most: u64) -> Self {
        let is_over_ceiling = matches!(limit, Limit::Depth) && most > Self::DEPTH_CEILING;
        self.0[limit as usize] = if is_over_ceiling { Self::DEPTH_CEILING } else { most };
        self
    }

    /// The most that `limit` allows.
    pub const fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<()> {
        let most = self.get(limit);
        if amount as u64 > most { Err(limit.exceeded(most)) } else { Ok(()) }
    }

    /// Checks the header fields read so far. Even a streaming reader holds them all.
    pub(crate) fn check_header(&self, bytes: usize) -> Result<()> {
        const ALLOWANCE: u64 = 1 << 20;
        let most = self.get(Limit::ElementBytes).saturating_add(ALLOWANCE);
        if bytes as u64 > most {
            Err(Limit::ElementBytes.exceeded_by(&"size of all header fields", most))
        } else {
            Ok(())
        }
    }

    /// Checks that an input of `stored` bytes may stand for `expanded` bytes.
    #[cfg(any(feature = "nomad", feature = "objser"))]
    pub(crate) fn check_expansion(&self, stored: usize, expanded: usize) -> Result<()> {
        self.check(Limit::ExpandedBytes, expanded.saturating_sub(Self::free_expansion(stored)))
    }

    /// What an input of `stored` bytes may stand for under any limits.
    #[cfg(any(feature = "nomad", feature = "objser"))]
    pub(crate) fn free_expansion(stored: usize) -> usize {
        stored.saturating_mul(16)
    }

    /// A fresh count of nesting, at the top of a value.
    pub(crate) fn depth(&self) -> Depth {
        Depth { current: 0, most: self.get(Limit::Depth) as u32 }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl Limit {
    #[cold]
    pub(crate) fn exceeded(self, most: u64) -> Error {
        self.exceeded_by(&self, most)
    }

    #[cold]
    pub(crate) fn exceeded_by(self, what: &dyn fmt::Display, most: u64) -> Error {
        let remedy = match self {
            Self::Depth if most == Limits::DEPTH_CEILING => "it cannot be raised further".to_owned(),
            _ => format!("raise it with Limits::with(Limit::{self:?}, ..)"),
        };
        Error::new(ErrorKind::Limit(self), format_args!("the {what} is over the limit of {most}; {remedy}"))
    }
}

/// Counts open arrays and objects against [`Limit::Depth`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Depth {
    current: u32,
    most: u32,
}

impl Depth {
    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        if self.current >= self.most {
            return Err(Limit::Depth.exceeded(self.most.into()));
        }
        self.current += 1;
        Ok(())
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.current -= 1;
    }

    /// The count as it stands inside `levels` containers that were checked elsewhere.
    pub(crate) fn inside(self, levels: u32) -> Self {
        Self { current: self.current + levels, ..self }
    }

    #[inline]
    pub(crate) fn current(self) -> usize {
        self.current as usize
    }
}
