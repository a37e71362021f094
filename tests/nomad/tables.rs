//! Writing with the caller's table.

use std::collections::BTreeMap;

use omtsf::formats::nomad::{self, Options, Table};
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::tree::Tree;
use crate::{assert_bytes, assert_identical, document, json, unpack};

fn with_table(fields: &str) -> Options {
    Options::new().table(format!("@refs{{{fields}}}").parse().unwrap())
}

#[test]
fn values_are_written_as_declared() {
    let cases: [(&str, &str, &[u8]); 12] = [
        ("1:a:[I16b]", "[-2, 258]", b"[\xff\xfe,\x01\x02]"),
        ("1:a:F32b", "0.25", b"\x3e\x80\0\0"),
        ("1:a:[?D]", r#"["-0.50", null]"#, b"[\x32\0\0\0\0\0\0\0\0\0\0\0\0\0\x02\x80,null]"),
        ("1:a:D", "9", b"\x09\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"),
        ("1:a:C", r#""ñ""#, b"\xf1"),
        ("1:a:R", r#""🍫""#, b"\x6b\xf3\x01\0"),
        ("1:a:SA", r#""nñ🍫""#, br#""n\u00f1\ud83c\udf6b""#),
        ("1:a:S1", r#""ñ€\n""#, b"\"\xf1\\u20ac\\n\""),
        ("1:a:S6b", r#""€\"""#, b"\0\"\x20\xac\0\\\0\"\0\""),
        ("1:a:{S:O}", r#"{"k": true}"#, b"{\"k\":\x04\x01}"),
        ("1:a:{2:?#1,3:U8},2:next,3:n:S", r#"{"n": 1, "next": {"next": null}}"#, b"{3:\x01,2:{2:null}}"),
        ("1:a", "[true]", b"[\x04\x01]"),
    ];
    for (fields, value, encoded) in cases {
        let value = json(&format!(r#"{{"a": {value}}}"#));
        let bytes = with_table(fields).to_vec(&value).unwrap();
        assert_bytes(&bytes, &document(fields, &[b"{1:", encoded, b"}"].concat()));
        assert_identical(&unpack(&bytes).unwrap(), &value);
    }
}

#[test]
fn ids_stay_while_a_schema_grows() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Old {
        origin: String,
        bags: Option<u8>,
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct New {
        grade: Option<bool>,
        origin: String,
    }
    let old = nomad::to_vec(&Old { origin: "GH".into(), bags: Some(3) }).unwrap();
    let options = Options::new().table(Table::from_document(&old).unwrap());
    let new = options.to_vec(&New { grade: Some(true), origin: "CI".into() }).unwrap();
    assert_bytes(&new, &document("1:origin:S,2:bags:U8,3:grade:B", b"{3:\x01,1:\"CI\"}"));
    assert_eq!(nomad::from_slice::<Old>(&new).unwrap(), Old { origin: "CI".into(), bags: None });
    assert_eq!(nomad::from_slice::<New>(&old).unwrap(), New { grade: None, origin: "GH".into() });
}

#[test]
fn new_ids_avoid_members_without_names() {
    let bytes = with_table("1:a:{9:S}").to_vec(&json(r#"{"a": {"b": true}}"#)).unwrap();
    assert_bytes(&bytes, &document("1:a:{9:S},10:b:B", b"{1:{10:\x01}}"));
}

#[test]
fn a_table_prints_without_layout() {
    let table: Table = " @refs{\n 9:\"a b\": ? [ S ], // @deprecated\n 2:\"c\" }\n".parse().unwrap();
    assert_eq!(table.to_string(), r#"@refs{2:c,9:"a b":?[S]}"#);
    assert_eq!(table.to_string().parse::<Table>().unwrap(), table);
    assert_eq!("@refs{ }".parse::<Table>().unwrap(), Table::default());
}

#[test]
fn what_a_table_cannot_hold_is_refused() {
    let untyped = [
        ("U8", "256"),
        ("U64", "-1"),
        ("I64", "1.0"),
        ("F64", "1"),
        ("F32b", "0.1"),
        ("S", "null"),
        ("N", "false"),
        ("C", r#""€""#),
        ("R", r#""ab""#),
        ("D", r#""12""#),
        ("D", r#""01.5""#),
        ("D", r#""0.00000000000000000000000000001""#),
        ("?S", "[]"),
        ("[[S]]", "[{}]"),
        ("[U8]", "[93]"),
        ("?I32", "1819047278"),
    ];
    let write = |ty: &str, value: &dyn Fn(&Options) -> omtsf::Result<Vec<u8>>| {
        format!("{ty}: {:?}", value(&with_table(&format!("1:a:{ty}"))).unwrap_err())
    };
    let mut report = Vec::from(
        untyped.map(|(ty, value)| write(ty, &|options| options.to_vec(&BTreeMap::from([("a", json(value))])))),
    );
    let keyed = Tree::field("a", Tree::Map(vec![(Tree::Integer(b'}'.into()), Tree::Null)]));
    report.extend(["{U8:N}", "{2:N}"].map(|ty| write(ty, &|options| options.to_vec(&keyed))));
    report.push(write("X", &|options| options.to_vec(&BTreeMap::from([("a", Bytes::new(b","))]))));
    report.push(format!("{:?}", with_table("2147483647:a").to_vec(&json(r#"{"b": 1}"#)).unwrap_err()));
    report.extend(["@refs{1:a,2:a}", "@refs{}{}"].map(|text| format!("{:?}", text.parse::<Table>().unwrap_err())));
    insta::with_settings!({snapshot_path => "../../snapshots"}, { insta::assert_snapshot!(report.join("\n")) });
}
