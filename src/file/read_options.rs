//! The choices that all ways of reading a file take.

use super::threads::Threads;
use crate::limits::Limits;

/// How to read, and the ways of reading.
///
/// The `from_` methods give an [`OmtsFile`](crate::OmtsFile). The others hold a file to the rules of its encoding,
/// and not to the model.
///
/// ```
/// use omtsf::{Limits, ReadOptions};
///
/// let options = ReadOptions::new().limits(Limits::advisory()).lenient();
/// let file = options.from_path("examples/cocoa.omts")?;
/// let hash = options.content_hash(std::fs::File::open("examples/cocoa.omts")?)?;
/// assert_eq!(hash, file.content_hash()?);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadOptions {
    pub(crate) limits: Limits,
    pub(crate) is_lenient: bool,
    pub(crate) threads: Threads,
}

impl ReadOptions {
    /// Strict reading under the default limits.
    pub const fn new() -> Self {
        Self { limits: Limits::new(), is_lenient: false, threads: Threads(None) }
    }

    /// Uses other limits.
    #[must_use]
    pub const fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Also reads JSON that has a byte order mark or is in UTF-16. Positions then count UTF-8 bytes after the mark.
    #[must_use]
    pub const fn lenient(mut self) -> Self {
        self.is_lenient = true;
        self
    }

    /// Uses at most this many threads on a large input, instead of one for each core. The result is the same.
    #[cfg(feature = "threads")]
    #[must_use]
    pub const fn threads(mut self, threads: std::num::NonZeroUsize) -> Self {
        self.threads = Threads(Some(threads));
        self
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
