//! The error codes of the specification.

use std::fmt::Display;

use crate::error::{Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub(super) struct Code(&'static str, ErrorKind);

impl Code {
    pub(super) const TOO_SHORT: Self = Self("ERR_TOO_SHORT", ErrorKind::Truncated);
    pub(super) const VERSION: Self = Self("ERR_VERSION", ErrorKind::Syntax);
    pub(super) const CORRUPT: Self = Self("ERR_CORRUPT", ErrorKind::Syntax);
    pub(super) const NOT_MAP: Self = Self("ERR_NOT_MAP", ErrorKind::Data);
    pub(super) const NO_TYPE: Self = Self("ERR_NO_TYPE", ErrorKind::Data);
    pub(super) const UNKNOWN_TYPE: Self = Self("ERR_UNKNOWN_TYPE", ErrorKind::Data);
    pub(super) const SCHEMA: Self = Self("ERR_SCHEMA", ErrorKind::Data);
    pub(super) const EMPTY: Self = Self("ERR_EMPTY", ErrorKind::Data);
    pub(super) const RANGE: Self = Self("ERR_RANGE", ErrorKind::Data);
    pub(super) const FLOAT_INVALID: Self = Self("ERR_FLOAT_INVALID", ErrorKind::Unsupported);
    pub(super) const INTEGRITY: Self = Self("ERR_INTEGRITY", ErrorKind::Data);
    pub(super) const HASH_FORMAT: Self = Self("ERR_HASH_FORMAT", ErrorKind::Data);
    pub(super) const HASH_LENGTH: Self = Self("ERR_HASH_LENGTH", ErrorKind::Data);
    pub(super) const SIGNED_MISMATCH: Self = Self("ERR_SIGNED_MISMATCH", ErrorKind::Unsupported);
    pub(super) const SENSITIVITY_MISMATCH: Self = Self("ERR_SENSITIVITY_MISMATCH", ErrorKind::Data);

    #[cold]
    pub(super) fn error(self, message: impl Display) -> Error {
        self.mark(Error::new(self.1, message))
    }

    /// Gives this code to an error that has its kind and message already.
    #[cold]
    pub(super) fn mark(self, error: Error) -> Error {
        error.with_code(self.0)
    }
}

#[cold]
pub(super) fn not_canonical(fault: impl Display) -> Error {
    Code::CORRUPT.error(format_args!("not canonical: {fault}"))
}

#[cold]
pub(super) fn duplicate_key(key: &str) -> Error {
    Code::CORRUPT.mark(Error::duplicate_key(key))
}
