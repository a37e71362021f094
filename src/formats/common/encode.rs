//! What a format implements in order to be written: one method for each scalar, and a few for arrays and maps.
//!
//! The module `serializer` turns any such writer into a serde `Serializer`.

use std::io::Write;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::value::Number;

/// A writer that builds one document in memory.
pub(crate) trait Encode: Sized {
    /// What a value's surroundings say about how to encode it, such as its declared type.
    type Context: Copy;
    /// What the array or map around a value must learn of it, such as the type that it turned out to have.
    type Written;
    /// What must be remembered while an array is open.
    type Array;
    /// What must be remembered while a map is open, its latest key included.
    type Map;

    /// The context of the outermost value.
    const ROOT: Self::Context;
    const IS_HUMAN_READABLE: bool = false;

    fn null(&mut self, context: Self::Context) -> Result<Self::Written>;
    fn bool(&mut self, context: Self::Context, value: bool) -> Result<Self::Written>;
    /// `width` is the size of the Rust type in bytes.
    fn unsigned(&mut self, context: Self::Context, value: u64, width: u8) -> Result<Self::Written>;
    fn signed(&mut self, context: Self::Context, value: i64, width: u8) -> Result<Self::Written>;
    fn f32(&mut self, context: Self::Context, value: f32) -> Result<Self::Written>;
    fn f64(&mut self, context: Self::Context, value: f64) -> Result<Self::Written>;
    fn text(&mut self, context: Self::Context, text: &str) -> Result<Self::Written>;
    fn bytes(&mut self, context: Self::Context, bytes: &[u8]) -> Result<Self::Written>;

    fn i128(&mut self, context: Self::Context, value: i128) -> Result<Self::Written> {
        match (u64::try_from(value), i64::try_from(value)) {
            (Ok(value), _) => self.unsigned(context, value, 8),
            (_, Ok(value)) => self.signed(context, value, 8),
            _ => Err(Number::out_of_range(value)),
        }
    }

    fn u128(&mut self, context: Self::Context, value: u128) -> Result<Self::Written> {
        self.unsigned(context, value.try_into().map_err(|_| Number::out_of_range(value))?, 8)
    }

    #[inline]
    fn context_in_some(context: Self::Context) -> Self::Context {
        context
    }

    /// Looks at the content of a `Some`, which has just been written from the offset `start` on.
    #[inline]
    fn check_some(&self, _start: usize, _content: &Self::Written) -> Result<()> {
        Ok(())
    }

    /// Looks at the content of a newtype struct in the same way, and may change it.
    #[inline]
    fn end_newtype(&mut self, _name: &str, _start: usize, content: Self::Written) -> Result<Self::Written> {
        Ok(content)
    }

    /// Looks at the content of an enum's variant.
    fn check_variant(_content: &Self::Written) -> Result<()> {
        Ok(())
    }

    /// The number of bytes written so far.
    fn offset(&self) -> usize;

    fn open_array(&mut self, context: Self::Context, len: Option<usize>) -> Result<Self::Array>;
    /// Writes what comes before an item, and gives the item's context.
    fn start_item(&mut self, array: &mut Self::Array, index: usize) -> Self::Context;
    #[inline]
    fn end_item(&mut self, _array: &mut Self::Array, _index: usize, _item: Self::Written) -> Result<()> {
        Ok(())
    }
    fn close_array(&mut self, array: Self::Array, count: usize) -> Result<Self::Written>;

    fn open_map(&mut self, context: Self::Context) -> Result<Self::Map>;
    /// Writes an entry up to its value, and gives the value's context.
    fn start_entry<K: Serialize + ?Sized>(
        &mut self,
        map: &mut Self::Map,
        index: usize,
        key: &K,
    ) -> Result<Self::Context>;
    #[inline]
    fn end_entry(&mut self, _map: &mut Self::Map, _value: Self::Written) -> Result<()> {
        Ok(())
    }
    /// The latest key of `map` for the path of an error, if it has a text form.
    fn latest_key(&self, map: &Self::Map) -> Option<String>;
    fn close_map(&mut self, map: Self::Map, count: usize) -> Result<Self::Written>;

    /// Gives the document, once its outermost value is written.
    fn finish(&mut self, root: Self::Written) -> Result<Vec<u8>>;
}

/// Writes a finished document. It flushes, since a buffer that is dropped here would lose its error.
pub(crate) fn write_document(mut writer: impl Write, document: &[u8]) -> Result<()> {
    writer.write_all(document).and_then(|()| writer.flush()).map_err(|cause| Error::io("cannot write", cause))
}

/// Refuses `Some` around a null, in a format that has only one null.
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
#[inline]
pub(crate) fn refuse_null_in_some(is_null: bool) -> Result<()> {
    const MESSAGE: &str = "the format has one null, so `Some` around a null would be read back as `None`";
    if is_null { Err(Error::unsupported(MESSAGE)) } else { Ok(()) }
}

impl Error {
    /// Adds a map's entry to the path: by its key, or by its index if the key has no text form.
    #[cold]
    pub(crate) fn in_entry(self, key: Option<String>, index: usize) -> Self {
        match key {
            Some(key) => self.in_key(&key),
            None => self.in_index(index),
        }
    }
}
