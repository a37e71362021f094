//! What the fuzz targets assert. `fuzz/run` runs them.

pub mod domain;
pub mod formats;
pub mod omts;

use std::num::NonZeroUsize;

use omtsf::ReadOptions;

fn on_threads(count: usize) -> ReadOptions {
    ReadOptions::new().threads(NonZeroUsize::new(count).unwrap())
}
