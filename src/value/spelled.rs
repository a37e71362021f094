//! The traits of types that are written as text.

/// Implements `FromStr`, `Debug` and `Deserialize` for a type that has `Display` and [`FromText`](super::visit::FromText).
macro_rules! spelled_as_text {
    ($name:ty) => {
        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::value::visit::FromText::from_text(text)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            #[inline]
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::value::visit::from_text(deserializer)
            }
        }
    };
}
pub(crate) use spelled_as_text;

/// Makes a newtype around `[u8; 32]` read and write as 64 lowercase hex digits.
macro_rules! spelled_as_hex {
    ($name:ident) => {
        impl $name {
            /// The raw bytes.
            pub const fn as_bytes(&self) -> &[u8; 32] {
                &self.0
            }
        }

        impl From<[u8; 32]> for $name {
            fn from(bytes: [u8; 32]) -> Self {
                Self(bytes)
            }
        }

        impl $crate::value::visit::FromText for $name {
            const EXPECTED: &'static str = "64 lowercase hex digits";

            fn from_known(text: &[u8]) -> Option<Self> {
                let is_lowercase = !text.iter().any(u8::is_ascii_uppercase);
                hex::FromHex::from_hex(text).ok().filter(|_| is_lowercase).map(Self)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&hex::encode(self.0))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        $crate::value::spelled::spelled_as_text!($name);
    };
}
pub(crate) use spelled_as_hex;
