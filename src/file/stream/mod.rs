//! Files of any size, in constant memory.
//!
//! [`Reader`] yields nodes and edges one by one, [`Writer`] takes them one by one, and [`Rewrite`]
//! converts or seals. [`ReadOptions`](crate::ReadOptions) hashes and verifies. All give the same
//! bytes, hashes and errors as working on a whole [`OmtsFile`](crate::OmtsFile) does.
//!
//! ```
//! use omtsf::WriteOptions;
//! use omtsf::stream::{Item, Reader, Writer};
//!
//! let mut writer = Writer::new(Vec::new(), &WriteOptions::cbor())?.sealing();
//! let mut header = None;
//! for item in Reader::new(std::fs::File::open("examples/cocoa.omts")?)? {
//!     match item? {
//!         Item::Node(node) => writer.write_node(&node)?,
//!         Item::Edge(edge) if edge.kind.type_name() == "same_as" => {}
//!         Item::Edge(edge) => writer.write_edge(&edge)?,
//!         Item::Header(last) => header = Some(last),
//!     }
//! }
//! let bytes = writer.finish(&header.expect("a file that reads to its end has a header"))?;
//! assert!(omtsf::from_slice(&bytes)?.verify()?.is_intact());
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! # Temporary files
//!
//! The version is written first and may be read last, and edges are hashed before nodes. So encoded
//! elements wait until the input has ended: a few megabytes in memory, and the rest in unnamed files
//! in [`std::env::temp_dir`]. That takes about the size of the uncompressed output, and twice that
//! for sealing. In return, pipes work as files do, and bad input produces no output.

mod reader;
mod rewrite;
mod writer;

pub use self::reader::{Item, Reader};
pub(crate) use self::rewrite::PiecewiseRewrite;
pub use self::rewrite::{Rewrite, Rewritten};
pub use self::writer::Writer;
