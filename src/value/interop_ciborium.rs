//! Conversions to and from the value type of ciborium.

use super::{Number, Object, Repr, Text, Value};
use crate::error::{Error, Result};
use crate::limits::{Depth, Limits};

/// The tag that says "this is CBOR".
const SELF_DESCRIBED: u64 = 55799;

impl From<Number> for ciborium::Value {
    fn from(number: Number) -> Self {
        match number.repr() {
            Repr::Unsigned(value) => value.into(),
            Repr::Negative(value) => value.into(),
            Repr::Float(value) => value.into(),
        }
    }
}

/// Keeps the order of keys and the kind of numbers.
///
/// ```
/// let ours: omtsf::Value = omtsf::json::from_str(r#"{"quantity": 1.5}"#)?;
/// let theirs = ciborium::Value::from(ours.clone());
/// assert_eq!(theirs, ciborium::Value::Map(vec![("quantity".into(), 1.5.into())]));
/// assert_eq!(omtsf::Value::try_from(theirs)?, ours);
/// # Ok::<(), omtsf::Error>(())
/// ```
impl From<Value> for ciborium::Value {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => Self::Null,
            Value::Bool(value) => value.into(),
            Value::Number(number) => number.into(),
            Value::Text(text) => String::from(text).into(),
            Value::Array(items) => Self::Array(items.into_iter().map(Self::from).collect()),
            Value::Object(object) => {
                Self::Map(object.into_iter().map(|(key, value)| (String::from(key).into(), value.into())).collect())
            }
        }
    }
}

/// Fails for what the profile of [`cbor`](crate::cbor) leaves out: bytes, any tag but a leading 55799, keys that are
/// not text or come twice, NaN, infinities and integers below `i64::MIN`.
impl TryFrom<ciborium::Value> for Value {
    type Error = Error;

    fn try_from(value: ciborium::Value) -> Result<Self> {
        match value {
            ciborium::Value::Tag(SELF_DESCRIBED, content) => convert(*content, Limits::DEEPEST.depth()),
            untagged => convert(untagged, Limits::DEEPEST.depth()),
        }
    }
}

/// Going through serde would turn a tag into an object and an integer key into text, without a word.
fn convert(value: ciborium::Value, mut depth: Depth) -> Result<Value> {
    let refused = |what: &str| Error::unsupported(format_args!("{what} is not allowed in an .omts file"));
    Ok(match value {
        ciborium::Value::Null => Value::Null,
        ciborium::Value::Bool(value) => value.into(),
        ciborium::Value::Integer(value) => Number::try_from(i128::from(value))?.into(),
        ciborium::Value::Float(value) => Number::try_from(value)?.into(),
        ciborium::Value::Text(text) => text.into(),
        ciborium::Value::Array(items) => {
            depth.enter()?;
            let item = |(index, item)| convert(item, depth).map_err(|error| error.in_index(index));
            Value::Array(items.into_iter().enumerate().map(item).collect::<Result<_>>()?)
        }
        ciborium::Value::Map(entries) => {
            depth.enter()?;
            let mut object = Object::new();
            for (key, value) in entries {
                let key = key.into_text().map_err(|_| refused("a CBOR map key that is not text"))?;
                let value = convert(value, depth).map_err(|error| error.in_key(&key))?;
                object.insert_new::<_, Error>(Text::from(key), || Ok(value))?;
            }
            object.into()
        }
        ciborium::Value::Bytes(_) => return Err(refused("a CBOR byte string")),
        ciborium::Value::Tag(tag, _) => return Err(refused(&format!("CBOR tag {tag}"))),
        _ => return Err(refused("this kind of CBOR value")),
    })
}
