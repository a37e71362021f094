//! The few calls that any JSON-like value comes down to. Whatever implements them can be the target of any serde
//! type.

use crate::error::Result;
use crate::value::Number;

/// A target for values of the JSON data model. [`Encoder`](super::Encoder) makes it a serde serializer.
pub(crate) trait Emit {
    /// `Serializer::Ok`: [`Sorted`](super::Sorted) if keys are best given in byte order, else `()`.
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
    #[inline]
    fn omits(&self, _depth: usize, _key: &str) -> bool {
        false
    }

    /// The next object will give its keys in byte order, so it need not be held back for sorting.
    fn promise_sorted(&mut self) {}
}
