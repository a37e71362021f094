//! Four more serde data formats, each behind the cargo feature of its name.
//!
//! They are not `.omts` encodings, so [`from_slice`](crate::from_slice) does not detect them.
//!
//! Each module has `to_vec`, `to_writer` and `from_slice` for any serde type. Its `Options` have the same
//! three, `limits`, and `unpack`, which shows any input as JSON values. An error in an input has its
//! byte offset. `to_writer` writes nothing if the value is refused, and flushes.
//!
//! Each also has a `Serializer` and a `Deserializer`, for `DeserializeSeed` and for crates such as serde-transcode.

#[cfg(feature = "compact_binary")]
pub mod compact_binary;

#[cfg(feature = "grain")]
pub mod grain;

#[cfg(feature = "nomad")]
pub mod nomad;

#[cfg(feature = "objser")]
pub mod objser;

#[cfg(any(feature = "compact_binary", feature = "grain", feature = "nomad", feature = "objser"))]
mod common;
