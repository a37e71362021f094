//! Bounds how far a small spreadsheet may grow: by compression, merged ranges, repeated rows or shared texts.

use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};

/// Honest sheets are 5 to 100 times as large as their files. Deflate can reach 1,000.
const FREE_GROWTH: u64 = 200;
/// What even the smallest file may grow to.
const FREE_BYTES: u64 = 32 << 20;

/// The bytes that an input may still grow by.
#[derive(Clone, Debug)]
pub(super) struct Allowance {
    left: u64,
    /// The limit that ends it, and its value.
    limit: Limit,
    most: u64,
}

impl Allowance {
    pub(super) fn new(input_bytes: usize, limits: &Limits) -> Self {
        let free = (input_bytes as u64).saturating_mul(FREE_GROWTH).max(FREE_BYTES);
        let left = free.saturating_add(limits.get(Limit::ExpandedBytes));
        Self { left, limit: Limit::ExpandedBytes, most: limits.get(Limit::ExpandedBytes) }
    }

    /// This allowance for unpacked bytes, to which [`Limit::DecodedBytes`] applies as well.
    pub(super) fn for_unpacking(self, limits: &Limits) -> Self {
        let most = limits.get(Limit::DecodedBytes);
        if most < self.left { Self { left: most, limit: Limit::DecodedBytes, most } } else { self }
    }

    pub(super) fn left(&self) -> u64 {
        self.left
    }

    #[inline]
    pub(super) fn spend(&mut self, bytes: u64) -> Result<()> {
        self.left = self.left.checked_sub(bytes).ok_or_else(|| self.exceeded())?;
        Ok(())
    }

    #[cold]
    pub(super) fn exceeded(&self) -> Error {
        self.limit.exceeded(self.most)
    }
}
