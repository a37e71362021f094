//! The types that fields are made of. They know nothing of OMTS.

pub(crate) mod ascii;
mod build;
mod date;
mod deserializer;
pub(crate) mod display;
mod field;
pub(crate) mod fold;
mod integer;
#[cfg(feature = "serde_json")]
mod interop;
pub(crate) mod leaves;
pub(crate) mod mapping;
mod number;
pub mod object;
pub(crate) mod spelled;
mod text;
mod tree;
pub(crate) mod visit;

pub use self::date::Date;
pub use self::field::Field;
pub use self::integer::Integer;
pub use self::number::Number;
pub(crate) use self::number::{Digits, Repr};
pub use self::object::{Extra, Object};
pub use self::text::Text;
pub use self::tree::Value;
