//! A file as a folder of JSON Lines, and its facilities as GeoJSON.

#[path = "../common/generate.rs"]
mod generate;
mod geojson;
mod jsonl;
