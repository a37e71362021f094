//! Names an edge in a report for people, by its two ends and its type.

use std::fmt;

use super::Edge;
use crate::value::display::Name;

/// An edge in three words, such as `farm supplies mill`.
pub(crate) struct EdgePhrase<'a> {
    pub(crate) source: &'a str,
    pub(crate) edge_type: &'a str,
    pub(crate) target: &'a str,
}

impl<'a> EdgePhrase<'a> {
    pub(crate) fn of(edge: &'a Edge) -> Self {
        Self { source: &edge.source, edge_type: edge.kind.type_name(), target: &edge.target }
    }
}

impl fmt::Display for EdgePhrase<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", Name(self.source), Name(self.edge_type), Name(self.target))
    }
}
