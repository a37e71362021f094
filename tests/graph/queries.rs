use omtsf::graph::{Query, Selector};
use omtsf::model::{Facility, Organization, Person, Scheme};
use omtsf::{Identifier, Label, Node, OmtsFile, Value, WriteOptions};

use crate::{file, generate, generated};

fn sample() -> OmtsFile {
    let register = Identifier::new(Scheme::NatReg, "HRB:1").with_authority("RA000548");
    let risk = |level| Label::new("risk").with_value(level);
    let mut file = file("", &["mill supplies shop", "ann ownership shop"])
        .with_node(Node::new("mill", Organization::new().with_jurisdiction("DE")).with_name("Weiß\u{ad}dorn  Mühle"))
        .with_node(Node::new("shop", Organization::new().with_jurisdiction("FR")).with_identifier(register))
        .with_node(Node::new("ann", Person::new().with_jurisdiction("de")).with_name("Ann").with_label(risk("low")))
        .with_node(Node::new("yard", Facility::new()).with_label(Label::new("risk")).with_label(risk("high")));
    file.nodes[3].extra.insert("jurisdiction", "FR");
    file.edges[1].kind.labels_mut().push(risk("high"));
    file
}

#[test]
fn repeats_are_or_and_different_conditions_are_and() {
    let (file, new) = (sample(), Selector::new);
    for (selector, chosen) in [
        (new(), ""),
        (new().node_type("person").node_type("facility"), "ann yard"),
        (new().edge_type("supplies"), "e0"),
        (new().jurisdiction("DE"), "mill ann"),
        (new().jurisdiction("fr"), "shop yard"),
        (new().jurisdiction("DE").node_type("person").edge_type("ownership"), "ann e1"),
        (new().label("risk", None), "ann yard e1"),
        (new().label("risk", Some("high")), "yard e1"),
        (new().label("risk", Some("")), ""),
        (new().label("risk", None).edge_type("supplies"), "ann yard"),
        (new().identifier("nat-reg"), "shop"),
        (new().identifier("nat-reg:HRB:1"), "shop"),
        (new().identifier("nat-reg:RA000548:HRB%3A1"), "shop"),
        (new().identifier("nat").identifier("nat-reg:HRB").identifier("nat-reg:").identifier("nat-regs"), ""),
        (new().name("SSDORN MUH"), "mill"),
        (new().name("mu\u{308}hle").name("ａｎｎ"), "mill ann"),
    ] {
        let nodes = file.nodes.iter().filter(|node| selector.matches_node(node)).map(|node| &*node.id);
        let edges = file.edges.iter().filter(|edge| selector.matches_edge(edge)).map(|edge| &*edge.id);
        assert_eq!(nodes.chain(edges).collect::<Vec<_>>().join(" "), chosen, "{selector:?}");
    }
}

fn assert_streams_what_it_selects(file: &OmtsFile, selector: &Selector, bytes: &[u8]) {
    let nodes: Vec<_> = file.nodes.iter().filter(|node| selector.matches_node(node)).collect();
    let edges: Vec<_> = file.edges.iter().filter(|edge| selector.matches_edge(edge)).collect();
    let (query, mut json, mut table) = (Query::new(selector.clone()), Vec::new(), Vec::new());
    let matches = query.count(bytes).unwrap();
    assert_eq!((matches.nodes, matches.edges, &matches.header), (nodes.len() as u64, edges.len() as u64, &file.header));
    assert_eq!(query.write_json(bytes, &mut json).unwrap(), matches);
    assert_eq!(query.write_table(bytes, &mut table).unwrap(), matches);

    let listed: omtsf::Object = omtsf::json::from_slice(&json).unwrap();
    let wanted = [("nodes", Value::from_serialize(&nodes).unwrap()), ("edges", Value::from_serialize(&edges).unwrap())];
    assert!(listed.iter().map(|(key, list)| (key.as_str(), list.clone())).eq(wanted));
    // Each table has a heading and an empty line.
    let lines = [nodes.len(), edges.len()].map(|rows| if rows > 0 { rows + 2 } else { 0 });
    let table = String::from_utf8(table).unwrap();
    assert_eq!(table.lines().count(), lines[0] + lines[1] + 1);
    assert!(!table.replace('\n', "").contains(char::is_control));
}

#[test]
fn a_query_gives_whole_elements_with_the_nodes_first() {
    let selector = Selector::new().node_type("organization").node_type("facility").edge_type("supplies");
    for seed in 0..100 {
        let file = generated(seed);
        // The deterministic encoding has the edges first.
        for options in [WriteOptions::json(), WriteOptions::cbor().deterministic()] {
            assert_streams_what_it_selects(&file, &selector, &omtsf::to_vec(&file, &options).unwrap());
        }
    }
    let bytes = omtsf::json::to_vec(&generate::sized_file(1, 3000, 3000)).unwrap();
    assert_streams_what_it_selects(&omtsf::from_slice(&bytes).unwrap(), &selector, &bytes);
}

#[test]
fn a_long_result_lines_up_and_bad_input_gives_none() {
    let mut file =
        file(&(0..3000).map(|at| format!("n{at} ")).chain(["the-longest-id".into()]).collect::<String>(), &[]);
    file.nodes.iter_mut().for_each(|node| drop(node.name.replace("x".repeat(1000))));
    let bytes = omtsf::to_vec(&file, &WriteOptions::json()).unwrap();
    let (query, mut out) = (Query::new(Selector::new().name("x")), Vec::new());
    let cut = &bytes[..bytes.len() - 1];
    assert!(query.write_json(cut, &mut out).is_err() && query.write_table(cut, &mut out).is_err() && out.is_empty());

    query.write_table(&bytes[..], &mut out).unwrap();
    let table = String::from_utf8(out).unwrap();
    assert_eq!(table.lines().filter(|line| line.find("organization") == Some(16) && line.len() == 1044).count(), 3001);
}
