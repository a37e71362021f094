//! The types that fields are made of. They know nothing of OMTS.

pub(crate) mod ascii;
mod build;
#[cfg(any(feature = "jiff", feature = "chrono", feature = "time"))]
mod calendars;
mod date;
mod deserializer;
pub(crate) mod display;
mod entries;
mod field;
pub(crate) mod fold;
mod indexing;
mod integer;
#[cfg(feature = "serde_json")]
mod interop;
#[cfg(feature = "ciborium")]
mod interop_ciborium;
mod into_field;
pub(crate) mod leaves;
pub(crate) mod mapping;
mod number;
pub mod object;
pub(crate) mod packed;
pub(crate) mod spelled;
mod text;
mod tree;
pub(crate) mod visit;

pub use self::date::Date;
pub use self::field::Field;
pub use self::integer::Integer;
pub use self::into_field::IntoField;
pub(crate) use self::into_field::optional_into_field;
pub use self::number::Number;
pub(crate) use self::number::{Digits, Repr};
pub use self::object::{Extra, Object};
pub use self::text::Text;
pub use self::tree::Value;
