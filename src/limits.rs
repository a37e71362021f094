//! Bounds on what an input may cost.

use std::fmt;

use crate::error::{Error, ErrorKind, Result};

/// One of the bounds in [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Arrays and objects inside one another; the outermost counts as 1.
    /// The default is 100, and the most is [`Limits::DEPTH_CEILING`].
    Depth,
    /// Bytes of content in one node, edge or header field. The default is 32 MiB.
    /// All header fields together may take 1 MiB more than that.
    ///
    /// Content is what the encodings have in common: whitespace, punctuation and escapes do not count.
    /// So it is never more than the encoded bytes, and converting a file does not change it.
    ElementBytes,
    /// Nodes in a file. The default is 10 million.
    Nodes,
    /// Edges in a file. The default is 50 million.
    Edges,
    /// Bytes of a whole input after decompression. The default is 8 GiB.
    DecodedBytes,
    /// Bytes of a zstd window, rounded down to a power of two. The default is 128 MiB.
    ZstdWindowBytes,
    /// Bytes of one string or key. By default only [`Limit::ElementBytes`] bounds it.
    StringBytes,
    /// Bytes that an input may grow to, beyond 16 times its own size, when its references or
    /// zero-width items are copied out. Only the [`formats`](crate::formats) have any. The default is 8 MiB.
    ExpandedBytes,
    /// Identifiers on one node or edge, in typed reading. Unbounded by default.
    Identifiers,
    /// Labels on one node or edge, in typed reading. Unbounded by default.
    Labels,
}

const LIMIT_COUNT: usize = Limit::Labels as usize + 1;

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Depth => "nesting depth",
            Self::ElementBytes => "element size in bytes",
            Self::Nodes => "node count",
            Self::Edges => "edge count",
            Self::DecodedBytes => "decoded size in bytes",
            Self::ZstdWindowBytes => "zstd window size in bytes",
            Self::StringBytes => "string length in bytes",
            Self::ExpandedBytes => "growth by expansion in bytes",
            Self::Identifiers => "identifier count",
            Self::Labels => "label count",
        })
    }
}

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
