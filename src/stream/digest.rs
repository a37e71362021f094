//! Canonical bytes and content hashes of streams.

use std::io::Write;

use super::Feed;
use super::engine::{Engine, Outline};
use super::job::Job;
use super::spool::Spools;
use crate::canonical::SEAL_KEY;
use crate::codec::frame::Frame;
use crate::codec::{Decoder, Items, Scan, Style};
use crate::error::Result;
use crate::integrity::{ContentHash, Integrity};
use crate::limits::Limits;
use crate::model::Section;
use crate::read::ReadOptions;
use crate::value::Object;

/// An empty run of canonical elements.
pub(crate) fn canonical_items(capacity: usize) -> Items {
    Items::new(Style::Canonical, &Limits::DEEPEST).with_capacity(capacity)
}

/// The content hash of a file with these top-level fields, whose canonical elements are in `spools`.
pub(crate) fn hash(fields: &Object, spools: &mut Spools) -> Result<ContentHash> {
    ContentHash::of_written(|hasher| write(fields, spools, hasher))
}

fn write(fields: &Object, spools: &mut Spools, out: &mut dyn Write) -> Result<()> {
    Frame { style: Style::Canonical, limits: &Limits::DEEPEST, fields }.write(spools, out)
}

/// The top-level fields of a file that need not fit the model. `spools` learns which sections it has.
pub(crate) fn fields_of(outline: Outline, spools: &mut Spools) -> Object {
    Section::ALL.into_iter().filter(|&section| outline.has(section)).for_each(|section| spools.include(section));
    outline.into_fields()
}

pub(crate) fn verify(feed: &mut dyn Feed, options: &ReadOptions) -> Result<Integrity> {
    let (fields, mut spools) = canonicalize(feed, options)?;
    Ok(Integrity::of_seal(fields.get(SEAL_KEY), hash(&fields, &mut spools)?))
}

pub(crate) fn write_canonical(feed: &mut dyn Feed, options: &ReadOptions, out: &mut dyn Write) -> Result<()> {
    let (fields, mut spools) = canonicalize(feed, options)?;
    write(&fields, &mut spools, out)?;
    Ok(out.flush()?)
}

fn canonicalize(feed: &mut dyn Feed, options: &ReadOptions) -> Result<(Object, Spools)> {
    let (mut engine, mut spools) = (Engine::new(options), Spools::default());
    engine.run(feed, &Canonicalize, &mut |section, mut items| spools.append(section, &mut items))?;
    Ok((fields_of(engine.take_outline(), &mut spools), spools))
}

struct Canonicalize;

impl Job for Canonicalize {
    type Batch = Items;
    const IS_TYPED: bool = false;

    fn batch(&self, input_bytes: usize) -> Items {
        canonical_items(input_bytes + input_bytes / 2)
    }

    fn element<'de, S: Scan<'de>>(&self, _: Section, input: &mut Decoder<S>, batch: &mut Items) -> Result<()> {
        batch.push_encoded(input)
    }
}
