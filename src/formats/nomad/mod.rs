//! The nomad format.
