//! Whole `.omts` files: reading, writing, streaming, hashing and sealing them, and putting them on disk safely.
//!
//! All reading goes through the [`engine`], which hands each node and edge to a handler. All writing encodes
//! [`elements`] in batches, and then writes the [`top_level`] object around them.

mod collect;
pub(crate) mod digest;
mod early_hash;
mod element_limits;
pub(crate) mod elements;
pub(crate) mod engine;
pub(crate) mod integrity;
pub(crate) mod output;
pub(crate) mod read;
mod read_options;
#[cfg(feature = "signatures")]
pub mod signature;
pub(crate) mod spool;
pub mod stream;
pub(crate) mod threads;
pub(crate) mod top_level;
pub(crate) mod write;

pub use self::read_options::ReadOptions;
