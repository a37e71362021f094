//! The JSON view of a root.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::Error;
use crate::value::{Number, Object, Text, Value};

pub(super) struct Unpacked(pub(super) Value);

impl<'de> de::Deserialize<'de> for Unpacked {
    fn deserialize<D: Deserializer<'de>>(root: D) -> Result<Self, D::Error> {
        Json { is_in_key: false }.deserialize(root).map(Self)
    }
}

#[derive(Clone, Copy)]
struct Json {
    is_in_key: bool,
}

impl Json {
    fn key_text<E: de::Error>(self, key: Value) -> Result<Text, E> {
        match key {
            Value::Text(text) => Ok(text),
            // Each level of JSON inside JSON text would double the backslashes.
            Value::Array(_) | Value::Object(_) if self.is_in_key => {
                Err(Error::unsupported("an array or map as a key inside another key has no text form").into_de())
            }
            _ => serde_json::to_string(&key).map(Text::from).map_err(E::custom),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Json {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<Value, D::Error> {
        value.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Json {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any primitive")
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

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(match value {
            f64::INFINITY => "Infinity".into(),
            f64::NEG_INFINITY => "-Infinity".into(),
            _ => Number::try_from(value).map_or_else(|_| "NaN".into(), Value::from),
        })
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_bytes<E>(self, data: &[u8]) -> Result<Value, E> {
        Ok(hex::encode(data).into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut array = Vec::with_capacity(items.size_hint().unwrap_or(0));
        while let Some(item) = items.next_element_seed(self)? {
            array.push(item);
        }
        Ok(Value::Array(array))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = Object::new();
        while let Some(key) = entries.next_key_seed(Self { is_in_key: true })? {
            object.insert_new(self.key_text(key)?, || entries.next_value_seed(self))?;
        }
        Ok(object.into())
    }
}
