//! The validation modes, and malformed input.

use omtsf::formats::compact_binary::{CustomByName, Mode, Options, from_slice, to_vec, validate};
use omtsf::{ErrorKind, Object, Value};
use serde::de::IgnoredAny;

use crate::{FIELD_MODES, bytes};

#[test]
fn each_fault_fails_its_own_mode_and_no_other() {
    for (digits, failing, offset, cause) in [
        ("03 02 81 00", Mode::Names, 3, "empty name"),
        ("03 07 81 0162 0161 0162", Mode::Names, 7, "duplicate key \"b\""),
        ("0d 0d", Mode::Padding, 1, "trailing bytes"),
        ("4d", Mode::Format, 0, "0x40"),
        ("05 03 01 48 01", Mode::Format, 4, "0x40"),
        ("09 8005", Mode::Format, 0, "VarUInt"),
        ("06 8000", Mode::Format, 0, "VarUInt"),
        ("04 02 8000", Mode::Format, 0, "VarUInt"),
        ("03 04 81 800161", Mode::Format, 3, "VarUInt"),
        ("1e 02 8001", Mode::Format, 0, "VarUInt"),
        ("1f 03 800161", Mode::Format, 0, "VarUInt"),
        ("0b 7ff0000000000000", Mode::Format, 0, "Float32"),
        ("04 03 01 0809", Mode::Format, 0, "not uniform"),
        ("02 03 8d0161", Mode::Format, 0, "not uniform"),
        ("03 00", Mode::Format, 0, "empty container"),
        ("03 01 88", Mode::Format, 0, "empty container"),
        ("05 02 00 01", Mode::Format, 0, "empty container"),
        ("03 03 0d 0161", Mode::Format, 0, "0x80"),
        ("07 01 ff", Mode::Format, 0, "UTF-8"),
        ("03 03 81 01ff", Mode::Format, 3, "UTF-8"),
        ("1f 02 01ff", Mode::Format, 0, "UTF-8"),
    ] {
        let input = bytes(digits);
        let error = validate(&input, &[failing]).unwrap_err();
        assert!(error.message().contains(cause), "{digits}: {error}");
        assert_eq!(error.position().unwrap().offset(), offset, "{digits}");
        let others: Vec<Mode> = FIELD_MODES.into_iter().filter(|&mode| mode != failing).collect();
        validate(&input, &others).unwrap();
        let is_readable = failing != Mode::Padding && cause != "UTF-8";
        assert_eq!(from_slice::<IgnoredAny>(&input).is_ok(), is_readable, "{digits}");
    }
}

#[test]
fn every_reader_refuses_malformed_input_in_the_same_words() {
    for (digits, offset, cause) in [
        ("00", 0, "0x00 is not a Compact Binary field type"),
        ("04 02 01 20", 3, "0x20 is not a Compact Binary field type"),
        ("03 01 96", 0, "0x16 is not a Compact Binary field type"),
        ("04 03 01 0705", 3, "runs past the end of its container"),
        ("02 02 81 05", 2, "runs past the end of its container"),
        ("04 00", 0, "no room for its header"),
        ("05 01 00", 0, "no room for its header"),
        ("05 03 01 01 00", 0, "nulls or booleans"),
        ("04 03 02 0801", 5, "fewer items"),
        ("04 03 01 0d 0d", 4, "bytes left"),
        ("09 ff ffffffffffffffff", 0, "below -2^63"),
        ("1e 00", 0, "id runs past"),
        ("1f 01 00", 0, "name is empty"),
        ("1f 02 05 61", 0, "name runs past"),
    ] {
        let input = bytes(digits);
        let errors =
            [from_slice::<IgnoredAny>(&input).err(), Options::new().unpack(&input).err(), validate(&input, &[]).err()];
        for error in errors.map(Option::unwrap) {
            assert!(error.message().contains(cause), "{digits}: {error}");
            assert_eq!((error.kind(), error.position().unwrap().offset()), (ErrorKind::Syntax, offset), "{digits}");
        }
    }
}

#[test]
fn a_missing_or_stray_name_fails_reading_and_the_mode_for_names_alone() {
    for (digits, offset, cause) in [
        ("02 01 01", 2, "has no name"),
        ("04 05 02 8100 0801", 3, "has a name"),
        ("05 04 01 88 00 01", 0, "has a name"),
    ] {
        let input = bytes(digits);
        validate(&input, &[Mode::Default, Mode::Format, Mode::Padding]).unwrap();
        for error in [from_slice::<IgnoredAny>(&input).unwrap_err(), validate(&input, &[Mode::Names]).unwrap_err()] {
            assert!(error.message().contains(cause), "{digits}: {error}");
            assert_eq!(error.position().unwrap().offset(), offset, "{digits}");
        }
    }
}

#[test]
fn a_custom_type_without_a_name_is_not_written() {
    assert!(to_vec(&CustomByName::new("", [1])).unwrap_err().message().contains("name is empty"));
}

#[test]
fn every_cut_is_reported_as_truncation() {
    let input = to_vec(&("x".repeat(200), 1.5, [[1 << 20]])).unwrap();
    for len in 0..input.len() {
        assert_eq!(from_slice::<IgnoredAny>(&input[..len]).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn strict_names_refuse_what_is_otherwise_kept() {
    let (strict, value) = (Options::new().strict(), [Object::from_iter([("", 1)])]);
    let written = to_vec(&value).unwrap();
    assert_eq!(from_slice::<[Object; 1]>(&written).unwrap(), value);
    assert_eq!(strict.to_vec(&value).unwrap_err().path().to_string(), "[0]");
    assert!(strict.from_slice::<Value>(&written).is_err());
    assert!(strict.to_vec(&Object::from_iter([("a", Object::from_iter([("a", 1)]))])).is_ok());
}

#[test]
fn json_cannot_have_a_name_twice() {
    let input = bytes("03 05 81 0161 0161");
    assert_eq!(from_slice::<Value>(&input).unwrap_err().kind(), ErrorKind::DuplicateKey);
    let error = Options::new().unpack(&input).unwrap_err();
    assert_eq!((error.kind(), error.position().unwrap().offset()), (ErrorKind::DuplicateKey, 5));
}
