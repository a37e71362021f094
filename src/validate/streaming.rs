//! Validates a stream as it is read. An element that does not fit the model is read a second time and repaired.

use super::long_text::MOST_BYTES;
use super::repair::{Faults, Repair, repair, repair_header};
use super::validation::{Batch, Validation, WrittenForm};
use super::{Level, Report};
use crate::codec::canonical::SEAL_KEY;
use crate::codec::{Decoder, Scan};
use crate::error::{ErrorKind, Result};
use crate::file::elements::EncodedElements;
use crate::file::engine::{ElementHandler, Engine, Input, ModelReader};
use crate::file::integrity::Integrity;
use crate::file::spool::SpooledSections;
use crate::file::{ReadOptions, digest};
use crate::model::Section;
use crate::value::Value;

pub(super) fn check(feed: &mut dyn Input, level: Level, options: &ReadOptions) -> Result<Report> {
    let (mut engine, mut validation) = (Engine::new(options), Validation::new(level));
    // Temporary space that fails matters only if the file turns out to be sealed.
    let mut spools = Ok(SpooledSections::default());
    engine.run(feed, &InspectingHandler { typed: ModelReader(options.limits), level }, &mut |section,
                                                                                              (
        batch,
        mut canonical,
    )| {
        validation.add_batch(batch);
        if let Ok(Err(failure)) = spools.as_mut().map(|spools| spools.append(section, &mut canonical)) {
            spools = Err(failure);
        }
        Ok(())
    })?;
    let outline = engine.take_outline();
    let (header, faults) = repair_header(outline.entries.clone())?;
    let mut integrity = None;
    if matches!(outline.entries.get(SEAL_KEY), Some(Value::Object(_))) {
        let mut spools = spools?;
        let fields = digest::fields_of(outline, &mut spools);
        integrity = Some(Integrity::of_seal(fields.get(SEAL_KEY), digest::hash(&fields, &mut spools)?));
    }
    Ok(validation.finish(&header, faults, integrity.as_ref()))
}

struct InspectingHandler {
    typed: ModelReader,
    level: Level,
}

impl ElementHandler for InspectingHandler {
    type Batch = (Batch, EncodedElements);
    const IS_TYPED: bool = false;

    fn batch(&self, input_bytes: usize) -> Self::Batch {
        (Batch::new(self.level), digest::canonical_elements(input_bytes + input_bytes / 2))
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        input: &mut Decoder<S>,
        (batch, canonical): &mut Self::Batch,
    ) -> Result<()> {
        let start = input.scan.offset();
        // What was read can be written, and few bytes hold no long string.
        let written_form = |input: &Decoder<S>| match input.scan.offset() - start > MOST_BYTES {
            true => WrittenForm::Check,
            false => WrittenForm::Skip,
        };
        let mut faults = Faults::default();
        match section {
            Section::Nodes => {
                let node = match self.typed.node(input) {
                    Err(error) if error.kind() == ErrorKind::Data => reread(input, canonical, &mut faults)?,
                    read => read.and_then(|node| canonical.push_node(&node).map(|()| node))?,
                };
                batch.add_node(&node, faults, written_form(input));
            }
            Section::Edges => {
                let edge = match self.typed.edge(input) {
                    Err(error) if error.kind() == ErrorKind::Data => reread(input, canonical, &mut faults)?,
                    read => read.and_then(|edge| canonical.push_edge(&edge).map(|()| edge))?,
                };
                batch.add_edge(&edge, faults, written_form(input));
            }
        }
        Ok(())
    }
}

/// Repairs the next element, and adds it to `canonical` as it was written.
#[cold]
fn reread<'de, S: Scan<'de>, R: Repair>(
    input: &mut Decoder<S>,
    canonical: &mut EncodedElements,
    faults: &mut Faults,
) -> Result<R> {
    let start = input.scan.offset();
    let record = repair(input.element()?, faults)?;
    input.scan.seek(start);
    canonical.push_encoded(input).map(|()| record)
}
