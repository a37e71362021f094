//! Shows that an application changes what it means to and nothing else: `cargo test --example snapshot_test`.

use omtsf::{EdgeKind, Field, WriteOptions};

const RECEIVED: &str = r#"{
  "omtsf_version": "0.1.0",
  "snapshot_date": "2026-03-01",
  "file_salt": "00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff",
  "nodes": [
    {"id": "grinder", "type": "organization", "name": "Grinder", "com.example.rating": {"grade": "B"}},
    {"id": "maker", "type": "organization", "name": "Maker", "jurisdiction": null}
  ],
  "edges": [
    {"id": "e1", "type": "supplies", "source": "grinder", "target": "maker", "properties": {"valid_to": null}}
  ]
}"#;

/// The application: it ends each open-ended supply on the day of the snapshot.
fn close_supplies(input: &[u8]) -> omtsf::Result<String> {
    let mut file = omtsf::from_slice(input)?;
    for edge in &mut file.edges {
        if let EdgeKind::Supplies(supply) = &mut edge.kind
            && supply.valid_to.is_null()
        {
            supply.valid_to = Field::Present(file.header.snapshot_date);
        }
    }
    Ok(String::from_utf8_lossy(&omtsf::to_vec(&file, &WriteOptions::json().pretty())?).into_owned())
}

fn main() -> omtsf::Result<()> {
    print!("{}", close_supplies(RECEIVED.as_bytes())?);
    Ok(())
}

/// The same file is always written the same way, so a snapshot shows each change. Review it with `cargo insta review`.
#[test]
fn only_the_end_date_changes() {
    insta::with_settings!({snapshot_path => "../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(close_supplies(RECEIVED.as_bytes()).unwrap());
    });
}
