//! Visits every key, text and number that a value would write, without building anything.

use serde::Serialize;

use super::Number;
use crate::error::Result;
use crate::limits::Limits;
use crate::value::mapping::{Emit, Encoder};

/// One thing that is written. Nulls, booleans and brackets are left out.
#[derive(Clone, Copy)]
pub(crate) enum Leaf<'a> {
    /// A key, with the number of objects that it is in: 1 for a key of the outermost.
    Key(&'a str, usize),
    Text(&'a str),
    Number(Number),
}

/// Calls `visit` with each leaf of `source`, in the order of writing.
///
/// # Errors
/// If `source` cannot be written.
pub(crate) fn for_each_leaf<T: Serialize + ?Sized>(source: &T, visit: impl FnMut(Leaf<'_>)) -> Result<()> {
    Encoder::new(Visitor { visit, open_objects: 0 }, Limits::DEEPEST.depth()).encode(source).map(drop)
}

struct Visitor<F> {
    visit: F,
    open_objects: usize,
}

impl<F: FnMut(Leaf<'_>)> Emit for Visitor<F> {
    type Ok = ();
    type Open = ();

    fn null(&mut self) {}

    fn bool(&mut self, _: bool) {}

    fn number(&mut self, value: Number) {
        (self.visit)(Leaf::Number(value));
    }

    fn text(&mut self, value: &str) {
        (self.visit)(Leaf::Text(value));
    }

    fn open_array(&mut self, _: Option<usize>) {}

    fn open_object(&mut self, _: Option<usize>) {
        self.open_objects += 1;
    }

    fn key(&mut self, (): &mut (), _: usize, key: &str) {
        (self.visit)(Leaf::Key(key, self.open_objects));
    }

    fn close_object(&mut self, (): (), _: usize) -> Result<()> {
        self.open_objects -= 1;
        Ok(())
    }
}
