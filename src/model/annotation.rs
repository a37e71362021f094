//! What nodes and edges may say about themselves.

use super::Confidence;
use crate::Record;
use crate::value::{Date, Extra, Field, Text, Value};

/// A tag on a node or edge. Without a value it is a flag, and a key may repeat.
///
/// Labels sort by key and then by value, with a flag first.
///
/// ```
/// let label = omtsf::Label::new("com.acme.risk").with_value("high");
/// assert_eq!(omtsf::json::to_vec(&label)?, br#"{"key":"com.acme.risk","value":"high"}"#);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Label {
    /// The label's name.
    pub key: Text,
    /// The label's value.
    pub value: Field<Text>,
    /// Unknown fields.
    pub extra: Extra,
}

/// Where a piece of data comes from. A value that does not fit its field is kept in `extra`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct DataQuality {
    /// How it was obtained.
    #[record(lenient)]
    pub confidence: Field<Confidence>,
    /// The system or party that it came from.
    #[record(lenient)]
    pub source: Field<Text>,
    /// The day that it was last checked.
    #[record(lenient)]
    pub last_verified: Field<Date>,
    /// Unknown fields, and values that did not fit.
    pub extra: Extra,
}

/// The key of the list of [`Conflict`]s on a node, and in an edge's properties.
pub(crate) const CONFLICTS: &str = "_conflicts";

/// A field on which merged files disagreed. A value that does not fit its field is kept in `extra`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Conflict {
    /// The field's name.
    #[record(lenient)]
    pub field: Field<Text>,
    /// What each file said.
    #[record(lenient)]
    pub values: Field<Vec<ConflictValue>>,
    /// Unknown fields, and values that did not fit.
    pub extra: Extra,
}

/// One side of a [`Conflict`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct ConflictValue {
    /// What the file said.
    pub value: Field<Value>,
    /// The file that said it.
    #[record(lenient)]
    pub source_file: Field<Text>,
    /// Unknown fields, and values that did not fit.
    pub extra: Extra,
}
