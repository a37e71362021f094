//! Finding, removing and renaming elements.

use omtsf::model::{Organization, Supplies};
use omtsf::{Edge, ErrorKind, Node, OmtsFile};

use crate::{assert_written, file};

fn chain(firm: &str, mill: &str) -> OmtsFile {
    file(&format!(
        r#""reporting_entity":"{firm}","nodes":[
            {{"id":"{firm}","type":"organization"}},
            {{"id":"{mill}","type":"facility","operator":"{firm}","note":"firm"}},
            {{"id":"lot","type":"consignment","installation_id":"{mill}"}},
            {{"id":"shed","type":"facility","operator":null}}],
        "edges":[
            {{"id":"runs","type":"operates","source":"{firm}","target":"{mill}"}},
            {{"id":"makes","type":"produces","source":"{mill}","target":"lot"}},
            {{"id":"firm","type":"com.example.loop","source":"{firm}","target":"{firm}"}},
            {{"id":"loose","type":"produces","source":"nowhere","target":"lot"}}]"#
    ))
}

fn edge_ids(edges: &[Edge]) -> Vec<&str> {
    edges.iter().map(|edge| edge.id.as_str()).collect()
}

#[test]
fn nodes_and_edges_are_found_by_their_own_ids() {
    let mut file = chain("firm", "mill");
    file.node_mut("mill").unwrap().name.replace("Mill");
    file.edge_mut("firm").unwrap().target = "mill".into();
    assert_eq!((file.node("mill"), file.edge("firm")), (Some(&file.nodes[1]), Some(&file.edges[2])));
    assert!(file.nodes[1].name.is_present() && file.edges[2].target == "mill");
    assert_eq!((file.node("runs"), file.edge("mill")), (None, None));

    assert_eq!(file.remove_edge("runs").unwrap().id, "runs");
    assert_eq!((file.remove_edge("runs"), edge_ids(&file.edges)), (None, vec!["makes", "firm", "loose"]));
}

#[test]
fn a_removed_node_takes_its_edges_and_references_along() {
    let mut file = chain("firm", "mill");
    assert_eq!((file.remove_node("nowhere"), &file), (None, &chain("firm", "mill")));

    let removed = file.remove_node("firm").unwrap();
    assert_eq!((removed.nodes.len(), edge_ids(&removed.edges)), (1, vec!["runs", "firm"]));
    let cleared: Vec<_> = removed.references.iter().map(|it| (it.holder.as_deref(), it.key, &*it.named)).collect();
    assert_eq!(cleared, [(Some("mill"), "operator", "firm"), (None, "reporting_entity", "firm")]);
    assert_written(&file.nodes[0], r#"{"id":"mill","type":"facility","note":"firm"}"#);
    assert!(file.header.reporting_entity.is_absent());

    assert_eq!(file.retain_nodes(|node| node.id != "mill").references[0].key, "installation_id");
    assert_written(
        &file.nodes,
        r#"[{"id":"lot","type":"consignment"},{"id":"shed","type":"facility","operator":null}]"#,
    );
    assert_eq!(edge_ids(&file.edges), ["loose"]);
}

#[test]
fn dropping_one_of_two_nodes_with_an_id_keeps_the_edges() {
    let mut file = chain("firm", "mill").with_node(Node::new("firm", Organization::new()).with_name("Twin"));
    assert_eq!(file.retain_nodes(|node| node.name.is_absent()).nodes.len(), 1);
    assert_eq!(file, chain("firm", "mill"));
}

#[test]
fn renaming_rewrites_every_reference_and_nothing_else() {
    let mut file = chain("firm", "mill");
    file.rename_node("firm", "acme").unwrap();
    file.rename_node("mill", "mill").unwrap();
    assert_eq!(file, chain("acme", "mill"));
    file.rename_nodes([("acme", "mill"), ("mill", "acme")]).unwrap();
    assert_eq!(file, chain("mill", "acme"));
}

#[test]
fn a_refused_renaming_changes_nothing() {
    let original = chain("firm", "mill").with_node(Node::new("shed", Organization::new()));
    for (pairs, cause) in [
        ([("firm", "a"), ("nowhere", "b")], "there is no such node"),
        ([("firm", "a"), ("shed", "b")], "several nodes have that id"),
        ([("firm", "a"), ("mill", "lot")], "the new id is taken"),
        ([("firm", "a"), ("mill", "a")], "the new id is taken"),
        ([("firm", "a"), ("firm", "b")], "it is renamed twice"),
        ([("firm", "a"), ("mill", "")], "an id cannot be empty"),
    ] {
        let mut file = original.clone();
        let error = file.rename_nodes(pairs).unwrap_err();
        assert!(error.kind() == ErrorKind::Refused && error.message().ends_with(cause), "{error}");
        assert_eq!(file, original);
    }
}

#[test]
fn many_nodes_are_renamed_and_removed_in_one_call() {
    const COUNT: usize = 50_000;
    let mut file = file(r#""nodes":[],"edges":[]"#);
    for at in 0..COUNT {
        file.nodes.push(Node::new(format!("n{at}"), Organization::new()));
        file.edges.push(Edge::new(
            format!("e{at}"),
            format!("n{at}"),
            format!("n{}", (at + 1) % COUNT),
            Supplies::new(),
        ));
    }
    file.rename_nodes((0..COUNT).map(|at| (format!("n{at}"), format!("m{at}")))).unwrap();
    let removed = file.retain_nodes(|node| !node.id.ends_with('0'));
    assert_eq!((removed.nodes.len(), removed.edges.len()), (COUNT / 10, COUNT / 5));
    assert!(file.validate().is_valid());
}
