//! `Field`, `Number`, `Integer`, `Date`, `Text` and `Value`.

use std::hash::{BuildHasher, RandomState};

use omtsf::model::{Salt, Version};
use omtsf::{Date, Field, Integer, Number, OmtsFile, ReadOptions, Text, Value, WriteOptions, canonical, json};
use serde::{Deserialize, Serialize};

use crate::generate::Generator;
use crate::generate::tables::{DOUBLES, INTEGERS};
use crate::support::{encodings, file, file_text, json_and_cbor, oracle, text, value};

#[test]
fn a_field_is_an_option_that_remembers_null() {
    for (field, nested) in [(Field::Absent, None), (Field::Null, Some(None)), (Field::Present(2), Some(Some(2)))] {
        let option: Option<i32> = nested.flatten();
        assert_eq!(Field::<i32>::from(nested), field);
        assert_eq!(Option::<Option<i32>>::from(field), nested);
        assert_eq!((field.is_absent(), field.is_null()), (nested.is_none(), nested == Some(None)));
        assert_eq!((field.get(), field.into_option(), field.ok_or(0)), (option.as_ref(), option, option.ok_or(0)));
        assert_eq!((field.unwrap_or(9), field.map_or(9, |n| -n)), (option.unwrap_or(9), option.map_or(9, |n| -n)));
        assert_eq!(field.map(|n| n + 1), Field::<i32>::from(nested.map(|inner| inner.map(|n| n + 1))));
        assert_eq!(field.and_then(Field::Present), field);

        let mut changed = field;
        assert_eq!(*changed.get_or_insert_with(|| 9), option.unwrap_or(9));
        assert_eq!((changed.take(), changed), (Field::Present(option.unwrap_or(9)), Field::Absent));
    }
}

#[test]
fn a_field_has_three_states_in_a_plain_serde_struct() {
    #[derive(Serialize, Deserialize)]
    struct Contract {
        #[serde(default, skip_serializing_if = "Field::is_absent")]
        ends: Field<Date>,
    }
    for written in ["{}", r#"{"ends":null}"#, r#"{"ends":"2026-12-31"}"#] {
        assert_eq!(serde_json::to_string(&serde_json::from_str::<Contract>(written).unwrap()).unwrap(), written);
    }
}

#[test]
fn numbers_are_equal_exactly_when_their_canonical_text_is_and_are_totally_ordered() {
    let integers =
        INTEGERS.iter().chain(&[10_000_000_000_000_000_000, 9_223_372_036_854_776_000]).map(|&it| Number::try_from(it));
    let doubles = DOUBLES.iter().map(|&double| Number::try_from(double));
    let mut numbers: Vec<_> = integers.chain(doubles).map(Result::unwrap).collect();
    numbers.sort();
    let hasher = RandomState::new();
    for (at, low) in numbers.iter().enumerate() {
        for high in &numbers[at..] {
            assert!(low <= high && low.to_f64() <= high.to_f64() && low.cmp(high) == high.cmp(low).reverse());
            assert_eq!(low == high, text(canonical::to_vec(low)) == text(canonical::to_vec(high)), "{low} {high}");
            assert!(low != high || hasher.hash_one(low) == hasher.hash_one(high), "{low} {high}");
        }
    }
}

#[test]
fn numbers_are_exact_or_refused() {
    assert!(Number::try_from(f64::NAN).is_err() && Number::try_from(f64::NEG_INFINITY).is_err());
    assert!(Number::try_from(1i128 << 64).is_err() && Number::try_from(-(1i128 << 63) - 1).is_err());
    assert_eq!((Number::from(u64::MAX).as_i64(), Number::from(-1).as_u64()), (None, None));
    let integer = |literal: &str| json::from_slice::<Integer>(literal.as_bytes()).ok().map(i128::from);
    assert_eq!(["2.0", "2e3", "-0.0", "2.5", "1e20"].map(integer), [Some(2), Some(2000), Some(0), None, None]);
    let is_read = |literal: &str| json::from_slice::<Number>(literal.as_bytes()).is_ok();
    assert_eq!(
        ["100000000000000000000", "100000000000000000001", "-9223372036854775809"].map(is_read),
        [true, false, false]
    );
}

#[test]
fn dates_are_the_days_of_the_gregorian_calendar() {
    let days = |year| (0..=13).flat_map(move |month| (0..=32).filter_map(move |day| Date::new(year, month, day).ok()));
    assert_eq!([1900, 2000, 2024, 2026, 10_000].map(|year| days(year).count()), [365, 366, 366, 365, 0]);
    let dates: Vec<_> = [0, 999, 2024, 9999].into_iter().flat_map(days).collect();
    assert!(dates.is_sorted() && dates.iter().map(Date::to_string).is_sorted());
    assert!(dates.iter().all(|date| date.to_string().parse::<Date>().unwrap() == *date));
    for bad in [
        "",
        "2026-1-01",
        "2026-04-31",
        "+026-01-01",
        "2026-+1-01",
        "2026/01/01",
        "20260101",
        " 2026-01-01",
        "2026-01-é",
        "2026-01-0:",
    ] {
        assert!(bad.parse::<Date>().is_err(), "{bad}");
    }
}

#[test]
fn versions_and_salts_have_one_form() {
    let version: Version = "01.20.3".parse().unwrap();
    assert_eq!((version.major(), version.minor(), version.patch(), version.as_str()), (1, 20, 3, "01.20.3"));
    assert!(!version.is_newer_major() && "2.0.0".parse::<Version>().unwrap().is_newer_major());
    for bad in ["", "1.0", "1.0.0.0", "1..0", "v1.0.0", "1.0.0-rc1", "+1.0.0", "١.0.0"] {
        assert!(bad.parse::<Version>().is_err(), "{bad}");
    }
    assert_eq!("0f".repeat(32).parse::<Salt>().unwrap().to_string(), "0f".repeat(32));
    for bad in ["0F".repeat(32), "0f".repeat(31), "0f".repeat(33), "0g".repeat(32), "é".repeat(32)] {
        assert!(bad.parse::<Salt>().is_err(), "{bad}");
    }
}

#[test]
fn text_behaves_as_a_string_at_any_length() {
    let hasher = RandomState::new();
    for string in (0..40).map(|length| "a".repeat(length) + "é") {
        let text = Text::from(&string);
        assert_eq!((text.as_str(), hasher.hash_one(&text)), (string.as_str(), hasher.hash_one(&string)));
        assert_eq!(format!("{text:>50} {text:?}"), format!("{string:>50} {string:?}"));
    }
}

#[test]
fn values_are_equal_whatever_their_key_order_and_number_kind() {
    assert_eq!(value(r#"{"a":1,"b":[2.0]}"#), value(r#"{"b":[2],"a":1.0}"#));
    assert_ne!(value(r#"{"a":null}"#), value("{}"));
    assert_ne!(value("[1,2]"), value("[2,1]"));
    assert_ne!(value("9007199254740993"), value("9007199254740993.0"));
}

#[test]
fn values_go_to_serde_json_and_back() {
    for seed in 0..500 {
        let ours = Generator::new(seed).value(3);
        let theirs = serde_json::Value::from(ours.clone());
        assert_eq!(value(&theirs.to_string()), ours, "seed {seed}");
        assert_eq!(Value::try_from(theirs).unwrap(), ours, "seed {seed}");
        assert_eq!(Value::deserialize(&ours).unwrap(), ours, "seed {seed}");
    }
}

#[test]
fn the_private_keys_of_serde_json_are_ordinary_keys_in_a_file() {
    for key in ["$serde_json::private::Number", "$serde_json::private::RawValue"] {
        let written = format!(r#"{{"{key}":"1"}}"#);
        assert_eq!(text(canonical::to_vec(&value(&written))), written);
        assert_eq!(Value::deserialize(&value(&written)).unwrap().get(key), Some(&"1".into()));
    }
}

#[test]
fn an_object_finds_its_keys_at_any_size() {
    let (mut object, mut expected) = (omtsf::Object::new(), Vec::<(String, u32)>::new());
    let mut rng = fastrand::Rng::with_seed(1);
    for step in 0..3000 {
        // The number of keys rises and falls around the size at which an object gets an index.
        let key = rng.u32(..if step % 1000 < 500 { 60 } else { 14 }).to_string();
        let position = expected.iter().position(|(known, _)| *known == key);
        let old = position.map(|at| Value::from(expected[at].1));
        assert_eq!(object.get(&key), old.as_ref());
        match (rng.u8(..100), position) {
            (0, _) => {
                object.retain(|key, _| key.len() < 2);
                expected.retain(|(key, _)| key.len() < 2);
            }
            (1..30, _) => {
                assert_eq!(object.remove(&key), old);
                expected.retain(|(known, _)| *known != key);
            }
            (_, position) => {
                assert_eq!(object.insert(&key, step), old);
                match position {
                    Some(at) => expected[at].1 = step,
                    None => expected.push((key, step)),
                }
            }
        }
        assert!(object.keys().eq(expected.iter().map(|(key, _)| key)));
    }
}

#[test]
fn a_very_large_value_is_read_as_another_crate_reads_it_wherever_it_stands() {
    let list = format!(r#"["{}",1,2.5,{{"b":null,"a":[]}}]"#, "x".repeat(1_100_000));
    let in_node = |fields: String| file_text(&format!(r#"{{{fields},"id":"a","type":"facility"}}"#), "");
    let in_header = |field: String| file_text("", "").replacen('{', &format!("{{{field},"), 1);
    for text in [
        in_node(format!(r#""_conflicts":{list}"#)),
        in_node(format!(r#""_conflicts":[{{"values":[{{"x":{list},"value":1}}],"field":[2]}}]"#)),
        in_node(format!(r#""data_quality":{list}"#)),
        in_node(format!(r#""data_quality":{{"source":{list},"confidence":"verified"}}"#)),
        in_node(format!(r#""geo":{{"coordinates":{list},"lat":1.5}}"#)),
        in_header(format!(r#""a":{list},"z":{{}}"#)),
        in_header(format!(r#""merge_metadata":{{"x":{list},"nodes_merged":2}}"#)),
        in_header(format!(r#""file_integrity":{{"x":{list}}}"#)),
    ] {
        // serde_json hands over plain values, so nothing in its result is packed.
        let expected: OmtsFile = serde_json::from_str(&text).unwrap();
        let hash = oracle::content_hash(&serde_json::from_str(&text).unwrap());
        for bytes in json_and_cbor(&text) {
            let read = omtsf::from_slice(&bytes).unwrap();
            assert_eq!(read.content_hash().unwrap().to_string(), hash);
            assert_eq!(ReadOptions::new().content_hash(&bytes[..]).unwrap().to_string(), hash);
            let options = WriteOptions::cbor().deterministic();
            assert!(omtsf::to_vec(&read, &options).unwrap() == omtsf::to_vec(&expected, &options).unwrap());
            assert!(read == expected, "{}", &text[..200]);
        }
    }
    let error = omtsf::from_slice(in_node(format!(r#""geo":{{"x":{list},"lat":"north"}}"#)).as_bytes()).unwrap_err();
    assert_eq!(error.path().to_string(), "nodes[0].geo.lat");
}

#[test]
fn unknown_values_of_a_very_large_element_are_like_any_other() {
    let unknown = r#"{"z":[1,-2,2.0,"é\n",null,true,[],{}],"file_integrity":{"b":[[0]],"a":1e300}}"#;
    let node = |padding| {
        let name = "n".repeat(padding);
        format!(
            r#"{{"early":{unknown},"id":"a","type":"facility","name":"{name}","geo":{{"x":{unknown}}},"late":[{unknown}]}}"#
        )
    };
    let small = file(&node(0), "");
    for bytes in json_and_cbor(&file_text(&node(1_100_000), "")) {
        let mut large = omtsf::from_slice(&bytes).unwrap();
        large.nodes[0].name.replace("");
        for options in encodings() {
            assert_eq!(omtsf::to_vec(&large, &options).unwrap(), omtsf::to_vec(&small, &options).unwrap());
        }
        assert_eq!(large.content_hash().unwrap(), small.content_hash().unwrap());
        assert_eq!(large.clone(), small);
        *large.nodes[0].extra.get_mut("late").unwrap() = Value::Null;
        assert_eq!(large.nodes[0].extra.remove("early"), Some(value(unknown)));
        assert_eq!(omtsf::json::to_vec(&large.nodes[0].extra).unwrap(), br#"{"late":null}"#);
    }
}
