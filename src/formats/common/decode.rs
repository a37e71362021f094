//! What a format implements in order to be read.

use serde::de::DeserializeSeed;

use crate::error::Result;

/// How a format reads. It is implemented by the format's `Options`.
pub(crate) trait Decode {
    /// Reads the value that `input` starts with, and gives the offset at which it ends.
    ///
    /// It serves the public `Deserializer`, so it gives keys as text even if asked for `UNCHECKED_TEXT`: a wrapper such
    /// as serde_ignored stands between, and takes no key as bytes.
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)>;

    /// Refuses what is left of `input` from `offset` on.
    fn expect_end(&self, input: &[u8], offset: usize) -> Result<()> {
        if offset == input.len() { Ok(()) } else { Err(crate::Error::trailing().at(offset)) }
    }

    /// Reads the value that is all of `input`.
    #[cfg(any(feature = "grain", feature = "nomad"))]
    fn read<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<S::Value> {
        let (value, end) = self.read_first(input, seed)?;
        self.expect_end(input, end).map(|()| value)
    }
}

/// Refuses an input that is over the limit on decoded bytes. A grain checks its size with its profile instead.
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
pub(crate) fn check_input_size(input: &[u8], limits: &crate::Limits) -> Result<()> {
    limits.check(crate::Limit::DecodedBytes, input.len()).map_err(|error| error.at(0))
}
