//! The public `Deserializer` of each format, written once over the format's way of reading with a seed.

use serde::de::DeserializeSeed;

use crate::error::Result;

/// How a format reads. It is implemented by the format's `Options`.
pub(super) trait Decode {
    /// Reads the value that `input` starts with, and gives the offset at which it ends.
    fn read_first<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<(S::Value, usize)>;

    /// Refuses what is left of `input` from `offset` on.
    fn expect_end(&self, input: &[u8], offset: usize) -> Result<()> {
        if offset == input.len() { Ok(()) } else { Err(crate::Error::trailing().at(offset)) }
    }

    /// Reads the value that is all of `input`.
    fn read<'de, S: DeserializeSeed<'de>>(&self, input: &'de [u8], seed: S) -> Result<S::Value> {
        let (value, end) = self.read_first(input, seed)?;
        self.expect_end(input, end).map(|()| value)
    }
}

/// Defines `Deserializer` and `Options::deserializer` in a format's module.
macro_rules! public_deserializer {
    ($(#[$doc:meta])* human_readable: $is_human_readable:literal) => {
        /// Reads one document for a `DeserializeSeed`, or for a crate that wraps a deserializer.
        ///
        /// As in serde_json, the trait is implemented on `&mut`. The rules, limits and errors are those of
        /// [`from_slice`].
        ///
        $(#[$doc])*
        #[derive(Debug)]
        pub struct Deserializer<'de> {
            input: &'de [u8],
            options: Options,
            /// Where the value ends, once it has been read.
            end: Option<usize>,
        }

        impl Options {
            /// [`Deserializer::from_slice`] with these settings.
            pub fn deserializer<'de>(&self, bytes: &'de [u8]) -> Deserializer<'de> {
                Deserializer { input: bytes, options: self.clone(), end: None }
            }
        }

        impl<'de> Deserializer<'de> {
            /// A deserializer for `bytes`, under the default [`Options`].
            pub fn from_slice(bytes: &'de [u8]) -> Self {
                Options::new().deserializer(bytes)
            }

            /// Checks that nothing follows the value that was read.
            ///
            /// # Errors
            /// If bytes are left over, or no value has been read.
            pub fn end(&mut self) -> $crate::Result<()> {
                let end = self.end.ok_or_else(|| $crate::Error::data("the document's value has not been read").at(0))?;
                $crate::formats::deserializer::Decode::expect_end(&self.options, self.input, end)
            }

            fn read<S: serde::de::DeserializeSeed<'de>>(&mut self, seed: S) -> $crate::Result<S::Value> {
                if let Some(end) = self.end {
                    return Err($crate::Error::data("a document has one value, which has been read already").at(end));
                }
                let (value, end) = $crate::formats::deserializer::Decode::read_first(&self.options, self.input, seed)?;
                self.end = Some(end);
                Ok(value)
            }
        }

        impl<'de> serde::Deserializer<'de> for &mut Deserializer<'de> {
            type Error = $crate::Error;

            $crate::formats::deserializer::forward_as_seeds! {
                deserialize_any() deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
                deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
                deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
                deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf()
                deserialize_option() deserialize_unit() deserialize_identifier() deserialize_ignored_any()
                deserialize_seq() deserialize_map() deserialize_tuple(len: usize)
                deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
                deserialize_tuple_struct(name: &'static str, len: usize)
                deserialize_struct(name: &'static str, fields: &'static [&'static str])
                deserialize_enum(name: &'static str, variants: &'static [&'static str])
            }

            fn is_human_readable(&self) -> bool {
                $is_human_readable
            }
        }
    };
}
pub(super) use public_deserializer;

/// Implements each method as a seed that makes the same call on the format's own deserializer.
macro_rules! forward_as_seeds {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: serde::de::Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> $crate::Result<V::Value> {
            struct Call<V> {
                $($argument: $type,)*
                visitor: V,
            }

            impl<'de, V: serde::de::Visitor<'de>> serde::de::DeserializeSeed<'de> for Call<V> {
                type Value = V::Value;

                fn deserialize<D: serde::Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
                    inner.$method($(self.$argument,)* self.visitor)
                }
            }

            self.read(Call { $($argument,)* visitor })
        }
    )*};
}
pub(super) use forward_as_seeds;
