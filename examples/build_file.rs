//! Builds a file in code and prints it: `cargo run --example build_file`.

use omtsf::model::{Facility, Operates, Organization, Scheme, Supplies};
use omtsf::{Date, Edge, Identifier, Label, Node, OmtsFile, WriteOptions};

fn main() -> omtsf::Result<()> {
    let cooperative = Node::new("cooperative", Organization::new().with_jurisdiction("GH"))
        .with_name("Example Growers' Cooperative")
        .with_identifier(Identifier::new(Scheme::Internal, "V-1042").with_authority("purchasing"))
        .with_label(Label::new("com.example.organic"));
    let supply = Supplies::new()
        .with_commodity("1801.00")
        .with_volume(500)
        .with_valid_from(Date::new(2025, 10, 1)?)
        .open_ended();

    let mut file = OmtsFile::new(Date::new(2026, 3, 1)?)?
        .with_node(cooperative)
        .with_node(Node::new("store", Facility::new()).with_name("Bean store"))
        .with_node(Node::new("maker", Organization::new()).with_name("Beispiel Schokolade GmbH"))
        .with_edge(Edge::new("e1", "cooperative", "store", Operates::new()))
        .with_edge(Edge::new("e2", "cooperative", "maker", supply));
    file.header.reporting_entity.replace("maker");
    file.header.extra.insert("com.example.season", "2025/26");

    omtsf::to_writer(std::io::stdout(), &file, &WriteOptions::json().pretty())
}
