//! Sealing and verifying.

use omtsf::model::FileIntegrity;
use omtsf::stream::Rewrite;
use omtsf::{Field, Integrity, ReadOptions, WriteOptions};

use crate::support::*;

/// An empty file with this seal, in which `HASH` stands for its content hash.
fn sealed_with(seal: &str) -> String {
    let hash = oracle::content_hash(&value(&file_text("", "")));
    let seal = seal.replace("UPPER", &hash.to_uppercase()).replace("HASH", &hash);
    format!(r#"{{{HEADER},"nodes":[],"edges":[],"file_integrity":{seal}}}"#)
}

#[test]
fn seals_are_judged_by_their_hash_and_algorithm() {
    for (seal, state) in [
        (r#"{"content_hash":"HASH","algorithm":"sha-256","signature":"not checked"}"#, "intact"),
        (r#"{"content_hash":"HASH"}"#, "intact"),
        (r#"{"content_hash":"HASH","algorithm":null}"#, "intact"),
        (r#"{"content_hash":"HASH","algorithm":"SHA256"}"#, "intact"),
        (r#"{"content_hash":"HASH","algorithm":"sha-512"}"#, "unknown_algorithm"),
        (r#"{"content_hash":"UPPER"}"#, "mismatch"),
        (r#"{"content_hash":""}"#, "mismatch"),
        (r#"{"content_hash":["HASH"]}"#, "mismatch"),
        (r#"{"content_hash":null,"algorithm":"md5"}"#, "missing"),
        ("{}", "missing"),
        ("null", "missing"),
        (r#""HASH""#, "missing"),
    ] {
        let text = sealed_with(seal);
        let integrity = ReadOptions::new().verify(text.as_bytes()).unwrap();
        assert_eq!(serde_json::to_value(&integrity).unwrap()["state"], state, "{seal}");
        assert_eq!(integrity.content_hash().to_string(), oracle::content_hash(&value(&text)), "{seal}");
        if let Ok(file) = omtsf::from_slice(text.as_bytes()) {
            assert_eq!(file.verify().unwrap(), integrity, "{seal}");
        }
    }
}

#[test]
fn sealing_drops_a_signature_only_if_it_is_over_another_hash() {
    for (stated, signature) in [("HASH", r#""signature":"s","#), ("other", "")] {
        let before = sealed_with(&format!(r#"{{"content_hash":"{stated}","signature":"s","signer":"me","x":1}}"#));
        let after =
            sealed_with(&format!(r#"{{"content_hash":"HASH","algorithm":"sha-256",{signature}"signer":"me","x":1}}"#));
        let mut file = omtsf::from_slice(before.as_bytes()).unwrap();
        file.seal().unwrap();
        assert_eq!(text(omtsf::to_vec(&file, &WriteOptions::json())), after);
        let report = Rewrite::new().sealing().run(before.as_bytes(), Vec::new()).unwrap();
        assert_eq!((report.header, report.dropped_signature), (file.header, signature.is_empty()));
    }
}

#[test]
fn writing_leaves_a_stale_seal_as_it_is() {
    let mut file = sample();
    file.nodes[0].name = Field::Null;
    for options in encodings() {
        let back = omtsf::from_slice(&omtsf::to_vec(&file, &options).unwrap()).unwrap();
        assert_eq!(back.header.file_integrity, sample().header.file_integrity);
        assert!(matches!(back.verify().unwrap(), Integrity::Mismatch { .. }));
    }
}

#[test]
fn order_and_nulls_are_content_and_the_seal_is_not() {
    let (mut reordered, mut with_null, mut other_seal) = (sample(), sample(), sample());
    reordered.edges.swap(0, 1);
    with_null.header.base_snapshot_ref = Field::Null;
    other_seal.header.file_integrity = FileIntegrity::new().with_signer("someone").into();
    let is_same =
        [reordered, with_null, other_seal].map(|file| file.content_hash().unwrap() == sample().content_hash().unwrap());
    assert_eq!(is_same, [false, false, true]);
}
