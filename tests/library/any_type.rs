//! Serde types other than the model's in the encodings, and the model's types in other serde formats.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::net::{IpAddr, SocketAddr};

use omtsf::{ErrorKind, Field, Integer, Number, OmtsFile, Value, WriteOptions, canonical, cbor, json};
use serde::de::DeserializeOwned;
use serde::ser::{SerializeSeq, Serializer};
use serde::{Deserialize, Serialize};

use crate::generate;
use crate::support::*;

#[test]
fn a_type_with_two_forms_has_the_same_one_in_every_encoding() {
    let hosts: (IpAddr, SocketAddr) = ("10.0.0.1".parse().unwrap(), "[::1]:80".parse().unwrap());
    for bytes in [cbor::to_vec(&hosts).unwrap(), cbor::to_vec_deterministic(&hosts).unwrap()] {
        assert_eq!(text(canonical::to_vec(&cbor::from_slice::<Value>(&bytes).unwrap())), r#"["10.0.0.1","[::1]:80"]"#);
        assert_eq!(cbor::from_slice::<(IpAddr, SocketAddr)>(&bytes).unwrap(), hosts);
    }
    let compact = b"\xd9\xd9\xf7\xa1\x62V4\x84\x0a\0\0\x01";
    assert_eq!(cbor::from_slice::<IpAddr>(compact).unwrap(), hosts.0);
    assert!(cbor::from_slice::<IpAddr>(b"\x61x").unwrap_err().message().contains("IP address"));
}

#[test]
fn no_encoding_writes_a_key_twice() {
    #[derive(Serialize)]
    struct Flat {
        a: u8,
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }
    for others in [0, 40] {
        let rest = (0..others).map(|key| (key.to_string(), 0)).chain([("a".into(), 2)]).collect();
        let twice = [Flat { a: 1, rest }];
        let by_options = encodings().map(|options| options.serialize(Vec::new(), &twice));
        let by_function = [json::to_vec, json::to_vec_pretty, cbor::to_vec].map(|write| write(&twice).map(drop));
        for written in by_options.into_iter().chain(by_function) {
            let fault = outcome(written).unwrap_err();
            assert_eq!((fault.kind, fault.path.as_str()), (ErrorKind::DuplicateKey, "[0]"));
        }
    }
}

#[test]
fn deep_values_are_indented_as_serde_json_does() {
    let deep = format!(r#"{}{}{}"#, r#"[{"\t":"#.repeat(45), format_args!("{:?}", [1; 3000]), "}]".repeat(45));
    assert!(json::to_vec_pretty(&value(&deep)).unwrap() == serde_json::to_vec_pretty(&value(&deep)).unwrap());
    let file = file(&format!(r#"{{"id":"n","type":"good","x":{deep}}}"#), "");
    let written = omtsf::to_vec(&file, &WriteOptions::json().pretty()).unwrap();
    assert!(written.trim_ascii_end() == serde_json::to_vec_pretty(&file).unwrap());
}

#[test]
fn cbor_lengths_are_right_or_the_write_fails() {
    struct Zeros(Option<usize>, usize);
    impl Serialize for Zeros {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut items = serializer.serialize_seq(self.0)?;
            (0..self.1).try_for_each(|_| items.serialize_element(&0))?;
            items.end()
        }
    }
    for (stated, count) in [(None, 100_000), (Some(100_000), 100_000), (Some(1), 30)] {
        assert!(cbor::to_vec(&[Zeros(stated, count)]).unwrap() == ciborium_bytes(&[vec![0; count]]));
    }
    assert_eq!(cbor::to_vec(&Zeros(Some(1), 100_000)).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn an_integer_field_takes_no_double_that_may_have_been_rounded() {
    for literal in ["9007199254740993.0", "-9007199254740993.0", "1000000000000000001e0"] {
        assert_eq!(json::from_slice::<Integer>(literal.as_bytes()).unwrap_err().kind(), ErrorKind::Data);
        assert_eq!(json::from_slice::<i64>(literal.as_bytes()).unwrap_err().kind(), ErrorKind::Data);
    }
    assert_eq!(json::from_slice::<Integer>(b"9007199254740991.0").unwrap().as_u64(), Some((1 << 53) - 1));
}

#[test]
fn the_model_comes_back_from_ron() {
    #[track_caller]
    fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(original: &T) {
        let text = ron::ser::to_string_pretty(original, ron::ser::PrettyConfig::new().struct_names(true)).unwrap();
        assert_eq!(&ron::from_str::<T>(&text).unwrap(), original);
        assert_eq!(&ron::from_str::<T>(&ron::to_string(original).unwrap()).unwrap(), original);
    }
    let header = sample().header;
    comes_back(&(header.snapshot_date, header.file_salt, header.version.clone(), sample().content_hash().unwrap()));
    comes_back(&(Number::from(51), Integer::from(-1), Field::Present(omtsf::model::Outcome::Pass)));
    for file in (0..40).map(|seed| OmtsFile::deserialize(&generate::file(seed)).unwrap()).chain([sample()]) {
        comes_back(&file.header);
        comes_back(&file);
    }
}
