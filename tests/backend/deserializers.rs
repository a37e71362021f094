//! `json::Deserializer` and `cbor::Deserializer`.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use omtsf::{ErrorKind, Limit, OmtsFile, Value, WriteOptions, cbor, json};
use serde::de::{DeserializeOwned, DeserializeSeed, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::{sample, shown, value};

#[derive(Deserialize, Debug, PartialEq)]
struct Order {
    lots: Vec<Lot>,
}

#[derive(Deserialize, Debug, PartialEq)]
struct Lot {
    quantity: u64,
}

#[test]
fn a_seed_carries_state_into_the_input() {
    struct AppendTo<'a, 'de>(&'a mut Vec<&'de str>);
    impl<'de> DeserializeSeed<'de> for AppendTo<'_, 'de> {
        type Value = ();
        fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
            deserializer.deserialize_seq(self)
        }
    }
    impl<'de> Visitor<'de> for AppendTo<'_, 'de> {
        type Value = ();
        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an array")
        }
        fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
            while let Some(item) = items.next_element()? {
                self.0.push(item);
            }
            Ok(())
        }
    }
    let mut all = Vec::new();
    AppendTo(&mut all).deserialize(&mut json::Deserializer::from_str(r#"["a", "b"]"#)).unwrap();
    AppendTo(&mut all).deserialize(&mut cbor::Deserializer::from_slice(b"\x9f\x61c\xff")).unwrap();
    assert_eq!(all, ["a", "b", "c"]);
}

#[test]
fn values_may_follow_each_other_until_the_end_is_asked_for() {
    let mut text = json::Deserializer::from_str(" [1]\n{} 25");
    let cbor = [&value("[1]"), &value("{}"), &value("25")].map(|value| cbor::to_vec(value).unwrap()).concat();
    let mut binary = cbor::Deserializer::from_slice(&cbor);
    for expected in ["[1]", "{}", "25"].map(value) {
        assert!(text.end().and(binary.end()).unwrap_err().message().contains("trailing"));
        assert_eq!(Value::deserialize(&mut text).unwrap(), expected);
        assert_eq!(Value::deserialize(&mut binary).unwrap(), expected);
    }
    text.end().and(binary.end()).unwrap();
    assert_eq!(Value::deserialize(&mut text).unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(Value::deserialize(&mut binary).unwrap_err().kind(), ErrorKind::Truncated);
}

/// The error of the function, which must be that of the type too.
#[track_caller]
fn json_fault<T: DeserializeOwned + Debug + PartialEq>(text: &str) -> omtsf::Error {
    let mut deserializer = json::Deserializer::from_str(text);
    let by_type = T::deserialize(&mut deserializer).and_then(|read| deserializer.end().map(|()| read));
    assert_eq!(shown(by_type), shown(json::from_str(text)));
    json::from_str::<T>(text).unwrap_err()
}

#[test]
fn errors_keep_their_path_and_position() {
    let text = "{\"lots\": [{\"quantity\": 1},\n  {\"quantity\": -1}]}";
    let error = json_fault::<Order>(text);
    assert!(error.to_string().starts_with("line 2, column 16: lots[1].quantity: "), "{error}");

    let bytes = cbor::to_vec(&value(text)).unwrap();
    let error = Order::deserialize(&mut cbor::Deserializer::from_slice(&bytes)).unwrap_err();
    assert!(error.to_string().starts_with(&format!("byte {}: lots[1].quantity: ", bytes.len() - 1)), "{error}");
}

#[test]
fn what_a_type_skips_is_held_to_the_rules() {
    let many_keys: String = (0..200).map(|key| format!(r#""{key}":0,"#)).collect();
    for (skipped, kind, path) in [
        (r#"{"a":1,"b":{"a":1},"a":2}"#, ErrorKind::DuplicateKey, "x"),
        (r#"[{"a":1,"\u0061":2}]"#, ErrorKind::DuplicateKey, "x[0]"),
        (&format!(r#"{{{many_keys}"150":1}}"#), ErrorKind::DuplicateKey, "x"),
        (r#"1,"x":2"#, ErrorKind::DuplicateKey, ""),
        ("[18446744073709551617]", ErrorKind::Unsupported, "x[0]"),
        (r#"{"a":"\ud800"}"#, ErrorKind::Syntax, "x.a"),
        (&"[".repeat(100), ErrorKind::Limit(Limit::Depth), &format!("x{}", "[0]".repeat(99))),
    ] {
        let text = format!(r#"{{"x":{skipped},"lots":[]}}"#);
        for error in [json_fault::<Order>(&text), json_fault::<IgnoredAny>(&text)] {
            assert_eq!((error.kind(), error.path().to_string()), (kind, path.into()), "{text}");
        }
    }
    assert_eq!(json_fault::<BTreeMap<String, u8>>(r#"{"a":1,"a":1}"#).kind(), ErrorKind::DuplicateKey);
    assert_eq!(json_fault::<Order>(r#"{"lots":[]} 1"#).position().unwrap().offset(), 12);
    for bytes in [&b"\xa1\x61a\x61\xff"[..], b"\xa1\x61\xff\x00", b"\xa2\x61a\x00\x7f\x61a\xff\x00", b"\x81\x41a"] {
        let skipped = IgnoredAny::deserialize(&mut cbor::Deserializer::from_slice(bytes));
        assert_eq!(shown(skipped).unwrap_err(), shown(cbor::from_slice::<Value>(bytes)).unwrap_err());
    }
}

#[test]
fn the_same_key_may_stand_in_neighbouring_objects() {
    #[derive(Deserialize, Debug, PartialEq)]
    enum Amount {
        Kg(u8),
    }
    let read: BTreeMap<String, Amount> = json::from_str(r#"{"a":{"Kg":1},"Kg":{"Kg":2}}"#).unwrap();
    assert_eq!(Vec::from_iter(read.into_values()), [Amount::Kg(2), Amount::Kg(1)]);
}

#[test]
fn serde_ignored_lists_what_a_type_skips() {
    let text = r#"{"lots":[{"quantity":1,"unit":"kg"}],"n\u00f6te":{"a":1}}"#;
    let (bytes, mut skipped) = (cbor::to_vec(&value(text)).unwrap(), Vec::new());
    let mut note = |path: serde_ignored::Path<'_>| skipped.push(path.to_string());
    let _: Order = serde_ignored::deserialize(&mut json::Deserializer::from_str(text), &mut note).unwrap();
    let _: Order = serde_ignored::deserialize(&mut cbor::Deserializer::from_slice(&bytes), &mut note).unwrap();
    assert_eq!(skipped, ["lots.0.unit", "nöte", "lots.0.unit", "nöte"]);
}

#[test]
fn the_model_reads_through_wrappers() {
    let file = sample();
    let unexpected = |path: serde_ignored::Path<'_>| panic!("the model skipped {path}");
    for text in [json::to_vec(&file).unwrap(), omtsf::canonical::to_vec(&file).unwrap()] {
        let read: OmtsFile =
            serde_ignored::deserialize(&mut json::Deserializer::from_slice(&text), unexpected).unwrap();
        assert_eq!(read.content_hash().unwrap(), file.content_hash().unwrap());
    }
    for options in [WriteOptions::cbor(), WriteOptions::cbor().deterministic()] {
        let bytes = omtsf::to_vec(&file, &options).unwrap();
        let read: OmtsFile = serde_path_to_error::deserialize(&mut cbor::Deserializer::from_slice(&bytes)).unwrap();
        assert_eq!(read, file);
    }
}

#[test]
fn serde_path_to_error_finds_the_path_that_we_do() {
    fn check<T: DeserializeOwned + Debug>(text: &str, path: &str) {
        let bytes = cbor::to_vec(&value(text)).unwrap();
        for error in [
            serde_path_to_error::deserialize::<_, T>(&mut json::Deserializer::from_str(text)).unwrap_err(),
            serde_path_to_error::deserialize::<_, T>(&mut cbor::Deserializer::from_slice(&bytes)).unwrap_err(),
        ] {
            assert_eq!([error.path().to_string(), error.inner().path().to_string()], [path, path]);
        }
    }
    check::<Order>(r#"{"lots":[{"quantity":1},{"quantity":"many"}]}"#, "lots[1].quantity");
    check::<OmtsFile>(r#"{"nodes":[{"id":"a","type":"good","labels":[{"key":1}]}]}"#, "nodes[0].labels[0].key");
}
