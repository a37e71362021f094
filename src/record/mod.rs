//! Records are objects with typed fields that keep their unknown ones. This module has their public traits, and
//! the code that `derive(Record)` calls. It knows nothing of OMTS.

pub(crate) mod deferred;
pub(crate) mod read;
pub(crate) mod write;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::value::Extra;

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
/// Its fields are those beyond what all nodes have, or what all `properties` have. See
/// [`Node::extension`](crate::Node::extension) and [`Edge::extension`](crate::Edge::extension).
pub trait Extension: Record {
    /// The `type` on the wire, in reverse-domain form.
    const TYPE: &'static str;
}
