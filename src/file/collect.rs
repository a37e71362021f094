//! Reads a whole input into memory, as an [`OmtsFile`], an untyped [`Value`] or any serde type.

use std::io;

use serde::de::DeserializeOwned;

use super::engine::{ElementHandler, Engine, Input, ModelReader, skip_space};
use crate::codec::cbor::Cbor;
use crate::codec::json::Json;
use crate::codec::{Decoder, Scan, Syntax, decode_document, detect, magic};
use crate::error::{Error, Position, Result};
use crate::file::ReadOptions;
use crate::limits::Limit;
use crate::model::{OmtsFile, Section};
use crate::value::Value;

/// The first bytes of the JSON values that are not objects.
const OTHER_JSON_STARTS: &[u8] = b"[\"-0123456789tfn";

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
        if OTHER_JSON_STARTS.contains(&first) || (first == b'{' && !is_compressed) {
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

pub(crate) fn any_type<T: DeserializeOwned>(input: &mut dyn Input, options: &ReadOptions) -> Result<T> {
    let bytes = all_bytes(input)?;
    if magic::is_cbor(&bytes) {
        return decode_document::<Cbor, T>(&bytes, &options.limits, Position::binary(0));
    }
    match bytes.get(Json::leading_space(&bytes)) {
        Some(first) if (*first == b'{' || OTHER_JSON_STARTS.contains(first)) && !detect::is_utf32(&bytes) => {
            decode_document::<Json, T>(&bytes, &options.limits, Position::TEXT_START)
        }
        _ => Err(detect::unrecognized(&bytes)),
    }
}

fn all_bytes(input: &mut dyn Input) -> Result<Vec<u8>> {
    const STEP: usize = 64 << 10;
    let mut bytes = Vec::new();
    loop {
        let window = input.window(STEP);
        let length = window.len();
        // A small compressed input may stand for more than there is memory.
        bytes.try_reserve(length).map_err(|_| Error::io("cannot hold the input", io::ErrorKind::OutOfMemory.into()))?;
        bytes.extend_from_slice(window);
        input.consume(length);
        if length < STEP {
            return input.failure().map_or(Ok(bytes), Err);
        }
    }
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
