//! Documents written by hand, with what the derived tables never use.

use omtsf::formats::nomad::{self, Options};
use omtsf::{ErrorKind, Value};
use serde::Deserialize;

use crate::{assert_identical, document, json, unpack};

/// Fields, data, and the JSON view.
pub const DOCUMENTS: &[(&str, &[u8], &str)] = &[
    ("1:a:I8b,2:b:I16b,3:c:I32b", b"{1:\xff,2:\xff\x00,3:\x80\0\0\0}", r#"{"a":-1,"b":-256,"c":-2147483648}"#),
    ("1:a:U32l,2:b:U64b", b"{1:,]}\0,2:\0\0\0\0\0\0\x01\x00}", r#"{"a":8215852,"b":256}"#),
    ("1:a:F64b,2:b:F32l", b"{1:\xc0\x04\0\0\0\0\0\0,2:\0\0\x80\x3e}", r#"{"a":-2.5,"b":0.25}"#),
    ("1:a:[F32]", b"{1:[\0\0\xc0\x7f,\0\0\x80\x7f,\0\0\x80\xff]}", r#"{"a":["NaN","Infinity","-Infinity"]}"#),
    ("1:a:[B]", b"{1:[\0,\x01,,]}", r#"{"a":[false,true,true]}"#),
    ("1:a:C,2:b:R", b"{1:\xf1,2:\x6b\xf3\x01\0}", r#"{"a":"ñ","b":"🍫"}"#),
    ("1:a:D", b"{1:\x32\0\0\0\0\0\0\0\0\0\0\0\0\0\x03\0}", r#"{"a":"0.050"}"#),
    ("1:a:D", b"{1:\x07\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x80}", r#"{"a":-7}"#),
    ("1:a:D", b"{1:\0\0\0\0\0\0\0\0\x01\0\0\0\0\0\0\0}", r#"{"a":"18446744073709551616"}"#),
    ("1:a:SA,2:b:S1", b"{1:\"\\u00f1\\\\\",2:\"\xf1\\\"\"}", r#"{"a":"ñ\\","b":"ñ\""}"#),
    ("1:a:S6", b"{1: \"\0\x22\x22\x3c\xd8\x6b\xdf\"\0}", r#"{"a":"∢🍫"}"#),
    ("1:a:?S6b", b"{1:\0\"\x5c\x22\0\\\0\"\0\"}", r#"{"a":"尢\""}"#),
    ("1:a:S", br#"{1:"\uD83C\uDF6B\/\b\f"}"#, r#"{"a":"🍫/\b\f"}"#),
    ("1:a:X,2:b:[X]", b"{1: ]: ,2:[},\n]}", r#"{"a":"205d3a20","b":["7d","0a"]}"#),
    ("1:a:{X:X}", b"{1:{k:v:}}", r#"{"a":{"6b":"763a"}}"#),
    ("", b"\x03a,}] ", r#""612c7d5d20""#),
    ("1:a:{U8:?B}", b"{1:{ :null,1:\x01}}", r#"{"a":{"32":null,"49":true}}"#),
    ("1:a:{S:[N]}", b" { 1 : { \"k\" : [ null , null ] , \"e\":[ ] } } \r\n", r#"{"a":{"k":[null,null],"e":[]}}"#),
    ("1:a:[{2:U8}],2:b:S,3:c:B", b"{1:[{ 3:\0, 2:\x09 },{\n}],2:\"s\"}", r#"{"a":[{"c":false,"b":9},{}],"b":"s"}"#),
    ("1:a:{7:B}", b"{1:{7:\x01}}", r#"{"a":{"7":true}}"#),
    ("1:a", b"{1:\x04\x01}", r#"{"a":true}"#),
    ("1:a:?#2,2:b:#3,3:c:[#1]", b"{1:[null,[]],2:[]}", r#"{"a":[null,[]],"b":[]}"#),
    ("1:a:{2:S},2:a:S", b"{1:{2:\"x\"}}", r#"{"a":{"a":"x"}}"#),
    ("// c\n 1 : \"a//\\n\" // d\n : ? [ // e\n S ] // }\n", b"{1:null}", r#"{"a//\n":null}"#),
    ("1:a:S", b"{\x02\"k\":\x04\0,1:\"v\",\0:null}", r#"{"k":false,"a":"v","null":null}"#),
    ("1:a:S", b"{\t1:\"v\",\n1\0\0\0:\0,\tx:\0\n}", r#"{"a":"v","1":null,"x":null}"#),
    ("", b"{[\x01\x02\0\0\0,\x02\"x\"]:\0}", r#"{"[2,\"x\"]":null}"#),
];

#[test]
fn whitespace_before_a_closer_belongs_to_a_byte_string() {
    assert_eq!(unpack(&document("1:a:X", b"{1:ab\n}")).unwrap(), json(r#"{"a": "61620a"}"#));
}

#[test]
fn every_type_is_read() {
    for (fields, data, expected) in DOCUMENTS {
        let value = unpack(&document(fields, data)).unwrap_or_else(|error| panic!("{fields}: {error}"));
        assert_identical(&value, &json(expected));
    }
}

#[test]
fn a_cut_anywhere_is_truncation() {
    // A byte string at the root has no end to miss.
    for (fields, data, _) in DOCUMENTS.iter().filter(|(_, data, _)| data[0] != 3) {
        let bytes = document(fields, data.trim_ascii_end());
        for len in 0..bytes.len() {
            let error = unpack(&bytes[..len]).unwrap_err();
            let is_in_comment_mark = bytes[..len].ends_with(b"/");
            assert!(
                error.kind() == ErrorKind::Truncated || is_in_comment_mark,
                "{}: {error}",
                bytes[..len].escape_ascii()
            );
        }
    }
}

#[test]
fn unknown_fields_of_every_type_are_skipped() {
    #[derive(Deserialize)]
    struct Known {
        last: u8,
    }
    for (fields, data, _) in DOCUMENTS.iter().filter(|(fields, ..)| !fields.is_empty()) {
        let bytes =
            document(&format!("{fields},98:skipped:O,99:last:U8"), &[b"{98:", data.trim_ascii(), b",99:*}"].concat());
        assert_eq!(nomad::from_slice::<Known>(&bytes).unwrap().last, 42);
    }
}

#[test]
fn errors_give_cause_and_place() {
    #[derive(Deserialize, Debug)]
    #[expect(dead_code)]
    struct Lot {
        bags: (u8, u8),
        origin: String,
    }
    let headless =
        [&b"{}"[..], b" @nomad:1\n", b"@nomad:x", b"@nomad:10\n", b"@nomad:1 \n", b"@nomad:1\n// c\n@refs{}{}"];
    let tables = [
        "1:a:S,",
        "1:a:S 2:b:S",
        "1:_a:S",
        "1:a:",
        "1:a:S8",
        "1:a:Bb",
        "1:a:{}",
        "1:a:[S",
        "2:a:S,2:b:S",
        "1:a:{2:S,2:B}",
        "1:a:?#1",
        "1:a:{2:S},3:b:#2",
        "99999999999999999999999:a:S",
    ];
    let data: [(&str, &[u8]); 21] = [
        ("1:a:S", b"{1:\"x\",}"),
        ("1:a:S", b"{1:\"x\"1:\"y\"}"),
        ("1:a:S", b"{1:\"x\",1:\"y\"}"),
        ("1:a:S,2:a:S", b"{1:\"x\",2:\"y\"}"),
        ("1:a:S", b"{1:\"x\" // c\n}"),
        ("1:a:[S]", b"{1:[\"\",\"\xff\"]}"),
        ("1:a:S", b"{1:\"\\udc00\"}"),
        ("1:a:S", b"{1:\"\\ud800\\u0041\"}"),
        ("1:a:S", b"{1:\"\\u+123\"}"),
        ("1:a:S6", b"{1:\"\0\0\xd8\"\0}"),
        ("1:a:S6", b"{1:\"a\"}"),
        ("1:a:S1", b"{1:\"\t\"}"),
        ("1:a:R", b"{1:\0\xd8\0\0}"),
        ("1:a:D", b"{1:\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x1d\0}"),
        ("1:a:D", b"{1:\0\0\0\0\0\0\0\0\0\0\0\0\x01\0\0\0}"),
        ("1:a:D", b"{1:\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01}"),
        ("1:a:O", b"{1: \0}"),
        ("1:a:{S:[B]}", b"{1:{\"k\":{}}}"),
        ("1:a:{2:B}", b"{2:\0}"),
        ("", b"\x0b\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\0"),
        ("", b"{{[]:\0}:\0}"),
    ];
    let misfits: [(&str, &[u8]); 4] = [
        ("1:bags:[I16]", b"{1:[\x01\0,\0\x01]}"),
        ("1:bags:[U8]", b"{1:[a,b,c]}"),
        ("1:bags:[U8]", b"{1:[a,b]}"),
        ("1:origin:X", b"{1:GH}"),
    ];
    let inputs = headless.map(<[u8]>::to_vec).into_iter();
    let inputs = inputs.chain(tables.map(|fields| document(fields, b"{}")));
    let inputs = inputs.chain(data.map(|(fields, data)| document(fields, data)));
    let errors = inputs.map(|bytes| (unpack(&bytes).unwrap_err(), bytes));
    let misfits = misfits.map(|(fields, data)| document(fields, data));
    let errors = errors.chain(misfits.map(|bytes| (nomad::from_slice::<Lot>(&bytes).unwrap_err(), bytes)));
    let report: Vec<_> = errors.map(|(error, bytes)| format!("{}\n    {error:?}", bytes.escape_ascii())).collect();
    insta::with_settings!({snapshot_path => "../../snapshots"}, { insta::assert_snapshot!(report.join("\n")) });
}

#[test]
fn the_header_may_end_in_crlf() {
    assert_eq!(unpack(b"@nomad:1\r\n@refs{}\r\n[]\r\n").unwrap(), json("[]"));
}

#[test]
fn only_the_json_view_turns_values_into_text() {
    for data in [&b"\x03ab"[..], b"\x06\0\0\xc0\x7f", b"{\x04\0:\0}"] {
        assert!(unpack(&document("", data)).is_ok());
        assert!(nomad::from_slice::<Value>(&document("", data)).is_err());
    }
}

#[test]
fn a_strict_reader_refuses_counted_bytes() {
    let bytes = document("", b"\x0b\x01,");
    assert_eq!(unpack(&bytes).unwrap(), json(r#""2c""#));
    assert_eq!(Options::new().strict().unpack(&bytes).unwrap_err().kind(), ErrorKind::Unsupported);
}
