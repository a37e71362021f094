//! Files that cannot be redacted.

use omtsf::ErrorKind;

use super::*;

#[test]
fn a_refusal_gives_cause_and_place() {
    let plain = document(json!([org("a")]), json!([]));
    let header = |fields| with(plain.clone(), fields);
    let graph = |edges| document(json!([node("p", "person", json!({})), org("a"), org("b")]), edges);
    let owner = edge("o", "beneficial_ownership", ["p", "a"], json!({}));
    let bad_lei = json!({"identifiers": [{"scheme": "lei", "value": "5493006MHB84DD0ZWV19"}]});
    let cases = [
        (header(json!({"disclosure_scope": "public"})), partner()),
        (header(json!({"disclosure_scope": "members"})), partner()),
        (header(json!({"file_integrity": {"content_hash": "0".repeat(64)}})), public()),
        (header(json!({"file_integrity": {"content_hash": "00", "algorithm": "md5"}})), public()),
        (plain.clone(), public().hide("A\u{1b}")),
        (document(json!([org("a"), node("a", "person", json!({}))]), json!([])), public()),
        (graph(json!([edge("e", "com.example.x", ["a", "b"], json!({"_property_sensitivity": "all"}))])), partner()),
        (graph(json!([owner, edge("e", "supplies", ["a", "nowhere"], json!({}))])), public().hide("a")),
        (
            graph(json!([edge("e", "supplies", ["a", "b"], json!({})), edge("e", "tolls", ["a", "b"], json!({}))])),
            public(),
        ),
        (document(json!([org("a"), with(org("b"), bad_lei)]), json!([])), public().hide("a")),
    ];
    let messages = cases.map(|(input, options)| {
        let error = redact(&typed(&input), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused, "{error}");
        error.to_string()
    });
    snapshot("refusals", &messages.join("\n"));
}

#[test]
fn the_same_or_a_wider_audience_is_allowed() {
    for (declared, options) in
        [("partner", partner()), ("partner", public()), ("public", public()), ("members", public())]
    {
        let input = with(document(json!([org("a")]), json!([])), json!({"disclosure_scope": declared}));
        assert_eq!(run(&input, &options).0["nodes"], input["nodes"]);
    }
}

#[test]
fn a_fault_in_what_is_removed_does_not_matter() {
    let identifiers = json!([{"scheme": "duns", "value": "12", "sensitivity": "confidential"}]);
    let input = document(json!([with(org("a"), json!({"identifiers": identifiers}))]), json!([]));
    assert_eq!(run(&input, &partner()).0["nodes"], json!([org("a")]));
}

#[test]
fn a_seal_in_capitals_is_not_called_a_change() {
    let mut file = typed(&document(json!([org("a")]), json!([])));
    file.seal().unwrap();
    let capitals = file.content_hash().unwrap().to_string().to_uppercase();
    file.header.file_integrity.get_mut().unwrap().content_hash.replace(capitals);
    let message = redact(&file, &public()).unwrap_err().to_string();
    assert!(message.contains("the digits are right, but they must be in lowercase"), "{message}");
}
