//! Compares two whole files, typed or not: their headers, nodes and edges.

use std::fmt;

use serde::{Serialize, Serializer};

use super::by_identifiers;
use super::elements::{self, Changes, Element};
use super::fields::{self, FieldChange};
use super::report::Report;
use crate::codec::canonical::SEAL_KEY;
use crate::error::Result;
use crate::model::{Edge, Node, OmtsFile, Section};
use crate::value::{Object, Value};

/// Defines a public diff. The two differ only in what their nodes and edges are.
macro_rules! diff_type {
    ($(#[$doc:meta])* $name:ident { $node:ty, $edge:ty }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name<'a> {
            /// The changes to top-level fields, known and unknown, but for `file_integrity`.
            pub header: Vec<FieldChange>,
            /// The changes to the nodes.
            pub nodes: Changes<'a, $node>,
            /// The changes to the edges.
            pub edges: Changes<'a, $edge>,
            /// Whether `file_integrity` differs. It is not content, so [`is_empty`](Self::is_empty) ignores it.
            pub seal_differs: bool,
            ignores_ids: bool,
        }

        impl<'a> $name<'a> {
            /// Whether nothing differs. After [`between`](Self::between), the files then have the same content hash.
            pub fn is_empty(&self) -> bool {
                self.header.is_empty() && self.nodes.is_empty() && self.edges.is_empty()
            }

            fn of_parts(headers: [Object; 2], nodes: Changes<'a, $node>, edges: Changes<'a, $edge>) -> Self {
                let [mut old, mut new] = headers;
                let seal_differs = old.remove(SEAL_KEY) != new.remove(SEAL_KEY);
                let header = fields::compare(&old.into(), &new.into());
                Self { header, nodes, edges, seal_differs, ignores_ids: false }
            }

            fn report(&self) -> Report<'_, $node, $edge> {
                let &Self { ref header, ref nodes, ref edges, seal_differs, ignores_ids } = self;
                Report { equal: self.is_empty(), header, nodes, edges, seal_differs, ignores_ids }
            }
        }

        impl fmt::Display for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.report().fmt(f)
            }
        }

        impl Serialize for $name<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.report().serialize(serializer)
            }
        }
    };
}

diff_type! {
    /// The differences between two files. It displays as a report for people, and serializes as one for programs.
    Diff { Node, Edge }
}

diff_type! {
    /// A [`Diff`] of two files that need not fit the model. [`Document`](super::Document) has an example.
    UntypedDiff { Value, Value }
}

impl<'a> Diff<'a> {
    /// Compares two files, in n log n time.
    ///
    /// Nodes and edges are matched by id. Among those that share an id, equal ones are matched first and
    /// the others in their order.
    ///
    /// # Errors
    /// If a header, or a node or edge that differs, cannot be written: an unknown field collides with a
    /// typed one. That is never so in a file as it was read.
    pub fn between(old: &'a OmtsFile, new: &'a OmtsFile) -> Result<Self> {
        let headers = [Object::from_serialize(&old.header)?, Object::from_serialize(&new.header)?];
        let nodes = changes_in(Section::Nodes, [&old.nodes, &new.nodes])?;
        Ok(Self::of_parts(headers, nodes, changes_in(Section::Edges, [&old.edges, &new.edges])?))
    }

    /// Compares two files whose ids may differ, such as two exports from one system. New ids, another order and a new
    /// salt are no change.
    ///
    /// Nodes are paired by their identifiers, and edges by their ends and properties, by the rules of
    /// [`merge`](crate::merge). Nodes without identifiers are paired by their content, or else by id.
    ///
    /// ```
    /// let old = omtsf::from_path("examples/cocoa.omts")?;
    /// let mut new = old.clone();
    /// new.rename_node("grinder", "row-17")?;
    /// new.nodes.reverse();
    /// assert!(omtsf::diff::Diff::by_identifiers(&old, &new)?.is_empty());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`between`](Self::between).
    pub fn by_identifiers(old: &'a OmtsFile, new: &'a OmtsFile) -> Result<Self> {
        let (old_header, nodes, edges) = by_identifiers::compare(old, new)?;
        let headers = [Object::from_serialize(&old_header)?, Object::from_serialize(&new.header)?];
        Ok(Self { ignores_ids: true, ..Self::of_parts(headers, nodes, edges) })
    }
}

impl<'a> UntypedDiff<'a> {
    /// Compares two files, each given as its top-level entries, as [`Diff::between`] does.
    ///
    /// An id may be any value, or absent. Unless `nodes` is an array in both files, it is compared as a field of
    /// the header, and so is `edges`.
    ///
    /// # Errors
    /// If a node or edge that differs is nested more deeply than any file can be.
    pub fn between(old: &'a Object, new: &'a Object) -> Result<Self> {
        let lists = |section: Section| Some([old.get(section.key())?.as_array()?, new.get(section.key())?.as_array()?]);
        let header = |file: &Object| {
            let fields = file.iter().filter(|(key, _)| Section::named(key.as_bytes()).and_then(lists).is_none());
            fields.map(|(key, value)| (key.clone(), value.clone())).collect()
        };
        let [nodes, edges] = Section::ALL.map(|section| lists(section).unwrap_or_default());
        Ok(Self::of_parts(
            [old, new].map(header),
            changes_in(Section::Nodes, nodes)?,
            changes_in(Section::Edges, edges)?,
        ))
    }
}

fn changes_in<T: Element>(section: Section, [old, new]: [&[T]; 2]) -> Result<Changes<'_, T>> {
    let alignment = elements::pair_by_id(old, new);
    elements::changes(old, new, &alignment).map_err(|error| error.in_key(section.key()))
}
