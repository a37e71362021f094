//! Writes two linked memory grains, and reads one back after checking its address.
//!
//! `cargo run --example grain --features grain`

use omtsf::formats::grain::{self, Address, Grain, GrainType, Header, Relation, Timestamp};

fn main() -> omtsf::Result<()> {
    let noon: Timestamp = "2026-01-15T12:00:00Z".parse()?;
    let visit = Grain::new(GrainType::Event, noon).with_content("The auditor visited the Kumasi mill");

    let evidence = Relation::new().with_hash(visit.address()?.to_string()).with_relation_type("supports");
    let belief = Grain::new(GrainType::Belief, noon)
        .with_subject("Kumasi mill")
        .with_relation("is_certified_by")
        .with_object("Nordcert")
        .with_confidence(0.9)
        .with_structural_tags(vec!["reg:eudr".into()])
        .with_related_to(vec![evidence]);

    let blob = grain::to_vec(&belief)?;
    let address = Address::of(&blob);
    println!("{address}: {} bytes, {:?}", blob.len(), Header::from_slice(&blob)?.sensitivity());

    address.verify(&blob)?;
    let read: Grain = grain::from_slice(&blob)?;
    println!("{} of {}, the same as written: {}", read.type_name, read.created_at, read == belief);

    let incomplete = Grain::new(GrainType::Belief, noon).with_subject("Kumasi mill");
    if let Err(error) = grain::to_vec(&incomplete) {
        println!("{error}");
    }
    Ok(())
}
