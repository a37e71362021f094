//! What the public `Serializer`s of JSON, CBOR and canonical JSON have in common.
//!
//! Each is the one [`Encoder`] over a [`WriterTarget`]. The public type sees only the outermost value: it starts
//! afresh before that value, and has written all of it when it ends.

use std::io::Write;

use super::target::{Target, WriterTarget};
use crate::error::Result;
use crate::limits::Limits;
use crate::value::mapping::{Array, Emit, Encoder, Object, Struct, Variant};

type ToWriter<T, W> = WriterTarget<T, W, <T as Emit>::Ok>;

/// Writes one value after another to `W`.
pub(super) struct ValueWriter<T: Target, W> {
    encoder: Encoder<ToWriter<T, W>>,
    new_target: fn() -> T,
    limits: &'static Limits,
}

impl<T: Target, W: Write> ValueWriter<T, W> {
    pub(super) fn new(writer: W, new_target: fn() -> T, limits: &'static Limits) -> Self {
        Self { encoder: Encoder::new(WriterTarget::new(new_target(), writer), limits.depth()), new_target, limits }
    }

    pub(super) fn into_writer(self) -> W {
        self.encoder.target.into_writer()
    }

    /// The encoder for a new value, with nothing left in it of one that has failed.
    pub(super) fn start(&mut self) -> &mut Encoder<ToWriter<T, W>> {
        self.encoder.restart(self.limits.depth());
        self.encoder.target.restart((self.new_target)());
        &mut self.encoder
    }

    /// Writes a value that takes a single call of the serializer.
    pub(super) fn write(&mut self, call: impl FnOnce(&mut Encoder<ToWriter<T, W>>) -> Result<T::Ok>) -> Result<()> {
        call(self.start())?;
        self.encoder.target.write_out_gathered()
    }
}

/// An outermost value that takes several calls. Each of serde's traits for such values meets only one variant.
pub(super) enum OpenValue<'a, T: Target, W: Write> {
    Array(Array<'a, ToWriter<T, W>>),
    Object(Object<'a, ToWriter<T, W>>),
    Struct(Struct<'a, ToWriter<T, W>>),
    TupleVariant(Variant<Array<'a, ToWriter<T, W>>, ToWriter<T, W>>),
    StructVariant(Variant<Object<'a, ToWriter<T, W>>, ToWriter<T, W>>),
}

impl<T: Target, W: Write> OpenValue<'_, T, W> {
    pub(super) fn end(self) -> Result<()> {
        let encoder = match self {
            Self::Array(array) => array.close(),
            Self::Object(object) => object.close(),
            Self::Struct(fields) => fields.close(),
            Self::TupleVariant(variant) => variant.close(),
            Self::StructVariant(variant) => variant.close(),
        };
        encoder?.target.write_out_gathered()
    }
}

/// Implements serde's `Serializer` on `&mut` of a `Serializer<W, FLAG>` that wraps a [`ValueWriter`] for `$target`.
macro_rules! public_serializer {
    ($target:ty $(, $flag:ident)?) => {
        impl<W: Write $(, const $flag: bool)?> Serializer<W $(, $flag)?> {
            /// Gives the writer back. It has been given every value that was completed, and has not been flushed.
            pub fn into_inner(self) -> W {
                self.0.into_writer()
            }
        }

        impl<W $(, const $flag: bool)?> std::fmt::Debug for Serializer<W $(, $flag)?> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct("Serializer").finish_non_exhaustive()
            }
        }

        impl<'a, W: Write $(, const $flag: bool)?> serde::Serializer for &'a mut Serializer<W $(, $flag)?> {
            type Ok = ();
            type Error = $crate::error::Error;
            type SerializeSeq = Compound<'a, W $(, $flag)?>;
            type SerializeTuple = Self::SerializeSeq;
            type SerializeTupleStruct = Self::SerializeSeq;
            type SerializeTupleVariant = Self::SerializeSeq;
            type SerializeMap = Self::SerializeSeq;
            type SerializeStruct = Self::SerializeSeq;
            type SerializeStructVariant = Self::SerializeSeq;

            public_serializer! { @single
                serialize_bool(value: bool) serialize_f32(value: f32) serialize_f64(value: f64)
                serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32) serialize_i64(value: i64)
                serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32) serialize_u64(value: u64)
                serialize_i128(value: i128) serialize_u128(value: u128) serialize_char(value: char)
                serialize_str(value: &str) serialize_bytes(value: &[u8]) serialize_none() serialize_unit()
                serialize_some<T>(value: &T)
                serialize_unit_struct(name: &'static str)
                serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
                serialize_newtype_struct<T>(name: &'static str, value: &T)
                serialize_newtype_variant<T>(name: &'static str, index: u32, variant: &'static str, value: &T)
            }

            public_serializer! { @opening
                Array serialize_seq(len: Option<usize>)
                Array serialize_tuple(len: usize)
                Array serialize_tuple_struct(name: &'static str, len: usize)
                Object serialize_map(len: Option<usize>)
                Struct serialize_struct(name: &'static str, len: usize)
                TupleVariant serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
                StructVariant serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            }
        }

        /// An array or object that a [`Serializer`] is in the middle of. Only serde needs it.
        #[doc(hidden)]
        #[allow(missing_debug_implementations, reason = "it is not for users")]
        pub struct Compound<'a, W: Write $(, const $flag: bool)?>(OpenValue<'a, $target, W>);

        public_serializer!(@parts [$($flag)?] SerializeSeq, Array: serialize_element());
        public_serializer!(@parts [$($flag)?] SerializeTuple, Array: serialize_element());
        public_serializer!(@parts [$($flag)?] SerializeTupleStruct, Array: serialize_field());
        public_serializer!(@parts [$($flag)?] SerializeTupleVariant, TupleVariant: serialize_field());
        public_serializer!(@parts [$($flag)?] SerializeMap, Object: serialize_key() serialize_value());
        public_serializer!(@parts [$($flag)?] SerializeStruct, Struct: serialize_field(key));
        public_serializer!(@parts [$($flag)?] SerializeStructVariant, StructVariant: serialize_field(key));
    };
    (@single $($method:ident $(<$value:ident>)? ($($argument:ident: $type:ty),*))*) => {$(
        fn $method $(<$value: Serialize + ?Sized>)? (self, $($argument: $type),*) -> Result<()> {
            self.0.write(|encoder| encoder.$method($($argument),*))
        }
    )*};
    (@opening $($variant:ident $method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method(self, $($argument: $type),*) -> Result<Self::SerializeSeq> {
            self.0.start().$method($($argument),*).map(OpenValue::$variant).map(Compound)
        }
    )*};
    (@parts [$($flag:ident)?] $trait:ident, $variant:ident: $($method:ident($($key:ident)?))*) => {
        impl<W: Write $(, const $flag: bool)?> serde::ser::$trait for Compound<'_, W $(, $flag)?> {
            type Ok = ();
            type Error = $crate::error::Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<()> {
                match &mut self.0 {
                    OpenValue::$variant(open) => serde::ser::$trait::$method(open, $($key,)? value),
                    _ => Err($crate::error::Error::data("the value was opened as another kind of compound")),
                }
            })*

            fn end(self) -> Result<()> {
                self.0.end()
            }
        }
    };
}
pub(super) use public_serializer;
