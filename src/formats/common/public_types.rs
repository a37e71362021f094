//! Macros that define the public `Serializer` and `Deserializer` in a format's module.
//!
//! Each type handles the outermost value of one document. It hands that value to the code behind `to_vec` or
//! `from_slice`, so the rules and limits cannot differ. The module that calls the macros has `Options`, `Result`,
//! `Write`, `Serialize`, `Decode` and `serializer` in scope.

/// Defines `Serializer` and `Options::serializer`, given the format's `Encode` type.
macro_rules! public_serializer {
    ($(#[$doc:meta])* $encoder:ty) => {
        /// Writes one document, for a crate that drives or wraps a serializer.
        ///
        /// As in serde_json, the trait is implemented on `&mut`. The bytes, limits and errors are those of
        /// [`to_writer`]: the document is built in memory, then written in one piece and flushed. A second value is
        /// an error.
        ///
        $(#[$doc])*
        pub struct Serializer<W> {
            destination: serializer::Destination<W>,
            options: Options,
            encoder: Option<$encoder>,
        }

        impl Options {
            /// [`Serializer::new`] with these settings.
            pub fn serializer<W: Write>(&self, writer: W) -> Serializer<W> {
                Serializer { destination: serializer::Destination::new(writer), options: self.clone(), encoder: None }
            }
        }

        impl<W: Write> Serializer<W> {
            /// A serializer into `writer`, under the default [`Options`].
            pub fn new(writer: W) -> Self {
                Options::new().serializer(writer)
            }

            /// Gives the writer back.
            pub fn into_inner(self) -> W {
                self.destination.writer
            }

            /// Starts afresh, so that nothing is left of a value that was refused.
            fn start(&mut self) -> Result<serializer::ValueSerializer<'_, $encoder, &mut serializer::Destination<W>>> {
                self.destination.outermost(self.encoder.insert(<$encoder>::new(&self.options)?))
            }
        }

        impl<W> std::fmt::Debug for Serializer<W> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct("Serializer").field("options", &self.options).finish_non_exhaustive()
            }
        }

        impl<'a, W: Write> serde::Serializer for &'a mut Serializer<W> {
            type Ok = ();
            type Error = $crate::Error;

            $crate::formats::common::public_types::forward_to_started! {
                compounds of serializer::ValueSerializer<'a, $encoder, &'a mut serializer::Destination<W>>:
                serialize_seq(len: Option<usize>) -> SerializeSeq
                serialize_tuple(len: usize) -> SerializeTuple
                serialize_tuple_struct(name: &'static str, len: usize) -> SerializeTupleStruct
                serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                    -> SerializeTupleVariant
                serialize_map(len: Option<usize>) -> SerializeMap
                serialize_struct(name: &'static str, len: usize) -> SerializeStruct
                serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                    -> SerializeStructVariant
            }
            $crate::formats::common::public_types::forward_to_started! {
                serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32) serialize_i64(value: i64)
                serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32) serialize_u64(value: u64)
                serialize_i128(value: i128) serialize_u128(value: u128) serialize_f32(value: f32)
                serialize_f64(value: f64) serialize_bool(value: bool) serialize_char(value: char)
                serialize_str(value: &str) serialize_bytes(value: &[u8]) serialize_none() serialize_some<T>(value: &T)
                serialize_unit() serialize_unit_struct(name: &'static str)
                serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
                serialize_newtype_struct<T>(name: &'static str, value: &T)
                serialize_newtype_variant<T>(name: &'static str, index: u32, variant: &'static str, value: &T)
            }

            fn is_human_readable(&self) -> bool {
                <$encoder as $crate::formats::common::encode::Encode>::IS_HUMAN_READABLE
            }
        }
    };
}
pub(crate) use public_serializer;

/// Implements each method by making the same call on what `start` gives.
macro_rules! forward_to_started {
    (compounds of $started:ty: $($method:ident($($argument:ident: $type:ty),*) -> $compound:ident)*) => {$(
        type $compound = <$started as serde::Serializer>::$compound;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound> {
            self.start()?.$method($($argument),*)
        }
    )*};
    ($($method:ident$(<$value:ident>)?($($argument:ident: $type:ty),*))*) => {$(
        fn $method$(<$value: Serialize + ?Sized>)?(self, $($argument: $type),*) -> Result<()> {
            self.start()?.$method($($argument),*)
        }
    )*};
}
pub(crate) use forward_to_started;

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
            pub fn end(&mut self) -> Result<()> {
                let end = self.end.ok_or_else(|| $crate::Error::data("the document's value has not been read").at(0))?;
                Decode::expect_end(&self.options, self.input, end)
            }

            fn read<S: serde::de::DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
                if let Some(end) = self.end {
                    return Err($crate::Error::data("a document has one value, which has been read already").at(end));
                }
                let (value, end) = Decode::read_first(&self.options, self.input, seed)?;
                self.end = Some(end);
                Ok(value)
            }
        }

        impl<'de> serde::Deserializer<'de> for &mut Deserializer<'de> {
            type Error = $crate::Error;

            $crate::formats::common::public_types::forward_as_seeds! {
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
pub(crate) use public_deserializer;

/// Implements each method as a seed that makes the same call on the format's own deserializer.
macro_rules! forward_as_seeds {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: serde::de::Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value> {
            struct Call<V> {
                $($argument: $type,)*
                visitor: V,
            }

            impl<'de, V: serde::de::Visitor<'de>> serde::de::DeserializeSeed<'de> for Call<V> {
                type Value = V::Value;

                fn deserialize<D: serde::Deserializer<'de>>(self, inner: D) -> std::result::Result<V::Value, D::Error> {
                    inner.$method($(self.$argument,)* self.visitor)
                }
            }

            self.read(Call { $($argument,)* visitor })
        }
    )*};
}
pub(crate) use forward_as_seeds;
