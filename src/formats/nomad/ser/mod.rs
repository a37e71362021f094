//! Writes a document: first the data, and at the end the table of fields that goes before it.

mod inference;
mod names;
mod primitive;
mod writer;

pub(super) use self::writer::Writer;
