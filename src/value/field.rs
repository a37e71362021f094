use std::marker::PhantomData;
use std::ops::Deref;
use std::{fmt, mem};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::IntoField;

/// An optional field in one of its three states. Null and absent hash differently, so both are kept.
///
/// ```
/// use omtsf::Field;
///
/// let mut tier = Field::Present(2);
/// assert_eq!(tier.map(|tier| tier + 1).unwrap_or(1), 3);
/// tier = Field::Null;
/// assert_eq!(tier.get(), None);
/// assert_eq!(Option::<Option<i32>>::from(tier), Some(None));
/// ```
///
/// [`derive(Record)`](macro@crate::Record) handles the three states. Under serde's own derive, mark the
/// field `#[serde(default, skip_serializing_if = "Field::is_absent")]`; without that, an absent field
/// is an error rather than a null. Only an insta snapshot shows one, as `"[absent]"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Field<T> {
    /// The key is not there.
    #[default]
    Absent,
    /// The key is there, with `null`.
    Null,
    /// The key is there, with a value.
    Present(T),
}

impl<T> Field<T> {
    /// The field for an option, where `None` is absent. For a null instead, add `.or(Field::Null)`.
    ///
    /// `From` cannot do this: it takes an `Option<Option<T>>`, and `None.into()` must keep one meaning.
    ///
    /// ```
    /// use omtsf::{Field, Text};
    ///
    /// assert_eq!(Field::<Text>::from_option(Some("DK")), Field::Present("DK".into()));
    /// assert_eq!(Field::<Text>::from_option(None::<String>), Field::Absent);
    /// ```
    pub fn from_option(option: Option<impl IntoField<T>>) -> Self {
        option.map_or(Self::Absent, IntoField::into_field)
    }

    /// Whether the key is not there.
    #[inline]
    pub const fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Whether the value is `null`.
    #[inline]
    pub const fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Whether there is a value.
    #[inline]
    pub const fn is_present(&self) -> bool {
        matches!(self, Self::Present(_))
    }

    /// Whether there is a value and it passes `test`.
    pub fn is_present_and(&self, test: impl FnOnce(&T) -> bool) -> bool {
        self.get().is_some_and(test)
    }

    /// The value, taking null and absent alike.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.as_ref().into_option()
    }

    /// The value to change, taking null and absent alike.
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.as_mut().into_option()
    }

    /// The value, taking null and absent alike.
    #[inline]
    pub fn into_option(self) -> Option<T> {
        match self {
            Self::Present(value) => Some(value),
            Self::Absent | Self::Null => None,
        }
    }

    /// Borrows the value and keeps the state.
    #[inline]
    pub const fn as_ref(&self) -> Field<&T> {
        match self {
            Self::Absent => Field::Absent,
            Self::Null => Field::Null,
            Self::Present(value) => Field::Present(value),
        }
    }

    /// Borrows the value mutably and keeps the state.
    pub const fn as_mut(&mut self) -> Field<&mut T> {
        match self {
            Self::Absent => Field::Absent,
            Self::Null => Field::Null,
            Self::Present(value) => Field::Present(value),
        }
    }

    /// Dereferences the value and keeps the state: `Field<Text>` gives `Field<&str>`.
    pub fn as_deref(&self) -> Field<&T::Target>
    where
        T: Deref,
    {
        self.as_ref().map(Deref::deref)
    }

    /// Changes the value and keeps the state.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Field<U> {
        self.and_then(|value| Field::Present(change(value)))
    }

    /// Replaces a value with the field that `change` makes of it.
    pub fn and_then<U>(self, change: impl FnOnce(T) -> Field<U>) -> Field<U> {
        match self {
            Self::Absent => Field::Absent,
            Self::Null => Field::Null,
            Self::Present(value) => change(value),
        }
    }

    /// Makes the field absent if its value fails `keep`.
    #[must_use]
    pub fn filter(self, keep: impl FnOnce(&T) -> bool) -> Self {
        self.and_then(|value| if keep(&value) { Self::Present(value) } else { Self::Absent })
    }

    /// This field if it has a value, else `other`.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        if self.is_present() { self } else { other }
    }

    /// What `change` makes of the value, or `default`.
    pub fn map_or<U>(self, default: U, change: impl FnOnce(T) -> U) -> U {
        self.into_option().map_or(default, change)
    }

    /// The value, or `error`.
    ///
    /// # Errors
    /// If the field is null or absent.
    pub fn ok_or<E>(self, error: E) -> Result<T, E> {
        self.into_option().ok_or(error)
    }

    /// The value.
    ///
    /// # Panics
    /// If the field is null or absent.
    #[track_caller]
    pub fn unwrap(self) -> T {
        self.expect("called `Field::unwrap` on a null or absent field")
    }

    /// The value.
    ///
    /// # Panics
    /// With `message`, if the field is null or absent.
    #[track_caller]
    pub fn expect(self, message: &str) -> T {
        self.into_option().expect(message)
    }

    /// The value, or `default`.
    pub fn unwrap_or(self, default: T) -> T {
        self.into_option().unwrap_or(default)
    }

    /// The value, or what `default` makes.
    pub fn unwrap_or_else(self, default: impl FnOnce() -> T) -> T {
        self.into_option().unwrap_or_else(default)
    }

    /// The value, or the type's default.
    pub fn unwrap_or_default(self) -> T
    where
        T: Default,
    {
        self.into_option().unwrap_or_default()
    }

    /// Takes the field out and leaves it absent.
    pub fn take(&mut self) -> Self {
        mem::take(self)
    }

    /// Sets a value and returns the field as it was.
    pub fn replace(&mut self, value: impl IntoField<T>) -> Self {
        mem::replace(self, value.into_field())
    }

    /// The value to change, made by `make` first if there is none.
    pub fn get_or_insert_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        match self {
            Self::Present(value) => value,
            _ => {
                *self = Self::Present(make());
                let Self::Present(value) = self else { unreachable!("the value was just set") };
                value
            }
        }
    }

    /// The value to change, set to the type's default first if there is none.
    pub fn get_or_insert_default(&mut self) -> &mut T
    where
        T: Default,
    {
        self.get_or_insert_with(T::default)
    }
}

impl<T> Field<Vec<T>> {
    /// The items of a list. A null or absent list has none.
    #[inline]
    pub fn items(&self) -> &[T] {
        self.get().map_or(&[], Vec::as_slice)
    }

    /// Appends an item, starting the list if it is null or absent.
    pub fn push(&mut self, item: T) {
        self.get_or_insert_default().push(item);
    }
}

impl<T: Clone> Field<&T> {
    /// Clones the value and keeps the state.
    pub fn cloned(self) -> Field<T> {
        self.map(T::clone)
    }
}

impl<T> From<T> for Field<T> {
    fn from(value: T) -> Self {
        Self::Present(value)
    }
}

impl<T> From<Option<Option<T>>> for Field<T> {
    #[inline]
    fn from(nested: Option<Option<T>>) -> Self {
        nested.map_or(Self::Absent, |value| value.map_or(Self::Null, Self::Present))
    }
}

impl<T> From<Field<T>> for Option<Option<T>> {
    fn from(field: Field<T>) -> Self {
        (!field.is_absent()).then(|| field.into_option())
    }
}

impl<T: Serialize> Serialize for Field<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_absent() {
            // insta panics on an error, and a snapshot is not data that could be read back wrongly.
            if std::any::type_name::<S::Ok>().starts_with("insta::") {
                return serializer.serialize_str("[absent]");
            }
            return Err(ser::Error::custom(
                r#"an absent field has no value; add #[serde(skip_serializing_if = "Field::is_absent")]"#,
            ));
        }
        serializer.serialize_newtype_struct("Field", &self.get())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Field<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct FieldVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for FieldVisitor<T> {
            type Value = Field<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a value or null")
            }

            fn visit_newtype_struct<D: Deserializer<'de>>(self, value: D) -> Result<Field<T>, D::Error> {
                Option::deserialize(value).map(|value| value.map_or(Field::Null, Field::Present))
            }
        }

        // Asked for an option, serde's derive would answer a missing key with none, and so with null.
        deserializer.deserialize_newtype_struct("Field", FieldVisitor(PhantomData))
    }
}
