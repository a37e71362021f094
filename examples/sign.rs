//! Signs a file, and notices a change that was sealed again: `cargo run --example sign --features signatures`.

use omtsf::signature::{Algorithm, PrivateKey, PublicKey};
use omtsf::{ReadOptions, WriteOptions};

fn main() -> omtsf::Result<()> {
    // The sender makes a key once, and hands its public half over by a way that the recipient trusts.
    let key = PrivateKey::generate(Algorithm::Ed25519)?;
    let trusted = [PublicKey::from_pem(key.public_key().to_pem())?];

    let mut file = omtsf::from_path("examples/cocoa.omts")?;
    file.sign(&key, "Example Chocolate GmbH")?;
    let sent = omtsf::to_vec(&file, &WriteOptions::cbor())?;

    // `into_result` turns anything but a valid signature into an error.
    let fingerprint = ReadOptions::new().verify_signature(&sent[..], &trusted)?.into_result()?;
    println!("received: signed with the key {fingerprint}");

    // Anyone can make the seal match again, but not the signature.
    file.edges.pop();
    let hash = file.content_hash()?.to_string();
    file.header.file_integrity.get_or_insert_default().content_hash.replace(hash);
    println!("changed:  {}, but {}", file.verify()?, file.verify_signature(&trusted)?);
    Ok(())
}
