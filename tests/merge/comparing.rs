//! `Diff::by_identifiers`.

use omtsf::diff::Diff;
use proptest::prelude::*;

use super::*;

/// The same file with other ids, in another order.
fn exported_again(file: &OmtsFile, seed: u64) -> OmtsFile {
    let (mut file, mut rng) = (file.clone(), fastrand::Rng::with_seed(seed));
    rng.shuffle(&mut file.nodes);
    rng.shuffle(&mut file.edges);
    let ids: Vec<_> = file.nodes.iter().zip(0..).map(|(node, at)| (node.id.clone(), format!("row{at}"))).collect();
    file.rename_nodes(ids).unwrap();
    file.edges.iter_mut().zip(0..).for_each(|(edge, at)| edge.id = format!("e{at}").into());
    file.header.file_salt = [1; 32].into();
    file
}

fn report(old: &Value, new: &Value) -> String {
    Diff::by_identifiers(&typed(old), &typed(new)).unwrap().to_string()
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn new_ids_and_a_new_order_are_no_change(seed: u64) {
        // Merged with itself, it has no two stubs that nothing tells apart.
        let old = typed(&run(&[&random::file(seed, "a")]).0);
        let new = exported_again(&old, seed);
        let diff = Diff::by_identifiers(&old, &new).unwrap();
        prop_assert!(diff.is_empty(), "{diff}");
    }
}

#[test]
fn equal_nodes_without_identifiers_are_told_apart_by_their_neighbours() {
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    for at in 0..8 {
        let [owner, site, good] = ["owner", "site", "good"].map(|name| format!("{name}{at}"));
        nodes.extend([
            org(&owner, at),
            json!({"id": site, "type": "facility", "operator": owner}),
            json!({"id": good, "type": "good"}),
        ]);
        edges.push(edge(
            &format!("e{at}"),
            "produces",
            [&site, &good],
            json!({"valid_from": format!("202{at}-01-01")}),
        ));
    }
    let old = typed(&document(nodes.into(), edges.into()));
    let new = exported_again(&old, 1);
    assert_eq!(Diff::by_identifiers(&old, &new).unwrap().to_string(), "same content, apart from ids, order and salt");
}

#[test]
fn real_changes_show_under_the_new_ids() {
    let site = |id, operator| json!({"id": id, "type": "facility", "operator": operator, "identifiers": [duns(5)]});
    let old = document(
        json!([org("s", 1), org("t", 2), org("x", 3), site("site", "x")]),
        json!([supply("e", json!({"volume": 1}))]),
    );
    let nodes = json!([with(org("t", 1), json!({"name": "Acme"})), org("s", 2), org("x", 4), site("plant", "x")]);
    let new = document(nodes, json!([edge("f", "supplies", ["t", "s"], json!({"volume": 2}))]));
    let expected = r#"nodes: 1 removed, 1 added, 2 changed
  - x (organization)
  + x (organization)
  ~ t (organization, Acme), was s
      + name: "Acme"
  ~ plant (facility), was site
      ~ operator: "x (removed)" -> "x"
edges: 1 changed
  ~ f (t supplies s), was e
      ~ properties.volume: 1 -> 2
the content differs"#;
    assert_eq!(report(&old, &new), expected);
}

#[test]
fn a_reassigned_identifier_is_another_node() {
    let dated = |id, from, to| {
        let identifier = with(duns(1), json!({"valid_from": from, "valid_to": to}));
        document(json!([with(org(id, 1), json!({"identifiers": [identifier]}))]), json!([]))
    };
    let old = dated("x", "2010-01-01", "2015-01-01");
    assert!(report(&old, &dated("y", "2016-01-01", "2020-01-01")).starts_with("nodes: 1 removed, 1 added\n"));
    assert!(report(&old, &dated("y", "2010-01-01", "2020-01-01")).starts_with("nodes: 1 changed\n"));
}
