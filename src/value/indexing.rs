//! `value["key"]` and `value[0]`, which work as they do in serde_json.

use std::ops::{Index, IndexMut};

use serde::de::Unexpected;

use super::{Object, Value};

/// What is not there reads as null, so that look-ups can be chained. [`Value::get`] tells the two apart.
impl Index<&str> for Value {
    type Output = Self;

    fn index(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(const { &Self::Null })
    }
}

/// What is not there reads as null, so that look-ups can be chained.
impl Index<usize> for Value {
    type Output = Self;

    fn index(&self, index: usize) -> &Self {
        self.as_array().and_then(|items| items.get(index)).unwrap_or(const { &Self::Null })
    }
}

impl IndexMut<&str> for Value {
    /// Adds the key if it is not there. A null becomes an object first.
    ///
    /// # Panics
    /// If the value is neither an object nor null.
    #[track_caller]
    fn index_mut(&mut self, key: &str) -> &mut Self {
        if self.is_null() {
            *self = Object::new().into();
        }
        match self {
            Self::Object(object) => object.get_or_insert_null(key),
            other => panic!("cannot set the key {key:?} in {}", Unexpected::from(&*other)),
        }
    }
}

impl IndexMut<usize> for Value {
    /// # Panics
    /// If the value is not an array with such an item.
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut Self {
        match self {
            Self::Array(items) => &mut items[index],
            other => panic!("cannot set item {index} in {}", Unexpected::from(&*other)),
        }
    }
}

impl IndexMut<&str> for Object {
    /// Adds the key if it is not there.
    fn index_mut(&mut self, key: &str) -> &mut Value {
        self.get_or_insert_null(key)
    }
}
