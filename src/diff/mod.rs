//! What changed between two files: header fields, nodes and edges, down to the field.
//!
//! A [`Diff`] is empty exactly when the two content hashes are equal. So null differs from absent and the
//! order of nodes counts, while `51` is `51.0`, and encoding, key order and the seal make no difference.
//! [`Diff::by_identifiers`] also looks past new ids.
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
mod by_identifiers;
mod document;
mod elements;
mod fields;
mod files;
mod literal;
mod node_pairs;
mod report;

pub use self::document::Document;
pub use self::elements::{Changed, Changes, Moved, Placed};
pub use self::fields::{Change, FieldChange};
pub use self::files::{Diff, UntypedDiff};
