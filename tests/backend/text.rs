//! The functions that give text.

use omtsf::{WriteOptions, canonical, json};

use crate::{sample, value};

#[test]
fn strings_are_those_of_serde_json() {
    assert_eq!(json::to_string(&sample()).unwrap(), serde_json::to_string(&sample()).unwrap());
    assert_eq!(json::to_string_pretty(&sample()).unwrap(), serde_json::to_string_pretty(&sample()).unwrap());
}

#[test]
fn the_indented_canonical_form_is_laid_out_as_serde_json_does() {
    let sorted = r#"{"":[],"a\\":{},"b\":[":[[],[{"c":"],\\\"{"}],-1.5,"é"],"d":null}"#;
    for text in [sorted, "[]", r#""a,b""#, "1"] {
        assert_eq!(
            canonical::to_string_pretty(&value(text)).unwrap(),
            serde_json::to_string_pretty(&value(text)).unwrap()
        );
    }
}

#[test]
fn the_indented_canonical_form_is_the_same_for_the_same_content() {
    let text = canonical::to_string_pretty(&value(r#"{"z":[100.0,1e21,1e-7,5.780000],"file_integrity":{},"a":-0.0}"#));
    assert_eq!(text.unwrap(), "{\n  \"a\": 0,\n  \"z\": [\n    100,\n    1e+21,\n    1e-7,\n    5.78\n  ]\n}");

    let expected = canonical::to_string_pretty(&sample()).unwrap();
    for options in [WriteOptions::json(), WriteOptions::cbor(), WriteOptions::cbor().deterministic()] {
        let copy = omtsf::from_slice(&omtsf::to_vec(&sample(), &options).unwrap()).unwrap();
        assert_eq!(canonical::to_string_pretty(&copy).unwrap(), expected);
    }
}
