//! Seeded random values and random damage.

use omtsf::formats::compact_binary::{Mode, Options, Package, View, from_slice, to_vec, validate};
use omtsf::{ErrorKind, Number, Object, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde::de::IgnoredAny;

fn values(longest_text: usize) -> impl Strategy<Value = Value> {
    let float = |value: f64| Number::try_from(value).map_or(Value::Null, Value::from);
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        (any::<u64>(), 0..64).prop_map(|(bits, shift)| Value::from(bits >> shift)),
        (any::<i64>(), 0..64).prop_map(|(bits, shift)| Value::from(bits >> shift)),
        any::<f64>().prop_map(float),
        any::<f32>().prop_map(move |value| float(value.into())),
        "\\PC{0,8}".prop_map(Value::from),
        (0..longest_text).prop_map(|len| Value::from("x".repeat(len))),
    ];
    scalar.prop_recursive(5, 64, 5, |inner| {
        let name = prop_oneof![9 => "[a-cé]{0,3}", 1 => "n{126,130}"];
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::from),
            (inner.clone(), 1..5_usize).prop_map(|(item, count)| Value::from(vec![item; count])),
            vec((name, inner), 0..5).prop_map(|fields| Object::from_iter(fields).into()),
        ]
    })
}

fn plain_varuint(value: u64) -> Vec<u8> {
    let more = (0..8).find(|more| value >> (7 * (more + 1)) == 0).unwrap_or(8);
    let mut bytes = u128::from(value).to_be_bytes()[15 - more..].to_vec();
    bytes[0] |= (0xff00_u16 >> more) as u8;
    bytes
}

fn sized(data: &[u8]) -> Vec<u8> {
    [&plain_varuint(data.len() as u64), data].concat()
}

/// A second encoder, as plain as can be: the type and the payload, with children encoded first.
fn plainly(value: &Value, type_flag: u8) -> (u8, Vec<u8>) {
    let container = |id: u8, mut data: Vec<u8>, name_flag: u8, fields: Vec<(u8, Vec<u8>)>| {
        let is_uniform = !fields.is_empty() && fields.iter().all(|(id, rest)| *id == fields[0].0 && !rest.is_empty());
        data.extend(is_uniform.then(|| fields[0].0 | name_flag));
        for (id, rest) in fields {
            data.extend((!is_uniform).then_some(id | name_flag | type_flag).into_iter().chain(rest));
        }
        (id + u8::from(is_uniform), sized(&data))
    };
    match value {
        Value::Null => (0x01, vec![]),
        Value::Bool(value) => (0x0c + u8::from(*value), vec![]),
        Value::Text(text) => (0x07, sized(text.as_bytes())),
        Value::Number(number) if number.is_float() => match number.to_f64() {
            wide if f64::from(wide as f32) == wide => (0x0a, (wide as f32).to_be_bytes().into()),
            wide => (0x0b, wide.to_be_bytes().into()),
        },
        Value::Number(number) => match number.as_u64() {
            Some(positive) => (0x08, plain_varuint(positive)),
            None => (0x09, plain_varuint(number.as_i64().unwrap().unsigned_abs() - 1)),
        },
        Value::Array(items) => {
            let count = plain_varuint(items.len() as u64);
            container(0x04, count, 0, items.iter().map(|item| plainly(item, type_flag)).collect())
        }
        Value::Object(object) => {
            let fields = object.iter().map(|(name, value)| (name, plainly(value, type_flag)));
            let fields = fields.map(|(name, (id, payload))| (id, [sized(name.as_bytes()), payload].concat()));
            container(0x02, vec![], 0x80, fields.collect())
        }
    }
}

fn damaged(mut input: Vec<u8>, changes: &[(usize, u8)]) -> Vec<u8> {
    for (at, byte) in changes {
        let at = at % input.len();
        input[at] = *byte;
    }
    input
}

fn changes() -> impl Strategy<Value = Vec<(usize, u8)>> {
    vec((any::<usize>(), prop_oneof![any::<u8>(), 0..0x20_u8, 0x80..0xa0_u8]), 1..3)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn values_are_written_as_the_plain_encoder_writes_them(value in values(3000), sets_flag: bool) {
        let options = if sets_flag { Options::new().field_type_flag() } else { Options::new() };
        let written = options.to_vec(&value).unwrap();
        let (id, payload) = plainly(&value, if sets_flag { 0x40 } else { 0 });
        prop_assert_eq!((written[0], &written[1..]), (id, &payload[..]));
        prop_assert!(sets_flag || validate(&written, &[Mode::Format, Mode::Padding]).is_ok());
        // `Debug` shows key order, and tells `1.0` from `1`.
        prop_assert_eq!(format!("{:?}", from_slice::<Value>(&written).unwrap()), format!("{value:?}"));
        prop_assert_eq!(format!("{:?}", Options::new().unpack(&written).unwrap()), format!("{value:?}"));
    }

    #[test]
    fn the_readers_agree_on_damaged_input(value in values(4), changes in changes()) {
        let input = damaged(to_vec(&value).unwrap(), &changes);
        let rewritten = View::new(&input).and_then(|view| to_vec(&view));
        let repeats_name = rewritten.as_ref().is_err_and(|error| error.kind() == ErrorKind::DuplicateKey);
        prop_assert!(repeats_name || from_slice::<IgnoredAny>(&input).is_ok() == rewritten.is_ok());
        match (Options::new().unpack(&input), rewritten) {
            (Ok(json), Ok(rewritten)) => {
                prop_assert_eq!(Options::new().unpack(&rewritten).unwrap(), json);
                validate(&rewritten, &[Mode::Format, Mode::Padding]).unwrap();
                let has_name = input[0] & 0x80 != 0;
                prop_assert!(has_name || validate(&input, &[Mode::Format]).is_ok() == (rewritten == input));
            }
            (Err(error), Ok(_)) => prop_assert!(false, "only unpack refuses it: {error}"),
            (json, Err(error)) => {
                prop_assert!(json.is_err() && (repeats_name || error.position().is_some()));
                let is_misnamed = repeats_name || ["has a name", "has no name"].iter().any(|end| error.message().ends_with(end));
                let mode = if is_misnamed { Mode::Names } else { Mode::Format };
                prop_assert!(validate(&input, &[mode, Mode::Padding]).is_err());
            }
        }
    }

    #[test]
    fn a_damaged_package_is_refused_or_writes_back(value in values(4), changes in changes()) {
        let mut package = Package::new();
        let object = package.attach_object(&Object::from_iter([("value", value)])).unwrap();
        package.set_root(&std::collections::BTreeMap::from([("object", object)])).unwrap();
        prop_assert_eq!(&Package::from_slice(&package.to_vec()).unwrap(), &package);
        match Package::from_slice(&damaged(package.to_vec(), &changes)) {
            Ok(read) => prop_assert_eq!(Package::from_slice(&read.to_vec()).unwrap(), read),
            Err(error) => prop_assert!(error.position().is_some()),
        }
    }
}
