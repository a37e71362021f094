//! Work on whole `.omts` files: their seals, and putting them on disk safely.

pub(crate) mod integrity;
pub(crate) mod output;
