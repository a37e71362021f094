//! All of serde's data model comes back as it was.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::Ipv4Addr;

use omtsf::formats::nomad::{self, Options};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// At the root, as a typed field, and as an item.
#[track_caller]
fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone>(value: T) {
    #[track_caller]
    fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
        assert_eq!(nomad::from_slice::<T>(&nomad::to_vec(&value).unwrap()).unwrap(), value);
    }
    check(Newtype(value.clone()));
    check(Holder { held: value.clone() });
    check(Holder { held: vec![value.clone(), value] });
}

#[track_caller]
fn keys_come_back<K: Serialize + DeserializeOwned + Ord + Debug + Clone>(keys: impl IntoIterator<Item = K>) {
    comes_back(keys.into_iter().zip(0_u8..).collect::<BTreeMap<_, _>>());
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
struct Holder<T> {
    held: T,
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug, Clone)]
struct Newtype<T>(T);

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug, Clone)]
enum Step {
    Idle,
    Weigh(Option<u16>),
    Move(i8, String),
    Pack { bags: u8, next: Option<Box<Step>> },
}

fn steps() -> [Step; 5] {
    let pack = Step::Pack { bags: b'}', next: Some(Box::new(Step::Idle)) };
    [Step::Idle, Step::Weigh(None), Step::Weigh(Some(9)), Step::Move(b']' as i8, "x".into()), pack]
}

#[test]
fn primitives() {
    macro_rules! extremes {
        ($($number:ty),*) => {$([<$number>::MIN, <$number>::MAX].into_iter().for_each(comes_back);)*};
    }
    extremes!(i8, i16, i32, i64, u8, u16, u32, u64, f32, f64, char);
    [0, (1_u128 << 96) - 1].into_iter().for_each(comes_back);
    [-1, 1 - (1_i128 << 96), 1 << 64].into_iter().for_each(comes_back);
    comes_back(f64::NEG_INFINITY);
    comes_back((true, (), Some("a\"\u{0}é".to_owned()), None::<String>));
    comes_back(Ipv4Addr::new(93, 44, 125, 10));
    comes_back(ByteBuf::new());
    (0..=u8::MAX).for_each(|byte| comes_back(ByteBuf::from([byte])));
}

#[test]
fn structs_and_enums() {
    #[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
    struct Unit;
    #[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
    struct Pair(u8, Unit);
    comes_back(Pair(1, Unit));
    comes_back([0_u8; 0]);
    comes_back(steps());
    steps().into_iter().for_each(comes_back);
}

#[test]
fn representations_that_buffer() {
    #[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
    #[serde(tag = "type")]
    enum Internal {
        Flat {
            #[serde(flatten)]
            rest: BTreeMap<String, Untagged>,
        },
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Letter(char),
    }
    #[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
    #[serde(untagged)]
    enum Untagged {
        Count(u8),
        Other(Adjacent),
    }
    let rest = [("a".into(), Untagged::Count(1)), ("b".into(), Untagged::Other(Adjacent::Letter('é')))].into();
    comes_back(Internal::Flat { rest });
    comes_back(Adjacent::Letter('x'));
}

#[test]
fn keys_of_any_type() {
    keys_come_back([-1, 49, i64::MAX]);
    keys_come_back([false, true]);
    keys_come_back(['1', '\n']);
    keys_come_back([None, Some("a".to_owned())]);
    keys_come_back([Newtype("\"".to_owned()), Newtype(String::new())]);
    keys_come_back([(1_u8, "a".to_owned())]);
    keys_come_back([ByteBuf::from("a"), ByteBuf::from(":")]);
    keys_come_back(steps());
}

#[test]
fn variants_follow_a_declared_type() {
    for ty in ["{S:O}", "{2:?U16b},2:Weigh"] {
        let options = Options::new().table(format!("@refs{{1:held:{ty}}}").parse().unwrap());
        for held in steps().into_iter().skip(1) {
            let value = Holder { held };
            assert_eq!(nomad::from_slice::<Holder<Step>>(&options.to_vec(&value).unwrap()).unwrap(), value);
        }
    }
}

#[test]
fn names_strings_and_bytes_are_borrowed() {
    let value = BTreeMap::from([("a key", ("text", serde_bytes::Bytes::new(b"]")))]);
    let bytes = nomad::to_vec(&value).unwrap();
    let read: BTreeMap<&str, (&str, &[u8])> = nomad::from_slice(&bytes).unwrap();
    assert_eq!(read, BTreeMap::from([("a key", ("text", &b"]"[..]))]));
}

#[test]
fn numbers_of_serde_json_stay_numbers() {
    comes_back(serde_json::json!({"a": [1, -2, 0.5], "b": u64::MAX}));
}
