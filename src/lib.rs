//! Read, write, hash, validate and redact `.omts` supply-chain graphs.
//!
//! What goes through the typed model comes out meaning the same, and hashes the same, in JSON and
//! CBOR, with or without zstd. Nulls, unknown fields and unknown words are all kept.
//!
//! ```
//! use omtsf::{EdgeKind, Field, WriteOptions};
//!
//! let mut file = omtsf::from_path("examples/cocoa.omts")?;
//! for edge in &file.edges {
//!     if let EdgeKind::Supplies(supply) = &edge.kind {
//!         match &supply.valid_to {
//!             Field::Present(date) => println!("{} ends on {date}", edge.id),
//!             Field::Null => println!("{} is open-ended", edge.id),
//!             Field::Absent => println!("{} does not say", edge.id),
//!         }
//!     }
//! }
//! let hash = file.seal()?;
//! let cbor = omtsf::to_vec(&file, &WriteOptions::cbor())?;
//! assert_eq!(omtsf::from_slice(&cbor)?.content_hash()?, hash);
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | read or write a file | [`from_path`], [`to_path`], [`ReadOptions`], [`WriteOptions`] |
//! | build or change one | [`OmtsFile`], [`model`], [`Field`], [`Extra`] |
//! | prove that nothing changed | [`OmtsFile::content_hash`], [`OmtsFile::seal`], [`OmtsFile::verify`], [`canonical`] |
//! | check that a file is sound | [`OmtsFile::validate`], [`validate`] |
//! | work on a file of any size | [`stream`] |
//! | define a node or edge type | [`derive(Record)`](macro@Record), [`Extension`] |
//! | follow who supplies whom, draw it or sum it up | [`graph`] |
//! | see what changed between two files | [`diff`] |
//! | combine the files of several parties, or take in a new export | [`merge`] |
//! | pass a file on without its secrets | [`disclose`] |
//! | import or export a spreadsheet | `sheets` |
//! | read a few fields into structs of your own | [`ReadOptions::deserialize`], [`WriteOptions::serialize`] |
//! | hand a file to DuckDB, Spark or a map | [`jsonl`], [`geojson`] |
//! | use an encoding for any serde type | [`json`], [`cbor`], [`formats`] |
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `zstd` | yes | Compressed files. It builds the zstd C library. |
//! | `serde_json` | yes | Conversions between [`Value`] and `serde_json::Value`. |
//! | `ciborium` | no | Conversions between [`Value`] and `ciborium::Value`. |
//! | `threads` | no | Large files are decoded, encoded and compressed on all cores. |
//! | `signatures` | no | The module `signature`, which signs files and checks signatures. |
//! | `petgraph` | no | A way from a [`graph`] into petgraph. |
//! | `sheets` | no | The module `sheets`: supplier lists and workbooks, in and out. |
//! | `jiff`, `chrono`, `time` | no | Conversions between [`Date`] and the date type of that crate. |
//! | `grain`, `compact_binary`, `objser`, `nomad` | no | The module of that name in [`formats`]. |
#![forbid(unsafe_code)]

// The derive names this crate `omtsf`, inside it as well.
extern crate self as omtsf;

mod codec;
pub mod diff;
pub mod disclose;
mod error;
mod exchange;
mod file;
pub mod formats;
pub mod graph;
mod limits;
pub mod merge;
pub mod model;
mod record;
#[cfg(feature = "sheets")]
pub mod sheets;
pub mod validate;
mod value;

pub use crate::codec::detect::Format;
pub use crate::codec::{canonical, cbor, json};
pub use crate::error::{Error, ErrorKind, FieldPath, Position, Result, Segment};
pub use crate::exchange::{geojson, jsonl};
pub use crate::file::integrity::{ContentHash, Integrity};
pub use crate::file::output::OutputFile;
pub use crate::file::read::{from_path, from_reader, from_slice};
#[cfg(feature = "signatures")]
pub use crate::file::signature;
pub use crate::file::write::{WriteOptions, to_path, to_vec, to_writer};
pub use crate::file::{ReadOptions, stream};
pub use crate::limits::{Limit, Limits};
pub use crate::model::{Edge, EdgeKind, Header, Identifier, Label, Node, NodeKind, OmtsFile, SerdeExtension};
pub use crate::record::{Extension, Record};
pub use crate::value::{Date, Extra, Field, Integer, IntoField, Number, Object, Text, Value, object};

/// Makes a struct a lossless serde record: [`Record`](trait@Record), `Serialize` and `Deserialize`.
///
/// A [`Field`] is optional and keeps null apart from absent. Any other field is required. The one
/// [`Extra`] takes the unknown keys. Reading is one pass, takes objects only, and refuses a key
/// that comes twice.
///
/// ```
/// use omtsf::{Date, Extra, Field, Record, Text};
///
/// #[derive(Record, Debug)]
/// struct Audit {
///     auditor: Text,
///     #[record(rename = "closed-on")]
///     closed_on: Field<Date>,
///     extra: Extra,
/// }
///
/// let text = br#"{"auditor":"Nordcert","closed-on":null,"grade":"B"}"#;
/// let audit: Audit = omtsf::json::from_slice(text)?;
/// assert!(audit.closed_on.is_null());
/// assert_eq!(omtsf::json::to_vec(&audit)?, text);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// | `#[record(..)]` | On | Effect |
/// |---|---|---|
/// | `builder` | struct | Adds `new`, which takes the required fields, and a `with_` method for each optional one. |
/// | `extension = "com.example.x"` | struct | Implements [`Extension`], for a node or edge type of your own. |
/// | `rename = "key"` | field | Uses another key on the wire. |
/// | `lenient` | field | Keeps a value that does not fit among the unknown fields, instead of failing. |
/// | `skip` | field | Is neither read nor written, and starts at its default. |
///
/// A record is as exact as its field types: [`Number`] keeps every number, where `f64` rounds large integers.
pub use omtsf_derive::Record;

/// What the code from `derive(Record)` calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use std::default::Default;
    pub use std::option::Option::{self, None};
    pub use std::result::Result::{self, Ok};

    pub use serde;

    pub use crate::record::read::*;
    pub use crate::record::read_text::*;
    pub use crate::record::serialize_record;
    pub use crate::record::write::*;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "zstd"))]
#[doc = include_str!("../docs/library.md")]
struct Cookbook;
