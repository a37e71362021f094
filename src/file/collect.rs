//! Reads a whole input into memory, as an [`OmtsFile`] or as an untyped [`Value`].

use super::engine::{ElementHandler, Engine, Input, ModelReader, skip_space};
use crate::codec::json::Json;
use crate::codec::{Decoder, Scan, decode_document};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::limits::Limit;
use crate::model::{OmtsFile, Section};
use crate::value::Value;

pub(crate) fn file(input: &mut dyn Input, options: &ReadOptions) -> Result<OmtsFile> {
    let (mut engine, mut all) = (Engine::new(options), <ModelReader as ElementHandler>::Batch::default());
    engine.run(input, &ModelReader(options.limits), &mut |_, mut batch| {
        all.nodes.append(&mut batch.nodes);
        all.edges.append(&mut batch.edges);
        Ok(())
    })?;
    all.nodes.shrink_to_fit();
    all.edges.shrink_to_fit();
    Ok(OmtsFile { header: engine.take_header(input)?, nodes: all.nodes, edges: all.edges })
}

pub(crate) fn value(input: &mut dyn Input, options: &ReadOptions) -> Result<Value> {
    if !input.style().is_cbor() {
        skip_space::<Json>(input);
        let (origin, is_compressed) = (input.position(0), input.is_compressed());
        let first = input.window(1).first().copied().unwrap_or_default();
        // A plain input costs memory in step with its size. A compressed one is held to the limits of a file.
        if b"[\"-0123456789tfn".contains(&first) || (first == b'{' && !is_compressed) {
            let most = if is_compressed { options.limits.get(Limit::ElementBytes) } else { u64::MAX };
            let length = input.window(usize::try_from(most).unwrap_or(usize::MAX).saturating_add(1)).len();
            if length as u64 > most {
                return Err(Limit::ElementBytes.exceeded(most).with_position(origin));
            }
            input.failure().map_or(Ok(()), Err)?;
            return decode_document::<Json, _>(input.window(length), &options.limits, origin);
        }
    }
    let (mut engine, mut sections) = (Engine::new(options), [Vec::new(), Vec::new()]);
    engine.run(input, &Untyped, &mut |section, mut batch| {
        sections[section as usize].append(&mut batch);
        Ok(())
    })?;
    let mut file = engine.take_outline().entries;
    for (section, elements) in Section::ALL.into_iter().zip(sections) {
        if let Some(Value::Array(stand_in)) = file.get_mut(section.key()) {
            *stand_in = elements;
        }
    }
    Ok(file.into())
}

struct Untyped;

impl ElementHandler for Untyped {
    type Batch = Vec<Value>;
    const IS_TYPED: bool = false;

    fn batch(&self, _: usize) -> Vec<Value> {
        Vec::new()
    }

    fn element<'de, S: Scan<'de>>(&self, _: Section, decoder: &mut Decoder<S>, batch: &mut Vec<Value>) -> Result<()> {
        decoder.element().map(|value| batch.push(value))
    }
}
