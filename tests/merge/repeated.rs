//! Merging a file into a merged file that already holds it.

use super::*;

/// A buyer whose good has no identifier, and which has one contract in two years.
fn party(number: u32, name: &str) -> Value {
    let nodes = json!([org("s", number), org("t", 9), {"id": "good", "type": "good", "name": name}]);
    let years = ["2024", "2025"].map(|year| supply(year, json!({"valid_from": format!("{year}-01-01")})));
    let makes = edge("makes", "com.example.makes", ["s", "good"], json!({}));
    document(nodes, json!([years[0], years[1], makes]))
}

fn graph(file: &Value) -> [&Value; 2] {
    [&file["nodes"], &file["edges"]]
}

#[test]
fn nothing_doubles_even_where_ids_and_content_are_alike() {
    let (a, b, c) = (party(1, "Cocoa"), party(2, "Cocoa"), party(3, "Cocoa"));
    let both = run(&[&a, &b]).0;
    assert_eq!(graph(&both).map(|list| items(list).len()), [5, 6]);
    let all = run(&[&both, &c]).0;
    for source in [&a, &b] {
        assert_eq!(graph(&run(&[&both, source]).0), graph(&both));
        assert_eq!(graph(&run(&[&all, source]).0), graph(&all));
    }
    assert_eq!(graph(&run(&[&both, &run(&[&a, &b]).0]).0), graph(&both));
}

#[test]
fn nameless_nodes_that_same_as_joined_are_found_by_their_internal_identifiers() {
    let number = |id: &str| json!({"scheme": "internal", "authority": "erp", "value": id});
    let vendor = |id: &str| json!({"id": id, "type": "organization", "identifiers": [number(id)]});
    let same = edge("same", "same_as", ["v1", "v2"], json!({"confidence": "definite"}));
    let a = document(json!([vendor("v1"), vendor("v2")]), json!([same]));
    let alone = run(&[&a]).0;
    assert_eq!(items(&alone["nodes"]).len(), 1);
    assert_eq!(graph(&run(&[&alone, &a]).0), graph(&alone));
}

#[test]
fn what_was_deleted_since_comes_back() {
    let (a, b) = (party(1, "Cocoa"), party(2, "Sugar"));
    let both = typed(&run(&[&a, &b]).0);
    for good in both.nodes.iter().filter(|node| node.name.is_present()) {
        let mut edited = both.clone();
        edited.remove_node(&good.id).unwrap();
        let restored = typed(&run(&[&plain(&edited), &a, &b]).0);
        assert!(omtsf::diff::Diff::by_identifiers(&both, &restored).unwrap().nodes.is_empty());
        assert_eq!(restored.edges.len(), both.edges.len());
    }
}

#[test]
fn an_edit_stays_and_the_old_value_is_added() {
    let a = party(1, "Cocoa");
    let mut edited = run(&[&a]).0;
    edited["nodes"][2]["name"] = "Nibs".into();
    let result = run(&[&edited, &a]).0;
    // The source goes by its earlier name, which the merged file has in this run.
    let sides = ["Cocoa", "Nibs"].map(|name| json!({"value": name, "source_file": "a"}));
    let good =
        json!({"id": "good", "type": "good", "name": "Nibs", "_conflicts": [{"field": "name", "values": sides}]});
    assert_eq!(result["nodes"], json!([org("s", 1), org("t", 9), good]));
}

#[test]
fn a_node_that_was_renamed_since_is_found_by_its_content() {
    let a = party(1, "Cocoa");
    let mut edited = typed(&run(&[&a]).0);
    edited.rename_node("good", "cocoa").unwrap();
    assert_eq!(graph(&run(&[&plain(&edited), &a]).0), graph(&plain(&edited)));
}
