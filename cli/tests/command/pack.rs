//! `pack` and `unpack`.

use serde_json::json;

use crate::{SAMPLE_HASH, hash_of, pipe, sample, sha256};

pub const LOSSLESS: [&str; 3] = ["compact-binary", "objser", "nomad"];

/// What `unpack` prints of what `pack` writes.
pub fn round_trip(format: &str, input: impl AsRef<[u8]>) -> String {
    let packed = pipe(&format!("pack --as {format} -"), input);
    let is_quiet = packed.stderr.lines().all(|line| line.contains("an empty key is written"));
    assert!(packed.code == 0 && is_quiet, "{}", packed.stderr);
    pipe(&format!("unpack --as {format} -"), packed.stdout).succeeded().text().to_owned()
}

#[test]
fn a_file_in_any_encoding_keeps_its_hash() {
    let compressed = pipe("convert - --to cbor --compress", sample()).stdout;
    for format in LOSSLESS {
        for input in [sample().as_bytes(), &compressed] {
            assert_eq!(hash_of(round_trip(format, input)), SAMPLE_HASH, "{format}");
        }
    }
}

#[test]
fn any_value_keeps_its_key_order_and_kinds_of_number() {
    let object = r#"{"z":1,"a":1.0,"m":[null,true,18446744073709551615,-9223372036854775808,"é"]}"#;
    for format in LOSSLESS {
        for value in [object, "[]", "[1,1.0]", "null", "-2.5", r#""text""#] {
            assert_eq!(round_trip(format, value).replace([' ', '\n'], ""), value, "{format}");
        }
    }
}

#[test]
fn a_grain_is_normalized_and_has_its_address_printed() {
    let grain = json!({"type": "event", "created_at": "1970-01-01T00:00:01Z", "content": "e\u{301}", "x": null});
    let packed = pipe("pack --as grain -", grain.to_string());
    assert_eq!((packed.code, packed.stderr), (0, sha256(&packed.stdout) + "\n"));
    let unpacked = pipe("unpack --as grain -", packed.stdout).succeeded();
    assert_eq!(unpacked.json(), json!({"type": "event", "created_at": 1000, "content": "é"}));
    pipe("pack --as grain -", sample()).assert_refused(&["ERR_NO_TYPE"]);
}

#[test]
fn a_grain_over_its_profile_names_the_flag() {
    let grain = json!({"type": "event", "created_at": 0, "content": "x".repeat(1 << 20)});
    pipe("pack --as grain -", grain.to_string()).assert_refused(&["1048576", "--profile"]);
    pipe("pack --as grain --profile standard -", grain.to_string()).assert_refused(&["32768", "--profile"]);
    let packed = pipe("pack --as grain --profile unrestricted -", grain.to_string()).stdout;
    pipe("unpack --as grain -", &packed).assert_refused(&["1048576", "--profile"]);
    assert!(pipe("unpack --as grain --profile unrestricted -", packed).succeeded().json() == grain);
    pipe("pack --as nomad --profile standard -", "1").assert_refused(&["--profile needs --as grain"]);
}

#[test]
fn a_cut_input_is_refused_with_its_offset() {
    for format in LOSSLESS.into_iter().chain(["grain"]) {
        let packed =
            pipe(&format!("pack --as {format} -"), r#"{"type":"event","created_at":0,"content":"audit"}"#).stdout;
        pipe(&format!("unpack --as {format} -"), &packed[..packed.len() - 2]).assert_refused(&["<stdin>: byte "]);
    }
}

#[test]
fn objser_bytes_are_shown_as_hex_and_a_cycle_is_refused() {
    assert_eq!(pipe("unpack --as objser -", b"\x72\xca\xfe").succeeded().json(), "cafe");
    pipe("unpack --as objser -", b"\x41\x00\x00").assert_refused(&["cycle"]);
}

#[test]
fn elements_are_held_to_their_limits_both_ways() {
    for format in LOSSLESS {
        let packed = pipe(&format!("pack --as {format} -"), sample()).stdout;
        for flag in ["--max-nodes", "--max-edges", "--max-element-bytes", "--max-string-bytes", "--max-depth"] {
            pipe(&format!("pack --as {format} - {flag} 2"), sample()).assert_refused(&["limit of 2;", flag]);
            pipe(&format!("unpack --as {format} - {flag} 2"), &packed).assert_refused(&["limit of 2;", flag]);
        }
        // Ten items and the array around them.
        let pack =
            |most: u8| pipe(&format!("pack --as {format} - --max-element-bytes {most}"), "[0,1,2,3,4,5,6,7,8,9]");
        pack(11).succeeded();
        pack(10).assert_refused(&["--max-element-bytes"]);
    }
}

#[test]
fn a_grain_keeps_its_sensitivity() {
    let event = r#"{"type":"event","created_at":0,"content":"blood test"}"#;
    for (word, flags) in [("internal", 0x40), ("pii", 0x80), ("phi", 0xc0)] {
        let packed = pipe(&format!("pack --as grain --sensitivity {word} -"), event).stdout;
        assert_eq!(packed[1], flags);
        let unpacked = pipe("unpack --as grain -", &packed);
        assert_eq!(unpacked.stderr, format!("sensitivity: {word} (to keep it, pack with --sensitivity {word})\n"));
        assert_eq!(pipe(&format!("pack --as grain --sensitivity {word} -"), unpacked.stdout).stdout, packed);
    }
    pipe("pack --as objser --sensitivity phi -", event).assert_refused(&["--sensitivity needs --as grain"]);
}

#[test]
fn a_grain_that_departs_is_read_with_warnings_if_lenient() {
    let grain = b"\x01\x20\x02\xa4\xd2\0\0\0\0\x82\xa2ca\x00\xa1t\xa5event";
    pipe("unpack --as grain -", grain).assert_refused(&["the header says CBOR"]);
    let ran = pipe("unpack --as grain --lenient -", grain);
    assert_eq!((ran.code, ran.json()), (0, json!({"created_at": 0, "type": "event"})));
    assert_eq!(
        ran.stderr,
        "warning: <stdin>: byte 1: ERR_CORRUPT: the header says CBOR, but the payload is MessagePack\n\
         warning: <stdin>: byte 9: ERR_SCHEMA: missing field \"content\" in this event grain\n"
    );
}

#[test]
fn an_empty_key_in_compact_binary_is_written_with_a_warning() {
    let ran = pipe("pack --as compact-binary -", r#"{"packages":{"":1}}"#);
    assert!(ran.stderr.starts_with(r#"warning: <stdin>: packages[""]: an empty key"#), "{}", ran.stderr);
    assert_eq!(pipe("unpack --as compact-binary -", ran.stdout).succeeded().json(), json!({"packages": {"": 1}}));
}

#[test]
fn a_compact_binary_package_is_named_as_one() {
    let mut package = omtsf::formats::compact_binary::Package::new();
    package.attach_binary(*b"scan").unwrap();
    pipe("unpack --as compact-binary -", package.to_vec()).assert_refused(&["is a Compact Binary package"]);
    package.set_root(&json!({"lot": 7})).unwrap();
    pipe("unpack --as compact-binary -", package.to_vec()).assert_refused(&["is a Compact Binary package"]);
}
