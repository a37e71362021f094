//! All of a stream, gathered in memory.

use super::Feed;
use super::engine::{Engine, skip_space};
use super::job::{Elements, Job, Typed};
use crate::codec::json::Json;
use crate::codec::{Decoder, Scan, decode_whole};
use crate::error::Result;
use crate::limits::Limit;
use crate::model::{OmtsFile, Section};
use crate::read::ReadOptions;
use crate::value::Value;

pub(crate) fn file(feed: &mut dyn Feed, options: &ReadOptions) -> Result<OmtsFile> {
    let (mut engine, mut all) = (Engine::new(options), Elements::default());
    engine.run(feed, &Typed(options.limits), &mut |_, mut batch| {
        all.nodes.append(&mut batch.nodes);
        all.edges.append(&mut batch.edges);
        Ok(())
    })?;
    all.nodes.shrink_to_fit();
    all.edges.shrink_to_fit();
    Ok(OmtsFile { header: engine.take_header(feed)?, nodes: all.nodes, edges: all.edges })
}

pub(crate) fn value(feed: &mut dyn Feed, options: &ReadOptions) -> Result<Value> {
    if !feed.style().is_cbor() {
        skip_space::<Json>(feed);
        let (origin, is_compressed) = (feed.position(0), feed.is_compressed());
        let first = feed.window(1).first().copied().unwrap_or_default();
        // A plain input costs memory in step with its size. A compressed one is held to the limits of a file.
        if b"[\"-0123456789tfn".contains(&first) || (first == b'{' && !is_compressed) {
            let most = if is_compressed { options.limits.get(Limit::ElementBytes) } else { u64::MAX };
            let length = feed.window(usize::try_from(most).unwrap_or(usize::MAX).saturating_add(1)).len();
            if length as u64 > most {
                return Err(Limit::ElementBytes.exceeded(most).with_position(origin));
            }
            feed.failure().map_or(Ok(()), Err)?;
            return decode_whole::<Json, _>(feed.window(length), &options.limits, origin);
        }
    }
    let (mut engine, mut sections) = (Engine::new(options), [Vec::new(), Vec::new()]);
    engine.run(feed, &Untyped, &mut |section, mut batch| {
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

impl Job for Untyped {
    type Batch = Vec<Value>;
    const IS_TYPED: bool = false;

    fn batch(&self, _: usize) -> Vec<Value> {
        Vec::new()
    }

    fn element<'de, S: Scan<'de>>(&self, _: Section, input: &mut Decoder<S>, batch: &mut Vec<Value>) -> Result<()> {
        input.element().map(|value| batch.push(value))
    }
}
