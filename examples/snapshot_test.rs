//! A snapshot test to copy: it shows that an application changes what it means to and nothing else, in every
//! encoding. Run it with `cargo test --example snapshot_test`.

use omtsf::{OmtsFile, canonical};

const RECEIVED: &str = r#"{
  "omtsf_version": "0.1.0",
  "snapshot_date": "2026-03-01",
  "file_salt": "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff",
  "nodes": [
    {"id": "grinder", "type": "organization", "name": "Grinder", "com.example.rating": {"grade": "B"}},
    {"id": "maker", "type": "organization", "name": "Maker", "jurisdiction": null}
  ],
  "edges": [
    {
      "id": "e1", "type": "supplies", "source": "grinder", "target": "maker",
      "properties": {"volume": 100, "valid_to": null}
    }
  ]
}"#;

/// The application: it ends each open-ended relationship on the day of the snapshot.
fn close_open_edges(input: &[u8]) -> omtsf::Result<OmtsFile> {
    let mut file = omtsf::from_slice(input)?;
    for edge in file.edges.iter_mut().filter(|edge| edge.kind.valid_to().is_null()) {
        edge.kind.set_valid_to(file.header.snapshot_date);
    }
    Ok(file)
}

fn main() -> omtsf::Result<()> {
    println!("{}", canonical::to_string_pretty(&close_open_edges(RECEIVED.as_bytes())?)?);
    Ok(())
}

/// The canonical text is the same for the same content, so one snapshot serves all encodings. Review a change to it
/// with `cargo insta review`.
#[test]
fn only_the_end_date_changes() -> omtsf::Result<()> {
    use omtsf::WriteOptions;

    let file = close_open_edges(RECEIVED.as_bytes())?;
    let encodings = [
        WriteOptions::json(),
        WriteOptions::json().pretty(),
        WriteOptions::cbor(),
        WriteOptions::cbor().deterministic(),
    ];
    for options in encodings.into_iter().flat_map(|plain| [plain.clone().compressed(), plain]) {
        let read_back = omtsf::from_slice(&omtsf::to_vec(&file, &options)?)?;
        let text = canonical::to_string_pretty(&read_back)?;
        insta::with_settings!({snapshot_path => "../snapshots", omit_expression => true}, {
            insta::assert_snapshot!("only_the_end_date_changes", text);
        });
    }
    Ok(())
}
