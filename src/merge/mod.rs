//! Combines files without losing a value.
//!
//! [`merge`] joins the files of different parties by their external identifiers. [`update`] takes a new export from
//! one system into its earlier one, by internal identifiers. Where the inputs disagree, the field keeps one value,
//! and all go into the element's `_conflicts` with their sources.
//!
//! ```
//! use omtsf::merge::{MergeOptions, Source, merge};
//!
//! let sources = [Source::from_path("examples/cocoa.omts")?, Source::from_path("examples/grinder.omts")?];
//! let merged = merge(sources, &MergeOptions::new())?;
//!
//! let trader = merged.file.nodes.iter().find(|node| node.id == "trader").unwrap();
//! let names = trader.conflicts.items()[0].values.items();
//! assert_eq!(names[0].value.get().unwrap().as_str(), Some("Exemple Négoce SA"));
//! assert_eq!(names[1].value.get().unwrap().as_str(), Some("Exemple Négoce"));
//! assert_eq!(names[1].source_file.get().unwrap(), "grinder.omts");
//! # Ok::<(), omtsf::Error>(())
//! ```

// `input` checks each file, and `pool` lays all their nodes and edges side by side. `node_matches`, `edge_matches` and
// `update` sort those into groups. Then `assemble` gives each group an id, `joiner` and `element` join its
// members, and `finish` checks the result.
mod assemble;
mod conflicts;
mod copies;
mod edge_matches;
mod element;
mod fields;
mod finish;
mod groups;
mod header;
mod ids;
mod input;
mod joiner;
mod lists;
mod node_matches;
mod options;
pub(crate) mod pairing;
mod pool;
mod precedence;
mod provenance;
mod report;
mod report_text;
mod tiers;
mod timestamp;
mod update;

use std::fmt::Display;

pub use self::input::Source;
pub use self::options::{MergeOptions, Unmatched, UpdateOptions};
use self::pool::{Operation, Pool};
pub use self::report::{
    Changes, Disagreement, Joined, Origin, Reason, RemovedEdge, Renamed, Report, SourceSummary, UpdateSummary, Warning,
    WarningKind,
};
pub use self::timestamp::Timestamp;
pub use self::update::update;
use crate::error::{Error, ErrorKind, Result};
use crate::model::OmtsFile;
use crate::value::Object;

/// What [`merge`] and [`update`] return.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merged {
    /// The combined file. It passes level 1, is sealed if all inputs were, and carries no signature.
    pub file: OmtsFile,
    /// What was joined and why, where the inputs disagree, and what deserves a second look.
    pub report: Report,
}

/// Joins the nodes that share an external identifier, and then the edges that say the same. The order of `sources`
/// makes no difference. The [module](self) has an example.
///
/// # Errors
/// [`ErrorKind::Refused`] if
/// - there are no sources, or the preferred one is not among them,
/// - a source is a delta, or its seal does not match or cannot be checked,
/// - a source breaks a level 1 rule, and the merge does not mend that, or
/// - identifiers join more nodes than [`MergeOptions::max_group`] allows.
///
/// Also if a source cannot be written, or the operating system gives no random bytes.
pub fn merge(sources: impl IntoIterator<Item = Source>, options: &MergeOptions) -> Result<Merged> {
    let mut report = Report::default();
    let mut inputs = input::admit(sources.into_iter().collect(), options.common.threads, &mut report)?;
    if let Some(path) = &options.preferred {
        input::prefer(&mut inputs, path)?;
    }
    let pool = Pool::new(input::arrange(inputs, &mut report), Operation::Merge);
    let nodes = node_matches::find(&pool, options, &mut report)?;
    let edges = edge_matches::find(&pool, &nodes.partition);
    let result = assemble::assemble(pool, nodes, edges, &options.common, &mut report)?;
    result.finish(Object::new(), &options.common, report)
}

#[cold]
fn refused(message: impl Display) -> Error {
    Error::new(ErrorKind::Refused, message)
}
