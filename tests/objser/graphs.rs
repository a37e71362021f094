//! The graph API.

use omtsf::ErrorKind;
use omtsf::formats::objser::{Graph, Primitive, PrimitiveId};

use crate::{bytes, unpacked};

/// Builds a graph, checks its bytes, and checks that they are read and written again unchanged.
#[track_caller]
fn check(digits: &str, build: impl FnOnce(&mut Graph, PrimitiveId) -> Primitive) -> Graph {
    let mut graph = Graph::new();
    let root = graph.root();
    graph[root] = build(&mut graph, root);
    assert_eq!(hex::encode(graph.to_vec().unwrap()), digits.replace(' ', ""));
    let read = Graph::from_slice(&bytes(digits)).unwrap();
    assert_eq!(read.to_vec().unwrap(), bytes(digits));
    read
}

#[test]
fn only_what_is_referenced_twice_is_indexed_most_referenced_first() {
    check("83 82 48 81 81 01 01 00 00 00 84", |graph, _| {
        let [one, equal_one, two, three, four] = [1, 1, 2, 3, 4].map(|n| graph.add(n));
        graph.add(Primitive::array([four, four]));
        Primitive::array([one, equal_one, two, two, three, three, three, four])
    });
    // The array is written once, so its item is referenced once.
    check("4185 42 00 00", |graph, _| {
        let item = graph.add(5);
        Primitive::array([graph.add(Primitive::array([item])); 2])
    });
}

#[test]
fn cycles_come_back_as_cycles() {
    let graph = check("cc42 00 00", |_, root| Primitive::map([(root, root)]));
    assert_eq!(graph[graph.root()], Primitive::map([(graph.root(), graph.root())]));

    let graph = check("41 41 00 41 00", |graph, _| {
        let first = graph.add(Primitive::Nil);
        let second = graph.add(Primitive::array([first]));
        graph[first] = Primitive::array([second]);
        Primitive::array([first])
    });
    let next = |id: PrimitiveId| graph[id].children().next().unwrap();
    let first = next(graph.root());
    assert_eq!((next(next(first)), graph.iter().len()), (first, 3));
    assert_ne!(next(first), first);
}

#[test]
fn references_take_the_shortest_width() {
    let mut graph = Graph::new();
    let shared: Vec<_> = (0..=65_536).map(|_| graph.add(Primitive::Nil)).collect();
    let edges = [63, 64, 255, 256, 65_535, 65_536];
    let items = shared.iter().copied().chain(shared.iter().copied());
    let root = graph.add(Primitive::array(items));
    graph.set_root(root);
    let encoded = graph.to_vec().unwrap();
    for (pair, digits) in edges.chunks(2).zip(["3f 4040", "40ff 600001", "60ffff 7000000100"]) {
        let before: usize = (0..pair[0]).map(|index| 1 + usize::from(index >= 64) + usize::from(index >= 256)).sum();
        assert!(encoded[shared.len() + 1 + before..].starts_with(&bytes(digits)), "{digits}");
    }
    assert_eq!(Graph::from_slice(&encoded).unwrap().iter().len(), shared.len() + 1);
}

#[test]
fn type_numbers_take_the_shortest_format() {
    for (value_type, head) in [(0xff, "d4ff"), (0x100, "d50001"), (0x1_0000, "d600000100")] {
        check(&format!("{head} 81"), |graph, _| Primitive::Typed { value_type, value: graph.add(1) });
    }
    check("d707 d0", |_, _| Primitive::Array { item_type: Some(7), items: vec![] });
    check("d80001 41 81", |graph, _| Primitive::Array { item_type: Some(256), items: vec![graph.add(1)] });

    let maps = [
        (None, None, "cc", "ccd0"),
        (Some(1), Some(1), "cc d701", "cc d701 d0"),
        (None, Some(2), "d702 cc", "d702 ccd0"),
        (Some(1), None, "da01 cc", "da01 d0"),
        (Some(0x1_0000), Some(0x100), "dc00000100 d80001 cc", "dc00000100 d80001 d0"),
    ];
    for (key_type, value_type, head, empty) in maps {
        let map = |entries| Primitive::Map { key_type, value_type, entries };
        let graph = check(empty, |_, _| map(vec![]));
        assert_eq!(graph[graph.root()], map(vec![]));
        assert_eq!(unpacked(empty), "{}");
        let full = format!("{head} 42 6161 81");
        check(&full, |graph, _| map(vec![(graph.add("a"), graph.add(1))]));
        assert_eq!(unpacked(&full), r#"{"a":1}"#);
    }
}

#[test]
fn loose_input_is_written_back_tight() {
    let cases = [
        ("83 82 cd 01 7000000000 cf", "42 82 83"),
        ("01 4185 42 00 01", "4185 42 00 00"),
        ("4101 00", "41 00"),
        ("da01 d701 cc cd cf", "cc d701 d0"),
        ("db0100 cc d701 d0", "cc d701 d0"),
        ("ca 0100807f", "ca 0100807f"),
    ];
    for (loose, tight) in cases {
        assert_eq!(Graph::from_slice(&bytes(loose)).unwrap().to_vec().unwrap(), bytes(tight), "{loose}");
    }
}

#[test]
fn what_a_graph_cannot_keep_is_refused() {
    let error = Graph::from_slice(&bytes("41 da01 cc d702 d0")).unwrap_err();
    assert_eq!(error.to_string(), "byte 1: the map gives its keys two type numbers, 1 and 2");

    let (mut graph, foreign) = (Graph::new(), Graph::new().add(1));
    assert_eq!(graph.get(foreign), None);
    *graph.get_mut(graph.root()).unwrap() = Primitive::array([foreign]);
    assert_eq!(graph.to_vec().unwrap_err().kind(), ErrorKind::Data);
    graph.set_root(foreign);
    assert_eq!(graph.to_vec().unwrap_err().kind(), ErrorKind::Data);
}
