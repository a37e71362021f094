//! What becomes of a broken rule that a lenient reader can pass over: an error, or an entry in a list.

use crate::error::{Error, Result};

/// More are only counted, so that the list stays small whatever the input.
const MOST_LISTED: usize = 100;
/// More of a key than a message shows.
const KEPT_KEY_BYTES: usize = 300;

#[derive(Default)]
pub(super) struct Departures {
    pub(super) is_lenient: bool,
    pub(super) listed: Vec<Error>,
    pub(super) unlisted: usize,
}

impl Departures {
    /// Gives a failure back, unless the reader is lenient.
    #[inline]
    pub(super) fn tolerate(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.or_else(|error| self.add(error))
    }

    #[cold]
    pub(super) fn add(&mut self, error: Error) -> Result<()> {
        match self.listed.len() {
            _ if !self.is_lenient => return Err(error),
            MOST_LISTED => self.unlisted += 1,
            _ => self.listed.push(error),
        }
        Ok(())
    }

    /// Changes the departures from the index `first` on, as an error is changed on its way outward.
    #[inline]
    pub(super) fn map_since(&mut self, first: usize, change: impl Fn(Error) -> Error) {
        if first < self.listed.len() {
            let changed: Vec<_> = self.listed.drain(first..).map(change).collect();
            self.listed.extend(changed);
        }
    }

    /// Adds a key to the paths of the departures from the index `first` on.
    #[inline]
    pub(super) fn in_key_since(&mut self, first: usize, key: &str) {
        self.map_since(first, |error| error.in_key(&key[..key.floor_char_boundary(KEPT_KEY_BYTES)]));
    }
}
