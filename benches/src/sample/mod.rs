//! Seeded, realistic files of any size: compact JSON that is valid at level 1.
//!
//! Each element is a function of the seed and its index alone, so nothing is held in memory, and the two key orders
//! give the same content.

mod dice;
mod edges;
mod json;
mod nodes;
pub mod overlapping;

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use self::dice::Dice;
use self::json::{Json, object};

const EDGES_PER_NODE: usize = 2;

/// The order of the keys in every object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys {
    /// As the specification lists them: `id` and `type` first, nodes before edges.
    Usual,
    /// Bytewise: `type` comes late, edges before nodes, and the version after both.
    Sorted,
}

/// A file that can be written any number of times.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    seed: u64,
    node_count: usize,
}

impl Sample {
    /// A file of about `bytes` bytes.
    pub fn new(seed: u64, bytes: u64) -> Self {
        const TRIAL_NODES: usize = 4000;
        let mut sample = Self { seed, node_count: TRIAL_NODES };
        // Ids grow with the count, so the second estimate corrects the first.
        for _ in 0..2 {
            let spread = |trial: usize| trial * sample.node_count / TRIAL_NODES;
            let size = |element: Json| serde_json::to_vec(&element).map_or(0, |text| text.len() + 1);
            let with_edges = |index| size(sample.node(index)) + EDGES_PER_NODE * size(sample.edge(index));
            let trial_bytes: usize = (0..TRIAL_NODES).map(spread).map(with_edges).sum();
            sample.node_count = (bytes as usize * TRIAL_NODES / trial_bytes).max(nodes::Kind::ALL.len());
        }
        sample
    }

    /// The number of nodes and edges.
    pub fn element_count(&self) -> usize {
        self.node_count * (1 + EDGES_PER_NODE)
    }

    /// Writes the file.
    pub fn write(&self, keys: Keys, output: impl Write) -> io::Result<()> {
        let mut output = io::BufWriter::with_capacity(1 << 16, output);
        let mut serializer = serde_json::Serializer::new(&mut output);
        let Json::Object(mut fields) = self.header() else { unreachable!("the header is an object") };
        if keys == Keys::Sorted {
            fields.sort_by_key(|field| field.0);
        }
        let mut map = serializer.serialize_map(None)?;
        for (key, value) in &fields {
            let section = |count, element| Section { sample: self, keys, count, element };
            match *key {
                "nodes" => map.serialize_entry(key, &section(self.node_count, Self::node))?,
                "edges" => map.serialize_entry(key, &section(self.node_count * EDGES_PER_NODE, Self::edge))?,
                _ => map.serialize_entry(key, value)?,
            }
        }
        map.end()?;
        output.flush()
    }

    fn header(&self) -> Json {
        object! {
            "omtsf_version": "0.1.0",
            "snapshot_date": "2026-03-01",
            "file_salt": Dice::new(self.seed, "header", 0).hex(64),
            "disclosure_scope": "internal",
            "snapshot_sequence": 14,
            "reporting_entity": self.node_id(0),
            "nodes": Json::Null,
            "edges": Json::Null,
        }
    }
}

struct Section<'a> {
    sample: &'a Sample,
    keys: Keys,
    count: usize,
    element: fn(&Sample, usize) -> Json,
}

impl Serialize for Section<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.count).map(|index| {
            let mut element = (self.element)(self.sample, index);
            if self.keys == Keys::Sorted {
                element.sort_keys();
            }
            element
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(sample: Sample, keys: Keys) -> Vec<u8> {
        let mut json = Vec::new();
        sample.write(keys, &mut json).unwrap();
        json
    }

    #[test]
    fn a_sample_has_about_the_size_asked_for() {
        let size = written(Sample::new(1, 2_000_000), Keys::Usual).len();
        assert!((1_900_000..2_100_000).contains(&size), "{size}");
    }

    #[test]
    fn both_key_orders_hold_the_same_file() {
        let [usual, sorted] = [Keys::Usual, Keys::Sorted].map(|keys| written(Sample::new(2, 200_000), keys));
        assert!(usual.starts_with(br#"{"omtsf_version""#) && sorted.starts_with(br#"{"disclosure_scope""#));
        assert_eq!(omtsf::from_slice(&usual).unwrap(), omtsf::from_slice(&sorted).unwrap());
    }
}
