//! serde_json's `arbitrary_precision` and `raw_value` features disguise values as structs and maps.
//! Any crate in a build can turn them on, so they are undone here and never reach a hash.

use serde::Serialize;

use super::key::with_key;
use crate::error::Result;
use crate::value::Value;

const NUMBER: &str = "$serde_json::private::Number";
const RAW_VALUE: &str = "$serde_json::private::RawValue";

/// Whether a struct of this name is such a disguise.
#[inline]
pub(crate) fn is_token(struct_name: &str) -> bool {
    struct_name == NUMBER || struct_name == RAW_VALUE
}

/// What undoing a disguise needs from the JSON codec, which builds on this layer and so implements it there.
pub(crate) trait FromJsonText: Sized {
    fn from_json_text(text: &str) -> Result<Self>;
}

/// The value behind the one field of such a struct.
pub(crate) fn parse<T: Serialize + ?Sized>(json_text: &T) -> Result<Value> {
    with_key(json_text, Value::from_json_text)
}

/// Whether a map that opens with `key` is a number, given the error type of its deserializer.
/// From any other deserializer, and without `arbitrary_precision`, the token is an ordinary key.
#[inline]
pub(crate) fn is_number<E>(key: &str) -> bool {
    key == NUMBER && disguises_numbers::<E>()
}

/// Whether a deserializer with this error type hands numbers over as maps.
#[cfg(feature = "serde_json")]
#[inline]
pub(crate) fn disguises_numbers<E>() -> bool {
    let keeps_digits = || serde_json::Number::from_u128(u128::MAX).is_some();
    typeid::of::<E>() == std::any::TypeId::of::<serde_json::Error>() && keeps_digits()
}

/// Without the dependency there is no asking serde_json, so its name has to do.
#[cfg(not(feature = "serde_json"))]
pub(crate) fn disguises_numbers<E>() -> bool {
    std::any::type_name::<E>().starts_with("serde_json::")
}
