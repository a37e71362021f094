//! omtsf
#![forbid(unsafe_code)]

// The derive names this crate `omtsf`, inside it as well.
extern crate self as omtsf;

mod bridge;
mod error;
pub mod formats;
pub mod graph;
mod limits;
pub mod model;
mod record;
mod report;
mod value;

/// JSON.
pub mod json {
    /// Reads JSON.
    pub fn from_slice<'de, T: serde::Deserialize<'de>>(bytes: &'de [u8]) -> crate::Result<T> {
        serde_json::from_slice(bytes).map_err(crate::Error::syntax)
    }
}

pub use crate::error::{Error, ErrorKind, FieldPath, Position, Result, Segment};
pub use crate::limits::{Limit, Limits};
pub use crate::model::{Edge, EdgeKind, Header, Identifier, Label, Node, NodeKind, OmtsFile};
pub use crate::record::{Extension, Record};
pub use crate::value::{Date, Extra, Field, Integer, Number, Object, Text, Value, object};

/// Makes a struct a lossless serde record: [`Record`](trait@Record), `Serialize` and `Deserialize`.
///
/// A [`Field`] is optional and keeps null apart from absent. Any other field is required. The one
/// [`Extra`] takes the unknown keys. Reading is one pass, takes objects only, and refuses a key
/// that comes twice.
///
/// ```
/// use omtsf::{Date, Extra, Field, Record, Text};
///
/// #[derive(Record, Debug)]
/// struct Audit {
///     auditor: Text,
///     #[record(rename = "closed-on")]
///     closed_on: Field<Date>,
///     extra: Extra,
/// }
///
/// let text = br#"{"auditor":"Nordcert","closed-on":null,"grade":"B"}"#;
/// let audit: Audit = omtsf::json::from_slice(text)?;
/// assert!(audit.closed_on.is_null());
/// assert_eq!(omtsf::json::to_vec(&audit)?, text);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// | `#[record(..)]` | On | Effect |
/// |---|---|---|
/// | `builder` | struct | Adds `new`, which takes the required fields, and a `with_` method for each optional one. |
/// | `extension = "com.example.x"` | struct | Implements [`Extension`], for a node or edge type of your own. |
/// | `rename = "key"` | field | Uses another key on the wire. |
/// | `lenient` | field | Keeps a value that does not fit among the unknown fields, instead of failing. |
/// | `skip` | field | Is neither read nor written, and starts at its default. |
///
/// A record is as exact as its field types: [`Number`] keeps every number, where `f64` rounds large integers.
pub use omtsf_derive::Record;

/// What the code from `derive(Record)` calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use std::default::Default;
    pub use std::option::Option::{self, None};
    pub use std::result::Result::{self, Ok};

    pub use serde;

    pub use crate::record::read::*;
    pub use crate::record::write::*;
}
