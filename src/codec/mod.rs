//! Reads and writes any serde type as JSON, CBOR or canonical JSON, and handles the zstd layer. It knows nothing of
//! OMTS.
//!
//! To read, a scanner ([`Scan`]) cuts the bytes into tokens, and the one [`Decoder`] hands them to serde. To write,
//! serde drives the one [`Encoder`](crate::value::mapping::Encoder), and a [`Target`] turns its calls into bytes.

pub mod canonical;
pub mod cbor;
pub(crate) mod compression;
mod decoder;
pub(crate) mod detect;
mod document;
mod foreign;
pub mod json;
mod key_hashes;
pub(crate) mod magic;
mod scan;
mod serializer;
mod short;
pub(crate) mod size;
pub(crate) mod sorter;
mod style;
mod target;
pub(crate) mod utf16;
mod walk;

pub(crate) use self::decoder::Decoder;
pub(crate) use self::document::decode_document;
pub(crate) use self::scan::{Open, PlainEntry, PlainKey, Scan, Syntax, Token};
pub(crate) use self::style::{AnyEncoder, Style, with_encoder};
pub(crate) use self::target::{Target, write_value};
