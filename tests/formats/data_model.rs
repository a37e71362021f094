//! Every type of serde's data model, and every way to derive an enum, goes through every format.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_bytes::{ByteBuf, Bytes};
use uuid::Uuid;

use crate::{Carrier, carrying};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Unit;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Newtype(u16);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Pair(i8, String);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum External {
    Unit,
    Newtype(Box<External>),
    Tuple(u8, char),
    EmptyTuple(),
    Struct { bags: Option<u32> },
    EmptyStruct {},
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Internal {
    Unit,
    Struct { share: f64, seal: ByteBuf, inner: External },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "content")]
enum Adjacent {
    Unit,
    Tuple(i64, bool),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Integer(i64),
    Float(f64),
    Text(String),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened {
    id: u8,
    #[serde(flatten)]
    rest: BTreeMap<String, Untagged>,
}

/// Gives no lengths, and each key apart from its value.
struct Piecemeal;

impl Serialize for Piecemeal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        for (key, value) in [("b", 1), ("a", 2)] {
            map.serialize_key(key)?;
            map.serialize_value(&value)?;
        }
        map.end()
    }
}

for_formats!(compact_binary = "compact_binary", grain = "grain", nomad = "nomad", objser = "objser" => {
    /// In an array, since a grain leaves a null out of a map.
    #[track_caller]
    fn assert_comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
        let value = carrying([value]);
        assert_eq!(format::from_slice::<Carrier<[T; 1]>>(&format::to_vec(&value).unwrap()).unwrap(), value);
    }

    #[test]
    fn primitives() {
        assert_comes_back((i8::MIN, i16::MIN, i32::MIN, i64::MIN, i128::from(i64::MIN), i128::from(u64::MAX)));
        assert_comes_back((u8::MAX, u16::MAX, u32::MAX, u64::MAX, u128::from(u64::MAX)));
        assert_comes_back((true, 0.1_f32, f32::MAX, f32::from_bits(1), 0.1, f64::MAX, f64::from_bits(1)));
        assert_comes_back(('\0', char::MAX, String::new(), "a long text with \0 and \"quotes\"".to_owned()));
        assert_comes_back([ByteBuf::new(), ByteBuf::from(Vec::from_iter(0..=255))]);
    }

    #[test]
    fn wrappers_and_collections() {
        assert_comes_back(((), Unit, Newtype(7), Pair(-1, "a".into()), None::<u8>, Some(Some(1))));
        assert_comes_back((Vec::<u8>::new(), Some(Vec::<u8>::new()), [0_u8; 0], vec![vec![93_u8], vec![]]));
        assert_comes_back((Duration::new(1, 2), IpAddr::from([192, 0, 2, 1]), 1..2, Ok::<u8, String>(1)));
    }

    #[test]
    fn types_with_a_text_form_and_a_compact_one() {
        let (address, id) = (IpAddr::from([0x2001, 0xdb8, 0, 0, 0, 0, 0, 0x5d]), Uuid::from_bytes(*b"a,b:c]d}efghijkl"));
        assert_comes_back((address, Some(id), [id, Uuid::nil()], SocketAddr::new(address, 443)));
        assert_comes_back((BTreeMap::from([(address, id)]), BTreeMap::from([(id, address), (Uuid::max(), address)])));
    }

    #[test]
    fn keys() {
        assert_comes_back((BTreeMap::from([(-1, 1), (10, 2)]), BTreeMap::from([(true, 1)]), BTreeMap::from([('a', 1)])));
        assert_comes_back((BTreeMap::from([(Newtype(1), 1)]), BTreeMap::from([(External::Unit, 1)])));
        assert_comes_back((BTreeMap::from([(String::new(), 1)]), BTreeMap::<u8, u8>::new()));
        let read: Carrier<BTreeMap<char, u8>> = format::from_slice(&format::to_vec(&carrying(Piecemeal)).unwrap()).unwrap();
        assert_eq!(read.x, BTreeMap::from([('a', 2), ('b', 1)]));
    }

    #[test]
    fn enums_and_flattening() {
        use External::{EmptyStruct, EmptyTuple, Struct, Tuple};
        assert_comes_back([External::Unit, External::Newtype(Tuple(1, 'é').into()), EmptyTuple(), EmptyStruct {}]);
        assert_comes_back([Struct { bags: None }, Struct { bags: Some(3) }]);
        assert_comes_back([Internal::Unit, Internal::Struct { share: 0.5, seal: vec![255].into(), inner: Tuple(1, 'a') }]);
        assert_comes_back([Adjacent::Unit, Adjacent::Tuple(-1, true)]);
        let rest = [("a", Untagged::Integer(1)), ("b", Untagged::Float(1.0)), ("c", Untagged::Text("1".into()))];
        assert_comes_back(Flattened { id: 1, rest: rest.map(|(key, value)| (key.to_owned(), value)).into() });
    }

    #[test]
    fn text_bytes_and_keys_are_borrowed() {
        let value = carrying(BTreeMap::from([("key", ("cocoa", Bytes::new(b"\xff")))]));
        let bytes = format::to_vec(&value).unwrap();
        assert_eq!(format::from_slice::<Carrier<BTreeMap<&str, (&str, &Bytes)>>>(&bytes).unwrap(), value);
    }
});
