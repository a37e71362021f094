//! Writes a record as NOMAD, then a later version of it with the same field IDs.
//!
//! `cargo run --example nomad --features nomad`

use omtsf::formats::nomad::{self, Options, Table};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug)]
struct Lot {
    origin: String,
    bags: u16,
}

#[derive(Serialize)]
struct GradedLot {
    grade: char,
    origin: String,
    bags: u16,
}

fn main() -> omtsf::Result<()> {
    let first = nomad::to_vec(&Lot { origin: "GH".into(), bags: 258 })?;
    println!("{}", first.escape_ascii());

    let options = Options::new().table(Table::from_document(&first)?);
    let second = options.to_vec(&GradedLot { grade: 'A', origin: "CI".into(), bags: 640 })?;
    println!("{}", Table::from_document(&second)?);

    // The older type skips the field that it does not know.
    println!("{:?}", nomad::from_slice::<Lot>(&second)?);
    Ok(())
}
