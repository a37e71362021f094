//! Lets serde use [`Error`] as its error type, and words serde's messages in the terms of JSON.

use std::cell::Cell;
use std::fmt::{self, Display};

use serde::de::{Expected, Unexpected};
use serde::{de, ser};

use super::{Error, Quoted};

thread_local! {
    /// serde passes only text to `custom`. For the length of that one call, the whole error waits here.
    static RELAYED: Cell<Option<Error>> = const { Cell::new(None) };
}

impl Error {
    /// Raises this error from a visitor. Our own deserializers get it back with its kind and path.
    #[cold]
    pub(crate) fn into_de<E: de::Error>(self) -> E {
        self.relay(E::custom)
    }

    /// Raises this error from a `Serialize` implementation, as [`Error::into_de`] does from a visitor.
    #[cold]
    pub(crate) fn into_ser<E: ser::Error>(self) -> E {
        self.relay(E::custom)
    }

    fn relay<E>(self, custom: fn(String) -> E) -> E {
        let text = self.to_string();
        RELAYED.set(Some(self));
        let error = custom(text);
        RELAYED.set(None);
        error
    }

    fn relayed_or(message: impl Display) -> Self {
        RELAYED.take().unwrap_or_else(|| Self::data(message))
    }
}

impl ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::relayed_or(message)
    }
}

impl de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::relayed_or(message)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = match &*expected.to_string() {
            "a sequence" => "an array".to_owned(),
            "a map" => "an object".to_owned(),
            other => other.to_owned(),
        };
        Self::data(format_args!("expected {expected}, found {}", in_json_terms(found)))
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Self::data(format_args!("{MISSING}{}", Quoted(field)))
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        Self::duplicate_key(field)
    }
}

const MISSING: &str = "missing field ";

impl Error {
    pub(crate) fn is_missing_field(&self) -> bool {
        self.message().starts_with(MISSING)
    }

    /// Points out that the object has the missing field under one of `keys`, in another letter case.
    pub(crate) fn with_other_case(mut self, mut keys: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let wanted: Vec<_> =
            self.message().strip_prefix(MISSING).unwrap_or_default().split('"').skip(1).step_by(2).collect();
        if let Some(key) = keys.find(|key| wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(key.as_ref()))) {
            self.0.message += &format!("; there is {}, but letter case matters", Quoted(key.as_ref()));
        }
        self
    }
}

fn in_json_terms(found: Unexpected<'_>) -> impl Display {
    fmt::from_fn(move |f| match found {
        Unexpected::Unit => f.write_str("null"),
        Unexpected::Bool(value) => value.fmt(f),
        Unexpected::Unsigned(value) => write!(f, "the number {value}"),
        Unexpected::Signed(value) => write!(f, "the number {value}"),
        Unexpected::Float(value) => write!(f, "the number {value:?}"),
        Unexpected::Str(text) => Quoted(text).fmt(f),
        Unexpected::Seq => f.write_str("an array"),
        Unexpected::Map => f.write_str("an object"),
        other => other.fmt(f),
    })
}
