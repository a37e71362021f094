//! Hashes the edges of a file while they are read, so that less is left to do on one thread at the end.
//!
//! In canonical order only a few top-level fields come before `edges`, and a file nearly always states those first.
//! If another turns up later, this work is thrown away.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

use super::integrity::ContentHash;
use crate::codec::Style;
use crate::error::Result;
use crate::limits::Limits;
use crate::model::Section;
use crate::value::{Object, Text, Value};

/// As a writer, it takes the canonical bytes of the file without its edges, and skips those that it has hashed.
pub(super) struct EarlyHash {
    hasher: Sha256,
    /// How many fields came before the edges.
    field_count: usize,
    /// What is still to be skipped of the bytes up to the first edge.
    opening_bytes: usize,
    has_edges: bool,
}

fn is_before_edges(key: &Text) -> bool {
    key.as_str() < Section::Edges.key()
}

impl EarlyHash {
    /// Starts from the top-level fields that have been read so far.
    pub(super) fn new(mut fields: Object) -> Result<Self> {
        fields.retain_keys(is_before_edges);
        let field_count = fields.len();
        fields.insert(Section::Edges.key(), Value::Array(Vec::new()));
        let closed = Style::Canonical.encode(&Value::from(fields).into(), &Limits::DEEPEST, 0)?;
        let opening = &closed[..closed.len() - "]}".len()];
        Ok(Self {
            hasher: Sha256::new_with_prefix(opening),
            field_count,
            opening_bytes: opening.len(),
            has_edges: false,
        })
    }

    /// Adds one or more canonical edges, each with a comma before it.
    pub(super) fn add_edges(&mut self, bytes: &[u8]) {
        self.hasher.update(&bytes[usize::from(!self.has_edges)..]);
        self.has_edges = true;
    }

    /// Whether the hash started right, given all fields of the file.
    pub(super) fn fits(&self, fields: &Object) -> bool {
        fields.keys().filter(|key| is_before_edges(key)).count() == self.field_count
    }

    pub(super) fn finish(self) -> ContentHash {
        <[u8; 32]>::from(self.hasher.finalize()).into()
    }
}

impl Write for EarlyHash {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let skipped = self.opening_bytes.min(bytes.len());
        self.opening_bytes -= skipped;
        self.hasher.update(&bytes[skipped..]);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
