//! The view, and field hashes.

use omtsf::ErrorKind;
use omtsf::formats::compact_binary::{Content, FieldType, Hash, Options, View, to_vec};

use crate::bytes;

#[test]
fn a_field_is_found_behind_fields_that_cannot_be_decoded() {
    let input = bytes("02 0f 870161 01ff 820162 02 1515 880163 07");
    let object = View::new(&input).unwrap();
    let found = object.get("c").unwrap().unwrap();
    assert_eq!((found.name(), found.field_type(), found.offset()), (Some("c"), FieldType::IntegerPositive, 13));
    assert!(matches!(found.content(), Ok(Content::Positive(7))));
    assert!(object.get("d").unwrap().is_none());
    assert_eq!(object.get("a").unwrap().unwrap().content().unwrap_err().position().unwrap().offset(), 2);
    assert_eq!(found.get("x").unwrap_err().kind(), ErrorKind::Data);
    assert_eq!(found.children().unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn children_end_after_an_error() {
    let input = bytes("04 04 03 0d 15 0d");
    let outcomes: Vec<bool> = View::new(&input).unwrap().children().unwrap().map(|item| item.is_ok()).collect();
    assert_eq!(outcomes, [true, false]);
}

#[test]
fn a_field_hashes_alike_however_its_type_is_stored() {
    let expected = Hash::from_bytes(blake3::hash(&bytes("88 016b 05")).as_bytes()[..20].try_into().unwrap());
    for digits in ["02 04 88 016b 05", "02 04 c8 016b 05", "03 04 88 016b 05", "03 04 08 016b 05"] {
        let input = bytes(digits);
        let field = View::new(&input).unwrap().get("k").unwrap().unwrap();
        assert_eq!((field.hash(), field.value_hash()), (expected, Hash::of(&bytes("08 05"))), "{digits}");
    }
    let input = bytes("05 04 02 08 04 05");
    let last = View::new(&input).unwrap().children().unwrap().last().unwrap().unwrap();
    assert_eq!(last.hash(), Hash::of(&bytes("08 05")));
}

#[test]
fn a_payload_is_read_when_its_type_is_known() {
    let input = bytes("85 016e 04 02 08 04 05");
    let named = View::new(&input).unwrap();
    let bare = Options::new().view_payload(named.field_type(), named.payload()).unwrap();
    assert_eq!(bare.read::<[u8; 2]>().unwrap(), [4, 5]);
    assert_eq!(bare.hash(), named.value_hash());
}

#[test]
fn writing_a_view_makes_it_canonical() {
    let input = bytes("44 8013 02 4b 4004000000000000 4b 4004000000000000");
    assert_eq!(to_vec(&View::new(&input).unwrap()).unwrap(), bytes("05 0a 02 0a 40200000 40200000"));
}
