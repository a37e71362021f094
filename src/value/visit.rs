//! The visitors that read values from any deserializer.

use std::marker::PhantomData;
use std::{fmt, str};

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Object, Text, Value};
use crate::error::{Error, Result};
use crate::value::mapping::hints::deserialize_unchecked_text;
use crate::value::mapping::serde_json_tokens;

/// A type that is written as text and can mostly be recognized from its bytes.
pub(crate) trait FromText: Sized {
    const EXPECTED: &'static str;

    /// The fast path. It must accept valid UTF-8 only, because `text` is not checked.
    fn from_known(text: &[u8]) -> Option<Self>;

    /// What to make of text that `from_known` turned down.
    fn from_other(text: &str) -> Result<Self> {
        Err(Error::expected(Self::EXPECTED, text))
    }

    #[inline]
    fn from_text(text: &str) -> Result<Self> {
        Self::from_known(text.as_bytes()).map_or_else(|| Self::from_other(text), Ok)
    }
}

#[inline]
pub(crate) fn from_text<'de, T: FromText, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    struct TextVisitor<T>(PhantomData<T>);

    impl<'de, T: FromText> Visitor<'de> for TextVisitor<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(T::EXPECTED)
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(self, text: D) -> Result<T, D::Error> {
            text.deserialize_string(self)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            T::from_text(text).map_err(Error::into_de)
        }

        #[inline]
        fn visit_borrowed_bytes<E: de::Error>(self, text: &'de [u8]) -> Result<T, E> {
            match T::from_known(text) {
                Some(known) => Ok(known),
                None => checked_utf8(text).and_then(T::from_other).map_err(Error::into_de),
            }
        }
    }

    deserialize_unchecked_text(deserializer, TextVisitor(PhantomData))
}

#[inline]
pub(crate) fn checked_utf8(bytes: &[u8]) -> Result<&str> {
    str::from_utf8(bytes).map_err(|_| not_utf8())
}

/// Gives the first `length` bytes of `input` to a visitor that copies text.
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn visit_passing_text<'de, V: Visitor<'de>>(input: &[u8], length: usize, visitor: V) -> Result<V::Value> {
    visitor.visit_str(super::ascii::AsciiRoom::default().text(input, length).ok_or_else(not_utf8)?)
}

#[cold]
fn not_utf8() -> Error {
    Error::syntax("the text is not valid UTF-8")
}

/// Collects a list with no spare capacity, and without trusting a length that the input claims.
#[inline]
pub(crate) fn exact_vec<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(mut items: A) -> Result<Vec<T>, A::Error> {
    // Most lists are short, and then they are allocated once.
    let mut first_items = [None, None, None];
    for place in &mut first_items {
        *place = items.next_element()?;
        if place.is_none() {
            return Ok(take_all(&mut first_items));
        }
    }
    let mut all = take_all(&mut first_items);
    while let Some(item) = items.next_element()? {
        all.push(item);
    }
    all.shrink_to_fit();
    Ok(all)
}

/// It stands apart so that [`exact_vec`], which recurses through nested arrays, takes little stack.
#[inline]
fn take_all<T>(items: &mut [Option<T>; 3]) -> Vec<T> {
    let mut all = Vec::with_capacity(items.iter().flatten().count());
    all.extend(items.iter_mut().filter_map(Option::take));
    all
}

/// The number methods of a visitor whose value can be made from a [`Number`](super::Number).
macro_rules! visit_numbers {
    () => {
        $crate::value::visit::visit_numbers!(exact visit_u64(u64), visit_i64(i64));
        $crate::value::visit::visit_numbers!(checked visit_f64(f64), visit_u128(u128), visit_i128(i128));
    };
    (exact $($method:ident($number:ty)),*) => {$(
        #[inline]
        fn $method<E>(self, value: $number) -> Result<Self::Value, E> {
            Ok($crate::value::Number::from(value).into())
        }
    )*};
    (checked $($method:ident($number:ty)),*) => {$(
        #[inline]
        fn $method<E: serde::de::Error>(self, value: $number) -> Result<Self::Value, E> {
            $crate::value::Number::try_from(value).map(Into::into).map_err($crate::Error::into_de)
        }
    )*};
}
pub(super) use visit_numbers;

/// The methods of a visitor that reads all but maps as a [`Value`], and passes it through `$wrap`.
/// With `bare`, options and newtypes are left to the visitor as well.
macro_rules! visit_as_value {
    ($wrap:expr) => {
        visit_as_value!(bare $wrap);

        fn visit_some<D: serde::Deserializer<'de>>(self, value: D) -> Result<Self::Value, D::Error> {
            value.deserialize_any(self)
        }

        fn visit_newtype_struct<D: serde::Deserializer<'de>>(self, value: D) -> Result<Self::Value, D::Error> {
            value.deserialize_any(self)
        }
    };
    (bare $wrap:expr) => {
        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            ValueVisitor.expecting(f)
        }

        fn visit_seq<A: serde::de::SeqAccess<'de>>(self, items: A) -> Result<Self::Value, A::Error> {
            ValueVisitor.visit_seq(items).map($wrap)
        }

        visit_as_value!($wrap, visit_unit(), visit_none(), visit_bool(value: bool), visit_str(value: &str),
            visit_u64(value: u64), visit_i64(value: i64), visit_f64(value: f64),
            visit_u128(value: u128), visit_i128(value: i128));
    };
    ($wrap:expr, $($method:ident($($value:ident: $scalar:ty)?)),*) => {$(
        #[inline]
        fn $method<E: serde::de::Error>(self $(, $value: $scalar)?) -> Result<Self::Value, E> {
            ValueVisitor.$method($($value)?).map($wrap)
        }
    )*};
}
pub(crate) use visit_as_value;

pub(crate) struct ValueVisitor;

impl<'de> Visitor<'de> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    visit_numbers!();

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, value: D) -> Result<Value, D::Error> {
        value.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<Value, D::Error> {
        value.deserialize_any(self)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Value, A::Error> {
        exact_vec(items).map(Value::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut object = Object::new();
        while let Some(key) = map.next_key::<Text>()? {
            if serde_json_tokens::is_number::<A::Error>(&key) && object.is_empty() {
                return disguised_number(map);
            }
            // This recurses, and `insert_new` would add its frame to the stack at each level.
            object.refuse_repeat(&key)?;
            object.push_new(key, map.next_value()?);
        }
        Ok(Value::Object(object))
    }
}

fn disguised_number<'de, A: MapAccess<'de>>(mut map: A) -> Result<Value, A::Error> {
    serde_json_tokens::parse(&map.next_value::<Text>()?).map_err(Error::into_de)
}

impl<'de> Deserialize<'de> for Value {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}
