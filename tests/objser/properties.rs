//! Seeded properties over random values, graphs and bytes.

use std::collections::HashMap;

use omtsf::formats::objser::{self, Graph, Options, Primitive, PrimitiveId};
use omtsf::{ErrorKind, Number, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::json;

fn value() -> impl Strategy<Value = Value> {
    let text = || prop_oneof!["[ab]{0,2}", "[a\\x00é😀]{0,20}"];
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (any::<i64>(), 0..64).prop_map(|(bits, shift)| Value::from(bits >> shift)),
        (any::<u64>(), 0..64).prop_map(|(bits, shift)| Value::from(bits >> shift)),
        prop_oneof![any::<f64>(), any::<f32>().prop_map(f64::from)]
            .prop_map(|float| Number::try_from(float).map_or(Value::Null, Value::from)),
        text().prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 100, 20, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..40).prop_map(Value::Array),
            vec((text(), inner), 0..20).prop_map(|entries| Value::Object(entries.into_iter().collect())),
        ]
    })
}

fn graph() -> impl Strategy<Value = Graph> {
    let type_number = || proptest::option::of(prop_oneof![0..2_u32, any::<u32>()]);
    vec((0..5, vec(any::<usize>(), 0..5), type_number(), type_number()), 1..30).prop_map(|plans| {
        let mut graph = Graph::new();
        let ids: Vec<_> = plans.iter().map(|_| graph.add(Primitive::Nil)).collect();
        for (&id, (kind, links, key_type, value_type)) in ids.iter().zip(plans) {
            let items: Vec<_> = links.iter().map(|link| ids[link % ids.len()]).collect();
            let entries = items.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
            graph[id] = match (kind, value_type, items.first()) {
                (0 | 1, ..) => Primitive::Array { item_type: value_type, items },
                (2, ..) => Primitive::Map { key_type, value_type, entries },
                (3, Some(value_type), Some(&value)) => Primitive::Typed { value_type, value },
                _ => "x".repeat(items.len()).into(),
            };
        }
        graph.set_root(ids[0]);
        graph
    })
}

/// The reachable primitives in the order of discovery, each with its children by that order.
fn shape(graph: &Graph) -> Vec<(String, Vec<usize>)> {
    let mut found: Vec<PrimitiveId> = vec![graph.root()];
    let mut places = HashMap::from([(graph.root(), 0)]);
    let mut shape = Vec::new();
    while let Some(&id) = found.get(shape.len()) {
        let label = match &graph[id] {
            Primitive::Array { item_type, .. } => format!("array {item_type:?}"),
            Primitive::Map { key_type, value_type, .. } => format!("map {key_type:?} {value_type:?}"),
            Primitive::Typed { value_type, .. } => format!("typed {value_type}"),
            scalar => format!("{scalar:?}"),
        };
        let place = |child| {
            *places.entry(child).or_insert_with(|| {
                found.push(child);
                found.len() - 1
            })
        };
        shape.push((label, graph[id].children().map(place).collect()));
    }
    shape
}

/// Whatever is accepted must be written back and read the same, as a graph and as a tree.
fn check_any_input(input: &[u8]) {
    let (tree, graph) = (Options::new().unpack(input), Graph::from_slice(input));
    match &tree {
        Ok(value) => assert_eq!(json(&objser::from_slice(&objser::to_vec(value).unwrap()).unwrap()), json(value)),
        Err(error) => assert!(error.position().is_some(), "{input:02x?}"),
    }
    match graph {
        Ok(graph) => {
            let rewritten = graph.to_vec().unwrap();
            assert_eq!(shape(&Graph::from_slice(&rewritten).unwrap()), shape(&graph), "{input:02x?}");
            assert_eq!(Options::new().unpack(&rewritten).ok(), tree.ok(), "{input:02x?}");
        }
        Err(error) => {
            assert!(error.position().is_some(), "{input:02x?}");
            assert!(tree.is_err() || error.kind() == ErrorKind::Unsupported, "{input:02x?}");
        }
    }
}

#[test]
fn every_short_input_of_telling_bytes() {
    let alphabet = crate::bytes("00 01 40 41 42 61 80 c0 cc cd ce cf d0 d4 d7 da");
    for len in 0..=4 {
        for number in 0..alphabet.len().pow(len) {
            let digit = |place| alphabet[number / alphabet.len().pow(place) % alphabet.len()];
            check_any_input(&(0..len).map(digit).collect::<Vec<_>>());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn values_come_back_unchanged(value in value()) {
        let inline = objser::to_vec(&value).unwrap();
        let shared = Options::new().share_strings().to_vec(&value).unwrap();
        prop_assert!(shared.len() <= inline.len());
        for encoded in [inline, shared] {
            prop_assert_eq!(json(&Options::new().unpack(&encoded).unwrap()), json(&value));
            prop_assert_eq!(Graph::from_slice(&encoded).unwrap().to_vec().unwrap(), encoded);
        }
    }

    #[test]
    fn a_cut_root_is_truncated(value in value(), cut in any::<usize>()) {
        let encoded = objser::to_vec(&value).unwrap();
        let error = objser::from_slice::<Value>(&encoded[..cut % encoded.len()]).unwrap_err();
        prop_assert_eq!(error.kind(), ErrorKind::Truncated);
    }

    #[test]
    fn graphs_keep_their_shape(graph in graph()) {
        prop_assert_eq!(shape(&Graph::from_slice(&graph.to_vec().unwrap()).unwrap()), shape(&graph));
    }

    #[test]
    fn damaged_input_is_refused_or_stable(value in value(), graph in graph(), edits in vec(any::<(usize, u8)>(), 1..6)) {
        for mut input in [Options::new().share_strings().to_vec(&value).unwrap(), graph.to_vec().unwrap()] {
            for &(place, byte) in &edits {
                let place = place % input.len();
                input[place] = byte;
                check_any_input(&input);
            }
        }
    }
}
