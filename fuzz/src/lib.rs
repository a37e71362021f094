//! What the fuzz targets assert. `fuzz/run` runs them.

pub mod backend;
pub mod domain;
pub mod formats;
pub mod merge;
pub mod omts;
pub mod sheets;

use std::num::NonZeroUsize;

use omtsf::{ReadOptions, Result};

fn on_threads(count: usize) -> ReadOptions {
    ReadOptions::new().threads(NonZeroUsize::new(count).unwrap())
}

/// With the kind, position, path and message of an error.
fn shown<T>(result: Result<T>) -> Result<T, String> {
    result.map_err(|error| format!("{error:?}"))
}
