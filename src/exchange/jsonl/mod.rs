//! A file as a folder of JSON Lines, which DuckDB, Spark, pandas and `jq` read as tables.
//!
//! The folder has `nodes.jsonl` and `edges.jsonl`, with one whole element on each line, and `header.json` with all
//! other top-level fields. Nothing is lost, so [`import`] gives the content hash back. Both directions stream.
//!
//! ```
//! use omtsf::stream::Rewrite;
//! use omtsf::{ReadOptions, jsonl};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path().join("cocoa");
//! jsonl::export(std::fs::File::open("examples/cocoa.omts")?, &folder, &ReadOptions::new())?;
//! assert!(std::fs::read_to_string(folder.join("nodes.jsonl"))?.starts_with(r#"{"id":"maker","#));
//!
//! let mut bytes = Vec::new();
//! jsonl::import(&folder, &mut bytes, &Rewrite::new())?;
//! assert_eq!(omtsf::from_slice(&bytes)?, omtsf::from_path("examples/cocoa.omts")?);
//! # Ok::<(), omtsf::Error>(())
//! ```

mod export;
mod import;

pub use self::export::export;
pub use self::import::import;

const HEADER_FILE: &str = "header.json";
const NODES_FILE: &str = "nodes.jsonl";
const EDGES_FILE: &str = "edges.jsonl";
