//! Makes a public copy of the sample that does not name its trader, and shows who can still recognize the stub.
//!
//! `cargo run --example redact`

use omtsf::disclose::{Audience, RedactOptions, boundary_identifier, redact};
use omtsf::graph::Graph;
use omtsf::model::{Organization, Scheme};
use omtsf::{Identifier, Node};

fn main() -> omtsf::Result<()> {
    let file = omtsf::from_path("examples/cocoa.omts")?;
    let redacted = redact(&file, &RedactOptions::new(Audience::Public).hide("trader").drop_unknown())?;
    println!("{}\n{}", redacted.report, redacted.file.verify()?);

    // The recipient has only the copy, and a guess.
    let copy = redacted.file;
    let guess = Node::new("guess", Organization::new()).with_identifier(Identifier::new(Scheme::Duns, "000000202"));
    let opaque = boundary_identifier(&guess, &copy.header.file_salt)?.canonical_string();
    for stub in Graph::new(&copy).nodes_with_identifier(&opaque) {
        println!("whoever knows the trader's DUNS number can tell that it is {}", stub.id);
    }
    Ok(())
}
