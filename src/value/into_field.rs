//! What the `with_` methods of records accept.

use super::{Date, Field, Integer, Number, Text};

/// A value for an optional field of type `T`.
///
/// It is anything that converts into `T`, and a float for a [`Number`]. For texts, numbers, dates and vocabularies it
/// may also be an `Option`, whose `None` leaves the field absent, or a [`Field`].
///
/// ```
/// use omtsf::Field;
/// use omtsf::model::Supplies;
///
/// let contract: Option<String> = None;
/// let supply = Supplies::new().with_volume(12.5).with_contract_ref(contract).with_valid_to(Field::Null);
/// assert_eq!(omtsf::json::to_vec(&supply)?, br#"{"valid_to":null,"volume":12.5}"#);
///
/// // A file cannot hold a NaN, so whatever has one is neither written nor hashed.
/// assert!(omtsf::json::to_vec(&supply.with_volume(f64::NAN)).is_err());
/// # Ok::<(), omtsf::Error>(())
/// ```
pub trait IntoField<T> {
    /// The field that holds this.
    fn into_field(self) -> Field<T>;
}

impl<T, U: Into<T>> IntoField<T> for U {
    #[inline]
    fn into_field(self) -> Field<T> {
        Field::Present(self.into())
    }
}

impl IntoField<Number> for f64 {
    fn into_field(self) -> Field<Number> {
        Field::Present(Number::from_any_float(self))
    }
}

impl IntoField<Number> for f32 {
    fn into_field(self) -> Field<Number> {
        f64::from(self).into_field()
    }
}

/// Lets options and fields stand for these types. For all types at once, it would overlap the impl for `Into<T>`.
macro_rules! optional_into_field {
    ($($target:ty),*) => {$(
        impl<U: $crate::value::IntoField<$target>> $crate::value::IntoField<$target> for Option<U> {
            fn into_field(self) -> $crate::value::Field<$target> {
                self.map_or($crate::value::Field::Absent, U::into_field)
            }
        }

        impl $crate::value::IntoField<$target> for $crate::value::Field<$target> {
            fn into_field(self) -> Self {
                self
            }
        }
    )*};
}
pub(crate) use optional_into_field;

optional_into_field!(Text, Number, Integer, Date);
