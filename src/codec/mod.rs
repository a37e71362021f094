//! Bytes to and from any serde type. A [`Scan`] reads each encoding, and an `Emit` target writes it.

pub mod canonical;
pub mod cbor;
pub(crate) mod compression;
mod decoder;
pub(crate) mod detect;
pub mod json;
mod scan;
mod short;
pub(crate) mod size;
pub(crate) mod sorter;
mod style;
mod target;
pub(crate) mod utf16;
mod walk;

pub(crate) use self::decoder::{Decoder, decode_whole};
pub(crate) use self::scan::{Open, PlainKey, Scan, Syntax, Token};
pub(crate) use self::style::{AnyEncoder, Style, with_encoder};
pub(crate) use self::target::{Target, write_value};
