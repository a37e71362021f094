//! The OMTS data model, as plain serde types.
//!
//! Only what makes a record addressable is required. Every other field is a [`Field`](crate::Field),
//! every record keeps its unknown fields in `extra`, and every vocabulary keeps unknown words.
//! Records start with `new` and are filled by chaining `with_` methods.
//!
//! ```
//! use omtsf::model::{Organization, Scheme, Supplies};
//! use omtsf::{Date, Edge, Identifier, Node, OmtsFile};
//!
//! let grinder = Node::new("grinder", Organization::new().with_jurisdiction("NL"))
//!     .with_name("Zaanse Cacao B.V.")
//!     .with_identifier(Identifier::new(Scheme::Duns, "415223907"));
//! let supply = Supplies::new().with_valid_from(Date::new(2026, 1, 1)?).open_ended().with_tier(1);
//! let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
//!     .with_node(grinder)
//!     .with_node(Node::new("maker", Organization::new()))
//!     .with_edge(Edge::new("s1", "grinder", "maker", supply));
//! assert!(file.edges[0].kind.valid_to().is_null());
//! # Ok::<(), omtsf::Error>(())
//! ```

mod annotation;
pub(crate) mod conflict_references;
mod edge;
mod edge_kind;
mod edge_phrase;
mod edge_properties;
mod edit;
mod extension;
mod file;
mod header;
mod identifier;
mod node;
mod node_fields;
mod node_kind;
pub(crate) mod period;
mod place;
mod properties_reader;
pub(crate) mod references;
mod salt;
pub(crate) mod sameness;
mod sensitivity;
pub(crate) mod spelling;
mod version;
mod vocabulary;
pub(crate) mod withheld;
mod words;

pub(crate) use self::annotation::CONFLICTS;
pub use self::annotation::{Conflict, ConflictValue, DataQuality, Label};
pub(crate) use self::edge::NewEdge;
pub use self::edge::{Edge, EmptyProperties};
pub use self::edge_kind::{EdgeKind, EdgeType};
pub(crate) use self::edge_phrase::EdgePhrase;
pub use self::edge_properties::*;
pub use self::edit::{ClearedReference, Removed};
pub use self::extension::SerdeExtension;
pub use self::file::OmtsFile;
pub(crate) use self::file::{KeyOrder, Part, Section, layout};
pub use self::header::{FileIntegrity, Header, MergeMetadata};
pub use self::identifier::Identifier;
pub(crate) use self::node::NewNode;
pub use self::node::Node;
pub use self::node_fields::*;
pub use self::node_kind::{NodeKind, NodeType};
pub use self::place::{Address, Geo};
pub use self::salt::Salt;
pub use self::sensitivity::PropertySensitivity;
pub use self::version::{Version, VersionKey};
pub use self::vocabulary::Word;
pub use self::words::*;
