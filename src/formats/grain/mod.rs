//! The grain format.
