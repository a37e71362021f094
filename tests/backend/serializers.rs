//! The `Serializer`s of JSON, CBOR and canonical JSON.

use std::collections::BTreeMap;

use omtsf::{ErrorKind, Limit, Value, canonical, cbor, json};
use serde::{Serialize, Serializer};
use serde_transcode::transcode;

use crate::{sample, shown, value};

/// Each serializer gives the bytes, or the error, of its function.
#[track_caller]
fn assert_like_functions<T: Serialize>(value: &T) {
    macro_rules! compare {
        ($($serializer:path => $function:path,)*) => {$(
            let mut bytes = Vec::new();
            let written = value.serialize(&mut $serializer(&mut bytes)).map(|()| bytes);
            assert_eq!(shown(written), shown($function(value)), stringify!($serializer));
        )*};
    }
    compare! {
        json::Serializer::new => json::to_vec,
        json::Serializer::pretty => json::to_vec_pretty,
        cbor::Serializer::new => cbor::to_vec,
        cbor::Serializer::deterministic => cbor::to_vec_deterministic,
        canonical::Serializer::new => canonical::to_vec,
    }
}

#[test]
fn every_shape_is_written_as_the_functions_write_it() {
    #[derive(Serialize)]
    enum Shape {
        Unit,
        Newtype(Option<f64>),
        Tuple(i128, char),
        Struct { z: bool, a: () },
    }
    #[derive(Serialize)]
    struct Pair(u8, &'static str);
    #[derive(Serialize)]
    struct Named {
        b: Pair,
        file_integrity: u8,
    }
    for shape in [Shape::Unit, Shape::Newtype(Some(2.0)), Shape::Tuple(-1, 'é'), Shape::Struct { z: true, a: () }] {
        assert_like_functions(&shape);
    }
    assert_like_functions(&Shape::Newtype(Some(f64::NAN)));
    assert_like_functions(&Shape::Tuple(i128::MAX, ' '));
    assert_like_functions(&Pair(1, "a"));
    assert_like_functions(&Named { b: Pair(1, "\n"), file_integrity: 0 });
    assert_like_functions(&(7, vec!["long"; 20_000]));
    assert_like_functions(&BTreeMap::from([(10, 0.5), (9, 1.5)]));
    assert_like_functions(&serde_bytes::Bytes::new(b"raw"));
    assert_like_functions(&omtsf::Number::from(100));
    assert_like_functions(&sample());
}

#[test]
fn a_file_is_transcoded_with_its_content() {
    let mut file = sample();
    file.seal().unwrap();
    // The seal comes first, so that the canonical form has to pass over it.
    let text = json::to_string(&file).unwrap();
    let (rest, seal) = text[1..text.len() - 1].split_once(r#","file_integrity""#).unwrap();
    let text = format!(r#"{{"file_integrity"{seal},{rest}}}"#);

    let mut binary = cbor::Serializer::new(Vec::new());
    transcode(&mut serde_json::Deserializer::from_str(&text), &mut binary).unwrap();
    let binary = binary.into_inner();
    assert_eq!(binary, cbor::to_vec(&value(&text)).unwrap());

    let (mut again, mut theirs, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
    let input = || cbor::Deserializer::from_slice(&binary);
    transcode(&mut input(), &mut json::Serializer::new(&mut again)).unwrap();
    transcode(&mut input(), &mut serde_json::Serializer::new(&mut theirs)).unwrap();
    transcode(&mut input(), &mut canonical::Serializer::new(&mut sorted)).unwrap();
    assert_eq!([again, theirs], [text.as_bytes(); 2]);
    assert_eq!(sorted, canonical::to_vec(&file).unwrap());
}

#[test]
fn transcoding_lets_no_key_through_twice() {
    let twice = r#"[{"a":1,"a":2}]"#;
    let error = transcode(&mut serde_json::Deserializer::from_str(twice), &mut cbor::Serializer::new(Vec::new()));
    assert!(error.unwrap_err().to_string().contains("duplicate key"));
    let error = transcode(&mut json::Deserializer::from_str(twice), &mut serde_json::Serializer::new(Vec::new()));
    assert!(error.unwrap_err().to_string().contains("line 1, column 9: [0]: duplicate key"));
}

#[test]
fn lengths_need_not_be_known_in_advance() {
    for count in [0, 23, 24, 256, 70_000] {
        let entries = || (0..count).filter(|_| true).map(|key| (format!("{key:05}"), [key]));
        let (mut ours, mut theirs) = (Vec::new(), b"\xd9\xd9\xf7".to_vec());
        cbor::Serializer::new(&mut ours).collect_map(entries()).unwrap();
        ciborium::into_writer(&BTreeMap::from_iter(entries()), &mut theirs).unwrap();
        assert!(ours == theirs, "{count}");
    }
}

#[test]
fn a_serializer_goes_on_after_a_value_or_an_error() {
    let deep = |levels| (0..levels).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
    let mut serializer = json::Serializer::new(Vec::new());
    let error = BTreeMap::from([("a", [f64::NAN])]).serialize(&mut serializer).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (ErrorKind::Unsupported, "a[0]".into()));
    assert_eq!(deep(101).serialize(&mut serializer).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
    deep(100).serialize(&mut serializer).unwrap();
    "end".serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_inner(), format!(r#"{}null{}"end""#, "[".repeat(100), "]".repeat(100)).as_bytes());
}

#[test]
fn a_failing_writer_is_an_error() {
    assert_eq!([1, 2].serialize(&mut json::Serializer::new(&mut [0; 4][..])).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!("kg".serialize(&mut cbor::Serializer::new(&mut [0; 4][..])).unwrap_err().kind(), ErrorKind::Io);
}
