//! What this crate's types and its own serializers tell each other through serde, which has no method for it.
//!
//! The model's types implement plain `Serialize` and `Deserialize`, and work with any format. When the other side is
//! one of ours, they use the private channels below. Each has a fallback, so a foreign format sees none of them.
//!
//! | Channel | Says | Needed for |
//! |---|---|---|
//! | The error's type id, [`is_ours`] | The other side is ours. | Sending the names below to no other format |
//! | The `Ok` type's id, [`wants_sorted_keys`] | The serializer sorts keys. | Speed: hashing seldom has to sort. |
//! | The newtype name [`SORTED_PROMISE`] | This map comes in key order. | Memory: a file is hashed as it is written. |
//! | The newtype name [`UNCHECKED_TEXT`] | This text may come as bytes. | Speed: most texts need no UTF-8 check. |
//! | The newtype name [`PACKED_VALUE`] | This value may come as CBOR. | Memory: see [`packed`](crate::value::packed). |
//! | The newtype name [`FLOAT_IN_CBOR`] | This integer is a float in CBOR. | The bytes that SPEC-007 asks for |
//! | A thread-local, in [`Error::into_de`] | This message is a whole [`Error`]. | Keeping an error's kind and path |
//!
//! Two more sets of names pass through serde in the same way: those of Compact Binary's own types
//! (`formats::compact_binary::types`), and those that serde_json sends us
//! ([`serde_json_tokens`](super::serde_json_tokens)).
//!
//! Two foreign types are known by their names, since neither can be imported. For serde's private buffer,
//! `codec::foreign` gives a file's `100.0` as `100`, so that an integer inside a tagged enum reads its CBOR. For insta's
//! serializer, an absent `Field` gives a marker in place of an error, on which insta would panic.

use std::any::TypeId;

use crate::error::Error;

/// Whether a serializer or deserializer with this error type is one of this crate's.
/// Only those are given private newtype names: a format such as ron would write them out, or look for them.
#[inline]
pub(crate) fn is_ours<E>() -> bool {
    typeid::of::<E>() == TypeId::of::<Error>()
}

/// The `Ok` type of the canonical serializer.
#[derive(Default)]
pub(crate) struct Sorted;

/// Whether `S` sorts keys. It is a matter of speed only: the serializer checks the order either way.
#[inline]
pub(crate) fn wants_sorted_keys<S: serde::Serializer>() -> bool {
    typeid::of::<S::Ok>() == TypeId::of::<Sorted>()
}

/// The name of a newtype struct around a map whose keys come in byte order.
pub(crate) const SORTED_PROMISE: &str = "$omtsf::sorted";

/// The name of a newtype struct whose visitor takes text as bytes, and checks the UTF-8 itself.
///
/// Keys, dates and vocabulary words are matched as bytes, so a binary format that answers with
/// `visit_borrowed_bytes` skips a UTF-8 check for most of its strings. Other formats need do nothing.
pub(crate) const UNCHECKED_TEXT: &str = "$omtsf::text";

/// The name of a newtype struct whose visitor also takes an array or object as valid CBOR, in `visit_byte_buf`.
pub(crate) const PACKED_VALUE: &str = "$omtsf::packed";

/// The name of a newtype struct around an integer that CBOR is to hold as a float.
pub(crate) const FLOAT_IN_CBOR: &str = "$omtsf::float";
