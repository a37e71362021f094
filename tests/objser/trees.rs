//! The serde data model, byte for byte.

use std::collections::BTreeMap;
use std::fmt::Debug;

use omtsf::formats::objser::{self, Options};
use omtsf::{Date, ErrorKind, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::{bytes, refusal, unpacked};

#[track_caller]
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, digits: &str) {
    let encoded = objser::to_vec(&value).unwrap();
    assert_eq!(hex::encode(&encoded), digits.replace(' ', ""));
    assert_eq!(objser::from_slice::<T>(&encoded).unwrap(), value);
}

#[test]
fn integers_change_width_at_each_boundary() {
    let cases: [(i128, &str); 19] = [
        (0, "80"),
        (63, "bf"),
        (64, "c6 40"),
        (0xff, "c6 ff"),
        (0x100, "c7 0001"),
        (0xffff, "c7 ffff"),
        (0x1_0000, "c8 00000100"),
        (0xffff_ffff, "c8 ffffffff"),
        (0x1_0000_0000, "c9 0000000001000000"),
        (u64::MAX.into(), "c9 ffffffffffffffff"),
        (-32, "e0"),
        (-33, "c2 df"),
        (-0x80, "c2 80"),
        (-0x81, "c3 7fff"),
        (-0x8000, "c3 0080"),
        (-0x8001, "c4 ff7fffff"),
        (-0x8000_0000, "c4 00000080"),
        (-0x8000_0001, "c5 ffffff7fffffffff"),
        (i64::MIN.into(), "c5 0000000000000080"),
    ];
    cases.into_iter().for_each(|(value, digits)| check(value, digits));
    check(u128::from(u64::MAX), "c9 ffffffffffffffff");
    assert_eq!(objser::from_slice::<u8>(&bytes("c5 0500000000000000")).unwrap(), 5);
    assert_eq!(objser::from_slice::<u8>(&bytes("c7 0001")).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn floats_narrow_only_when_no_bit_is_lost() {
    check(2.0, "ca 00000040");
    check(-0.0, "ca 00000080");
    check(f64::NEG_INFINITY, "ca 000080ff");
    check(0.2_f32, "ca cdcc4c3e");
    check(0.2_f64, "cb 9a9999999999c93f");
    check(16_777_217.0, "cb 0000001000007041");
    for (bits, len) in [(0x7ff8_0000_0000_0000, 5), (0xfff0_0000_2000_0000, 5), (0x7ff0_0000_0000_0001, 9)] {
        let encoded = objser::to_vec(&f64::from_bits(bits)).unwrap();
        assert_eq!((objser::from_slice::<f64>(&encoded).unwrap().to_bits(), encoded.len()), (bits, len));
    }
}

#[test]
fn lengths_choose_the_format() {
    for (len, head) in [(0, "d100"), (1, "71"), (15, "7f"), (16, "d110"), (256, "d20001"), (65_536, "d300000100")] {
        check(ByteBuf::from(vec![0xcf; len]), &format!("{head}{}", "cf".repeat(len)));
    }
    for (len, head, end) in [(0, "ce", "00"), (1, "61", ""), (15, "6f", ""), (16, "ce", "00")] {
        check("x".repeat(len), &format!("{head}{}{end}", "78".repeat(len)));
    }
    for (len, head, end) in [(0, "cd", "cf"), (1, "41", ""), (31, "5f", ""), (32, "cd", "cf")] {
        check(vec![true; len], &format!("{head}{}{end}", "c1".repeat(len)));
    }
    for (len, head, end) in [(0, "ccd0", ""), (15, "cc5e", ""), (16, "cccd", "cf")] {
        let entries: String = (0..len).map(|key| format!("{:02x}d0", 0x80 + key)).collect();
        check((0..len).map(|key| (key, ())).collect::<BTreeMap<_, _>>(), &format!("{head}{entries}{end}"));
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    U,
    N(u8),
    T(u8, char),
    S { x: Option<u8> },
    E {},
}

#[test]
fn enums_structs_and_keys_of_any_type() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Wrapper(Date);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Flat {
        a: u8,
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }

    check(Shape::U, "6155");
    check(Shape::N(1), "cc42 614e 81");
    check(Shape::T(1, 'é'), "cc42 6154 42 81 62c3a9");
    check(Shape::S { x: None }, "cc42 6153 cc42 6178 d0");
    check(Shape::E {}, "cc42 6145 ccd0");
    check(Unit, "d0");
    check(Some(String::new()), "ce00");
    check(Wrapper("2026-01-31".parse().unwrap()), "6a 323032362d30312d3331");
    check(Flat { a: 1, rest: [("b".into(), 2)].into() }, "cc44 616181 616282");
    check(BTreeMap::from([((1, false), 2)]), "cc42 4281c0 82");
}

#[test]
fn strings_and_data_are_borrowed() {
    let encoded = bytes("ce 6c6f6e67 00  43 00 6161 720102");
    assert_eq!(objser::from_slice::<(&str, &str, &[u8])>(&encoded).unwrap(), ("long", "a", &[1, 2][..]));
}

#[test]
fn nil_is_empty_only_to_a_target_that_asks() {
    type Targets = (String, ByteBuf, Vec<u8>, BTreeMap<u8, u8>, Option<String>, Value);
    for digits in ["46 d0d0d0d0d0d0", "d401d0 46 000000000000"] {
        assert_eq!(objser::from_slice::<Targets>(&bytes(digits)).unwrap(), Targets::default());
    }
    assert!(objser::from_slice::<u8>(&bytes("d0")).is_err());
}

#[test]
fn what_cannot_come_back_is_refused() {
    let refusals = [
        objser::to_vec(&[Some(None::<u8>)]),
        objser::to_vec(&[Some(())]),
        objser::to_vec(&[u128::from(u64::MAX) + 1]),
        objser::to_vec(&[i128::from(i64::MIN) - 1]),
    ];
    for error in refusals.map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.path().to_string().as_str()), (ErrorKind::Unsupported, "[0]"));
    }
    let nested = BTreeMap::from([("lots", BTreeMap::from([(7, Some(()))]))]);
    assert_eq!(objser::to_vec(&nested).unwrap_err().path().to_string(), "lots.7");
}

#[test]
fn nul_is_escaped_in_long_strings_unless_strict() {
    let (short, long) = ("\0".repeat(15), format!("\0{}\0", "é".repeat(7)));
    let encoded = format!("ce c080 {} c080 00", "c3a9".repeat(7));
    check(long.clone(), &encoded);
    check(BTreeMap::from([(long.clone(), 1)]), &format!("cc42 {encoded} 81"));

    let strict = Options::new().strict();
    assert_eq!(strict.from_slice::<&str>(&strict.to_vec(&short).unwrap()).unwrap(), short);
    assert_eq!(strict.to_vec(&long).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(strict.from_slice::<String>(&bytes(&encoded)).unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(strict.graph_from_slice(&bytes(&encoded)).unwrap_err().kind(), ErrorKind::Syntax);
    for invalid in ["62 c080", "ce c081 00", "ce c0 00", "ce eda080 00", "ce e0 c080 00", "cc42 61ff 80"] {
        assert_eq!(refusal(invalid).kind(), ErrorKind::Syntax, "{invalid}");
    }
}

#[test]
fn errors_give_the_offset_and_the_path() {
    let message = |digits| objser::from_slice::<BTreeMap<&str, Vec<Shape>>>(&bytes(digits)).unwrap_err().to_string();
    assert_eq!(message("cc42 616b 42 6155 cc42 614e c1"), "byte 11: k[1].N: expected an integer (u8), found true");
    assert_eq!(message("616b 614e cc42 00 41 cc42 01 c1"), "byte 11: k[0].N: expected an integer (u8), found true");
    assert_eq!(message("cc42 616b 41 cc44 614e81 614e81"), "byte 5: k[0]: expected 1 item, found more");
    assert_eq!(message("cc42 616b 41 6555"), "byte 7: k[0]: unexpected end of input: the data is truncated");
    assert_eq!(message("cc42 716b d0"), "byte 2: expected a borrowed string, found byte array");
    assert_eq!(refusal("cc44 616180 616181").to_string(), r#"byte 5: duplicate key "a""#);
}

#[test]
fn malformed_heads_are_refused_in_place() {
    let cases = [
        ("cccd 80 cf", 3),
        ("cc43 808080", 1),
        ("d0 cc00", 2),
        ("cc d401 d0", 1),
        ("cc d701 d702 d0", 3),
        ("d701 80", 2),
        ("d701 da01 d0", 2),
        ("da01 42 8080", 2),
        ("da01 d702 42 8080", 4),
        ("cd d401 cf", 3),
        ("41 de", 1),
        ("d0 d0", 0),
    ];
    for (digits, offset) in cases {
        let errors = [Options::new().unpack(&bytes(digits)).err(), objser::Graph::from_slice(&bytes(digits)).err()];
        for error in errors.map(Option::unwrap) {
            assert_eq!((error.kind(), error.position().unwrap().offset()), (ErrorKind::Syntax, offset), "{digits}");
        }
    }
}

#[test]
fn unpack_gives_text_for_what_json_cannot_hold() {
    assert_eq!(unpacked("44 7200ff ca0000c07f ca0000807f ca000080ff"), r#"["00ff","NaN","Infinity","-Infinity"]"#);
    assert_eq!(unpacked("42 cacdcc4c3e ca00000040"), "[0.20000000298023224,2.0]");
    assert_eq!(
        unpacked("cc4c ff80 d080 c180 71ab80 ca0000004080 4281cc42616181 80"),
        r#"{"-1":0,"null":0,"true":0,"ab":0,"2.0":0,"[1,{\"a\":1}]":0}"#
    );
    let kind = |digits| Options::new().unpack(&bytes(digits)).unwrap_err().kind();
    assert_eq!(kind("cc44 8180 613180"), ErrorKind::DuplicateKey);
    assert_eq!(kind("cc42 cc42 4180 80 80"), ErrorKind::Unsupported);
}

#[test]
fn to_writer_reports_a_full_sink() {
    let mut sink = [0; 3];
    objser::to_writer(&mut sink[..], &[1, 2]).unwrap();
    assert_eq!(sink, [0x42, 0x81, 0x82]);
    assert_eq!(objser::to_writer(&mut sink[..], &[1, 2, 3]).unwrap_err().kind(), ErrorKind::Io);
}
