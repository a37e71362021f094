//! Computes the canonical bytes and the content hash of an input while it is read, without building the file.

use std::io::Write;

use super::early_hash::EarlyHash;
use super::engine::{ElementHandler, Engine, Input, Outline};
use super::spool::SpooledSections;
use crate::codec::canonical::SEAL_KEY;
use crate::codec::{Decoder, Scan, Style};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::elements::EncodedElements;
use crate::file::integrity::ContentHash;
use crate::file::top_level::TopLevel;
use crate::limits::Limits;
use crate::model::Section;
use crate::value::{Object, Value};

/// An empty batch of canonical elements.
pub(crate) fn canonical_elements(capacity: usize) -> EncodedElements {
    EncodedElements::new(Style::Canonical, &Limits::DEEPEST).with_capacity(capacity)
}

/// The content hash of a file with these top-level fields, whose canonical elements are in `spools`.
pub(crate) fn hash(fields: &Object, spools: &mut SpooledSections) -> Result<ContentHash> {
    ContentHash::of_written(|hasher| write(fields, spools, hasher))
}

fn write(fields: &Object, spools: &mut SpooledSections, out: &mut dyn Write) -> Result<()> {
    TopLevel { style: Style::Canonical, limits: &Limits::DEEPEST, fields }.write(spools, out)
}

/// The top-level fields of a file that need not fit the model. `spools` learns which sections it has.
pub(crate) fn fields_of(outline: Outline, spools: &mut SpooledSections) -> Object {
    Section::ALL.into_iter().filter(|&section| outline.has(section)).for_each(|section| spools.include(section));
    outline.into_fields()
}

/// The value of `file_integrity`, and the hash that the content really has.
pub(crate) fn seal_and_hash(input: &mut dyn Input, options: &ReadOptions) -> Result<(Option<Value>, ContentHash)> {
    let mut engine = Engine::new(options);
    let mut hashed = HashedSections::read(&mut engine, input, &Canonicalize, |items| items)?;
    let fields = fields_of(engine.take_outline(), &mut hashed.spools);
    Ok((fields.get(SEAL_KEY).cloned(), hashed.finish(&fields)?))
}

/// The nodes and edges of a file, hashed as far as they can be before all top-level fields are known.
pub(crate) struct HashedSections {
    spools: SpooledSections,
    early: Option<EarlyHash>,
}

impl HashedSections {
    /// Reads all that is left. `canonical` takes each batch, and gives its canonical elements.
    pub(crate) fn read<H: ElementHandler>(
        engine: &mut Engine,
        input: &mut dyn Input,
        handler: &H,
        mut canonical: impl FnMut(H::Batch) -> EncodedElements,
    ) -> Result<Self> {
        let mut spools = if H::IS_TYPED { SpooledSections::both() } else { SpooledSections::default() };
        let mut early = None;
        while !engine.is_done() {
            if early.is_none() && engine.is_in(Section::Edges) {
                early = Some(EarlyHash::new(engine.outline().into_fields())?);
            }
            engine.step(input, handler, &mut |section, batch| {
                let mut items = canonical(batch);
                if let (Section::Edges, Some(early)) = (section, &mut early) {
                    early.add_edges(items.bytes());
                }
                spools.append(section, &mut items)
            })?;
        }
        Ok(Self { spools, early })
    }

    /// The content hash, given the top-level fields that were read.
    pub(crate) fn finish(mut self, fields: &Object) -> Result<ContentHash> {
        let Some(mut early) = self.early.filter(|early| early.fits(fields)) else {
            return hash(fields, &mut self.spools);
        };
        self.spools.clear(Section::Edges);
        write(fields, &mut self.spools, &mut early).map(|()| early.finish())
    }
}

pub(crate) fn write_canonical(input: &mut dyn Input, options: &ReadOptions, out: &mut dyn Write) -> Result<()> {
    let (mut engine, mut spools) = (Engine::new(options), SpooledSections::default());
    engine.run(input, &Canonicalize, &mut |section, mut items| spools.append(section, &mut items))?;
    write(&fields_of(engine.take_outline(), &mut spools), &mut spools, out)?;
    Ok(out.flush()?)
}

struct Canonicalize;

impl ElementHandler for Canonicalize {
    type Batch = EncodedElements;
    const IS_TYPED: bool = false;

    fn batch(&self, input_bytes: usize) -> EncodedElements {
        canonical_elements(input_bytes + input_bytes / 2)
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        _: Section,
        decoder: &mut Decoder<S>,
        batch: &mut EncodedElements,
    ) -> Result<()> {
        batch.push_encoded(decoder)
    }
}
