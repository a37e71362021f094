//! The mapping between serde's data model and JSON's, written once for every encoding.
//!
//! Enums are tagged externally, integer keys become text, and units become null, as in serde_json.

mod channels;
mod emit;
mod encoder;
pub(crate) mod hints;
pub(crate) mod key;
pub(crate) mod serde_json_tokens;

pub(crate) use self::channels::{FLOAT_IN_CBOR, PACKED_VALUE, SORTED_PROMISE, Sorted, is_ours, wants_sorted_keys};
pub(crate) use self::emit::Emit;
pub(crate) use self::encoder::{Array, Encoder, Object, Struct, Variant};
