//! Builds the [`Value`] that `unpack` gives. Bytes, NaN and whatever else JSON cannot hold become text.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::Error;
use crate::value::{Number, Object, Text, Value};

const MOST_RESERVED_ITEMS: usize = 64;

/// Builds a [`Value`], with text for what JSON cannot hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct JsonView {
    is_in_key: bool,
}

impl JsonView {
    fn key_text(self, key: Value) -> Result<Text, Error> {
        match key {
            Value::Text(text) => Ok(text),
            // Each such level would double the escapes of the one inside it.
            Value::Array(_) | Value::Object(_) if self.is_in_key => {
                Err(Error::unsupported("an array or map as a key inside another key has no text form"))
            }
            _ => Ok(String::from_utf8_lossy(&crate::json::to_vec(&key)?).into()),
        }
    }
}

impl<'de> DeserializeSeed<'de> for JsonView {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for JsonView {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i128<E>(self, value: i128) -> Result<Value, E> {
        Ok(value.to_string().into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(match Number::try_from(value) {
            Ok(number) => number.into(),
            Err(_) if value.is_nan() => "NaN".into(),
            Err(_) if value > 0.0 => "Infinity".into(),
            Err(_) => "-Infinity".into(),
        })
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Value, E> {
        Ok(hex::encode(bytes).into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut array = Vec::with_capacity(items.size_hint().unwrap_or(0).min(MOST_RESERVED_ITEMS));
        while let Some(item) = items.next_element_seed(self)? {
            array.push(item);
        }
        Ok(Value::Array(array))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = Object::new();
        while let Some(key) = entries.next_key_seed(Self { is_in_key: true })? {
            object.insert_new(self.key_text(key).map_err(Error::into_de)?, || entries.next_value_seed(self))?;
        }
        Ok(object.into())
    }
}
