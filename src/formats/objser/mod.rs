//! The objser format.
