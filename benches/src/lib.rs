//! What the benchmark's programs share: the sample files, and the model that omtsf is measured against.

pub mod plain;
pub mod sample;
