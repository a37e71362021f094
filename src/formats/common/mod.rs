//! What the four formats share.
//!
//! A format implements [`encode::Encode`] to be written and [`decode::Decode`] to be read. The [`serializer`] turns the
//! first into a serde `Serializer`, and the macros of [`public_types`] wrap both for users.

pub(super) mod decode;
pub(super) mod encode;
pub(super) mod json_view;
pub(super) mod public_types;
pub(super) mod serializer;
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
pub(super) mod unique_keys;
