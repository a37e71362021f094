//! What a Rust user types first: floats, options, indexing, padding, sets and other crates' dates.

use std::collections::{BTreeMap, HashSet};

use omtsf::model::{Geo, Organization, OrganizationStatus, Ownership};
use omtsf::{Edge, ErrorKind, Field, Identifier, Label, Node, Number, Object, Text, Value, WriteOptions};
use serde::{Deserialize, Serialize};

use crate::{assert_written, file, read};

#[test]
fn setters_take_floats_options_and_fields() {
    assert_written(&Ownership::new().with_percentage(51.5), r#"{"percentage":51.5}"#);
    assert_written(&Ownership::new().with_percentage(Some(0.25_f32)), r#"{"percentage":0.25}"#);
    assert_written(&Geo::point(4.74, -6), r#"{"lat":4.74,"lon":-6}"#);
    let firm = Organization::new().with_jurisdiction("NL").with_status(Some(OrganizationStatus::Active));
    assert_written(&firm.clone().with_jurisdiction(None::<String>), r#"{"status":"active"}"#);
    let mut node = Node::new("n", firm.with_status(Field::Null)).with_name(Some("Zaan"));
    node.extra.insert("score", 0.5);
    assert_written(
        &node,
        r#"{"id":"n","type":"organization","name":"Zaan","jurisdiction":"NL","status":null,"score":0.5}"#,
    );

    // These two are how a nested option converted before, and must stay unambiguous.
    let (absent, null): (Field<Text>, Field<Text>) = (None.into(), Some(None).into());
    assert!(absent.is_absent() && null.is_null());
    assert_eq!(Field::from_option(Some(true)), Field::Present(true));
}

#[test]
fn a_nan_or_an_infinity_is_never_written() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let empty = file(r#""nodes":[],"edges":[]"#);
        let typed = empty.clone().with_edge(Edge::new("e", "a", "b", Ownership::new().with_percentage(bad)));
        let mut unknown = empty.with_node(Node::new("n", Organization::new()));
        unknown.nodes[0].extra.insert("scores", vec![1.5, bad]);
        for (file, path) in [(typed, "edges[0].properties.percentage"), (unknown, "nodes[0].scores[1]")] {
            let written = [WriteOptions::json(), WriteOptions::cbor()].map(|to| omtsf::to_vec(&file, &to).unwrap_err());
            for error in written.into_iter().chain([file.content_hash().unwrap_err()]) {
                assert_eq!((error.kind(), error.path().to_string().as_str()), (ErrorKind::Unsupported, path));
            }
            assert!(serde_json::to_string(&file).is_err() && ciborium::into_writer(&file, Vec::new()).is_err());
        }
        let value = Value::from(bad);
        let number = value.as_number().unwrap();
        assert_eq!(
            (value.as_i64(), number.to_string(), format!("{number:?}")),
            (None, bad.to_string(), bad.to_string())
        );
        assert_eq!(number.cmp(&1.into()), bad.total_cmp(&1.0));
        assert!(value.read_as::<Number>().is_err());
        #[cfg(feature = "serde_json")]
        assert_eq!(serde_json::Value::from(value), bad.to_string());
    }
}

#[test]
fn numbers_pad_as_primitives_do() {
    macro_rules! alike {
        ($($format:literal),*) => {$(
            for integer in [0, 42, -42] {
                assert_eq!(format!($format, Number::from(integer)), format!($format, integer));
            }
            for float in [2.5, -2.5, 7.0] {
                assert_eq!(format!($format, Number::try_from(float).unwrap()), format!($format, float));
            }
        )*};
    }
    alike!("{}", "{:05}", "{:6}", "{:<6}", "{:*^7}", "{:+}", "{:+06}");
    assert_eq!(format!("{:07.2}", Number::from(-3)), "-003.00");
}

#[test]
fn values_are_indexed_and_changed() {
    let mut value: Value = read(r#"{"lots":[51.0,-2,0.5]}"#);
    let lots = [0, 1, 2].map(|at| &value["lots"][at]);
    assert_eq!(lots.map(Value::as_u64), [Some(51), None, None]);
    assert_eq!(lots.map(Value::as_i64), [Some(51), Some(-2), None]);
    assert_eq!(lots.map(Value::as_f64), [Some(51.0), Some(-2.0), Some(0.5)]);
    assert!(value["none"]["deeper"][3].is_null() && value.get_mut("none").is_none());

    value["lots"][1] = "two".into();
    value["audit"]["score"] = 93.into();
    value.get_mut("lots").unwrap().as_array_mut().unwrap().pop();
    assert_written(&value, r#"{"lots":[51,"two"],"audit":{"score":93}}"#);
}

#[test]
fn an_object_converts_to_and_from_any_serde_type() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Grade {
        Scored { points: u8 },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Wrapper(Option<Grade>);

    let wrapper = Wrapper(Some(Grade::Scored { points: 9 }));
    let object = Object::from_serialize(&wrapper).unwrap();
    assert_written(&object, r#"{"Scored":{"points":9}}"#);
    assert_eq!(object.read_as::<Wrapper>().unwrap(), wrapper);
    let error = object.read_as::<BTreeMap<String, BTreeMap<String, bool>>>().unwrap_err();
    assert_eq!(error.path().to_string(), "Scored.points");
    assert!(Object::from_serialize(&[1]).unwrap_err().message().contains("expected an object"));
}

#[test]
fn identifiers_hash_and_labels_sort_by_their_content() {
    let identifiers: Vec<Identifier> = read(
        r#"[{"scheme":"lei","value":"1","a":1,"b":[2]},{"b":[2.0],"a":1,"value":"1","scheme":"lei"},
            {"scheme":"lei","value":"1","a":1}]"#,
    );
    assert_eq!(identifiers.into_iter().collect::<HashSet<_>>().len(), 2);

    let sorted: Vec<Label> = read(
        r#"[{"key":"a"},{"key":"a","value":"1"},{"key":"a","value":"1","x":0},{"key":"a","value":"2"},{"key":"b"}]"#,
    );
    assert!(sorted.windows(2).all(|pair| pair[0] < pair[1]));
}

#[cfg(all(feature = "jiff", feature = "chrono", feature = "time"))]
#[test]
fn dates_convert_to_and_from_those_of_other_crates() {
    use omtsf::Date;

    for text in ["0000-01-01", "2024-02-29", "9999-12-31"] {
        let date: Date = text.parse().unwrap();
        let others = (jiff::civil::Date::from(date), chrono::NaiveDate::from(date), time::Date::from(date));
        assert_eq!([others.0.to_string(), others.1.to_string(), others.2.to_string()], [text; 3]);
        assert_eq!([others.0.try_into(), others.1.try_into(), others.2.try_into()].map(|it| it.ok()), [Some(date); 3]);
    }
    let far = [jiff::civil::Date::MIN.try_into(), chrono::NaiveDate::MAX.try_into(), Date::try_from(time::Date::MIN)];
    assert!(far.into_iter().all(|date| date.unwrap_err().message().starts_with("a year must be from 0 to 9999")));
}
