//! What changed between two files: header fields, nodes and edges, down to the field.
//!
//! A [`Diff`] is empty exactly when the two content hashes are equal. So null differs from absent and the
//! order of nodes counts, while `51` is `51.0`, and encoding, key order and the seal make no difference.
//!
//! ```
//! use omtsf::diff::{Change, Diff};
//! use omtsf::{Date, Node, OmtsFile, model::Organization};
//!
//! let old = OmtsFile::new(Date::new(2026, 3, 1)?)?.with_node(Node::new("grinder", Organization::new()));
//! let mut new = old.clone();
//! new.nodes[0].name.replace("Zaanse Cacao B.V.");
//!
//! let diff = Diff::between(&old, &new)?;
//! let field = &diff.nodes.changed[0].fields[0];
//! assert_eq!(field.path.to_string(), "name");
//! assert_eq!(field.change, Change::Added { new: "Zaanse Cacao B.V.".into() });
//! # Ok::<(), omtsf::Error>(())
//! ```

mod alignment;
mod elements;
mod fields;
mod report;

use serde::Serialize;
use serde::ser::{SerializeStruct, Serializer};

pub use self::elements::{Changed, Changes, Moved, Placed};
pub use self::fields::{Change, FieldChange};
use crate::error::Result;
use crate::model::{Edge, Header, Node, OmtsFile};
use crate::value::{Object, Value};

/// The differences between two files. It displays as a report for people, and serializes as one for programs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff<'a> {
    /// The changes to top-level fields, known and unknown, but for `file_integrity`.
    pub header: Vec<FieldChange>,
    /// The changes to the nodes.
    pub nodes: Changes<'a, Node>,
    /// The changes to the edges.
    pub edges: Changes<'a, Edge>,
    /// Whether `file_integrity` differs. It is not content, so [`is_empty`](Self::is_empty) ignores it.
    pub seal_differs: bool,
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
        let ((old_header, old_seal), (new_header, new_seal)) = (split_seal(&old.header)?, split_seal(&new.header)?);
        Ok(Self {
            header: fields::compare(&old_header, &new_header),
            nodes: Changes::between(&old.nodes, &new.nodes, |node| &node.id).map_err(|error| error.in_key("nodes"))?,
            edges: Changes::between(&old.edges, &new.edges, |edge| &edge.id).map_err(|error| error.in_key("edges"))?,
            seal_differs: old_seal != new_seal,
        })
    }

    /// Whether the files have the same content, and so the same content hash.
    pub fn is_empty(&self) -> bool {
        self.header.is_empty() && self.nodes.is_empty() && self.edges.is_empty()
    }
}

impl Serialize for Diff<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut report = serializer.serialize_struct("Diff", 5)?;
        report.serialize_field("equal", &self.is_empty())?;
        report.serialize_field("header", &self.header)?;
        report.serialize_field("nodes", &self.nodes)?;
        report.serialize_field("edges", &self.edges)?;
        report.serialize_field("seal_differs", &self.seal_differs)?;
        report.end()
    }
}

fn split_seal(header: &Header) -> Result<(Value, Option<Value>)> {
    let mut content = Object::from_serialize(header)?;
    let seal = content.remove("file_integrity");
    Ok((content.into(), seal))
}
