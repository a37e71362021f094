//! Prepares a file for a partner or for the public.
//!
//! [`redact`] removes what the audience may not see, turns the nodes that you hide into stubs, and
//! follows each removed value into the other places that repeat it. What it cannot judge, it names
//! in the [`Report`].
//!
//! ```
//! use omtsf::disclose::{Audience, RedactOptions, redact};
//! use omtsf::model::{Organization, Supplies};
//! use omtsf::{Date, Edge, Node, OmtsFile};
//!
//! let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
//!     .with_node(Node::new("grinder", Organization::new()).with_name("Zaanse Cacao B.V."))
//!     .with_node(Node::new("maker", Organization::new()))
//!     .with_edge(Edge::new("grinder-maker", "grinder", "maker", Supplies::new().with_contract_ref("C-2291")));
//!
//! let redacted = redact(&file, &RedactOptions::new(Audience::Public).hide("grinder"))?;
//! let text = String::from_utf8(omtsf::json::to_vec(&redacted.file)?).unwrap();
//! assert!(!text.contains("grinder") && !text.contains("Zaanse") && !text.contains("C-2291"));
//! assert_eq!(redacted.file.edges[0].source, redacted.report.new_node_ids["grinder"]);
//! # Ok::<(), omtsf::Error>(())
//! ```

// The work has three steps. `fates` decides what becomes of each node and edge. `secrets` collects the values that go,
// into a set from `search`. Then `clean` edits the header and each element, and searches what is left for those values.
mod boundary;
mod clean;
mod conflicts;
mod fates;
mod options;
mod plan;
mod refusals;
mod report;
mod search;
mod secrets;

pub use self::boundary::boundary_identifier;
pub use self::options::{Audience, RedactOptions};
use self::plan::Plan;
use self::report::ReportBuilder;
pub use self::report::{Removal, Report, Warning, WarningKind};
use crate::error::Result;
use crate::model::{OmtsFile, Salt};

/// What [`redact`] returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Redacted {
    /// The file to pass on.
    pub file: OmtsFile,
    /// What was done. It names hidden nodes, so it is for the sender alone.
    pub report: Report,
}

/// A copy of `file` that holds only what the audience may see. The [module](self) has an example.
///
/// The copy passes level 1 validation, has a fresh salt, and is sealed if `file` is.
///
/// # Errors
/// [`ErrorKind::Refused`](crate::ErrorKind::Refused) if
/// - the file declares a wider audience than the one asked for,
/// - its seal does not match or cannot be checked,
/// - a node to hide is not there, or two nodes share an id,
/// - a `_property_sensitivity` is not an object, or
/// - what remains breaks a level 1 rule.
///
/// Also if the file cannot be written, or the operating system gives no random bytes.
pub fn redact(file: &OmtsFile, options: &RedactOptions) -> Result<Redacted> {
    redact_owned(file.clone(), options)
}

/// As [`redact`], but it edits `file` instead of a copy, which takes less time and half the memory.
///
/// ```
/// use omtsf::disclose::{Audience, RedactOptions, redact_owned};
///
/// let redacted = redact_owned(omtsf::from_path("examples/cocoa.omts")?, &RedactOptions::new(Audience::Public))?;
/// assert!(redacted.file.validate().is_valid());
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`redact`].
pub fn redact_owned(mut file: OmtsFile, options: &RedactOptions) -> Result<Redacted> {
    refusals::check_audience(&file.header, options.audience)?;
    let was_sealed = refusals::check_seal(&file)?;
    let plan = Plan::new(&file, options, Salt::random()?)?;
    let mut report = ReportBuilder::default();
    clean::file(&mut file, &plan, &mut report)?;
    let [new_node_ids, new_edge_ids] = plan.into_new_ids();
    let report = report.finish(new_node_ids, new_edge_ids);
    refusals::check_level_1(&file, &report, options.threads)?;
    if was_sealed {
        file.seal()?;
    }
    Ok(Redacted { file, report })
}
