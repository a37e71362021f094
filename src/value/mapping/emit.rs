//! The few calls that any JSON-like value comes down to. Whatever implements them can be the target of any serde
//! type.

use std::any::TypeId;

use crate::error::{Error, Result};
use crate::value::Number;

/// A target for values of the JSON data model. [`Encoder`](super::Encoder) makes it a serde serializer.
pub(crate) trait Emit {
    /// `Serializer::Ok`: [`Sorted`] if keys are best given in byte order, else `()`.
    type Ok: Default;
    /// What must be remembered while an array or object is open.
    type Open;
    /// Whether this is CBOR, which states lengths in advance and holds a [`Number`] field as a float.
    const IS_BINARY: bool = false;

    fn null(&mut self);
    fn bool(&mut self, value: bool);
    fn number(&mut self, value: Number);
    fn text(&mut self, value: &str);

    /// `len` is a hint. The count given on closing is the truth.
    fn open_array(&mut self, len: Option<usize>) -> Self::Open;
    #[inline]
    fn item(&mut self, _index: usize) -> Result<()> {
        Ok(())
    }
    fn close_array(&mut self, _open: Self::Open, _count: usize) -> Result<()> {
        Ok(())
    }

    fn open_object(&mut self, len: Option<usize>) -> Self::Open;
    fn key(&mut self, open: &mut Self::Open, index: usize, key: &str);
    fn close_object(&mut self, _open: Self::Open, _count: usize) -> Result<()> {
        Ok(())
    }

    /// Whether to leave this entry out of an object at `depth`, where the outermost is 1.
    #[inline(always)]
    fn omits(&self, _depth: usize, _key: &str) -> bool {
        false
    }

    /// The next object will give its keys in byte order, so it need not be held back for sorting.
    fn promise_sorted(&mut self) {}
}

/// The name of a newtype struct around a map whose keys come in byte order.
pub(crate) const SORTED_PROMISE: &str = "$omtsf::sorted";

/// The `Ok` type of the canonical serializer. serde has no other way to ask what a serializer prefers.
#[derive(Default)]
pub(crate) struct Sorted;

/// Whether `S` sorts keys. It is a matter of speed only: the serializer checks the order either way.
#[inline(always)]
pub(crate) fn wants_sorted_keys<S: serde::Serializer>() -> bool {
    typeid::of::<S::Ok>() == TypeId::of::<Sorted>()
}

/// The name of a newtype struct around an integer that CBOR is to hold as a float.
pub(crate) const FLOAT_IN_CBOR: &str = "$omtsf::float";

/// Whether a serializer or deserializer with this error type is one of this crate's.
/// Only those are given private newtype names: a format such as ron would write them out, or look for them.
#[inline(always)]
pub(crate) fn is_ours<E>() -> bool {
    typeid::of::<E>() == TypeId::of::<Error>()
}
