//! Builds a [`Value`] from anything that serializes.

use super::{Number, Object, Text, Value};
use crate::error::{Error, Result};
use crate::value::mapping::Emit;

/// Finished values and their keys wait on two stacks until their container closes.
#[derive(Default)]
pub(super) struct Builder {
    values: Vec<Value>,
    keys: Vec<Text>,
}

impl Builder {
    pub(super) fn finish(mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }
}

impl Emit for Builder {
    type Ok = ();
    /// The height of the value stack.
    type Open = usize;

    fn null(&mut self) {
        self.values.push(Value::Null);
    }

    fn bool(&mut self, value: bool) {
        self.values.push(value.into());
    }

    fn number(&mut self, value: Number) {
        self.values.push(value.into());
    }

    fn text(&mut self, value: &str) {
        self.values.push(value.into());
    }

    fn open_array(&mut self, _: Option<usize>) -> usize {
        self.values.len()
    }

    fn close_array(&mut self, first: usize, _: usize) -> Result<()> {
        let items = self.values.drain(first..).collect();
        self.values.push(Value::Array(items));
        Ok(())
    }

    fn open_object(&mut self, _: Option<usize>) -> usize {
        self.values.len()
    }

    fn key(&mut self, _: &mut usize, _: usize, key: &str) {
        self.keys.push(key.into());
    }

    fn close_object(&mut self, first: usize, count: usize) -> Result<()> {
        let mut object = Object::new();
        let keys = self.keys.drain(self.keys.len() - count..);
        for (key, value) in keys.zip(self.values.drain(first..)) {
            object.insert_new::<_, Error>(key, || Ok(value))?;
        }
        self.values.push(object.into());
        Ok(())
    }
}
