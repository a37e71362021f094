//! The compact_binary format.
