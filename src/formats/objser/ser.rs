//! Writes a serde value, which is always a tree, as one root without references.

use serde::Serialize;

use super::cursor::Cursor;
use super::output::{Empty, OpenArray, Output};
use super::share::share_strings;
use super::{Options, float, tag};
use crate::error::Result;
use crate::formats::common::encode::{Encode, refuse_null_in_some};
use crate::formats::common::serializer::write;
use crate::formats::common::unique_keys::{MapKeys, UniqueKeys, quick_hash};
use crate::limits::Depth;

#[allow(missing_debug_implementations, reason = "users cannot name it")]
pub struct Writer {
    output: Output,
    keys: UniqueKeys,
    depth: Depth,
    options: Options,
}

/// A map is an array of its keys and values.
pub(crate) struct OpenMap {
    array: OpenArray,
    keys: MapKeys,
    key_offset: usize,
}

impl Writer {
    pub(super) fn new(options: &Options) -> Result<Self> {
        Ok(Self {
            output: Output::new(options.is_strict),
            keys: UniqueKeys::default(),
            depth: options.limits.depth(),
            options: options.clone(),
        })
    }

    #[inline]
    fn scalar(&mut self, put: impl FnOnce(&mut Output)) -> Result<()> {
        put(&mut self.output);
        Ok(())
    }

    #[inline]
    fn close(&mut self, array: OpenArray, count: usize, empty: Empty) -> Result<()> {
        self.depth.leave();
        self.scalar(|output| output.close_array(array, count, empty))
    }
}

impl Encode for Writer {
    type Context = ();
    type Written = ();
    type Array = OpenArray;
    type Map = OpenMap;

    const ROOT: () = ();

    #[inline]
    fn null(&mut self, (): ()) -> Result<()> {
        self.scalar(|output| output.tag(tag::NIL))
    }

    #[inline]
    fn bool(&mut self, (): (), value: bool) -> Result<()> {
        self.scalar(|output| output.bool(value))
    }

    #[inline]
    fn unsigned(&mut self, (): (), value: u64, _: u8) -> Result<()> {
        self.scalar(|output| output.unsigned(value))
    }

    #[inline]
    fn signed(&mut self, (): (), value: i64, _: u8) -> Result<()> {
        self.scalar(|output| output.signed(value))
    }

    fn f32(&mut self, (): (), value: f32) -> Result<()> {
        self.f64((), float::widen(value))
    }

    #[inline]
    fn f64(&mut self, (): (), value: f64) -> Result<()> {
        self.scalar(|output| output.float(value))
    }

    #[inline]
    fn text(&mut self, (): (), text: &str) -> Result<()> {
        self.output.text(text)
    }

    fn bytes(&mut self, (): (), bytes: &[u8]) -> Result<()> {
        self.output.data(bytes)
    }

    #[inline]
    fn check_some(&self, start: usize, (): &()) -> Result<()> {
        refuse_null_in_some(self.output.bytes.get(start) == Some(&tag::NIL))
    }

    #[inline]
    fn offset(&self) -> usize {
        self.output.bytes.len()
    }

    #[inline]
    fn open_array(&mut self, (): (), _: Option<usize>) -> Result<OpenArray> {
        self.depth.enter().map(|()| self.output.open_array())
    }

    #[inline]
    fn start_item(&mut self, _: &mut OpenArray, _: usize) {}

    #[inline]
    fn close_array(&mut self, array: OpenArray, count: usize) -> Result<()> {
        self.close(array, count, Empty::Varray)
    }

    #[inline]
    fn open_map(&mut self, (): ()) -> Result<OpenMap> {
        self.output.tag(tag::MAP);
        Ok(OpenMap { array: self.open_array((), None)?, keys: self.keys.open(), key_offset: 0 })
    }

    #[inline]
    fn start_entry<K: Serialize + ?Sized>(&mut self, map: &mut OpenMap, _: usize, key: &K) -> Result<()> {
        map.key_offset = self.offset();
        write(self, (), key)?;
        let written = map.key_offset..self.offset();
        self.keys.add(&mut map.keys, written.clone(), quick_hash(&self.output.bytes[written]));
        Ok(())
    }

    fn latest_key(&self, map: &OpenMap) -> Option<String> {
        key_text(&self.output.bytes[map.key_offset..])
    }

    #[inline]
    fn close_map(&mut self, map: OpenMap, count: usize) -> Result<()> {
        self.keys.close(&map.keys, &self.output.bytes, key_text)?;
        self.close(map.array, 2 * count, Empty::Nil)
    }

    fn finish(&mut self, (): ()) -> Result<Vec<u8>> {
        let root = std::mem::take(&mut self.output.bytes);
        if self.options.shares_strings { share_strings(&root, &self.options) } else { Ok(root) }
    }
}

fn key_text(written: &[u8]) -> Option<String> {
    Cursor::new(written, 0).token().ok()?.key_text()
}
