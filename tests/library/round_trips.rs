//! One small file with something of everything, as it comes back out.

use omtsf::{OmtsFile, WriteOptions, canonical};

use crate::support::*;

const ODD_FILE: &str = r#"{
    "edges": [
        {"properties": {"x": 1.0, "valid_to": null, "tier": 2.0, "volume": 51.50}, "y": [], "target": "b",
         "source": "a", "type": "supplies", "id": "e1"},
        {"id": "e2", "type": "operates", "source": "a", "target": "b", "properties": null},
        {"id": "e3", "type": "com.example.charters", "source": "a", "target": "b"}
    ],
    "file_integrity": {"content_hash": "stale"},
    "nodes": [
        {"status": "dormant", "id": "a", "type": "organization", "name": "M\u00fcller", "labels": [], "jurisdiction": null},
        {"id": "b", "type": "com.example.vessel", "status": {"z": 1, "a": {}}, "data_quality": "good"}
    ],
    "file_salt": "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff",
    "com.example.batch": 18446744073709551615,
    "snapshot_date": "2026-03-01",
    "omts_version": "1.2.0"
}"#;

fn through_compressed_cbor() -> OmtsFile {
    let file = omtsf::from_slice(ODD_FILE.as_bytes()).unwrap();
    omtsf::from_slice(&omtsf::to_vec(&file, &WriteOptions::cbor().compressed()).unwrap()).unwrap()
}

#[test]
fn as_json() {
    let written = text(omtsf::to_vec(&through_compressed_cbor(), &WriteOptions::json().pretty()));
    assert_eq!(value(&written), value(ODD_FILE));
    assert_snapshot("round_trip_json", &written);
}

#[test]
fn as_canonical_bytes() {
    let written = text(canonical::to_vec(&through_compressed_cbor()));
    assert_eq!(written, oracle::canonical(&value(ODD_FILE)));
    assert_snapshot("round_trip_canonical", &written);
}

#[test]
fn as_cbor() {
    let dump = |options: WriteOptions| {
        let bytes = omtsf::to_vec(&through_compressed_cbor(), &options).unwrap();
        bytes.chunks(64).map(|line| format!("{}\n", line.escape_ascii())).collect::<String>()
    };
    let (usual, deterministic) = (dump(WriteOptions::cbor()), dump(WriteOptions::cbor().deterministic()));
    assert_snapshot("round_trip_cbor", &format!("{usual}\n{deterministic}"));
}

#[test]
fn the_sample_is_sealed_and_comes_back_byte_for_byte() {
    assert!(sample().verify().unwrap().is_intact());
    let stored = std::fs::read_to_string("examples/cocoa.omts").unwrap().replace("\r\n", "\n");
    assert_eq!(text(omtsf::to_vec(&sample(), &WriteOptions::json().pretty())), stored);
}
