//! Stubs and their identifiers.

use omtsf::Node;
use omtsf::disclose::boundary_identifier;

use super::*;

fn opaque_value(node_type: &str, identifiers: Value) -> String {
    let hidden: Node = serde_json::from_value(node("n", node_type, json!({"identifiers": identifiers}))).unwrap();
    let salt = "00112233445566778899aabbccddeeff".repeat(2).parse().unwrap();
    boundary_identifier(&hidden, &salt).unwrap().value.into()
}

#[test]
fn the_vectors_of_the_specification() {
    let (lei, duns) = (json!({"scheme": "lei", "value": LEI}), json!({"scheme": "duns", "value": "081466849"}));
    let vat = json!({"scheme": "vat", "value": "DE123456789", "authority": "DE"});
    let register = json!({"scheme": "nat-reg", "value": "HRB:86891", "authority": "RA000548", "sensitivity": "public"});
    for (identifiers, expected) in [
        (json!([lei, duns]), "e8798687b081da98b7cd1c4e5e2423bd3214fbab0f1f476a2dcdbf67c2e21141"),
        (json!([duns, vat, lei]), "e8798687b081da98b7cd1c4e5e2423bd3214fbab0f1f476a2dcdbf67c2e21141"),
        (json!([lei]), "7849e55c4381ba852a2ada50f15e58d871de085893b7be8826f75560854c78c8"),
        (json!([register]), "7b33571d3bba150f4dfd9609c38b4f9acc9a3a8dbfa3121418a35264562ca5d9"),
    ] {
        assert_eq!(opaque_value("organization", identifiers), expected);
    }
}

#[test]
fn without_a_public_identifier_the_value_is_random() {
    for (node_type, identifiers) in [
        ("organization", json!(null)),
        ("organization", json!([{"scheme": "internal", "value": "1", "authority": "erp"}])),
        ("organization", json!([{"scheme": "lei", "value": LEI, "sensitivity": "secret"}])),
        ("person", json!([{"scheme": "lei", "value": LEI}])),
    ] {
        let values = [(); 2].map(|()| opaque_value(node_type, identifiers.clone()));
        assert_ne!(values[0], values[1]);
        assert!(values[0].parse::<omtsf::model::Salt>().is_ok(), "64 lowercase hex digits");
    }
}

#[test]
fn a_stub_has_a_new_id_and_one_identifier_under_the_new_salt() {
    let fields = json!({"name": "Acme", "identifiers": [{"scheme": "lei", "value": LEI}], "labels": [], "x": 1});
    let nodes = json!([with(org("acme"), fields), org("b"), node("f", "facility", json!({"operator": "acme"}))]);
    let supply = with(
        edge("first", "supplies", ["acme", "b"], json!({"tier": 1})),
        json!({"identifiers": [{"scheme": "com.example.order", "value": "AC-1"}]}),
    );
    let file = typed(&with(document(nodes, json!([supply])), json!({"reporting_entity": "acme"})));

    let redacted = redact(&file, &partner().hide("acme")).unwrap();
    let output = serde_json::to_value(&redacted.file).unwrap();
    let (stub, edge_id) = (&redacted.report.new_node_ids["acme"], &redacted.report.new_edge_ids["first"]);
    let identifier = boundary_identifier(&file.nodes[0], &redacted.file.header.file_salt).unwrap();
    let expected = json!([
        org("b"),
        node("f", "facility", json!({"operator": stub})),
        node(stub, "boundary_ref", json!({"identifiers": [{"scheme": "opaque", "value": identifier.value}]})),
    ]);
    assert_eq!(output["nodes"], expected);
    assert_eq!(output["edges"], json!([edge(edge_id, "supplies", [stub, "b"], json!({"tier": 1}))]));
    assert_eq!(output.get("reporting_entity"), None);

    let again = redact(&file, &partner().hide("acme")).unwrap().file;
    assert_ne!(again.nodes[2].id, redacted.file.nodes[2].id);
    assert_ne!(again.nodes[2].identifiers, redacted.file.nodes[2].identifiers);
}

#[test]
fn the_order_of_stubs_tells_nothing() {
    let ids: Vec<_> = (100..140).map(|n| format!("supplier-{n}")).collect();
    let input = document(ids.iter().map(|id| org(id)).collect(), json!([]));
    let (output, report) = run(&input, &ids.iter().fold(partner(), RedactOptions::hide));
    let new_ids: Vec<_> = output["nodes"].as_array().unwrap().iter().map(|stub| stub["id"].as_str().unwrap()).collect();
    assert!(new_ids.len() == 40 && new_ids.is_sorted());
    assert!(!report.new_node_ids.values().is_sorted());
}

#[test]
fn an_old_stub_stays_and_counts_as_hidden() {
    let old_value = "e8798687b081da98b7cd1c4e5e2423bd3214fbab0f1f476a2dcdbf67c2e21141";
    let stub = node("s", "boundary_ref", json!({"identifiers": [{"scheme": "opaque", "value": old_value}]}));
    let supply = |id, ends| edge(id, "supplies", ends, json!({}));
    let edges =
        json!([supply("1", ["s", "a"]), supply("2", ["a", "b"]), supply("3", ["a", "a"]), supply("4", ["s", "c"])]);
    let (output, _) =
        run(&document(json!([stub, org("a"), org("b"), org("c")]), edges), &partner().hide("a").hide("b"));
    assert_eq!(output["edges"], json!([supply("4", ["s", "c"])]));
    assert_eq!(output["nodes"][0], stub);
}

#[test]
fn an_old_stub_whose_value_is_secret_gets_another() {
    let identifiers = json!([{"scheme": "opaque", "value": "vendor-77", "sensitivity": "restricted"}]);
    let input = document(json!([node("s", "boundary_ref", json!({"identifiers": identifiers}))]), json!([]));
    let (output, _) = run(&input, &public());
    assert_eq!(output["nodes"][0]["identifiers"][0]["value"].as_str().unwrap().len(), 64);
}

#[test]
fn another_identity_of_a_hidden_node_is_pointed_out() {
    let edges =
        json!(
            [edge("twin", "same_as", ["a", "b"], json!({})), edge("past", "former_identity", ["c", "a"], json!({})),]
        );
    let (output, report) = run(&document(json!([org("a"), org("b"), org("c")]), edges), &partner().hide("a"));
    assert_eq!(output["edges"].as_array().unwrap().len(), 1);
    assert_eq!(output["edges"][0]["type"], "former_identity");
    assert_eq!(warned(&report, WarningKind::OtherIdentity), ["edges.source", "edges.target"]);
}

#[test]
fn a_hub_with_many_edges_can_be_hidden() {
    use omtsf::model::{Organization, Supplies};
    let mut file = typed(&document(json!([org("hub")]), json!([])));
    for n in 0..20_000 {
        file.nodes.push(Node::new(format!("n{n}"), Organization::new()));
        file.edges.push(omtsf::Edge::new(format!("hub-n{n}"), "hub", format!("n{n}"), Supplies::new()));
    }
    let redacted = redact(&file, &public().hide("hub")).unwrap();
    assert_eq!(redacted.file.nodes[..20_000], file.nodes[1..]);
    assert_eq!((redacted.file.edges.len(), redacted.report.new_edge_ids.len()), (20_000, 20_000));
}

fn old_stub(id: &str) -> Value {
    node(id, "boundary_ref", json!({"identifiers": [{"scheme": "opaque", "value": "5e".repeat(32)}]}))
}

#[test]
fn an_old_stub_loses_its_name_and_other_fields() {
    let talkative = with(old_stub("s"), json!({"name": "Orvane Ltd", "jurisdiction": "GB"}));
    let nodes = json!([talkative, with(org("b"), json!({"labels": [{"key": "via Orvane"}]}))]);
    let (output, report) = run(&document(nodes, json!([])), &partner());
    assert_eq!(output["nodes"], json!([old_stub("s"), org("b")]));
    assert_eq!(report.removed[&omtsf::disclose::Removal::StubFields], 2);
}

#[test]
fn the_stub_of_a_beneficial_owner_is_not_for_the_public() {
    let edges = json!([
        edge("owns", "beneficial_ownership", ["p", "b"], json!({})),
        edge("chairs", "com.example.chairs", ["p", "b"], json!({})),
    ]);
    let input = document(json!([node("p", "person", json!({})), org("b")]), edges);
    let (for_partner, report) = run(&input, &partner().hide("p"));
    assert_eq!(for_partner["edges"].as_array().unwrap().len(), 2);
    assert_eq!(warned(&report, WarningKind::BeneficialOwnership), ["edges"]);
    let (output, _) = run(&for_partner, &public());
    assert_eq!([&output["nodes"], &output["edges"]], [&json!([org("b")]), &json!([])]);
}

#[test]
fn a_chain_that_is_cut_is_pointed_out() {
    let edges =
        [["a", "b"], ["b", "c"], ["c", "s"], ["c", "c"]].map(|ends| edge(&ends.concat(), "supplies", ends, json!({})));
    let input = document(json!([org("a"), org("b"), org("c"), old_stub("s")]), json!(edges));
    let (_, report) = run(&input, &partner().hide("b").hide("c"));
    let warnings: Vec<_> = report.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings, [r#"edges: removed between two stubs, which cuts the chain there (on "bc", "cs")"#]);
}
