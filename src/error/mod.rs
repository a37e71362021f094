//! The one error type of the crate.

mod limit;
mod path;
mod position;
mod serde_impls;

use std::path::{Path, PathBuf};
use std::{fmt, io};

pub use self::limit::Limit;
pub use self::path::{FieldPath, Segment};
pub use self::position::Position;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in which field, and where in the input.
///
/// ```
/// let error = omtsf::from_slice(br#"{"snapshot_date": "31.12.2026"}"#).unwrap_err();
/// assert_eq!(error.kind(), omtsf::ErrorKind::Data);
/// assert_eq!(
///     error.to_string(),
///     r#"line 1, column 19: snapshot_date: expected a date as YYYY-MM-DD, found "31.12.2026""#
/// );
/// ```
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    code: Option<&'static str>,
    path: FieldPath,
    position: Option<Position>,
    file: Option<PathBuf>,
    io: Option<io::Error>,
}

/// The class of an [`Error`], for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or writing failed. [`Error::io_error`] has the cause.
    Io,
    /// The first bytes are not those of an `.omts` file.
    Detection,
    /// The zstd layer is damaged, or this build has no zstd.
    Compression,
    /// The bytes break the rules of their encoding.
    Syntax,
    /// The input ends in the middle of a value.
    Truncated,
    /// An object has the same key twice.
    DuplicateKey,
    /// A value that the encoding cannot hold exactly, such as NaN or a 65-bit integer.
    Unsupported,
    /// A well-formed value that does not fit its type: a missing field, a bad date.
    Data,
    /// The input is over one of the [`Limits`](crate::Limits).
    Limit(Limit),
    /// The operation is not allowed on this file, or with these arguments.
    Refused,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause alone, without file, position or path.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The error code, for formats whose specification assigns one.
    pub fn code(&self) -> Option<&str> {
        self.0.code
    }

    /// The field that failed. It is empty for the input as a whole.
    pub fn path(&self) -> &FieldPath {
        &self.0.path
    }

    /// The place in the input. In a compressed file it counts decompressed bytes.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The file that was being read or written.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The operating system's error, if the kind is [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_ref()
    }

    /// Names the file that the error is about, unless it names one already.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            code: None,
            path: FieldPath::new(),
            position: None,
            file: None,
            io: None,
        }))
    }

    #[cold]
    pub(crate) fn syntax(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    #[cold]
    pub(crate) fn truncated() -> Self {
        Self::new(ErrorKind::Truncated, "unexpected end of input: the data is truncated")
    }

    #[cold]
    pub(crate) fn trailing() -> Self {
        Self::syntax("trailing bytes after the end of the value")
    }

    #[cold]
    pub(crate) fn unsupported(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    #[cold]
    pub(crate) fn data(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Data, message)
    }

    #[cold]
    pub(crate) fn expected(what: impl fmt::Display, found: &str) -> Self {
        Self::data(format_args!("expected {what}, found {}", Quoted(found)))
    }

    #[cold]
    pub(crate) fn duplicate_key(key: &str) -> Self {
        Self::new(ErrorKind::DuplicateKey, format_args!("duplicate key {}", Quoted(key)))
    }

    /// An I/O failure, with what was being done when it happened.
    #[cold]
    pub(crate) fn io(doing: impl fmt::Display, cause: io::Error) -> Self {
        let mut error = Self::from(cause);
        if error.kind() == ErrorKind::Io {
            error.0.message = format!("{doing}: {}", error.0.message);
        }
        error
    }

    #[cold]
    pub(crate) fn with_code(mut self, code: &'static str) -> Self {
        self.0.code = Some(code);
        self
    }

    /// Sets the byte offset, unless a more exact one was set further in.
    #[cold]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.position.get_or_insert(Position::binary(offset as u64));
        self
    }

    #[cold]
    pub(crate) fn with_position(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Turns an offset into some bytes into a position in the whole input.
    #[cold]
    pub(crate) fn map_position(mut self, position_of: impl FnOnce(usize) -> Position) -> Self {
        self.0.position = self.0.position.map(|at| position_of(at.offset() as usize));
        self
    }

    /// Adds the enclosing key to the path, as the error travels outward.
    #[cold]
    pub(crate) fn in_key(mut self, key: &str) -> Self {
        self.0.path.prepend(Segment::Key(key.to_owned()));
        self
    }

    /// Adds the enclosing array index to the path, as the error travels outward.
    #[cold]
    pub(crate) fn in_index(mut self, index: usize) -> Self {
        self.0.path.prepend(Segment::Index(index));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.position();
        match (self.file(), position.and_then(|at| at.line().zip(at.column()))) {
            (Some(file), Some((line, column))) => write!(f, "{}:{line}:{column}: ", file.display())?,
            (file, _) => {
                file.map_or(Ok(()), |file| write!(f, "{}: ", file.display()))?;
                position.map_or(Ok(()), |at| write!(f, "{at}: "))?;
            }
        }
        if !self.path().is_empty() {
            write!(f, "{}: ", self.path().abridged())?;
        }
        if let Some(code) = self.code() {
            write!(f, "{code}: ")?;
        }
        f.write_str(self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    /// An [`Error`] that travelled through an I/O adapter comes back as itself.
    fn from(cause: io::Error) -> Self {
        cause.downcast::<Self>().unwrap_or_else(|cause| {
            let mut error = Self::new(ErrorKind::Io, &cause);
            error.0.io = Some(cause);
            error
        })
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = error.io_error().map_or(io::ErrorKind::InvalidData, io::Error::kind);
        Self::new(kind, error)
    }
}

/// Text from the input as a message shows it: quoted, cut short, and safe for a terminal.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_CHARS: usize = 72;
        match self.0.char_indices().nth(SHOWN_CHARS) {
            Some((cut, _)) => write!(f, "{:?}...", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}
