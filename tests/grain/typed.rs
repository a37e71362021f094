//! The `Grain` record.

use std::collections::BTreeMap;

use omtsf::formats::grain::{
    self, Address, ContentRef, EmbeddingRef, Grain, GrainType, Relation, Timestamp, ValueOrBytes,
};
use serde_json::json;

use crate::write;

fn reasoning() -> Grain {
    Grain::new(GrainType::Reasoning, Timestamp::from_millis(0))
}

#[test]
fn a_built_grain_has_the_address_of_its_json() {
    let built = reasoning()
        .with_content_refs(vec![ContentRef::new("u", "image").with_size_bytes(5)])
        .with_embedding_refs(vec![EmbeddingRef::new("v", "m", 384)])
        .with_related_to(vec![Relation::new().with_weight(1)]);
    let blob = write(json!({
        "content_refs": [{"uri": "u", "modality": "image", "size_bytes": 5}],
        "embedding_refs": [{"vector_id": "v", "model": "m", "dimensions": 384}],
        "related_to": [{"weight": 1}],
    }))
    .unwrap();
    assert_eq!(built.address().unwrap(), Address::of(&blob));
    assert_eq!(grain::from_slice::<Grain>(&blob).unwrap(), built);
}

#[test]
fn old_names_odd_values_and_unknown_fields_keep_the_address() {
    let blob = write(json!({
        "type": "episode", "content": "c", "threshold": 2.0, "dissent_count": 1, "derived_from": "one",
        "steps": ["a", null], "subject": 5, "x_own": {"a": -0.0}, "session_id": "s",
    }))
    .unwrap();
    let read: Grain = grain::from_slice(&blob).unwrap();
    assert_eq!((read.type_name.as_str(), read.grain_type()), ("episode", Some(GrainType::Event)));
    assert!(read.confidence.is_absent() && read.subject.is_absent());
    assert_eq!(read.extra.get("session_id"), Some(&"s".into()));
    assert_eq!(grain::to_vec(&read).unwrap(), blob);
}

#[test]
fn a_trusted_timestamp_keeps_its_bytes() {
    let stamped = reasoning().with_trusted_timestamp(BTreeMap::from([
        ("token".into(), ValueOrBytes::Bytes(vec![0, 0xff])),
        ("authority".into(), ValueOrBytes::Value("tsa".into())),
    ]));
    assert_eq!(grain::from_slice::<Grain>(&grain::to_vec(&stamped).unwrap()).unwrap(), stamped);
}
