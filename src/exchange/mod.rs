//! Files for programs that do not read `.omts`: tables for query engines, and maps.

pub mod geojson;
pub mod jsonl;
