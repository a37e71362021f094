//! Cases and tables from outside the project.

use omtsf::formats::grain::{self, Address, Grain, GrainType, Options};
use omtsf::{Object, Value};
use serde_json::json;

use crate::{grain_with, read, stored, write};

fn shared(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../shared/formats/oms/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

#[test]
#[ignore = "needs ../shared"]
fn every_vector_holds() {
    let vectors: Vec<Object> = omtsf::json::from_slice(shared("vectors.json").as_bytes()).unwrap();
    assert!(vectors.len() >= 24);
    for vector in vectors {
        let text = |key| vector.get(key).and_then(Value::as_str).unwrap();
        let (name, input) = (text("name"), vector.get("input").unwrap());
        let blob = grain::to_vec(input).unwrap();
        assert_eq!(hex::encode(&blob), text("blob_hex"), "{name}");
        assert_eq!(Address::of(&blob).to_string(), text("content_address"), "{name}");

        assert_eq!(grain::to_vec(&Options::new().unpack(&blob).unwrap()).unwrap(), blob, "{name}");
        assert_eq!(grain::to_vec(&grain::from_slice::<Grain>(&blob).unwrap()).unwrap(), blob, "{name}");
        assert_eq!(grain::to_vec(&vector.get_as::<Grain>("input").unwrap()).unwrap(), blob, "{name}");

        let cbor = Options::new().encoding(grain::Encoding::Cbor).to_vec(input).unwrap();
        assert_eq!(stored(&cbor), stored(&blob), "{name}");
        assert_eq!(read(&cbor).unwrap(), read(&blob).unwrap(), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_field_of_version_1_2_is_shortened_and_restored() {
    let table = shared("field-map.tsv");
    let in_1_2 = |row: &Vec<&str>| row[4] <= "1.2" && (row[5] == "-" || row[5] > "1.2");
    assert_eq!(rows(&table).filter(in_1_2).count(), 168);
    for row in rows(&table).filter(in_1_2).filter(|row| row[1] != "type") {
        let (scope, long, short) = (row[0], row[1], row[2]);
        let value = match row[3] {
            "float64" => json!(0.5),
            "string" => json!("call"),
            "map" => json!({}),
            list if list.starts_with("array") => json!([]),
            _ => json!(7),
        };
        let (mut fields, pointer) = match scope {
            "content_refs" => (json!({scope: [{"uri": "u", "modality": "m"}]}), "/cr/0"),
            "embedding_refs" => (json!({scope: [{"vector_id": "v", "model": "m", "dimensions": 1}]}), "/er/0"),
            "related_to" => (json!({scope: [{}]}), "/rt/0"),
            "action" => (json!({"type": "action", "action_phase": "call", "tool_name": "t", "input": {}}), ""),
            _ => (json!({}), ""),
        };
        let map = if pointer.is_empty() { &mut fields } else { &mut fields[scope][0] };
        map[long] = value.clone();
        let blob = write(fields.clone()).unwrap();
        assert_eq!(stored(&blob).pointer(pointer).unwrap()[short], value, "{scope} {long}");
        assert_eq!(read(&blob).unwrap(), grain_with(fields), "{scope} {long}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_type_name_has_its_byte() {
    for row in rows(&shared("grain-types.tsv")) {
        let grain_type: GrainType = row[1].parse().unwrap();
        assert_eq!((format!("0x{:02X}", grain_type as u8).as_str(), grain_type.as_str()), (row[0], row[1]));
        for legacy in row[2].split(',').filter(|&names| names != "-") {
            assert_eq!(legacy.split(' ').next().unwrap().parse::<GrainType>().unwrap(), grain_type);
        }
    }
}
