//! The checks and spellings of identifiers, alone and across nodes.

use omtsf::Identifier;
use omtsf::model::{NodeType, Scheme, Sensitivity};
use omtsf::validate::{Rule, check_duns, check_gln, check_lei};
use serde_json::{Value, json};

use crate::{LEI, assert_findings, dated, edge, edited, report};

#[test]
fn a_check_digit_catches_every_wrong_digit() {
    for (check, good) in [(check_lei as fn(&str) -> omtsf::Result<()>, LEI), (check_gln, "0614141000036")] {
        for at in (0..good.len()).filter(|&at| good.as_bytes()[at].is_ascii_digit()) {
            for digit in '0'..='9' {
                let value = format!("{}{digit}{}", &good[..at], &good[at + 1..]);
                assert_eq!(check(&value).is_ok(), value == good, "{value}");
            }
        }
    }
}

#[test]
fn only_the_exact_form_passes() {
    for lei in ["", &LEI.to_lowercase(), &LEI[1..], &format!("0{LEI}"), "5493006MHB84DD0ZWVA8", "5493006MHB84DD0ZWVé"]
    {
        assert!(check_lei(lei).is_err(), "{lei}");
    }
    assert!(["614141000036", "00614141000036", "+614141000036"].iter().all(|gln| check_gln(gln).is_err()));
    assert!(["08-146-6849", "81466849", " 81466849", "٠٨١٤9"].iter().all(|duns| check_duns(duns).is_err()));
}

#[test]
fn canonical_strings_escape_their_separators() {
    let canonical = |scheme: &str| Identifier::new(scheme, "a:%3A\r\né").with_authority("x:y").canonical_string();
    assert_eq!(canonical("internal"), "internal:x%3Ay:a%3A%253A%0D%0Aé");
    assert_eq!(canonical("org.gs1.gtin"), "org.gs1.gtin:a%3A%253A%0D%0Aé");
    assert_eq!(Identifier::new(Scheme::Vat, "1").canonical_string(), "vat::1");
}

#[test]
fn sensitivity_is_stated_or_follows_from_owner_and_scheme() {
    for &scheme in Scheme::WORDS {
        let identifier = Identifier::new(scheme, "1");
        let is_restricted = ["nat-reg", "vat", "internal"].contains(&scheme);
        let usual = if is_restricted { Sensitivity::Restricted } else { Sensitivity::Public };
        assert_eq!(identifier.effective_sensitivity(None), usual);
        assert_eq!(identifier.effective_sensitivity(Some(&NodeType::Facility)), usual);
        assert_eq!(identifier.effective_sensitivity(Some(&NodeType::Person)), Sensitivity::Confidential);
        let stated = identifier.with_sensitivity("secret");
        assert_eq!(stated.effective_sensitivity(Some(&NodeType::Person)).as_str(), "secret");
    }
}

fn issued(scheme: &str, authority: &str, value: &str) -> Value {
    json!({"scheme": scheme, "authority": authority, "value": value, "valid_from": "2020-01-01", "valid_to": null})
}

#[test]
fn a_vat_number_has_one_spelling() {
    let advice = |authority, value| {
        let report = report(&edited(&json!({"/nodes/0/identifiers/1": issued("vat", authority, value)})));
        report.findings_of(Rule::VatNumber).map(|finding| finding.message()).collect::<String>()
    };
    for (authority, value, expected) in [
        ("NL", "000000000B01", r#"as "NL000000000B01""#),
        ("AT", "U00000001", r#"as "ATU00000001""#),
        ("IT", "it 000-000.000/01", r#"as "IT00000000001""#),
        ("GR", "GR000000001", r#"as "EL000000001""#),
        ("GB", "GB 000 0000 01", r#"as "GB000000001""#),
        ("PT", "ESB00000001", "the prefix ES"),
        ("CY", "EL000000001", "the prefix EL"),
        ("CH", "DE000000001", "the prefix DE"),
    ] {
        assert!(advice(authority, value).contains(expected), "{value}: {}", advice(authority, value));
    }
    for right in [
        "GR EL000000001",
        "GB XI000000001",
        "GB 000000001",
        "MC FR00000000001",
        "IE IE8+00001B",
        "IE EU372000001",
        "CH CHE-000.000.001",
        "BR 00.000.001/0001-00",
        "MX DEM0001012E9",
    ] {
        assert_eq!(advice(&right[..2], &right[3..]), "", "{right}");
    }
}

#[test]
fn blank_texts_are_found_once() {
    assert_findings(
        json!({"/nodes/0/name": "", "/nodes/0/identifiers/1": issued("internal", "\t", "\u{a0}"), "/nodes/3/id": " ",
               "/nodes/1/identifiers/0/value": " ", "/edges/0/properties/labels": [{"key": "\u{feff}"}]}),
        &[
            "L1-EID-06 nodes[1].identifiers[0].value",
            "blank-text nodes[0].identifiers[1].authority",
            "blank-text nodes[0].identifiers[1].value",
            "blank-text nodes[0].name",
            "blank-text nodes[3].id",
            "blank-text edges[0].properties.labels[0].key",
        ],
    );
}

#[test]
fn an_opaque_identifier_is_not_one_that_others_know() {
    assert_findings(json!({"/nodes/0/identifiers/0": dated("opaque", "ab")}), &["L2-EID-01 nodes[0].identifiers"]);
}

#[test]
fn nodes_of_one_type_do_not_share_an_identifier_at_one_time() {
    let shared = &["shared-identifier nodes[1].identifiers[1]"][..];
    let both = |first, second| json!({"/nodes/0/identifiers/1": first, "/nodes/1/identifiers/1": second});
    let gtin = |authority, value| issued("org.gs1.gtin", authority, value);
    assert_findings(both(gtin("GS1", "7"), gtin("gs1", " 7")), shared);
    assert_findings(both(gtin("GS1", "7"), gtin("GS2", "7")), &[]);
    assert_findings(both(issued("internal", "sap", "7"), issued("internal", "sap", "7")), &[]);
    assert_findings(json!({"/nodes/2/identifiers": [dated("duns", "081466849")]}), &[]);

    let twins = |edits: Value| {
        let mut all = json!({"/nodes/1/identifiers/1": dated("lei", LEI)});
        all.as_object_mut().unwrap().extend(edits.as_object().unwrap().clone());
        all
    };
    let message = report(&edited(&twins(json!({})))).findings().next().unwrap().message();
    assert!(message.starts_with(r#""buyer" and "seller" "#), "{message}");
    let ending =
        |day| json!({"/nodes/0/identifiers/0/valid_from": "2010-01-01", "/nodes/0/identifiers/0/valid_to": day});
    assert_findings(twins(ending("2020-01-01")), shared);
    assert_findings(twins(ending("2019-12-31")), &[]);
    let [first, second] = ["buyer", "seller"].map(|id| edge(id, "same_as", id, "mill"));
    assert_findings(twins(json!({"/edges/2": first})), shared);
    assert_findings(twins(json!({"/edges/2": first, "/edges/3": second})), &[]);
    let removal = json!({"/update_type": "delta", "/base_snapshot_ref": "ab", "/nodes/0/_operation": "remove"});
    assert_findings(twins(removal), &[]);
}
