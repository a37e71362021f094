//! Conversions between `Value` and `ciborium::Value`.

use ciborium::Value as Theirs;
use omtsf::{ErrorKind, Value, cbor};

use crate::value;

#[test]
fn a_value_converts_to_what_ciborium_reads_from_our_cbor() {
    let ours = value(r#"{"z":[null,true,1,1.0,-9223372036854775808,18446744073709551615,0.1],"a":{"":"é"}}"#);
    let tagged: Theirs = ciborium::from_reader(&cbor::to_vec(&ours).unwrap()[..]).unwrap();
    assert_eq!(tagged, Theirs::Tag(55799, Box::new(ours.clone().into())));
    assert_eq!(Value::try_from(tagged).unwrap().to_string(), ours.to_string());
}

#[test]
fn what_is_outside_the_profile_is_refused_with_its_path() {
    for (inner, kind) in [
        (Theirs::Bytes(vec![1]), ErrorKind::Unsupported),
        (Theirs::Tag(0, Box::new("2026-03-01T00:00:00Z".into())), ErrorKind::Unsupported),
        (Theirs::Float(f64::NAN), ErrorKind::Unsupported),
        (Theirs::from(i128::from(i64::MIN) - 1), ErrorKind::Unsupported),
        (Theirs::Map(vec![(1.into(), Theirs::Null)]), ErrorKind::Unsupported),
        (Theirs::Map(vec![("k".into(), Theirs::Null); 2]), ErrorKind::DuplicateKey),
    ] {
        let error = Value::try_from(Theirs::Map(vec![("a".into(), Theirs::Array(vec![inner]))])).unwrap_err();
        assert_eq!((error.kind(), error.path().to_string()), (kind, "a[0]".into()));
    }
}
