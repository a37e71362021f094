//! Packages.

use std::collections::BTreeMap;

use omtsf::ErrorKind;
use omtsf::formats::compact_binary::{Hash, Mode, Options, Package, validate};

use crate::bytes;

const ROOT: &str = "03 03 8d 016b";

fn hash(digits: &str) -> Hash {
    Hash::of(&bytes(digits))
}

#[test]
fn parts_are_read_in_any_order_and_written_in_one() {
    let mut package = Package::new();
    package.set_root(&BTreeMap::from([("k", true)])).unwrap();
    let blob = package.attach_binary([7]).unwrap();
    let object = package.attach_object(&BTreeMap::<u8, u8>::new()).unwrap();
    assert_eq!((blob.into(), object.into()), (hash("07"), hash("0200")));

    let root = format!("{ROOT} 0e {}", hash(ROOT));
    let mut parts = [(hash("07"), "06 01 07 0f"), (hash("0200"), "06 02 0200 0e")];
    parts.sort();
    let [low, high] = parts.map(|(hash, head)| format!("{head} {hash}"));
    assert_eq!(package.to_vec(), bytes(&format!("{root} {low} {high} 01")));

    let shuffled = Package::from_slice(&bytes(&format!("{high} {root} {low} 01"))).unwrap();
    assert_eq!(shuffled, package);
    assert_eq!(shuffled.get(blob).map(|found| (found.data(), found.is_object())), Some((&[7][..], false)));
    assert!(shuffled.get(object).unwrap().is_object());
}

#[test]
fn an_empty_root_is_read_in_every_form_and_never_written() {
    for digits in ["01".into(), "0200 01".into(), "0300 01".into(), format!("0200 0e {} 01", hash("0200"))] {
        let package = Package::from_slice(&bytes(&digits)).unwrap();
        assert_eq!((package.to_vec(), package.root().unwrap().children().unwrap().count()), (vec![1], 0));
    }
}

#[test]
fn the_flag_on_a_root_is_no_part_of_its_hash() {
    let package = Package::from_slice(&bytes(&format!("43 03 8d 016b 4e {} 41", hash(ROOT)))).unwrap();
    assert_eq!(package.root_hash(), hash(ROOT));
}

#[test]
fn the_same_bytes_are_attached_once() {
    let mut package = Package::new();
    package.attach_binary(bytes(ROOT)).unwrap();
    let object = package.attach_object(&BTreeMap::from([("k", true)])).unwrap();
    package.attach_binary(bytes(ROOT)).unwrap();
    assert_eq!((package.attachments().len(), package.get(object).unwrap().is_object()), (1, true));
}

#[test]
fn what_a_package_cannot_hold_is_refused() {
    let mut package = Options::new().strict().package();
    assert_eq!(package.attach_binary([]).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(package.attach_object(&[1]).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(package.set_root("text").unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(package.set_root(&BTreeMap::from([("", 1)])).is_err());
    assert_eq!(package, Package::new());
}

#[test]
fn a_malformed_package_names_its_fault() {
    let seven = format!("06 01 07 0f {}", hash("07"));
    for (digits, offset, cause) in [
        (seven.clone(), 24, "truncated"),
        ("01 01".into(), 1, "trailing bytes"),
        ("0200 0200 01".into(), 2, "second root"),
        (format!("{ROOT} 01"), 0, "not followed by its hash"),
        ("06 01 07 01".into(), 0, "not followed by its hash"),
        ("06 00 01".into(), 0, "cannot be empty"),
        (format!("{seven} {seven} 01"), 24, "twice"),
        ("81 0161".into(), 0, "has a name"),
        ("0d 01".into(), 0, "BoolTrue"),
        (format!("06 01 0d 0e {} 01", hash("0d")), 0, "does not hold an unnamed object"),
        (format!("06 03 020115 0e {} 01", hash("020115")), 4, "0x15"),
    ] {
        let input = bytes(&digits);
        for error in [validate(&input, &[Mode::Package]).unwrap_err(), Package::from_slice(&input).unwrap_err()] {
            assert!(error.message().contains(cause), "{digits}: {error}");
            assert_eq!(error.position().unwrap().offset(), offset, "{digits}");
        }
    }
}

#[test]
fn a_wrong_hash_fails_only_the_hash_check() {
    for digits in [format!("{ROOT} 0e {} 01", hash("07")), format!("06 01 08 0f {} 01", hash("07"))] {
        validate(&bytes(&digits), &[Mode::Package]).unwrap();
        assert_eq!(validate(&bytes(&digits), &[Mode::PackageHash]).unwrap_err().kind(), ErrorKind::Data);
        assert!(Package::from_slice(&bytes(&digits)).is_err());
    }
}
