//! Comparing two files.

mod cases;
#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;
mod properties;
