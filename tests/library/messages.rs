//! What a user is told about bad input.

use omtsf::{Segment, WriteOptions};

use crate::support::*;

fn report<'a>(cases: impl IntoIterator<Item = (&'a str, Vec<u8>)>) -> String {
    let line = |(name, bytes): (&str, Vec<u8>)| {
        let error = omtsf::from_slice(&bytes).expect_err(name);
        format!("{name}\n    {:?}: {error}\n", error.kind())
    };
    cases.into_iter().map(line).collect()
}

/// A file whose second line is `entries`, in a node or in the properties of an edge.
fn on_second_line(element_type: &str, entries: &str) -> Vec<u8> {
    let start = format!(r#"{{"id":"x","type":"{element_type}","#);
    match element_type {
        "supplies" => {
            file_text("", &format!("{start}\"source\":\"a\",\"target\":\"b\",\"properties\":{{\n{entries}}}}}"))
        }
        _ => file_text(&format!("{start}\n{entries}}}"), ""),
    }
    .into()
}

#[test]
fn other_kinds_of_file() {
    let cases: [(_, &[u8]); _] = [
        ("nothing", b" \n"),
        ("byte order mark", b"\xef\xbb\xbf{}"),
        ("UTF-16", b"\xff\xfe{\0}\0"),
        ("UTF-32", b"{\0\0\0}\0\0\0"),
        ("Windows-1252", b"{\"x\":\"M\xfcller\"}"),
        ("gzip", b"\x1f\x8b\x08\0"),
        ("xz", b"\xfd7zXZ\0"),
        ("zip", b"PK\x03\x04"),
        ("HTML", b"<!doctype html>"),
        ("CSV", b"id,type,name\n"),
        ("JSON array", b"[{}]"),
        ("CBOR array", b"\xd9\xd9\xf7\x80"),
        ("CBOR number", b"\xd9\xd9\xf7\x01"),
        ("zstd, cut", &zstd(b"{}")[..8]),
        ("zstd, twice", &zstd(&zstd(b"{}"))),
        ("two objects", b"{}\n{}"),
    ];
    assert_snapshot("other_kinds_of_file", &report(cases.map(|(name, bytes)| (name, bytes.to_vec()))));
}

#[test]
fn bad_json() {
    let cases = [
        r#""name":"a","#,
        r#""name":'a'"#,
        r#""name":“a”"#,
        r#""name":"a" // note"#,
        r#""name" "a""#,
        r#""name":"a	b""#,
        r#""name":"C:\data""#,
        r#""name":"\ud83c""#,
        r#""name":"a","n\u0061me":"b""#,
        r#""x":[{"é":1,"é":2}]"#,
        r#""x":12,5"#,
        r#""x":007"#,
        r#""x":NaN"#,
        r#""x":1e999"#,
        r#""x":18446744073709551616"#,
        r#""com.example.x":{"a b":[1,]}"#,
    ];
    assert_snapshot("bad_json", &report(cases.map(|entries| (entries, on_second_line("good", entries)))));
}

#[test]
fn bad_cbor() {
    let cases: [(_, &[u8]); _] = [
        ("byte string", b"\x41a"),
        ("tagged date", b"\xc1\x00"),
        ("undefined", b"\xf7"),
        ("NaN", b"\xf9\x7e\x00"),
        ("integer key", b"\xa1\x01\x02"),
        ("key twice", b"\xa2\x61k\x00\x61k\x00"),
        ("not UTF-8", b"\x62a\xff"),
        ("below 64 bits", b"\x3b\xff\xff\xff\xff\xff\xff\xff\xff"),
        ("stray break", b"\xff"),
        ("cut", b"\x65ab"),
    ];
    let in_node = |item| [&b"\xa1\x65nodes\x81\xa1\x61x"[..], item].concat();
    assert_snapshot("bad_cbor", &report(cases.map(|(name, item)| (name, in_node(item)))));
}

#[test]
fn values_that_do_not_fit_the_model() {
    let elements = [
        ("supplies", r#""valid_to":"31.12.2026""#),
        ("supplies", r#""valid_to":"2026-02-30""#),
        ("supplies", r#""valid_to":"2026-12-31T00:00:00Z""#),
        ("supplies", r#""tier":1.5"#),
        ("supplies", r#""volume":"500""#),
        ("supplies", r#""sole_source":"yes""#),
        ("supplies", r#""_property_sensitivity":{"volume":3}"#),
        ("good", r#""name":42"#),
        ("good", r#""identifiers":[["lei","x"]]"#),
        ("good", r#""identifiers":[{"scheme":"lei"}]"#),
        ("good", r#""identifiers":[{"scheme":"lei","value":null}]"#),
        ("good", r#""labels":{"key":"organic"}"#),
        ("organization", r#""status":true"#),
        ("facility", r#""address":7"#),
        ("facility", r#""geo":{"lat":"5.3"}"#),
    ];
    let whole = file_text("", "");
    let files = [
        ("no version", whole.replace("omtsf_version", "version")),
        ("short version", whole.replace("0.1.0", "0.1")),
        ("short version, other key", whole.replace("omtsf", "omts").replace("0.1.0", "0.1")),
        ("salt in capitals", whole.replace("aabb", "AABB")),
        ("short salt", whole.replace("aabb", "")),
        ("no edges", whole.replace(r#","edges":[]"#, "")),
        ("nodes are null", whole.replace(r#""nodes":[]"#, r#""nodes":null"#)),
        ("nodes twice", whole.replace("edges", "nodes")),
        ("no id", file_text(r#"{"type":"good"}"#, "")),
        ("type comes late", file_text(r#"{"id":"n","quantity":"12 t","type":"consignment"}"#, "")),
        ("no target", file_text("", r#"{"id":"e","type":"tolls","source":"a"}"#)),
        ("too deep", file_text(&"[".repeat(200), "")),
    ];
    let elements = elements.map(|(element_type, entries)| (entries, on_second_line(element_type, entries)));
    let cases = elements.into_iter().chain(files.map(|(name, text)| (name, text.into())));
    assert_snapshot("values_that_do_not_fit", &report(cases));
}

#[test]
fn an_error_has_its_parts_for_programs_and_its_file_for_people() {
    let bytes = on_second_line("supplies", r#""é":0,"tier":"1""#);
    let error = omtsf::from_slice(&bytes).unwrap_err().in_file("cocoa.omts");
    let key = |key: &str| Segment::Key(key.into());
    assert_eq!(error.path().segments(), [key("edges"), Segment::Index(0), key("properties"), key("tier")]);
    assert!(bytes[error.position().unwrap().offset() as usize..].starts_with(br#""1""#));
    assert!(error.to_string().starts_with("cocoa.omts:2:14: edges[0].properties.tier: "), "{error}");

    let mut cbor = Vec::new();
    WriteOptions::cbor().write_value(&mut cbor, &omtsf::json::from_slice(&bytes).unwrap()).unwrap();
    let position = omtsf::from_slice(&cbor).unwrap_err().position().unwrap();
    assert_eq!((&cbor[position.offset() as usize..], position.line()), (&b"\x611"[..], None));
}

#[test]
fn a_message_stays_short_and_holds_no_control_characters() {
    let long = r"\u001b[2J\n".repeat(5000);
    for entries in [
        format!(r#""valid_to":"{long}""#),
        format!(r#""tier":"{long}""#),
        format!(r#""labels":"{long}""#),
        format!(r#""{long}":1,"{long}":2"#),
        format!(r#""{long}":tru"#),
        format!(r#""x":{}"#, "9".repeat(5000)),
    ] {
        let message = omtsf::from_slice(&on_second_line("supplies", &entries)).unwrap_err().to_string();
        assert!(message.len() < 500 && !message.contains(char::is_control), "{message:?}");
    }
}
