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

// `plan` decides what becomes of each node and edge, and `secrets` collects the values that go. Then `header`,
// `nodes` and `edges` make the copy, each with a `Cleaner`, which ends by searching it for those values.
mod boundary;
mod cleaner;
mod conflicts;
mod edges;
mod header;
mod nodes;
mod options;
mod plan;
mod repeats;
mod report;
mod search;
mod secrets;

pub use self::boundary::boundary_identifier;
pub use self::options::{Audience, RedactOptions};
use self::plan::{NewIds, Plan};
use self::report::Tally;
pub use self::report::{Removal, Report, Warning, WarningKind};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::model::{OmtsFile, Salt, Section};
use crate::validate::{Level, Severity, Validator};
use crate::value::Text;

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
/// [`ErrorKind::Refused`] if
/// - the file declares a wider audience than the one asked for,
/// - its seal does not match or cannot be checked,
/// - a node to hide is not there, or two nodes share an id,
/// - a `_property_sensitivity` is not an object, or
/// - what remains breaks a level 1 rule.
///
/// Also if the file cannot be written, or the operating system gives no random bytes.
pub fn redact(file: &OmtsFile, options: &RedactOptions) -> Result<Redacted> {
    header::check_audience(&file.header, options.audience)?;
    let was_sealed = header::check_seal(file)?;
    let plan = Plan::new(file, options, Salt::random()?)?;
    let mut tally = Tally::default();
    let mut copy = OmtsFile::from(header::redact(&file.header, &plan, &mut tally)?);
    let nodes = file.nodes.iter().map(|node| Ok((&node.id, nodes::redact(node, &plan, &mut tally)?)));
    copy.nodes = arrange(Section::Nodes, nodes, |node| &node.id)?;
    let mut new_edge_ids = NewIds::new(file);
    let edges =
        file.edges.iter().map(|edge| Ok((&edge.id, edges::redact(edge, &plan, &mut new_edge_ids, &mut tally)?)));
    copy.edges = arrange(Section::Edges, edges, |edge| &edge.id)?;

    let report = tally.into_report(plan.new_node_ids, new_edge_ids.by_old_id);
    check_level_1(&copy, &report)?;
    if was_sealed {
        copy.seal()?;
    }
    Ok(Redacted { file: copy, report })
}

/// Collects the elements that stay, each given with its old id. Those with a new id go last, in
/// the random order of those ids: in a sorted file, a place would tell how the old name began.
fn arrange<'a, T>(
    section: Section,
    elements: impl Iterator<Item = Result<(&'a Text, Option<T>)>>,
    id_of: fn(&T) -> &Text,
) -> Result<Vec<T>> {
    let (mut in_place, mut renamed) = (Vec::new(), Vec::new());
    for (index, element) in elements.enumerate() {
        match element.map_err(|error| error.in_index(index).in_key(section.key()))? {
            (old_id, Some(element)) if id_of(&element) == old_id => in_place.push(element),
            (_, element) => renamed.extend(element),
        }
    }
    renamed.sort_by(|a, b| id_of(a).cmp(id_of(b)));
    in_place.append(&mut renamed);
    Ok(in_place)
}

/// A fault is named by the id that its element has in the input: positions and new ids mean nothing to the caller.
fn check_level_1(copy: &OmtsFile, report: &Report) -> Result<()> {
    let verdict = Validator::new().level(Level::L1).check(copy);
    let Some(fault) = verdict.findings().find(|finding| finding.severity() == Severity::Error) else { return Ok(()) };
    let is_edge = fault.path().to_string().starts_with(Section::Edges.key());
    let (noun, new_ids) = if is_edge { ("edge", &report.new_edge_ids) } else { ("node", &report.new_node_ids) };
    let place = fault.element_id().map_or_else(String::new, |id| {
        let old_id = new_ids.iter().find(|(_, new_id)| *new_id == id).map_or(id, |(old_id, _)| old_id);
        format!(" on the {noun} {}", Quoted(old_id))
    });
    Err(refused(format_args!("the result would break {}{place}: {}", fault.rule(), fault.message())))
}

#[cold]
fn refused(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Refused, message)
}
