//! Is a file sound, complete and plausible?
//!
//! A [`Validator`] checks a file in memory or a stream, and gives the same [`Report`] for both.
//! [`Rule`] lists what is checked. A stream may hold nodes and edges that reading would refuse:
//! each fault becomes a [`Finding`], and all else is still checked.
//!
//! ```
//! use omtsf::validate::{Level, Rule, Validator};
//!
//! let text = std::fs::read_to_string("examples/cocoa.omts")?;
//! let validator = Validator::new().level(Level::L1);
//! assert!(validator.check_reader(text.as_bytes())?.is_valid());
//!
//! let report = validator.check_reader(text.replacen(r#""source""#, r#""origin""#, 1).as_bytes())?;
//! assert!(report.broken_rules().any(|rule| rule == Rule::ContentHash));
//! for finding in report.findings() {
//!     println!("{} at {}: {}", finding.rule(), finding.path(), finding.message());
//! }
//! # Ok::<(), omtsf::Error>(())
//! ```

// `rule` lists the rules, and `validation` drives them. `header`, `node`, `edge`, `identifier`, `geometry` and
// `disclosure` check one element through an `Inspector`, and `graph` checks elements against each other. All put their
// findings into a `store`, from which the `report` reads them.
mod check_digits;
mod codes;
mod cycles;
mod disclosure;
mod edge;
pub(crate) mod geometry;
mod graph;
mod header;
mod identifier;
mod ids;
mod inspector;
mod long_text;
mod node;
mod node_types;
mod note;
mod ownership;
mod polygon;
mod repair;
mod report;
mod rule;
mod shared_identifiers;
mod store;
mod streaming;
mod validation;
mod vat;

use std::io::Read;
use std::path::Path;

pub use self::check_digits::{check_duns, check_gln, check_lei};
#[cfg(feature = "sheets")]
pub(crate) use self::codes::is_currency;
pub use self::report::{Finding, Report};
pub use self::rule::{Level, Rule, Severity};
use self::validation::WrittenForm;
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::engine::StreamInput;
use crate::file::read::with_file;
use crate::file::threads::Threads;
use crate::model::OmtsFile;

/// How to validate, and the ways of validating.
///
/// ```
/// use omtsf::validate::{Level, Validator};
///
/// let validator = Validator::new().level(Level::L3);
/// let report = validator.check_path("examples/cocoa.omts")?;
/// assert!(report.is_valid());
/// assert_eq!(report, validator.check(&omtsf::from_path("examples/cocoa.omts")?));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Validator {
    level: Level,
    read: ReadOptions,
}

impl Validator {
    /// Checks at level 2, and reads with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks the rules up to this level.
    #[must_use]
    pub fn level(mut self, level: Level) -> Self {
        self.level = level;
        self
    }

    /// Reads with other options.
    #[must_use]
    pub fn read_options(mut self, options: ReadOptions) -> Self {
        self.read = options;
        self
    }

    /// Checks a file in memory.
    #[must_use]
    pub fn check(&self, file: &OmtsFile) -> Report {
        validation::in_memory(file, self.level, self.read.threads, WrittenForm::Check)
    }

    /// Checks all of `reader`, which needs no buffering. Only findings, and a few bytes of each element, stay in memory.
    /// A large file takes [temporary space](crate::stream#temporary-files), because its seal may come last.
    ///
    /// # Errors
    /// If the input breaks the rules of its encoding or passes a limit, or `reader` fails.
    /// What does not fit the model is a finding, not an error.
    pub fn check_reader(&self, reader: impl Read) -> Result<Report> {
        streaming::check(&mut StreamInput::new(reader, &self.read)?, self.level, &self.read)
    }

    /// Checks the file at `path` as a stream.
    ///
    /// # Errors
    /// As [`check_reader`](Self::check_reader). The error names the file.
    pub fn check_path(&self, path: impl AsRef<Path>) -> Result<Report> {
        with_file(path.as_ref(), |file| self.check_reader(file))
    }
}

/// The errors of a file whose elements are all known to be writable, which saves a pass over them.
pub(crate) fn check_level_1_of_writable(file: &OmtsFile, threads: Threads) -> Report {
    validation::in_memory(file, Level::L1, threads, WrittenForm::Skip)
}

impl OmtsFile {
    /// Checks the rules of levels 1 and 2. A [`Validator`] has other levels, and checks streams.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// assert!(file.validate().is_valid());
    /// file.nodes.clear();
    /// assert!(!file.validate().is_valid());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    #[must_use]
    pub fn validate(&self) -> Report {
        Validator::new().check(self)
    }
}
