use omtsf::OmtsFile;
use omtsf::graph::{Graph, Walk};
use omtsf::model::{BeneficialOwnership, BoundaryRef, Good, Operation, Ownership};
use omtsf::{Edge, Node};

use crate::{assert_snapshot, date, file};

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

/// The arrows of the Mermaid picture.
fn arrows(drawing: &omtsf::graph::Drawing<'_>) -> Vec<String> {
    drawing.mermaid().to_string().lines().filter(|line| line.contains('|')).map(|line| line.trim().into()).collect()
}

#[test]
fn a_label_says_what_a_share_is_worth() {
    let owned = |share: u8| Ownership::new().with_percentage(share);
    let file = file("a b", &[])
        .with_edge(Edge::new("unknown", "a", "b", owned(0)))
        .with_edge(Edge::new("direct", "a", "b", owned(40).with_direct(true)))
        .with_edge(Edge::new("former", "a", "b", owned(40).with_direct(false).with_valid_to(date("2021-06-30"))))
        .with_edge(Edge::new("person", "a", "b", BeneficialOwnership::new().with_percentage(0).with_direct(false)));
    let labels =
        ["ownership", "ownership 40%", "ownership 40% (indirect, ended 2021-06-30)", "beneficial_ownership (indirect)"];
    let drawing = Graph::new(&file).draw();
    assert_eq!(arrows(&drawing), labels.map(|label| format!(r#"n0 -.->|"{label}"| n1"#)));
    assert!(labels.iter().all(|label| drawing.dot().to_string().contains(&format!("; {label} >"))));
}

#[test]
fn what_a_delta_removes_is_not_drawn() {
    let mut file = file("gone a b", &["gone supplies x", "a brokers b", "a tolls y", "a supplies b"]);
    file.nodes[0].operation.replace(Operation::Remove);
    file.edges[1..3].iter_mut().for_each(|edge| drop(edge.operation.replace(Operation::Remove)));
    let graph = Graph::new(&file);
    for drawing in [graph.draw(), graph.draw_reach(&graph.walk("a", &Walk::default()).unwrap())] {
        assert_eq!(arrows(&drawing), [r#"n0 ==>|"supplies"| n1"#]);
        assert_eq!(drawing.mermaid().to_string().matches("<small>").count(), 2);
    }
}

#[test]
fn mermaid_takes_500_edges_and_50_000_characters() {
    let excess = |file: &OmtsFile| Graph::new(file).draw().check_mermaid_limits().err().map(|it| it.to_string());
    assert_eq!(excess(&file("a", &["a supplies a"; 500])), None);
    assert!(excess(&file("a", &["a supplies a"; 501])).unwrap().contains("501 edges"));
    // A letter of three bytes counts once, and one beyond U+FFFF twice.
    let named = |letter: &str| {
        let nodes = (0..300).map(|at| Node::new(at.to_string(), Good::new()).with_name(letter.repeat(100)));
        nodes.fold(file("", &[]), OmtsFile::with_node)
    };
    assert_eq!(excess(&named("株")), None);
    assert!(excess(&named("𠮷")).unwrap().contains("characters"));
}

#[test]
fn what_mermaid_reads_after_undoing_escapes_is_parted() {
    for (name, label) in [
        (r"C:\new", "C#58;#92;<i></i>new"),
        ("$$5", "#36;<i></i>#36;5"),
        ("fab:fa-x", "fab#58;<i></i>fa-x"),
        ("ﬂ°1¶ß", "ﬂ<i></i>#176;1#182;<i></i>ß"),
    ] {
        let file = file("", &[]).with_node(Node::new("a", Good::new()).with_name(name));
        let picture = Graph::new(&file).draw().mermaid().to_string();
        assert!(picture.contains(&format!("\"{label}<br/>")), "{picture}");
    }
}
