//! The library beside serde_json, ciborium and the standard library.

use fastrand::Rng;
use omtsf::{ErrorKind, Node, Number, OmtsFile, Value, WriteOptions, canonical};
use serde::{Deserialize, Serialize};

use crate::generate::{self, Generator};
use crate::support::{TAG, ciborium_bytes, damaged, file_text, oracle, sample, spelling};

/// What ciborium has read, if it is within the profile.
fn within_profile(item: ciborium::Value) -> Option<Value> {
    Some(match item {
        ciborium::Value::Null => Value::Null,
        ciborium::Value::Bool(flag) => flag.into(),
        ciborium::Value::Integer(integer) => Number::try_from(i128::from(integer)).ok()?.into(),
        ciborium::Value::Float(float) => Number::try_from(float).ok()?.into(),
        ciborium::Value::Text(text) => text.into(),
        ciborium::Value::Array(items) => items.into_iter().map(within_profile).collect::<Option<_>>()?,
        ciborium::Value::Map(entries) => {
            let count = entries.len();
            let entry = |(key, value): (ciborium::Value, _)| Some((key.into_text().ok()?, within_profile(value)?));
            let object: omtsf::Object = entries.into_iter().map(entry).collect::<Option<_>>()?;
            (object.len() == count).then_some(object)?.into()
        }
        _ => return None,
    })
}

fn read_by_ciborium(bytes: &[u8]) -> Option<Value> {
    let mut rest = bytes.strip_prefix(TAG).unwrap_or(bytes);
    let item = ciborium::from_reader(&mut rest).ok()?;
    within_profile(item).filter(|_| rest.is_empty())
}

fn sorted_by_length(item: &mut ciborium::Value) {
    if let Some(entries) = item.as_map_mut() {
        entries.sort_by_key(|(key, _)| ciborium_bytes(key));
        entries.iter_mut().for_each(|(_, value)| sorted_by_length(value));
    }
    item.as_array_mut().into_iter().flatten().for_each(sorted_by_length);
}

#[test]
fn ciborium_reads_our_cbor_and_we_read_its() {
    for seed in 0..100 {
        let tree = generate::file(seed);
        let file = omtsf::from_slice(&ciborium_bytes(&tree)).unwrap();
        assert_eq!(file.content_hash().unwrap().to_string(), oracle::content_hash(&tree), "seed {seed}");
        let ours = omtsf::to_vec(&file, &WriteOptions::cbor()).unwrap();
        assert_eq!(read_by_ciborium(&ours), Some(tree), "seed {seed}");

        let mut item: ciborium::Value = ciborium::from_reader(&ours[TAG.len()..]).unwrap();
        sorted_by_length(&mut item);
        let deterministic = omtsf::to_vec(&file, &WriteOptions::cbor().deterministic()).unwrap();
        assert!(deterministic == ciborium_bytes(&item), "seed {seed}");
    }
}

#[test]
fn the_model_works_through_plain_serde_json_and_ciborium() {
    for seed in 100..180 {
        let tree = generate::file(seed);
        let file: OmtsFile = serde_json::from_slice(&spelling::json(&tree, &mut Rng::with_seed(seed))).unwrap();
        let json_tree = serde_json::to_value(&file).unwrap();
        let hash = oracle::content_hash(&tree);
        assert_eq!(canonical::to_vec(&json_tree).unwrap(), oracle::canonical(&tree).as_bytes(), "seed {seed}");
        let copies: [OmtsFile; 4] = [
            serde_json::from_reader(&serde_json::to_vec(&file).unwrap()[..]).unwrap(),
            serde_json::from_value(json_tree).unwrap(),
            ciborium::from_reader(&ciborium_bytes(&file)[..]).unwrap(),
            ciborium::from_reader(&omtsf::to_vec(&file, &WriteOptions::cbor()).unwrap()[..]).unwrap(),
        ];
        for (way, copy) in copies.iter().enumerate() {
            assert_eq!(copy, &file, "seed {seed}, way {way}");
            assert_eq!(copy.content_hash().unwrap().to_string(), hash, "seed {seed}, way {way}");
        }
    }
}

#[test]
fn the_model_refuses_a_repeated_key_through_plain_serde_json() {
    for entries in [r#""name":"a","name":"b""#, r#""x":1,"x":1"#, r#""unit":null,"unit":null"#, r#""x":{"a":1,"a":2}"#]
    {
        for node in
            [format!(r#"{{"id":"n","type":"good",{entries}}}"#), format!(r#"{{{entries},"id":"n","type":"good"}}"#)]
        {
            let error = serde_json::from_str::<OmtsFile>(&file_text(&node, "")).unwrap_err();
            assert!(error.to_string().contains("duplicate"), "{node}: {error}");
        }
    }
}

#[test]
fn nodes_fit_inside_the_types_of_an_application() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "event")]
    enum Event {
        Added { nodes: Vec<Node>, by: Option<String> },
    }
    let event = Event::Added { nodes: sample().nodes, by: None };
    assert_eq!(serde_json::from_str::<Event>(&serde_json::to_string(&event).unwrap()).unwrap(), event);
    assert_eq!(omtsf::json::from_slice::<Event>(&omtsf::json::to_vec(&event).unwrap()).unwrap(), event);
    assert_eq!(omtsf::cbor::from_slice::<Event>(&omtsf::cbor::to_vec(&event).unwrap()).unwrap(), event);
}

#[test]
fn changed_json_is_judged_as_serde_json_judges_it() {
    let mut verdicts = [0; 2];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let whole = spelling::json(&Generator::new(seed).value(3), rng);
        for bytes in (0..20).map(|_| damaged(&whole, rng)) {
            let (ours, shown) = (omtsf::json::from_slice::<Value>(&bytes), bytes.escape_ascii());
            verdicts[usize::from(ours.is_ok())] += 1;
            match (ours, serde_json::from_slice::<serde_json::Value>(&bytes)) {
                (Ok(ours), Ok(theirs)) => assert_eq!(ours, Value::from_serialize(&theirs).unwrap(), "{shown}"),
                (Ok(_), Err(theirs)) => panic!("only serde_json refuses {shown}: {theirs}"),
                // serde_json lets the last key win, and rounds long integers.
                (Err(ours), Ok(_)) => {
                    let is_number = ours.kind() == ErrorKind::Unsupported && ours.message().contains("range");
                    assert!(is_number || ours.kind() == ErrorKind::DuplicateKey, "{shown}: {ours}");
                }
                (Err(ours), Err(_)) => assert!(ours.position().unwrap().offset() <= bytes.len() as u64, "{shown}"),
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn changed_cbor_is_judged_as_ciborium_judges_it() {
    // ciborium reads `undefined` as null, a big number as an integer, and chunks inside chunks.
    const HIDDEN_BY_CIBORIUM: [&str; 4] = ["undefined", "tag", "chunk", "simple value"];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let whole = spelling::cbor(&Generator::new(seed).value(3), rng);
        for bytes in (0..20).map(|_| damaged(&whole, rng)) {
            match omtsf::cbor::from_slice::<Value>(&bytes) {
                Err(error) if HIDDEN_BY_CIBORIUM.iter().any(|word| error.message().contains(word)) => {}
                ours => assert_eq!(ours.as_ref().ok(), read_by_ciborium(&bytes).as_ref(), "{bytes:02x?}: {ours:?}"),
            }
        }
    }
}

fn digits(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(1..=most)).map(|_| if rng.u8(..4) == 0 { '0' } else { rng.digit(10) }).collect()
}

#[test]
fn literals_are_read_as_the_standard_library_reads_them() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..40_000 {
        let most = [3, 10, 22][rng.usize(..3)];
        let mut literal = format!("{}{}", ["", "-"][rng.usize(..2)], digits(rng, most).parse::<u128>().unwrap());
        if rng.u8(..3) > 0 {
            literal += &format!(".{}", digits(rng, most));
        }
        if rng.u8(..3) == 0 {
            literal += &format!("{}{}", ["e", "E+", "e-", "E-0"][rng.usize(..4)], rng.u16(..330));
        }
        let (ours, double) =
            (omtsf::json::from_slice::<Number>(literal.as_bytes()).ok(), literal.parse::<f64>().unwrap());
        match literal.parse::<i128>() {
            Ok(integer) if (i64::MIN.into()..=u64::MAX.into()).contains(&integer) => {
                assert_eq!(ours.and_then(Number::as_integer).map(i128::from), Some(integer), "{literal}");
            }
            integer => {
                let is_exact = double.is_finite() && (integer.is_err() || oracle::double(double) == literal);
                assert_eq!(ours.map(|ours| ours.to_f64().to_bits()), is_exact.then_some(double.to_bits()), "{literal}");
            }
        }
    }
}

#[test]
fn doubles_are_printed_as_ecmascript_prints_them_and_come_back() {
    let rng = &mut Rng::with_seed(2);
    let random = (0..30_000).map(|round| match round % 3 {
        0 => f64::from_bits(rng.u64(..)),
        1 => f32::from_bits(rng.u32(..)).into(),
        _ => f64::from(rng.i32(..) >> rng.u8(..32)) * 10f64.powi(rng.i32(-12..22)),
    });
    let powers = (-1022..1024).map(|power| 2f64.powi(power)).chain((-9..24).map(|power| 10f64.powi(power)));
    let edges = powers.flat_map(|power| [power.next_down(), power, power.next_up()]);
    for double in random.chain(edges).filter(|double| double.is_finite()) {
        let expected = oracle::double(double);
        assert_eq!(String::from_utf8(canonical::to_vec(&double).unwrap()).unwrap(), expected);
        // ciborium's value serializes as an `f32` whenever one equals it.
        assert_eq!(canonical::to_vec(&ciborium::Value::Float(double)).unwrap(), expected.as_bytes());
        let read: Number = omtsf::json::from_slice(&omtsf::json::to_vec(&double).unwrap()).unwrap();
        assert_eq!((read.to_f64(), read.to_string()), (double, expected));
    }
}
