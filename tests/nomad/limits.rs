//! Inputs that ask for too much, and large ones that do not.

use std::collections::BTreeMap;

use omtsf::formats::nomad::{self, Options};
use omtsf::{ErrorKind, Limit, Limits, Result, Value};
use serde::de::IgnoredAny;

use crate::{document, json, unpack};

fn limited(limit: Limit, most: u64) -> Options {
    Options::new().limits(Limits::new().with(limit, most))
}

#[track_caller]
fn assert_over<T>(limit: Limit, result: Result<T>) {
    assert_eq!(result.err().map(|error| error.kind()), Some(ErrorKind::Limit(limit)));
}

#[test]
fn depth_is_counted_alike_by_reader_and_writer() {
    let value = json(r#"{"a": [[], {"a": []}]}"#);
    let bytes = limited(Limit::Depth, 4).to_vec(&value).unwrap();
    assert_eq!(limited(Limit::Depth, 4).unpack(&bytes).unwrap(), value);
    assert_over(Limit::Depth, limited(Limit::Depth, 3).to_vec(&value));
    assert_over(Limit::Depth, limited(Limit::Depth, 3).unpack(&bytes));
}

#[test]
fn the_highest_depth_fits_a_small_stack() {
    let work = || {
        let options = limited(Limit::Depth, Limits::DEPTH_CEILING);
        let in_array = |value| Value::Array(vec![value]);
        let in_object = |value| Value::Object([("a", value)].into_iter().collect());
        for wrap in [in_array, in_object] {
            let value = in_object((1..Limits::DEPTH_CEILING).fold(Value::Null, |value, _| wrap(value)));
            let bytes = options.to_vec(&value).unwrap();
            assert!(options.unpack(&bytes).unwrap() == value);
            assert!(options.from_slice::<Value>(&bytes).unwrap() == value);
            assert_over(Limit::Depth, options.to_vec(&wrap(value)));
        }
        let data = [("", "["), ("", "{"), ("1:a:O", "{1:"), ("1:a:{1:#1}", "{1:")];
        let data = data.map(|(fields, level)| document(fields, level.repeat(100_000).as_bytes()));
        let types = ["[", "{", "{1:", "?{S:"].map(|level| document(&format!("1:a:{}", level.repeat(100_000)), b""));
        for bytes in data.iter().chain(&types) {
            assert_over(Limit::Depth, options.unpack(bytes));
            assert_over(Limit::Depth, options.from_slice::<IgnoredAny>(bytes));
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn long_chains_in_a_table_need_no_stack() {
    let chain: String = (1..200_000).map(|id| format!("{id}:a:#{},", id + 1)).collect();
    let bytes = document(&format!("{chain}200000:z:{}B", "?".repeat(200_000)), b"{1:null,200000:\x01}");
    assert_eq!(unpack(&bytes).unwrap(), json(r#"{"a": null, "z": true}"#));
    assert_eq!(unpack(&document(&format!("{chain}200000:z:#1"), b"{}")).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_length_is_not_trusted() {
    for data in [&b"\x0b\x80\x80\x80\x80\x80\x80\x80\x80\x10ab"[..], b"\x0b\x81\x80\x80\x80\x80\x80\x80\x80\x80\x02a"] {
        assert_eq!(unpack(&document("", data)).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn strings_names_and_the_input_are_bounded() {
    let inputs: [(&str, &[u8]); 5] = [
        ("1:four:S", b"{}"),
        ("1:a:S", b"{1:\"four\"}"),
        ("1:a:S", b"{1:\"fou\\n\"}"),
        ("1:a:S1", b"{1:\"\xe9\xe9\"}"),
        ("", b"{\x02\"four\":\x02\"\"}"),
    ];
    for bytes in inputs.map(|(fields, data)| document(fields, data)) {
        let read = |options: Options| options.from_slice::<BTreeMap<String, String>>(&bytes);
        assert!(read(limited(Limit::StringBytes, 4)).is_ok());
        assert_over(Limit::StringBytes, read(limited(Limit::StringBytes, 3)));
        assert!(read(limited(Limit::DecodedBytes, bytes.len() as u64)).is_ok());
        assert_over(Limit::DecodedBytes, read(limited(Limit::DecodedBytes, bytes.len() as u64 - 1)));
    }
    assert_over(Limit::StringBytes, limited(Limit::StringBytes, 3).unpack(&document("", b"\x03four")));
}

#[test]
fn a_long_name_used_many_times_is_bounded() {
    let data = format!("[{}{{}}]", "{1:null},".repeat(10_000));
    let bytes = document(&format!("1:{}:N", "n".repeat(100_000)), data.as_bytes());
    assert_over(Limit::ExpandedBytes, unpack(&bytes));
    assert!(limited(Limit::ExpandedBytes, 1_000_000_000).from_slice::<IgnoredAny>(&bytes).is_ok());
}

#[test]
fn long_names_are_written_only_if_they_can_be_read() {
    let value = Value::Array(vec![Value::Object([("n".repeat(1000), true)].into_iter().collect()); 100]);
    let bytes = nomad::to_vec(&value).unwrap();
    let growth = 100 * 1000 - 16 * bytes.len() as u64;
    let (enough, short) = (limited(Limit::ExpandedBytes, growth), limited(Limit::ExpandedBytes, growth - 1));
    assert_eq!(enough.unpack(&enough.to_vec(&value).unwrap()).unwrap(), value);
    assert_over(Limit::ExpandedBytes, short.unpack(&bytes));
    assert_over(Limit::ExpandedBytes, short.to_vec(&value));
}

#[test]
fn an_object_may_have_a_million_keys() {
    let value = Value::Object((0..1_000_000_u32).map(|index| (format!("k{index}"), index)).collect());
    assert!(unpack(&nomad::to_vec(&value).unwrap()).unwrap() == value);
}
