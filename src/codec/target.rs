//! A target turns the calls of the serializer into the bytes of one encoding. This module has the trait for targets,
//! and the wrapper that sends their bytes to a writer.

use std::collections::HashSet;
use std::io::{self, Write};
use std::marker::PhantomData;

use serde::Serialize;

use super::PlainEntry;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::value::mapping::{Emit, Encoder};
use crate::value::{Number, Text};

/// An [`Emit`] target that gathers bytes.
pub(crate) trait Target: Emit + Sized {
    /// Whether the target sorts keys, and so notices by itself one that comes twice.
    const SORTS: bool = false;

    /// Whether the target implements [`Target::copy_entry`].
    const COPIES_JSON: bool = false;

    fn bytes(&mut self) -> &mut Vec<u8>;

    /// Takes a key, and its value if the entry has that, as they stand in the input.
    fn copy_entry(&mut self, _object: &mut Self::Open, _entry: &PlainEntry<'_>) {}

    /// Whether the bytes of this array or object may still change when it closes.
    #[inline]
    fn may_rewrite(_open: &Self::Open) -> bool {
        false
    }

    /// Writes bytes that a target of this type has gathered.
    fn write_out(bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(bytes)
    }
}

/// Writes any serde value through `target` to `out`, a piece at a time.
pub(crate) fn write_value<T: Target, V: Serialize + ?Sized>(
    target: T,
    out: &mut dyn Write,
    value: &V,
    limits: &Limits,
) -> Result<()> {
    Encoder::new(WriterTarget::<T, _, T::Ok>::new(target, out), limits.depth()).encode(value)?.write_out_gathered()
}

/// All the bytes of a value, under the default limits.
pub(crate) fn to_vec<T: Target, V: Serialize + ?Sized>(target: T, value: &V) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write_value(target, &mut bytes, value, &Limits::new()).map(|()| bytes)
}

/// What a JSON target has written, as text.
pub(super) fn into_text(json: Vec<u8>) -> Result<String> {
    String::from_utf8(json).map_err(Error::syntax)
}

/// Passes the bytes of a target on to a writer as they become final. It also refuses a key that comes twice,
/// which the model's types never give but any other serde type may. `O` is its serializer's `Ok` type.
pub(crate) struct WriterTarget<T, W, O = ()> {
    target: T,
    writer: W,
    /// The keys of all open objects, innermost last.
    keys: Vec<Text>,
    /// The number of open arrays and objects whose bytes may still change.
    rewritable: usize,
    /// How often bytes have been passed on.
    pieces: usize,
    ok: PhantomData<O>,
}

/// An open array or object of a [`WriterTarget`].
pub(crate) struct Container<Open> {
    open: Open,
    stated_len: Option<usize>,
    pieces_before: usize,
}

impl<T: Target, W: Write, O> WriterTarget<T, W, O> {
    /// Few enough to still be in the cache.
    const PIECE_BYTES: usize = 32 << 10;

    pub(crate) fn new(target: T, writer: W) -> Self {
        Self { target, writer, keys: Vec::new(), rewritable: 0, pieces: 0, ok: PhantomData }
    }

    /// Drops what has been gathered, and goes on with `target`.
    pub(super) fn restart(&mut self, target: T) {
        (self.target, self.rewritable) = (target, 0);
        self.keys.clear();
    }

    pub(super) fn into_writer(self) -> W {
        self.writer
    }

    pub(crate) fn write_out_gathered(&mut self) -> Result<()> {
        T::write_out(self.target.bytes(), &mut self.writer)?;
        self.target.bytes().clear();
        self.pieces += 1;
        Ok(())
    }

    #[inline]
    fn write_out_if_due(&mut self) -> Result<()> {
        if self.rewritable == 0 && self.target.bytes().len() >= Self::PIECE_BYTES {
            self.write_out_gathered()
        } else {
            Ok(())
        }
    }

    #[inline]
    fn opened(&mut self, open: T::Open, stated_len: Option<usize>) -> Container<T::Open> {
        self.rewritable += usize::from(T::may_rewrite(&open));
        Container { open, stated_len, pieces_before: self.pieces }
    }

    #[inline]
    fn closing(&mut self, container: Container<T::Open>, count: usize) -> Result<T::Open> {
        self.rewritable -= usize::from(T::may_rewrite(&container.open));
        match container.stated_len {
            Some(len) if T::IS_BINARY && len != count && self.pieces != container.pieces_before => {
                Err(Error::data(format_args!("the value announced {len} items, and then gave {count}")))
            }
            _ => Ok(container.open),
        }
    }
}

impl<T: Target, W: Write, O: Default> Emit for WriterTarget<T, W, O> {
    type Ok = O;
    type Open = Container<T::Open>;
    const IS_BINARY: bool = T::IS_BINARY;

    #[inline]
    fn null(&mut self) {
        self.target.null();
    }

    #[inline]
    fn bool(&mut self, value: bool) {
        self.target.bool(value);
    }

    #[inline]
    fn number(&mut self, value: Number) {
        self.target.number(value);
    }

    #[inline]
    fn text(&mut self, value: &str) {
        self.target.text(value);
    }

    #[inline]
    fn open_array(&mut self, len: Option<usize>) -> Self::Open {
        let open = self.target.open_array(len);
        self.opened(open, len)
    }

    #[inline]
    fn item(&mut self, index: usize) -> Result<()> {
        self.target.item(index)?;
        self.write_out_if_due()
    }

    #[inline]
    fn close_array(&mut self, array: Self::Open, count: usize) -> Result<()> {
        let open = self.closing(array, count)?;
        self.target.close_array(open, count)
    }

    #[inline]
    fn open_object(&mut self, len: Option<usize>) -> Self::Open {
        let open = self.target.open_object(len);
        self.opened(open, len)
    }

    #[inline(always)]
    fn key(&mut self, object: &mut Self::Open, index: usize, key: &str) {
        if !T::SORTS {
            self.keys.push(key.into());
        }
        self.target.key(&mut object.open, index, key);
    }

    #[inline]
    fn close_object(&mut self, object: Self::Open, count: usize) -> Result<()> {
        if !T::SORTS {
            let first = self.keys.len() - count;
            first_repeat(&self.keys[first..]).map_or(Ok(()), |key| Err(Error::duplicate_key(key)))?;
            self.keys.truncate(first);
        }
        let open = self.closing(object, count)?;
        self.target.close_object(open, count)?;
        self.write_out_if_due()
    }

    #[inline]
    fn omits(&self, depth: usize, key: &str) -> bool {
        self.target.omits(depth, key)
    }

    fn promise_sorted(&mut self) {
        self.target.promise_sorted();
    }
}

fn first_repeat(keys: &[Text]) -> Option<&Text> {
    // Most objects are small enough that comparing their keys beats hashing them.
    if keys.len() <= 16 {
        return keys.iter().enumerate().find_map(|(at, key)| keys[..at].contains(key).then_some(key));
    }
    let mut seen = HashSet::with_capacity(keys.len());
    keys.iter().find(|&key| !seen.insert(key))
}
