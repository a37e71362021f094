//! Compares two whole files, typed or not: their headers, nodes and edges.

use std::fmt;

use serde::{Serialize, Serializer};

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
        }

        impl<'a> $name<'a> {
            /// Whether the files have the same content, and so the same content hash.
            pub fn is_empty(&self) -> bool {
                self.header.is_empty() && self.nodes.is_empty() && self.edges.is_empty()
            }

            fn of_parts(headers: [Object; 2], nodes: [&'a [$node]; 2], edges: [&'a [$edge]; 2]) -> Result<Self> {
                let [mut old, mut new] = headers;
                Ok(Self {
                    seal_differs: old.remove(SEAL_KEY) != new.remove(SEAL_KEY),
                    header: fields::compare(&old.into(), &new.into()),
                    nodes: changes_in(Section::Nodes, nodes)?,
                    edges: changes_in(Section::Edges, edges)?,
                })
            }

            fn report(&self) -> Report<'_, $node, $edge> {
                let Self { header, nodes, edges, seal_differs } = self;
                Report { equal: self.is_empty(), header, nodes, edges, seal_differs: *seal_differs }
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
        Self::of_parts(headers, [&old.nodes, &new.nodes], [&old.edges, &new.edges])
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
        Self::of_parts([old, new].map(header), nodes, edges)
    }
}

fn changes_in<T: Element>(section: Section, [old, new]: [&[T]; 2]) -> Result<Changes<'_, T>> {
    let alignment = elements::pair_by_id(old, new);
    elements::changes(old, new, &alignment).map_err(|error| error.in_key(section.key()))
}
