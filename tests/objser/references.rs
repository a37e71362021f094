//! References as a tree reads them, and shared strings.

use std::collections::BTreeMap;

use omtsf::formats::objser::{self, Graph, Options};
use omtsf::{Date, ErrorKind};

use crate::{bytes, refusal, unpacked};

#[test]
fn references_may_point_anywhere() {
    assert_eq!(unpacked("4101 85 42 00 00"), "[[5],[5]]");
    assert_eq!(unpacked("4185 00"), "[5]");
    assert_eq!(unpacked("01 02 d40985 43 00 d40101 86"), "[5,5,6]");
    let dates = bytes("6a323032362d30312d3331 d0 43 00 01 00");
    let date = "2026-01-31".parse().ok();
    assert_eq!(objser::from_slice::<Vec<Option<Date>>>(&dates).unwrap(), [date, None, date]);
}

#[test]
fn the_root_is_the_last_primitive_even_if_the_first_fits() {
    assert_eq!(objser::from_slice::<Vec<u8>>(&bytes("81 42 00 00")).unwrap(), [1, 1]);
    assert_eq!(objser::from_slice::<Vec<Vec<u8>>>(&bytes("cdcf 42 00 00")).unwrap(), [[0; 0]; 2]);
}

#[test]
fn a_swallowed_error_does_not_hide_a_bad_reference() {
    #[derive(Debug)]
    struct Lenient;
    impl<'de> serde::Deserialize<'de> for Lenient {
        fn deserialize<D: serde::Deserializer<'de>>(value: D) -> Result<Self, D::Error> {
            Ok(u8::deserialize(value).map_or(Self, |_| Self))
        }
    }
    assert_eq!(objser::from_slice::<Vec<Lenient>>(&bytes("41 05")).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn bad_references_are_named_and_placed() {
    let messages = ["42 80 4002", "81 4101", "81 82 4101", "01 00 4100", "cd cdcf 01 cf 4100", "d401 00"]
        .map(|digits| format!("{digits}\n    {}", refusal(digits)));
    insta::with_settings!({snapshot_path => "../../snapshots"}, {
        insta::assert_snapshot!(messages.join("\n"));
    });
}

#[test]
fn repeated_strings_are_stored_once_most_used_first() {
    let value = [BTreeMap::from([("ab", "cd"), ("once", "ef")]), BTreeMap::from([("ab", "ef"), ("ef", "")])];
    let encoded = Options::new().share_strings().to_vec(&value).unwrap();
    assert_eq!(encoded, bytes("626566 626162 42 cc44 01 626364 646f6e6365 00 cc44 01 00 00 ce00"));
    assert_eq!(objser::from_slice::<[BTreeMap<&str, &str>; 2]>(&encoded).unwrap(), value);

    let shared = Options::new().share_strings();
    assert_eq!(shared.graph_to_vec(&Graph::from_slice(&objser::to_vec(&value).unwrap()).unwrap()).unwrap(), encoded);
    assert_eq!(shared.to_vec("alone").unwrap(), objser::to_vec("alone").unwrap());
}

#[test]
fn a_string_stays_inline_where_references_would_be_longer() {
    let common: Vec<String> = (0..64).map(|n| format!("s{n:02}")).collect();
    let value = ([&common; 3], ["x"; 2]);
    let encoded = Options::new().share_strings().to_vec(&value).unwrap();
    assert!(encoded.ends_with(&bytes("3f cf 42 6178 6178")));
    assert_eq!(encoded.len(), 64 * 4 + 2 + 3 * 66 + 5);
}
