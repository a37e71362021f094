//! The byte that starts a field: its type, its two flags, and how the payload of each type is laid out.

use crate::error::{Error, Result};

/// `HasFieldName`: a name comes before the payload.
pub(super) const NAME_FLAG: u8 = 0x80;
/// `HasFieldType`: stored by the letter of the specification, but not by Epic's writers.
pub(super) const TYPE_FLAG: u8 = 0x40;

/// How the end of a payload is found.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A VarUInt size, then that many bytes.
    Sized,
    VarUInt,
    Fixed(u8),
}

macro_rules! field_types {
    ($($(#[$doc:meta])* $name:ident = $id:literal, $layout:expr;)*) => {
        /// The type of a field. The discriminant is its identifier on the wire.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(u8)]
        pub enum FieldType {
            $($(#[$doc])* $name = $id,)*
        }

        impl FieldType {
            /// The type that a type byte holds, whatever its flags.
            #[inline]
            pub(super) fn of(type_byte: u8) -> Result<Self> {
                match type_byte & !(NAME_FLAG | TYPE_FLAG) {
                    $($id => Ok(Self::$name),)*
                    id => Err(unknown_type(id)),
                }
            }

            #[inline]
            pub(super) fn layout(self) -> Layout {
                match self {
                    $(Self::$name => $layout,)*
                }
            }
        }
    };
}

field_types! {
    /// No value.
    Null = 0x01, Layout::Fixed(0);
    /// Named fields, each with its own type.
    Object = 0x02, Layout::Sized;
    /// Named fields of one type.
    UniformObject = 0x03, Layout::Sized;
    /// Items, each with its own type.
    Array = 0x04, Layout::Sized;
    /// Items of one type.
    UniformArray = 0x05, Layout::Sized;
    /// Bytes.
    Binary = 0x06, Layout::Sized;
    /// UTF-8 text.
    String = 0x07, Layout::Sized;
    /// An integer from 0 to 2<sup>64</sup>-1.
    IntegerPositive = 0x08, Layout::VarUInt;
    /// An integer from -2<sup>63</sup> to -1.
    IntegerNegative = 0x09, Layout::VarUInt;
    /// An `f32`.
    Float32 = 0x0a, Layout::Fixed(4);
    /// An `f64`.
    Float64 = 0x0b, Layout::Fixed(8);
    /// `false`.
    BoolFalse = 0x0c, Layout::Fixed(0);
    /// `true`.
    BoolTrue = 0x0d, Layout::Fixed(0);
    /// An [`ObjectAttachment`](super::ObjectAttachment).
    ObjectAttachment = 0x0e, Layout::Fixed(20);
    /// A [`BinaryAttachment`](super::BinaryAttachment).
    BinaryAttachment = 0x0f, Layout::Fixed(20);
    /// A [`Hash`](struct@super::Hash).
    Hash = 0x10, Layout::Fixed(20);
    /// A [`Uuid`](super::Uuid).
    Uuid = 0x11, Layout::Fixed(16);
    /// A [`DateTime`](super::DateTime).
    DateTime = 0x12, Layout::Fixed(8);
    /// A [`TimeSpan`](super::TimeSpan).
    TimeSpan = 0x13, Layout::Fixed(8);
    /// An [`ObjectId`](super::ObjectId).
    ObjectId = 0x14, Layout::Fixed(12);
    /// A [`CustomById`](super::CustomById).
    CustomById = 0x1e, Layout::Sized;
    /// A [`CustomByName`](super::CustomByName).
    CustomByName = 0x1f, Layout::Sized;
}

impl FieldType {
    #[inline]
    pub(super) fn is_object(self) -> bool {
        matches!(self, Self::Object | Self::UniformObject)
    }

    #[inline]
    pub(super) fn is_array(self) -> bool {
        matches!(self, Self::Array | Self::UniformArray)
    }

    #[inline]
    pub(super) fn is_uniform(self) -> bool {
        matches!(self, Self::UniformObject | Self::UniformArray)
    }

    /// Whether fields of this type can be stored without their type bytes. Each needs a byte of its own.
    #[inline]
    pub(super) fn can_be_shared(self, has_name: bool) -> bool {
        has_name || self.layout() != Layout::Fixed(0)
    }
}

/// The `f32` that equals `value`, which canonical form stores in its place.
#[inline]
pub(super) fn narrowed(value: f64) -> Option<f32> {
    let narrow = value as f32;
    (f64::from(narrow) == value).then_some(narrow)
}

#[cold]
fn unknown_type(id: u8) -> Error {
    Error::syntax(format_args!("{id:#04x} is not a Compact Binary field type"))
}
