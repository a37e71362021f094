//! Who supplies whom: look-ups, walks, paths, queries, subgraphs, drawings and a summary of a file.
//!
//! A [`Graph`] borrows a file and indexes it. The file need not be valid: of nodes that share an id the
//! first one gets the edges, and an edge may name a node that is not there. [`ImpliedEdges`] adds the
//! relationships that a file states only in fields of its nodes. A [`SlimFile`] stands in for a large file
//! that is only to be walked or drawn.
//!
//! ```
//! use omtsf::graph::{Direction, Graph, Walk};
//! use omtsf::model::{Organization, Supplies};
//! use omtsf::{Date, Edge, Node, OmtsFile};
//!
//! let ended = Supplies::new().with_valid_to(Date::new(2025, 12, 31)?);
//! let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
//!     .with_node(Node::new("farm", Organization::new()))
//!     .with_node(Node::new("grinder", Organization::new()))
//!     .with_node(Node::new("maker", Organization::new()))
//!     .with_edge(Edge::new("s1", "farm", "grinder", ended))
//!     .with_edge(Edge::new("s2", "grinder", "maker", Supplies::new()));
//!
//! let graph = Graph::new(&file);
//! let upstream = Walk::new(Direction::Upstream);
//! assert_eq!(graph.walk("maker", &upstream)?.steps().len(), 2);
//!
//! let today = graph.as_of(file.header.snapshot_date);
//! assert_eq!(today.walk("maker", &upstream)?.steps().len(), 1);
//! # Ok::<(), omtsf::Error>(())
//! ```

mod adjacency;
mod counts;
mod dot;
mod drawing;
mod edge_role;
mod facts;
mod implied;
#[cfg(feature = "petgraph")]
mod interop;
mod mermaid;
mod path_search;
mod paths;
mod query;
mod reach;
mod selector;
mod slim;
mod subgraph;
mod summary;
mod validity;
mod view;
mod walk;

pub use self::counts::NodeCounts;
pub use self::drawing::Drawing;
pub use self::facts::GraphFile;
pub use self::implied::ImpliedEdges;
pub use self::paths::Paths;
pub use self::query::{Matches, Query};
pub use self::reach::{Reach, Step};
pub use self::selector::Selector;
pub use self::slim::{SlimEdge, SlimFile, SlimNode};
pub use self::subgraph::{Selection, Subgraph};
pub use self::summary::Summary;
pub use self::validity::Validity;
pub use self::view::Graph;
pub use self::walk::{Direction, Walk};
