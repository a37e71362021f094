//! Writes a [`Graph`]: first the primitives that are used more than once, which others refer to by index, then the root.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{Graph, Primitive, PrimitiveId};
use crate::error::{Error, Result};
use crate::formats::objser::output::{Empty, OpenArray, Output, checked_index};
use crate::formats::objser::{Options, tag};

impl Graph {
    /// Encodes what the root can reach, under the default [`Options`].
    ///
    /// Exactly the primitives that are referenced more than once are indexed, the most referenced first.
    ///
    /// # Errors
    /// If an id is not in this graph, or data is 4 GiB or longer.
    pub fn to_vec(&self) -> Result<Vec<u8>> {
        Options::new().graph_to_vec(self)
    }
}

impl Options {
    /// Encodes what the root of `graph` can reach.
    ///
    /// # Errors
    /// As [`Graph::to_vec`].
    pub fn graph_to_vec(&self, graph: &Graph) -> Result<Vec<u8>> {
        write(graph, self)
    }
}

fn write(graph: &Graph, options: &Options) -> Result<Vec<u8>> {
    let identities = identities(graph, options);
    let entries = entries(graph, &identities)?;
    let mut indices = vec![None; identities.len()];
    for (place, id) in entries.iter().enumerate() {
        indices[id.0] = Some(checked_index(place)?);
    }

    let mut writer = Writer { output: Output::new(options.is_strict), steps: Vec::new() };
    for id in entries {
        writer.inline(&graph[id])?;
        while let Some(step) = writer.steps.pop() {
            match step {
                Step::Close(array, count, empty) => writer.output.close_array(array, count, empty),
                Step::Child(id) => match indices[identities[id.0].0] {
                    Some(index) => writer.output.reference(index),
                    None => writer.inline(&graph[id])?,
                },
            }
        }
    }
    Ok(writer.output.bytes)
}

/// For each id, the one that it is written as: itself, or an equal string if those are shared.
fn identities(graph: &Graph, options: &Options) -> Vec<PrimitiveId> {
    let mut strings = HashMap::new();
    let identities = graph.iter().map(|(id, primitive)| match primitive {
        Primitive::Text(text) if options.shares_strings => *strings.entry(text).or_insert(id),
        _ => id,
    });
    identities.collect()
}

/// The top-level primitives: what is referenced more than once, the most referenced first, and then the root.
///
/// Ties stay in the order of first use, so that the bytes do not depend on the order of adding.
fn entries(graph: &Graph, identities: &[PrimitiveId]) -> Result<Vec<PrimitiveId>> {
    let identity = |id: PrimitiveId| {
        identities.get(id.0).copied().ok_or_else(|| Error::data(format_args!("{id:?} belongs to another graph")))
    };
    let root = identity(graph.root)?;
    let mut references = vec![0_usize; identities.len()];
    let (mut reached, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        let id = identity(id)?;
        references[id.0] += 1;
        if references[id.0] == 1 {
            reached.push(id);
            pending.extend(graph[id].children().rev());
        }
    }
    reached.retain(|&id| id != root && references[id.0] > 1);
    reached.sort_by_key(|id| Reverse(references[id.0]));
    reached.push(root);
    Ok(reached)
}

struct Writer {
    output: Output,
    /// What is still to be written, the next step last.
    steps: Vec<Step>,
}

enum Step {
    Child(PrimitiveId),
    Close(OpenArray, usize, Empty),
}

impl Writer {
    /// Writes the head of `primitive`, and leaves its children as steps.
    fn inline(&mut self, primitive: &Primitive) -> Result<()> {
        match primitive {
            Primitive::Nil => self.output.tag(tag::NIL),
            Primitive::Bool(value) => self.output.bool(*value),
            Primitive::Integer(value) => self.output.integer(*value),
            Primitive::Float(value) => self.output.float(*value),
            Primitive::Text(text) => self.output.text(text)?,
            Primitive::Data(data) => self.output.data(data)?,
            Primitive::Typed { value_type, .. } => self.output.sized(tag::TYPED8, *value_type),
            Primitive::Array { item_type, items } => {
                self.type_number(tag::TYPEDV8, *item_type);
                self.open(items.len(), if item_type.is_some() { Empty::Nil } else { Empty::Varray });
            }
            Primitive::Map { key_type, value_type, entries } => {
                self.map_head(*key_type, *value_type, entries.is_empty());
                self.open(2 * entries.len(), Empty::Nil);
            }
        }
        self.steps.extend(primitive.children().rev().map(Step::Child));
        Ok(())
    }

    fn map_head(&mut self, key_type: Option<u32>, value_type: Option<u32>, is_empty: bool) {
        if key_type == value_type {
            self.output.tag(tag::MAP);
            return self.type_number(tag::TYPEDV8, value_type);
        }
        self.type_number(tag::TYPEDM8, key_type);
        self.type_number(tag::TYPEDV8, value_type);
        // After a key type, nil alone is an empty map. Without one it would be an empty array.
        if !(is_empty && key_type.is_some()) {
            self.output.tag(tag::MAP);
        }
    }

    fn type_number(&mut self, tag8: u8, number: Option<u32>) {
        if let Some(number) = number {
            self.output.sized(tag8, number);
        }
    }

    fn open(&mut self, count: usize, empty: Empty) {
        self.steps.push(Step::Close(self.output.open_array(), count, empty));
    }
}
