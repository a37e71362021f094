//! The reference vectors.

use omtsf::Value;
use omtsf::formats::compact_binary::*;
use serde::de::IgnoredAny;
use serde_bytes::ByteBuf;

use crate::{assert_bytes, bytes};

#[derive(serde::Deserialize)]
struct Vector {
    name: String,
    value: Value,
    hex: String,
    direction: String,
    mode: Option<String>,
    hash: Option<Hash>,
    attachment_hashes: Option<Vec<Hash>>,
}

#[test]
#[ignore = "needs ../shared"]
fn every_vector_holds() {
    let text = std::fs::read("../shared/formats/compact-binary/vectors.json").unwrap();
    let vectors: Vec<Vector> = serde_json::from_slice(&text).unwrap();
    assert!(vectors.len() > 80);
    for vector in &vectors {
        println!("{}", vector.name);
        let input = bytes(&vector.hex);
        match (vector.direction.as_str(), vector.mode.as_deref()) {
            ("reject", None) => assert_unreadable(&vector.name, &input),
            ("reject", Some(mode)) => assert_fails_only_in(mode, &input),
            (_, Some("Package")) => assert_package(vector, &input),
            (_, mode) => {
                assert_eq!(mode, None);
                assert_field(vector, &input);
            }
        }
    }
}

fn assert_unreadable(name: &str, input: &[u8]) {
    assert!(from_slice::<Value>(input).unwrap_err().position().is_some());
    assert!(from_slice::<IgnoredAny>(input).is_err());
    assert!(Options::new().unpack(input).is_err());
    // No reader takes these two, but validation looks at names only in the mode for them.
    let is_about_names = ["unnamed_object_field", "named_array_item"].contains(&name);
    assert_eq!(validate(input, &[Mode::Padding]).is_ok(), is_about_names);
    assert!(validate(input, &[Mode::Names, Mode::Padding]).is_err());
}

fn assert_fails_only_in(mode: &str, input: &[u8]) {
    let (failing, passing): (Mode, &[Mode]) = match mode {
        "Names" => (Mode::Names, &[Mode::Format, Mode::Padding]),
        "Format" => (Mode::Format, &[Mode::Names, Mode::Padding]),
        "Package" => (Mode::Package, &[Mode::Default]),
        "PackageHash" => (Mode::PackageHash, &[Mode::Package]),
        other => panic!("unknown mode {other}"),
    };
    assert!(validate(input, &[failing]).is_err());
    validate(input, passing).unwrap();
    assert!(Package::from_slice(input).is_err());
}

fn assert_field(vector: &Vector, input: &[u8]) {
    assert_eq!(Some(View::new(input).unwrap().hash()), vector.hash);
    if let Some(description) = vector.value.get("$describe") {
        return assert_described(vector, description.as_str().unwrap(), input);
    }
    // `Debug` shows key order, and tells `1.0` from `1`.
    let expected = format!("{:?}", vector.value);
    assert_eq!(format!("{:?}", from_slice::<Value>(input).unwrap()), expected);
    assert_eq!(format!("{:?}", Options::new().unpack(input).unwrap()), expected);
    if vector.direction == "both" {
        assert_eq!(to_vec(&vector.value).unwrap(), input);
        validate(input, &[Mode::Format, Mode::Padding]).unwrap();
        assert_eq!(validate(input, &[Mode::Names]).is_err(), vector.name == "object_empty_name");
    }
}

fn assert_described(vector: &Vector, description: &str, input: &[u8]) {
    let (last_word, hex) = (description.rsplit(' ').next().unwrap(), vector.hex.as_str());
    match description.split([' ', ',']).next().unwrap() {
        "f64" if last_word == "+infinity" => assert_bytes(f64::INFINITY, hex),
        "f64" => {
            let bits = u64::from_str_radix(last_word, 16).unwrap();
            assert_eq!(to_vec(&f64::from_bits(bits)).unwrap(), input);
            assert_eq!(from_slice::<f64>(input).unwrap().to_bits(), bits);
        }
        "Binary" => assert_bytes(ByteBuf::from(vec![0; last_word.parse().unwrap()]), hex),
        "ObjectAttachment" => assert_bytes(last_word.parse::<ObjectAttachment>().unwrap(), hex),
        "BinaryAttachment" => assert_bytes(last_word.parse::<BinaryAttachment>().unwrap(), hex),
        "Uuid" => assert_bytes(last_word.parse::<Uuid>().unwrap(), hex),
        "ObjectId" => assert_bytes(last_word.parse::<ObjectId>().unwrap(), hex),
        "DateTime" => assert_bytes("1970-01-01T00:00:00Z".parse::<DateTime>().unwrap(), hex),
        "CustomById" => assert_bytes(CustomById::new(300, [1, 2]), hex),
        "CustomByName" => assert_bytes(CustomByName::new("ab", [1]), hex),
        "top-level" => {
            assert_eq!(View::new(input).unwrap().name(), Some("age"));
            assert_eq!(from_slice::<u8>(input).unwrap(), 30);
        }
        _ => panic!("no value for {description}"),
    }
}

fn assert_package(vector: &Vector, input: &[u8]) {
    validate(input, &[Mode::PackageHash, Mode::Names, Mode::Format, Mode::Padding]).unwrap();
    let read = Package::from_slice(input).unwrap();
    assert_eq!(read, described_package(&vector.name).unwrap());
    assert_eq!(read.to_vec() == input, vector.direction == "both");
    if let Some(hash) = vector.hash {
        assert_eq!(read.root_hash(), hash);
    }
    if let Some(hashes) = &vector.attachment_hashes {
        assert_eq!(&read.attachments().map(|(hash, _)| hash).collect::<Vec<_>>(), hashes);
    }
}

fn described_package(name: &str) -> omtsf::Result<Package> {
    #[derive(serde::Serialize)]
    struct Two {
        obj: ObjectAttachment,
        bin: BinaryAttachment,
    }

    let mut package = Package::new();
    match name {
        "package_empty" => {}
        "package_two" => {
            let person = omtsf::Object::from_iter([("name", Value::from("Alice")), ("age", Value::from(30))]);
            let root = Two { obj: package.attach_object(&person)?, bin: package.attach_binary([0, 1, 2, 3])? };
            package.set_root(&root)?;
        }
        _ => {
            let data = package.attach_binary("Hello world")?;
            package.set_root(&std::collections::BTreeMap::from([("data", data)]))?;
        }
    }
    Ok(package)
}
