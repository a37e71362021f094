//! Open vocabularies: enums that keep the words they do not know.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::value::Text;

/// A word that the vocabulary `V` does not list, kept as it was written.
///
/// It comes only from `V::from("...")`, so it never spells a word that `V` has a variant for.
///
/// ```
/// use omtsf::model::Outcome;
///
/// assert_eq!(Outcome::from("pass"), Outcome::Pass);
/// assert!(matches!(Outcome::from("deferred"), Outcome::Unrecognized(word) if &*word == "deferred"));
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word<V>(Box<Text>, PhantomData<fn() -> V>);

impl<V> Word<V> {
    pub(super) fn new(word: &str) -> Self {
        Self(Box::new(word.into()), PhantomData)
    }

    /// The word as a string slice.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl<V> Deref for Word<V> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<V> fmt::Display for Word<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl<V> fmt::Debug for Word<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

impl<V> serde::Serialize for Word<V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

/// Defines a vocabulary. The name after `..` is the variant for all other words.
macro_rules! vocabulary {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident = $word:literal,)* ..$other:ident })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", $word, "`")] $variant,)*
            /// Any other word, kept as it was written.
            $other($crate::model::Word<$name>),
        }

        impl $name {
            /// The words that have a variant.
            pub const WORDS: &'static [&'static str] = &[$($word),*];

            /// The word on the wire.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $word,)*
                    Self::$other(word) => word,
                }
            }

            /// Whether the word is one of [`WORDS`](Self::WORDS).
            pub fn is_known(&self) -> bool {
                !matches!(self, Self::$other(_))
            }
        }

        impl $crate::value::visit::FromText for $name {
            const EXPECTED: &'static str = "text";

            #[inline]
            fn from_known(text: &[u8]) -> Option<Self> {
                $(if text == $word.as_bytes() {
                    return Some(Self::$variant);
                })*
                None
            }

            fn from_other(text: &str) -> $crate::Result<Self> {
                Ok(text.into())
            }
        }

        impl From<&str> for $name {
            fn from(word: &str) -> Self {
                $crate::value::visit::FromText::from_known(word.as_bytes())
                    .unwrap_or_else(|| Self::$other($crate::model::Word::new(word)))
            }
        }

        $crate::value::optional_into_field!($name);

        impl std::str::FromStr for $name {
            type Err = std::convert::Infallible;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                Ok(word.into())
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl serde::Serialize for $name {
            #[inline]
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            #[inline]
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::value::visit::from_text(deserializer)
            }
        }
    )*};
}
pub(super) use vocabulary;
