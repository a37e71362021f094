use omtsf::OmtsFile;
use omtsf::graph::{Graph, Walk};
use omtsf::model::{BoundaryRef, Good};
use omtsf::{Edge, Node};

use crate::{assert_snapshot, file};

/// Names that mean something to DOT, HTML, Markdown, Mermaid or a terminal.
const NAMES: [&str; 12] = [
    r#"a"]; b -> c; //"#,
    "<b>bold</b> &amp; #35; > x",
    r"\N \G \l ends in \",
    "`code` **strong** _slanted_ snake_case [a](b) $$x$$",
    "fa:fa-car www.example.com a@example.com",
    "1. first",
    "- end",
    "direction LR",
    "%%{init: {}}%% style a:#1;",
    "\x1b[31mred\r\n\u{202e}\u{9b}\u{ffff}",
    "Müller & Söhne (株式会社) B.V.",
    " ",
];

fn odd_file() -> OmtsFile {
    let mut file = file("a", &["a supplies gone", "gone same_as a", "lost x.|\"y\"| gone"]);
    file.nodes.extend(NAMES.iter().map(|name| Node::new("end", Good::new()).with_name(*name)));
    file.with_node(Node::new("", BoundaryRef::new())).with_edge(Edge::new(
        "e",
        "",
        "end",
        omtsf::model::Operates::new(),
    ))
}

#[test]
fn names_stay_text_in_dot() {
    assert_snapshot("odd_names_dot", Graph::new(&odd_file()).draw().dot());
}

#[test]
fn names_stay_text_in_mermaid() {
    assert_snapshot("odd_names_mermaid", Graph::new(&odd_file()).draw().mermaid());
}

#[test]
fn a_long_name_is_cut() {
    let file = file("", &[]).with_node(Node::new("a", Good::new()).with_name("é".repeat(50_000)));
    let dot = Graph::new(&file).draw().dot().to_string();
    assert!(dot.contains(&format!("<{}...<br/>", "é".repeat(120))));
}

#[test]
fn a_walk_is_drawn_with_all_edges_among_its_nodes() {
    let file = file("z a b c", &["a supplies b", "b ownership a", "b supplies c", "z supplies a", "a supplies x"]);
    let graph = Graph::new(&file);
    let reach = graph.walk("a", &Walk::default().max_depth(1)).unwrap();
    assert_snapshot("walk_mermaid", graph.draw_reach(&reach).mermaid());
}
