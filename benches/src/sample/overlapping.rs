//! Files that have nodes in common, for the rows on merging.

use omtsf::model::{Organization, Scheme, Supplies};
use omtsf::{Date, Edge, Identifier, Node, OmtsFile};

/// Another party's version of a sample. The nodes that have an external identifier, which are about half, are shared.
/// A fifth of all nodes have another name, and every id clashes.
pub fn second_party(sample: &OmtsFile) -> OmtsFile {
    let mut file = sample.clone();
    for node in file.nodes.iter_mut().step_by(5) {
        node.name = node.name.take().map(|name| format!("{name} (new)").into());
    }
    file
}

/// The files of `count` suppliers, of 20 nodes each. All have the same buyer and the same ids, and each shares its
/// own suppliers with the next file.
pub fn supplier_files(count: usize) -> omtsf::Result<Vec<OmtsFile>> {
    let file = |supplier: usize| {
        let mut file = OmtsFile::new(Date::new(2026, 3, 1)?)?;
        file.header.reporting_entity.replace("n1");
        let numbers = [0, 1 + supplier].into_iter().chain((0..18).map(|at| 1 + count + 9 * supplier + at));
        file.nodes.extend(numbers.enumerate().map(|(at, number)| organization(at, number, supplier)));
        let supply = |at| {
            let (buyer, properties) = (if at == 1 { "n0" } else { "n1" }, Supplies::new().with_tier(1));
            Edge::new(format!("e{at}"), format!("n{at}"), buyer, properties)
        };
        file.edges.extend((1..20).map(supply));
        Ok(file)
    };
    (0..count).map(file).collect()
}

/// A chain of `count` suppliers that all have one DUNS number, and each another name.
pub fn one_identifier(count: usize) -> omtsf::Result<OmtsFile> {
    let mut file = OmtsFile::new(Date::new(2026, 3, 1)?)?;
    file.nodes.extend((0..count).map(|at| organization(at, 1, at)));
    let supply = |at| Edge::new(format!("e{at}"), format!("n{at}"), format!("n{}", at - 1), Supplies::new());
    file.edges.extend((1..count).map(supply));
    Ok(file)
}

fn organization(id: usize, duns: usize, name: usize) -> Node {
    let identifier = Identifier::new(Scheme::Duns, format!("{duns:09}"));
    Node::new(format!("n{id}"), Organization::new()).with_name(format!("Company {name}")).with_identifier(identifier)
}
