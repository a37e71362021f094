//! Signatures, through the library.
#![cfg(feature = "signatures")]

mod files;
mod keys;
mod vectors;

use base64ct::{Base64, Encoding};
use omtsf::OmtsFile;
use omtsf::signature::{Algorithm, PrivateKey};

/// What precedes the 32 bytes of a key in DER: Ed25519 in PKCS#8 and as a public key (RFC 8410), and P-256 in PKCS#8.
const ED25519_PRIVATE: &str = "302e020100300506032b657004220420";
const ED25519_PUBLIC: &str = "302a300506032b6570032100";
const P256_PRIVATE: &str = "3041020100301306072a8648ce3d020106082a8648ce3d030107042730250201010420";
/// What precedes the two coordinates of a public P-256 key (RFC 5480).
const P256_PUBLIC: &str = "3059301306072a8648ce3d020106082a8648ce3d03010703420004";

fn pem(label: &str, hex_parts: &[&str]) -> String {
    let base64 = Base64::encode_string(&hex::decode(hex_parts.concat()).unwrap());
    format!("-----BEGIN {label}-----\n{base64}\n-----END {label}-----\n")
}

fn new_keys() -> [PrivateKey; 2] {
    [Algorithm::Ed25519, Algorithm::P256].map(|algorithm| PrivateKey::generate(algorithm).unwrap())
}

fn sample() -> OmtsFile {
    omtsf::from_path("examples/cocoa.omts").unwrap()
}
