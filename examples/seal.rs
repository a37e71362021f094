//! Seals a file, and notices a change: `cargo run --example seal`.

use omtsf::{ReadOptions, WriteOptions};

fn main() -> omtsf::Result<()> {
    let mut file = omtsf::from_path("examples/cocoa.omts")?;
    file.header.snapshot_sequence.replace(1);
    println!("changed:  {}", file.verify()?);
    println!("sealed:   {}", file.seal()?);

    // The seal holds in any encoding, and a recipient needs no model to check it.
    let sent = omtsf::to_vec(&file, &WriteOptions::cbor().compressed())?;
    println!("received: {}", ReadOptions::new().verify(&sent[..])?);
    Ok(())
}
