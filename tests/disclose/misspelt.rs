//! Misspelt keys and words count as what they resemble, wherever that removes more.

use omtsf::disclose::Removal;

use super::*;

fn supply(properties: Value) -> Value {
    document(json!([org("a")]), json!([edge("e", "supplies", ["a", "a"], properties)]))
}

#[test]
fn a_misspelt_commercial_term_goes() {
    let innocent = json!({"volume_unit": "t", "com.example.volume": 3, "value": 4});
    let terms = json!({"AnnualValue": 910_000, "contract-ref": "Z-5", "valueCurrency": "CHF", "volumn": 8});
    let (output, report) = run(&supply(with(terms, innocent.clone())), &public());
    assert_eq!((&output["edges"][0]["properties"], report.removed[&Removal::Properties]), (&innocent, 4));
}

#[test]
fn a_misspelt_mark_withholds_but_never_releases() {
    for (holder, property) in [
        ("_property_sensitivity", "COMMODITY"),
        ("_property_sensitivity", "comodity"),
        ("_property_sensitivity", "properties.commodity"),
        ("propertySensitivity", "commodity"),
        ("_property_sensitivty", "Commodity"),
    ] {
        let marked = |word| supply(json!({"commodity": "shea", "tier": 1, holder: {property: word}}));
        assert!(!run(&marked("confidential"), &partner()).0.to_string().contains("shea"), "{holder} {property}");
        // The partner's copy must still say what the public may not see.
        let (for_partner, _) = run(&marked("restricted"), &partner().drop_unknown());
        assert_eq!(for_partner["edges"][0]["properties"]["commodity"], "shea");
        assert_eq!(run(&for_partner, &public()).0["edges"][0]["properties"], json!({"tier": 1}));
    }
    let releases = json!({"volume": 5, "_property_sensitivity": {"Volume": "public"}, "PropertySensitivity": {"volume": "public"}});
    assert_eq!(run(&supply(releases), &public()).0["edges"][0]["properties"], json!({}));
    assert!(redact(&typed(&supply(json!({"_propertySensitivity": "all"}))), &partner()).is_err());
}

#[test]
fn a_mark_reaches_a_misspelt_property_but_not_its_neighbour() {
    let marks = json!({"commodity": "confidential", "price1": "confidential", "rebatte": "confidential"});
    let properties =
        json!({"Commodity": "shea", "price1": 1, "price2": 2, "rebate": 3, "_property_sensitivity": marks});
    assert_eq!(run(&supply(properties), &public()).0["edges"][0]["properties"], json!({"price2": 2}));
}

#[test]
fn secrets_under_a_misspelt_container_go() {
    let vat = json!([{"scheme": "vat", "value": "FR40303265045", "authority": "FR"}]);
    let nodes = json!([
        with(org("a"), json!({"Identifiers": vat, "labels": [{"key": "303265045"}, {"key": "Sorvane Oils"}]})),
        with(org("b"), json!({"Conflicts": [{"field": "identifiers"}], "labels": [{"key": "40 303 265 045"}]})),
        node("p", "PERSON", json!({"Name": "Sorvane Oils"})),
    ]);
    let bare = json!({"id": "e", "type": "supplies", "source": "a", "target": "b"});
    let edges = json!([with(bare.clone(), json!({"Properties": {"annual_value": 5}}))]);
    let (output, _) = run(&with(document(nodes, edges), json!({"mergeMetadata": {"contributor_id": "c"}})), &public());
    assert_eq!(output["nodes"], json!([with(org("a"), json!({"labels": [{"key": "303265045"}]})), org("b")]));
    assert_eq!((&output["edges"], output.get("mergeMetadata")), (&json!([bare]), None));
}

#[test]
fn keys_count_as_they_read_and_a_marked_path_withholds_its_property() {
    let properties = json!({
        "vol\u{200b}ume": 3, "ａｎｎｕａｌ_value": 4, "tier": 2, "data_quality": {"source": "erp"},
        "_property_sensitivity": {"data_quality.source": "confidential"},
    });
    let (output, _) =
        run(&document(json!([org("a")]), json!([edge("e", "supplies", ["a", "a"], properties)])), &public());
    assert_eq!(output["edges"][0]["properties"], json!({"tier": 2}));
}

#[test]
fn a_sensitivity_that_has_no_effect_is_warned_of_even_if_it_is_dropped() {
    let labels = json!([{"key": "margin", "sensitivity": "restricted"}, {"key": "size", "Sensitivity": "public"}]);
    let marked = with(org("a"), json!({"labels": labels, "_property_sensitivity": {"name": "confidential"}}));
    let input = document(json!([marked]), json!([]));
    let unapplied = |options: RedactOptions| warned(&run(&input, &options).1, WarningKind::UnappliedMark);
    assert_eq!(unapplied(public().drop_unknown()), ["nodes._property_sensitivity", "nodes.labels.sensitivity"]);
    assert_eq!(unapplied(partner()), ["nodes._property_sensitivity"]);
}

#[test]
fn a_signature_under_a_misspelt_key_goes_with_a_warning() {
    let input = with(document(json!([]), json!([])), json!({"fileIntegrity": {"signature": "AAAA"}}));
    let (output, report) = run(&input, &public());
    assert_eq!(
        (output.get("fileIntegrity"), warned(&report, WarningKind::SignatureRemoved)),
        (None, vec!["fileIntegrity".into()])
    );
}
