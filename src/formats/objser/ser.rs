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
    /// The hash of the latest key.
    key_hash: usize,
    depth: Depth,
    options: Options,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Key,
    Value,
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
            key_hash: 0,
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
    type Context = Role;
    type Written = ();
    type Array = OpenArray;
    type Map = OpenMap;

    const ROOT: Role = Role::Value;

    #[inline]
    fn null(&mut self, _: Role) -> Result<()> {
        self.scalar(|output| output.tag(tag::NIL))
    }

    #[inline]
    fn bool(&mut self, _: Role, value: bool) -> Result<()> {
        self.scalar(|output| output.bool(value))
    }

    #[inline]
    fn unsigned(&mut self, _: Role, value: u64, _: u8) -> Result<()> {
        self.scalar(|output| output.unsigned(value))
    }

    #[inline]
    fn signed(&mut self, _: Role, value: i64, _: u8) -> Result<()> {
        self.scalar(|output| output.signed(value))
    }

    fn f32(&mut self, _: Role, value: f32) -> Result<()> {
        self.f64(Role::Value, float::widen(value))
    }

    #[inline]
    fn f64(&mut self, _: Role, value: f64) -> Result<()> {
        self.scalar(|output| output.float(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, role: Role, text: &str) -> Result<()> {
        if let Role::Key = role {
            self.key_hash = quick_hash(text.as_bytes());
        }
        self.output.text(text)
    }

    fn bytes(&mut self, _: Role, bytes: &[u8]) -> Result<()> {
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
    fn open_array(&mut self, _: Role, _: Option<usize>) -> Result<OpenArray> {
        self.depth.enter().map(|()| self.output.open_array())
    }

    #[inline]
    fn start_item(&mut self, _: &mut OpenArray, _: usize) -> Role {
        Role::Value
    }

    #[inline]
    fn close_array(&mut self, array: OpenArray, count: usize) -> Result<()> {
        self.close(array, count, Empty::Varray)
    }

    #[inline]
    fn open_map(&mut self, _: Role) -> Result<OpenMap> {
        self.output.tag(tag::MAP);
        Ok(OpenMap { array: self.open_array(Role::Value, None)?, keys: self.keys.open(), key_offset: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_entry<K: Serialize + ?Sized>(&mut self, map: &mut OpenMap, _: usize, key: &K) -> Result<Role> {
        map.key_offset = self.offset();
        // Keys that are not text all get one hash, and so are compared at the end.
        self.key_hash = 0;
        write(self, Role::Key, key)?;
        self.keys.add(&mut map.keys, map.key_offset..self.output.bytes.len(), self.key_hash);
        Ok(Role::Value)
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
