//! The random bytes in a file's header.

use std::io;

use crate::error::{Error, Result};
use crate::value::spelled::spelled_as_hex;

/// The 32 random bytes that keep a file's boundary references apart from those of other files.
///
/// ```
/// let salt = omtsf::model::Salt::random()?;
/// assert_eq!(salt.to_string().parse::<omtsf::model::Salt>()?, salt);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Salt([u8; 32]);

impl Salt {
    /// A fresh salt from the operating system's CSPRNG.
    ///
    /// # Errors
    /// If the operating system gives no random bytes.
    pub fn random() -> Result<Self> {
        let mut bytes = [0; 32];
        getrandom::fill(&mut bytes)
            .map_err(|cause| Error::io("cannot get random bytes", io::Error::other(cause.to_string())))?;
        Ok(Self(bytes))
    }
}

spelled_as_hex!(Salt);
