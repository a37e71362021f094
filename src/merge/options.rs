//! The settings of a merge and of an update.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::Timestamp;
use crate::file::threads::Threads;
use crate::model::{MatchConfidence, Salt};
use crate::value::Text;

/// How to [`merge`](super::merge).
///
/// ```
/// use omtsf::merge::MergeOptions;
/// use omtsf::model::MatchConfidence;
///
/// let options = MergeOptions::new().prefer("ours.omts").same_as(MatchConfidence::Probable).max_group(9);
/// assert_ne!(options, MergeOptions::new());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MergeOptions {
    pub(super) preferred: Option<PathBuf>,
    pub(super) same_as: Option<MatchConfidence>,
    pub(super) max_group: Option<usize>,
    pub(super) common: CommonOptions,
}

impl MergeOptions {
    /// No source is preferred, only `definite` `same_as` edges join nodes, and a group may have any size.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the values, ids and reporting entity of one source win. Give its path, or its file name if that is unique.
    /// It cannot lower a sensitivity.
    #[must_use]
    pub fn prefer(mut self, source: impl Into<PathBuf>) -> Self {
        self.preferred = Some(source.into());
        self
    }

    /// Joins the ends of `same_as` edges that have at least this confidence. An unknown word counts as `definite`.
    #[must_use]
    pub fn same_as(mut self, least: MatchConfidence) -> Self {
        self.same_as = Some(least);
        self
    }

    /// Refuses the merge if identifiers join more than `nodes` nodes into one.
    #[must_use]
    pub fn max_group(mut self, nodes: usize) -> Self {
        self.max_group = Some(nodes);
        self
    }
}

/// How to [`update`](super::update).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UpdateOptions {
    pub(super) authority: Text,
    pub(super) unmatched: Unmatched,
    pub(super) common: CommonOptions,
}

impl UpdateOptions {
    /// Matches nodes by their `internal` identifiers under `authority`, in any letter case.
    pub fn new(authority: impl Into<Text>) -> Self {
        Self { authority: authority.into(), unmatched: Unmatched::default(), common: CommonOptions::default() }
    }

    /// Says what becomes of the nodes that the new export lacks.
    #[must_use]
    pub fn unmatched(mut self, unmatched: Unmatched) -> Self {
        self.unmatched = unmatched;
        self
    }
}

/// What an update does with a node that only the base file has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unmatched {
    /// It stays as it is.
    #[default]
    Retain,
    /// It gets the label `omts.update.unmatched`.
    Flag,
    /// It gets the new export's snapshot date as `valid_to`, and so do its outgoing edges that have no end.
    Expire,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct CommonOptions {
    pub(super) salt: Option<Salt>,
    pub(super) timestamp: Option<Timestamp>,
    pub(super) threads: Threads,
}

impl Default for CommonOptions {
    fn default() -> Self {
        Self { salt: None, timestamp: None, threads: Threads(None) }
    }
}

macro_rules! common_setters {
    ($($options:ty),*) => {$(
        impl $options {
            /// Gives the result this salt instead of a fresh one. With a timestamp, that makes it repeatable.
            #[must_use]
            pub fn salt(mut self, salt: Salt) -> Self {
                self.common.salt = Some(salt);
                self
            }

            /// Records this time in `merge_metadata` instead of the present.
            #[must_use]
            pub fn timestamp(mut self, timestamp: Timestamp) -> Self {
                self.common.timestamp = Some(timestamp);
                self
            }

            /// Uses at most this many threads, as [`ReadOptions::threads`](crate::ReadOptions::threads) does.
            #[must_use]
            pub fn threads(mut self, count: NonZeroUsize) -> Self {
                self.common.threads = Threads(Some(count));
                self
            }
        }
    )*};
}
common_setters!(MergeOptions, UpdateOptions);
