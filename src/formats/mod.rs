//! Four more serde data formats, each behind the cargo feature of its name.
//!
//! They are not `.omts` encodings, so [`from_slice`](crate::from_slice) does not detect them.

#[cfg(feature = "compact_binary")]
pub mod compact_binary;

#[cfg(feature = "grain")]
pub mod grain;

#[cfg(feature = "nomad")]
pub mod nomad;

#[cfg(feature = "objser")]
pub mod objser;
