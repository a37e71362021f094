//! Checks an imported file at level 1, and traces each finding back to the cell that caused it.

use super::identifiers::inline_problem;
use super::metadata::Metadata;
use super::rows::Origin;
use super::slot::{IDENTIFIERS, PROPERTIES, Slot};
use crate::error::Segment;
use crate::model::{OmtsFile, Section};
use crate::sheets::problems::{Log, Problem};
use crate::validate::{Level, Severity, Validator};

/// Where the nodes and edges of a file came from, in their order. One that already has an error has no origin.
#[derive(Default)]
pub(super) struct Origins<'a> {
    pub(super) nodes: Vec<Option<Origin<'a>>>,
    /// For each identifier of each node, its row on the Identifiers sheet if it has one.
    pub(super) identifiers: Vec<Vec<Option<Origin<'a>>>>,
    pub(super) edges: Vec<Option<Origin<'a>>>,
}

pub(super) fn check(file: &OmtsFile, origins: &Origins, metadata: &Metadata, log: &mut Log) {
    let report = Validator::new().level(Level::L1).check(file);
    for finding in report.findings().filter(|finding| finding.severity() == Severity::Error) {
        let (path, message) = (finding.path(), format!("breaks {}: {}", finding.rule(), finding.message()));
        let problem = match path.segments() {
            [Segment::Key(section), Segment::Index(at), inner @ ..] => match Section::named(section.as_bytes()) {
                Some(Section::Nodes) => node_problem(file, origins, *at, inner, &message),
                _ => origins.edges.get(*at).copied().flatten().map(|origin| problem_at(origin, inner, &message)),
            },
            _ => Some(metadata.problem(&path.to_string(), &finding.message())),
        };
        problem.into_iter().for_each(|problem| log.error(problem));
    }
}

fn node_problem(file: &OmtsFile, origins: &Origins, at: usize, path: &[Segment], message: &str) -> Option<Problem> {
    let node = origins.nodes[at]?;
    Some(match path {
        [Segment::Key(list), Segment::Index(index), inner @ ..] if list == IDENTIFIERS => {
            let key = if let [Segment::Key(key), ..] = inner { key } else { "value" };
            let scheme = file.nodes[at].identifiers.items().get(*index).map(|identifier| identifier.scheme.as_str());
            match origins.identifiers[at].get(*index).copied().flatten() {
                Some(row) => problem_at(row, &[Segment::Key(key.into())], message),
                None => inline_problem(node, scheme, key, message),
            }
        }
        _ => problem_at(node, path, message),
    })
}

/// A problem with the cell that fills the field at `path` of a record.
pub(super) fn problem_at(origin: Origin, path: &[Segment], message: &str) -> Problem {
    let keys = path.iter().filter_map(|step| if let Segment::Key(key) = step { Some(key.as_str()) } else { None });
    let keys: Vec<_> = keys.filter(|&key| key != PROPERTIES).collect();
    let fills_it = |slot| match slot {
        Slot::Own(key) | Slot::Field(key) => keys == [key],
        Slot::Inner(outer, key) => keys == [outer, key],
        _ => false,
    };
    origin.problem_where(fills_it, message)
}
