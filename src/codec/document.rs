//! Reads an input that is all in memory as any serde type. The public functions and the public `Deserializer`s of
//! JSON and CBOR are both this.

use std::io::Read;

use serde::Deserialize;

use super::magic::{CBOR_TAG, wrong_encoding};
use super::{Decoder, Scan, Syntax};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::limits::{Limit, Limits};

/// Reads all of `bytes` as one `T`. Positions count from `origin`.
pub(crate) fn decode_document<'de, E: Syntax, T: Deserialize<'de>>(
    bytes: &'de [u8],
    limits: &Limits,
    origin: Position,
) -> Result<T> {
    let mut document = Document::<E>::new(bytes, limits, origin);
    let mut outcome = document.only_value();
    let is_misfit = |outcome: &Result<T>| outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Data);
    if is_misfit(&outcome) && document.decoder.buffers_integers == Some(false) {
        // The type may want an integer where serde's buffer has been given `100.0`.
        document.decoder.buffers_integers = Some(true);
        outcome = document.only_value();
    }
    if is_misfit(&outcome) && E::Scan::IS_BINARY {
        // CBOR from an earlier release holds types such as `IpAddr` in their compact form.
        document.decoder.is_human_readable = false;
        outcome = document.only_value().or(outcome);
    }
    outcome
}

/// All bytes of `reader`, if they are within the default [`Limit::DecodedBytes`].
pub(super) fn read_to_end(reader: impl Read) -> Result<Vec<u8>> {
    let (limits, mut bytes) = (Limits::new(), Vec::new());
    let mut reader = reader.take(limits.get(Limit::DecodedBytes) + 1);
    reader.read_to_end(&mut bytes).map_err(|cause| Error::io("cannot read", cause))?;
    limits.check(Limit::DecodedBytes, bytes.len()).map(|()| bytes)
}

/// An input of one value, or of several in a row.
pub(super) struct Document<'de, E: Syntax> {
    bytes: &'de [u8],
    origin: Position,
    decoder: Decoder<E::Scan<'de>>,
}

impl<'de, E: Syntax> Document<'de, E> {
    pub(super) fn new(bytes: &'de [u8], limits: &Limits, origin: Position) -> Self {
        let mut decoder = Decoder::new(E::document(bytes), &limits.with(Limit::ElementBytes, u64::MAX), 0);
        decoder.scan.seek(0);
        Self { bytes, origin, decoder }
    }

    pub(super) fn offset(&self) -> usize {
        self.decoder.scan.offset()
    }

    /// Lets `read` take the next value.
    pub(super) fn next_value<T>(&mut self, read: impl FnOnce(&mut Decoder<E::Scan<'de>>) -> Result<T>) -> Result<T> {
        self.decoder.buffers_integers = None;
        let start = self.offset();
        let outcome = self.read_and_check(read);
        self.completed(outcome).inspect_err(|_| self.decoder.scan.seek(start))
    }

    /// Fails unless only whitespace is left.
    pub(super) fn end(&mut self) -> Result<()> {
        let outcome = self.expect_end();
        self.completed(outcome)
    }

    fn only_value<T: Deserialize<'de>>(&mut self) -> Result<T> {
        self.decoder.scan.seek(0);
        let outcome = self.read_and_check(|decoder| T::deserialize(decoder));
        // Any fault of the encoding comes before one of the type.
        let is_well_formed = Some(self.offset()) > self.decoder.document_start;
        let ending = if is_well_formed { self.expect_end() } else { Ok(()) };
        self.completed(ending.and(outcome))
    }

    /// Moves past the next value, unless it breaks the rules of the encoding.
    ///
    /// One pass is enough as long as nothing goes wrong. Otherwise a second one finds the first fault exactly.
    fn read_and_check<T>(&mut self, read: impl FnOnce(&mut Decoder<E::Scan<'de>>) -> Result<T>) -> Result<T> {
        let decoder = &mut self.decoder;
        if E::Scan::IS_BINARY && self.bytes[decoder.scan.offset()..].starts_with(&CBOR_TAG) {
            decoder.scan.seek(decoder.scan.offset() + CBOR_TAG.len());
        }
        decoder.scan.skip_space();
        let (start, depth) = (decoder.scan.offset(), decoder.depth);
        (decoder.document_start, decoder.key_hashes) = (Some(start), Default::default());
        let outcome = read(decoder);
        let is_read_through = decoder.scan.offset() > start && decoder.depth.current() == depth.current();
        if outcome.is_ok() && is_read_through && !decoder.key_hashes.may_repeat {
            return outcome;
        }
        decoder.depth = depth;
        decoder.scan.seek(start);
        let outcome = outcome.map_err(|error| decoder.locate(error));
        decoder.bounded(Decoder::check).and(outcome)
    }

    fn expect_end(&mut self) -> Result<()> {
        self.decoder.scan.skip_space();
        if self.offset() < self.bytes.len() { Err(Error::trailing().at(self.offset())) } else { Ok(()) }
    }

    /// Gives an error its line and column, or says that the input has another encoding altogether.
    fn completed<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| {
            let error = wrong_encoding(self.bytes, E::Scan::IS_BINARY).unwrap_or(error);
            error.map_position(|offset| self.origin.after(&self.bytes[..offset]))
        })
    }
}

/// Implements serde's `Deserializer` on `&mut` of a public type that wraps a [`Document`].
macro_rules! document_deserializer {
    ($name:ident) => {
        impl<'de> serde::Deserializer<'de> for &mut $name<'de> {
            type Error = $crate::error::Error;

            $crate::codec::document::document_deserializer! {
                deserialize_any() deserialize_bool() deserialize_f32() deserialize_f64() deserialize_char()
                deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
                deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
                deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
                deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
                deserialize_identifier() deserialize_ignored_any()
                deserialize_unit_struct(name: &'static str)
                deserialize_newtype_struct(name: &'static str)
                deserialize_tuple(len: usize)
                deserialize_tuple_struct(name: &'static str, len: usize)
                deserialize_struct(name: &'static str, fields: &'static [&'static str])
                deserialize_enum(name: &'static str, variants: &'static [&'static str])
            }
        }

        impl std::fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).field("offset", &self.0.offset()).finish_non_exhaustive()
            }
        }
    };
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: serde::de::Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            self.0.next_value(|decoder| decoder.$method($($argument,)* visitor))
        }
    )*};
}
pub(super) use document_deserializer;
