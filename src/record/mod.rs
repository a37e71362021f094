//! Records are objects with typed fields that keep their unknown ones. This module has their public traits, and
//! the code that `derive(Record)` calls. It knows nothing of OMTS.

pub(crate) mod deferred;
mod key;
pub(crate) mod read;
pub(crate) mod read_text;
pub(crate) mod write;

use serde::de::DeserializeOwned;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::value::Extra;
use crate::value::mapping::wants_sorted_keys;

/// An object with typed fields that keeps its unknown ones. Get it with [`derive(Record)`](macro@crate::Record).
pub trait Record: Serialize + DeserializeOwned + read::AllFields {
    /// The keys of the typed fields, in the order that they are written.
    const FIELDS: &'static [&'static str];

    /// The unknown fields.
    fn extra(&self) -> &Extra;

    /// The unknown fields, to change.
    fn extra_mut(&mut self) -> &mut Extra;
}

/// A node or edge type of your own. Get it with `#[record(extension = "...")]`.
///
/// For a type with serde's own derive, implement [`SerdeExtension`](crate::SerdeExtension) instead. See
/// [`Node::extension`](crate::Node::extension) and [`Edge::extension`](crate::Edge::extension).
pub trait Extension: Record {
    /// The `type` on the wire, in reverse-domain form.
    const TYPE: &'static str;
}

/// Writes a record as a map of known length.
#[inline]
pub fn serialize_record<R: read::AllFields, S: Serializer>(record: &R, serializer: S) -> Result<S::Ok, S::Error> {
    let extra = record.unknown_fields();
    let mut map = serializer.serialize_map(Some(record.field_count() + extra.len()))?;
    if wants_sorted_keys::<S>() {
        record.write_sorted_fields::<0, { u64::MAX }, _>(&mut map)?;
    } else {
        record.write_fields(&mut map)?;
    }
    write::write_unknown(extra, &mut map, |key| record.collides(key))?;
    map.end()
}
