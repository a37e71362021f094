//! For each rule, a file that passes it narrowly and one that breaks it alone.

use omtsf::validate::Rule;
use serde_json::{Value, json};

use crate::{LEI, assert_findings, clean, dated, edge};

const ID: &str = "/nodes/0/identifiers/1";

fn with(mut object: Value, key: &str, value: impl Into<Value>) -> Value {
    object[key] = value.into();
    object
}

fn person(identifiers: Value) -> Value {
    json!({"id": "ama", "type": "person", "name": "Ama", "identifiers": identifiers})
}

fn stub(identifiers: Value) -> Value {
    json!({"id": "stub", "type": "boundary_ref", "identifiers": identifiers})
}

fn vat(authority: &str) -> Value {
    with(dated("vat", &format!("{authority}811907980")), "authority", authority)
}

fn clean_hash() -> String {
    omtsf::from_slice(clean().to_string().as_bytes()).unwrap().content_hash().unwrap().to_string()
}

fn signed(signature: &str, signer: Value) -> Value {
    json!({"content_hash": clean_hash(), "signature": signature, "signer": signer})
}

/// A made-up LEI with these check digits, whose remainder is right.
fn lei_ending(digits: u128) -> String {
    let number = (0..97).map(|start| start * 100 + digits).find(|number| number % 97 == 1).unwrap();
    format!("{number:020}")
}

/// The edits that pass, the edits that fail, and the path of the finding.
fn case(rule: Rule) -> (Value, Value, String) {
    let set = |pointer: &str, good: Value, bad: Value, path: &str| {
        (json!({pointer: good}), json!({pointer: bad}), path.to_owned())
    };
    let lei =
        |key: &str, good: Value, bad: Value, path: &str| set(&format!("/nodes/0/identifiers/0/{key}"), good, bad, path);
    let opaque = json!({"scheme": "opaque", "value": "ab"});
    let hash = clean_hash();
    let seal = |hash: &str, algorithm: &str| json!({"content_hash": hash, "algorithm": algorithm});
    let second = |key: &str| format!("nodes[0].identifiers[1]{key}");
    let first = |key: &str| format!("nodes[0].identifiers[0]{key}");
    let property = |key: &str, good: Value, bad: Value| {
        set(&format!("/edges/0/properties/{key}"), good, bad, &format!("edges[0].properties.{key}"))
    };
    let cycle = |kind: &str, a: &str, b: &str| {
        let forth = edge("forth", kind, a, b);
        let [parallel, back] = [edge("again", kind, a, b), edge("back", kind, b, a)];
        (
            json!({"/edges/2": forth, "/edges/3": parallel}),
            json!({"/edges/2": forth, "/edges/3": back}),
            "edges[2]".into(),
        )
    };
    let stake = |percentage: f64| {
        let properties = json!({"valid_from": "2025-06-01", "percentage": percentage});
        with(edge("more", "ownership", "buyer", "seller"), "properties", properties)
    };
    match rule {
        Rule::Malformed => set("/nodes/3/name", json!("7"), json!(7), "nodes[3].name"),
        Rule::ContentHash => set(
            "/file_integrity",
            seal(&hash, "sha-256"),
            seal(&"0".repeat(64), "sha-256"),
            "file_integrity.content_hash",
        ),
        Rule::NodeId => set("/nodes/4/id", json!("supply"), json!("beans"), "nodes[4].id"),
        Rule::EdgeId => set("/edges/1/id", json!("Supply"), json!("supply"), "edges[1].id"),
        Rule::EdgeEnds => set("/edges/0/target", json!("seller"), json!("stake"), "edges[0].target"),
        Rule::EdgeType => set("/edges/0/type", json!("com.acme.partners"), json!("partners"), "edges[0].type"),
        Rule::ReportingEntity => set("/reporting_entity", json!("buyer"), json!("mill"), "reporting_entity"),
        Rule::EndTypes => set("/edges/0/source", json!("buyer"), json!("mill"), "edges[0].source"),
        Rule::IdentifierScheme => lei("scheme", json!("org.gs1.gtin"), json!(""), &first(".scheme")),
        Rule::IdentifierValue => lei("value", json!(LEI), json!(""), &first(".value")),
        Rule::IdentifierAuthority => set(ID, vat("DE"), vat(""), &second(".authority")),
        Rule::SchemeName => lei("scheme", json!("org.gs1.gtin"), json!("gtin"), &first(".scheme")),
        Rule::Lei => lei("value", json!("506700GE1G29325QX363"), json!("506700GE1G29325QX336"), &first(".value")),
        Rule::Duns => set(ID, dated("duns", "000000001"), dated("duns", "00000001"), &second(".value")),
        Rule::Gln => set(ID, dated("gln", "0614141000036"), dated("gln", "0614141000037"), &second(".value")),
        Rule::IdentifierDate => lei("valid_to", json!("2024-02-29"), json!("2025-02-29"), &first(".valid_to")),
        Rule::IdentifierPeriod => lei("valid_to", json!("2020-01-01"), json!("2019-12-31"), &first(".valid_to")),
        Rule::IdentifierSensitivity => {
            lei("sensitivity", json!("confidential"), json!("secret"), &first(".sensitivity"))
        }
        Rule::RepeatedIdentifier => set(ID, with(dated("lei", LEI), "authority", "x"), dated("lei", LEI), &second("")),
        Rule::BoundaryRef => set("/nodes/6", stub(json!([opaque])), stub(json!([])), "nodes[6].identifiers"),
        Rule::Disclosure => {
            let scoped = |scope| json!({"/disclosure_scope": scope, ID: vat("DE")});
            (scoped("partner"), scoped("public"), second(""))
        }
        Rule::NewerVersion => set("/omtsf_version", json!("1.99.0"), json!("2.0.0"), "omtsf_version"),
        Rule::FacilityOperator => {
            let tie = edge("runs", "operates", "seller", "mill");
            (json!({"/nodes/2/operator": "-", "/edges/2": tie}), json!({"/nodes/2/operator": "-"}), "nodes[2]".into())
        }
        Rule::OwnershipStart => {
            set("/edges/1/properties/valid_from", json!("1999-01-01"), json!("-"), "edges[1].properties.valid_from")
        }
        Rule::DataQuality => property("data_quality", json!({}), Value::Null),
        Rule::TierOrigin => {
            let tier = "/edges/0/properties/tier";
            (json!({tier: 1, "/reporting_entity": "buyer"}), json!({tier: 1}), "reporting_entity".into())
        }
        Rule::CompositionCycle => cycle("composed_of", "lot", "beans"),
        Rule::ExternalIdentifier => {
            let internal = with(dated("internal", "V-100"), "authority", "sap");
            set("/nodes/0/identifiers", json!([internal, vat("DE")]), json!([internal]), "nodes[0].identifiers")
        }
        Rule::UndatedIdentifier => lei("valid_to", Value::Null, json!("-"), &first("")),
        Rule::VatCountry => set(ID, vat("GB"), vat("UK"), &second(".authority")),
        Rule::ReassignableIdentifier => {
            set("/nodes/1/identifiers/0/valid_from", json!("1999-01-01"), Value::Null, "nodes[1].identifiers[0]")
        }
        Rule::VerificationDate => {
            let verified = with(vat("DE"), "verification_status", "verified");
            set(ID, with(verified.clone(), "verification_date", "2026-01-05"), verified, &second(".verification_date"))
        }
        Rule::PersonIdentifier => {
            let marked = |word| person(json!([with(vat("GH"), "sensitivity", word)]));
            set("/nodes/6", marked("restricted"), marked("public"), "nodes[6].identifiers[0].sensitivity")
        }
        Rule::ExtensionSensitivity => {
            let public = |identifier| json!({"/disclosure_scope": "public", ID: identifier});
            let gtin = dated("org.gs1.gtin", "1");
            (public(with(gtin.clone(), "sensitivity", "public")), public(gtin), second(".sensitivity"))
        }
        Rule::MissingField => property("valid_from", json!("1999-01-01"), Value::Null),
        Rule::UnknownWord => set("/nodes/0/status", json!("dissolved"), json!("revoked"), "nodes[0].status"),
        Rule::OutOfRange => property("share_of_buyer_demand", json!(100), json!(100.5)),
        Rule::DateOrder => property("valid_to", json!("2025-01-01"), json!("2024-12-31")),
        Rule::CountryCode => set("/nodes/4/origin_country", json!("CI"), json!("ci"), "nodes[4].origin_country"),
        Rule::CurrencyCode => property("value_currency", json!("XOF"), json!("CFA")),
        Rule::DanglingReference => {
            set("/nodes/4/installation_id", json!("mill"), json!("Mill"), "nodes[4].installation_id")
        }
        Rule::MisplacedProperty => {
            (json!({"/edges/1/volume": 5}), json!({"/edges/0/volume": 5}), "edges[0].volume".into())
        }
        Rule::MisspelledKey => {
            let key = |key: &str| json!({format!("/edges/0/properties/{key}"): null});
            (key("valid_in"), key("Valid_To"), "edges[0].properties.Valid_To".into())
        }
        Rule::IgnoredValue => {
            let pointer = "/nodes/0/data_quality/last_verified";
            set(pointer, json!("2026-01-05"), json!("last week"), "nodes[0].data_quality.last_verified")
        }
        Rule::UncheckedHash => {
            set("/file_integrity", seal(&hash, "sha-256"), seal(&hash, "blake3"), "file_integrity.algorithm")
        }
        Rule::AdvisoryLimit => {
            let notes = |length| json!([{"text": "x".repeat(length)}]);
            set("/nodes/3/notes", notes(10_000), notes(10_001), "nodes[3].notes[0].text")
        }
        Rule::OwnershipSum => set("/edges/2", stake(40.0), stake(40.001), "edges[2].properties.percentage"),
        Rule::ParentageCycle => cycle("legal_parentage", "seller", "buyer"),
        Rule::RegisterCode => {
            let register = |code| with(dated("nat-reg", "0722"), "authority", code);
            set(ID, register("RA000585"), register("RA00585"), &second(".authority"))
        }
        Rule::VatNumber => set(ID, vat("NL"), with(vat("NL"), "authority", "BE"), &second(".value")),
        Rule::LeiCheckDigits => lei("value", json!(lei_ending(98)), json!(lei_ending(1)), &first(".value")),
        Rule::SharedIdentifier => {
            let duns = |value| dated("duns", value);
            set(ID, duns("081466840"), duns("081466849"), "nodes[1].identifiers[0]")
        }
        Rule::BlankText => set("/nodes/3/name", json!(" 豆"), json!(" \u{200b}"), "nodes[3].name"),
        Rule::ReferenceType => {
            set("/nodes/4/installation_id", json!("mill"), json!("seller"), "nodes[4].installation_id")
        }
        Rule::Geometry => {
            let point = |name| json!({"type": name, "coordinates": [4, 52]});
            set("/nodes/2/geo", point("Point"), point("point"), "nodes[2].geo.type")
        }
        Rule::ImplausibleGeometry => {
            set("/nodes/2/geo", json!({"lat": 0, "lon": 9.4}), json!({"lat": 0, "lon": -0.0}), "nodes[2].geo")
        }
        Rule::OwnershipCircle => {
            let own = |percentage| {
                let properties = json!({"valid_from": "2025-06-01", "percentage": percentage});
                with(edge("own", "ownership", "buyer", "buyer"), "properties", properties)
            };
            set("/edges/2", own(99.99), own(100.0), "edges[2]")
        }
        Rule::ExposedSecret => {
            let scoped = |scope| json!({"/disclosure_scope": scope, "/edges/0/properties/volume": 3});
            (scoped("partner"), scoped("public"), "edges[0].properties.volume".into())
        }
        Rule::StubContent => {
            let named = |name| with(stub(json!([opaque])), "name", name);
            set("/nodes/6", named(Value::Null), named(json!("Zaanse Cacao")), "nodes[6].name")
        }
        Rule::MissingSigner => {
            let by = |signer| signed("Zg==", signer);
            set("/file_integrity", by(json!("Buyer")), by(Value::Null), "file_integrity.signer")
        }
        Rule::SignatureEncoding => {
            let written = |signature| signed(signature, json!("Buyer"));
            set("/file_integrity", written("+/8="), written("-_8="), "file_integrity.signature")
        }
        other => panic!("no case for {other}"),
    }
}

#[test]
fn every_rule_has_a_passing_and_a_failing_file() {
    for &rule in Rule::ALL {
        let (passing, failing, path) = case(rule);
        assert_findings(passing, &[]);
        let finding = format!("{rule} {path}");
        match rule {
            Rule::ReassignableIdentifier => assert_findings(failing, &[&format!("L2-EID-02 {path}"), &finding]),
            _ => assert_findings(failing, &[&finding]),
        }
    }
}

#[test]
fn the_manual_lists_every_rule() {
    let manual = include_str!("../../docs/validation.md");
    for rule in Rule::ALL {
        assert!(manual.contains(&format!("| `{rule}` |")), "{rule} is not in the manual");
        assert_eq!(Rule::from_id(rule.id()), Some(*rule));
        assert_eq!(rule.is_from_spec(), rule.id().starts_with(&format!("L{}-", rule.level())));
    }
}

#[test]
fn a_stub_has_exactly_one_opaque_identifier() {
    let opaque = |value| json!({"scheme": "opaque", "value": value});
    assert_findings(json!({"/nodes/6": stub(json!([opaque("a"), opaque("b")]))}), &["L1-SDI-01 nodes[6].identifiers"]);
    let named = stub(json!([dated("lei", LEI)]));
    assert_findings(json!({"/nodes/6": named}), &["L1-SDI-01 nodes[6].identifiers[0].scheme"]);
}

#[test]
fn numbers_have_ranges() {
    assert_findings(json!({"/nodes/2/geo": {"lat": -90, "lon": 180}, "/snapshot_sequence": 0}), &[]);
    assert_findings(
        json!({"/nodes/2/geo": {"lat": 90.1, "lon": -181}, "/snapshot_sequence": -1, "/reporting_entity": "buyer",
               "/edges/0/properties/tier": 0, "/edges/1/properties/percentage": -0.5}),
        &[
            "out-of-range snapshot_sequence",
            "out-of-range nodes[2].geo.lat",
            "out-of-range nodes[2].geo.lon",
            "out-of-range edges[0].properties.tier",
            "out-of-range edges[1].properties.percentage",
        ],
    );
    let swapped = json!({"type": "LineString", "coordinates": [[106.8, -6.2], [-6.2, 106.9]]});
    assert_findings(json!({"/nodes/2/geo": swapped}), &["out-of-range nodes[2].geo.coordinates"]);
    assert_findings(json!({"/nodes/2/geo": {"lat": 5}}), &["missing-field nodes[2].geo.lon"]);
}

#[test]
fn lists_have_advisory_limits() {
    let lists = |extra: usize| {
        let identifiers: Vec<_> = (0..50 + extra).map(|number| dated("org.gs1.gtin", &number.to_string())).collect();
        json!({"/nodes/0/identifiers": identifiers, "/edges/0/properties/labels": vec![json!({"key": "k"}); 100 + extra]})
    };
    assert_findings(lists(0), &[]);
    assert_findings(lists(1), &["advisory-limit nodes[0].identifiers", "advisory-limit edges[0].properties.labels"]);
    assert_findings(json!({"/remark": "é".repeat(5001)}), &["advisory-limit remark"]);
}

#[test]
fn near_misses_of_keys_are_found_in_every_record() {
    assert_findings(
        json!({"/Disclosure-Scope": "internal", "/nodes/0/jurisdicton": "NL", "/nodes/0/identifiers/0/sensitivty": "x",
               "/nodes/0/data_quality/lastVerified": "x", "/nodes/3/labels": [{"key": "k", "Value": "v"}],
               "/edges/0/propreties": {}, "/edges/1/properties/_property_sensitivity": {"Percentage": "restricted"}}),
        &[
            "misspelled-key Disclosure-Scope",
            "misspelled-key nodes[0].identifiers[0].sensitivty",
            "misspelled-key nodes[0].data_quality.lastVerified",
            "misspelled-key nodes[0].jurisdicton",
            "misspelled-key nodes[3].labels[0].Value",
            "misspelled-key edges[0].propreties",
            "misspelled-key edges[1].properties._property_sensitivity.Percentage",
        ],
    );
}

#[test]
fn other_unknown_fields_and_extensions_pass() {
    let vessel = json!({"id": "ship", "type": "com.example.vessel", "name": "Ship", "status": 7, "jurisdiction": "-"});
    assert_findings(
        json!({"/omts_version": "x", "/notes": "x", "/nodes/0/game": 1, "/nodes/0/x.name": 1, "/nodes/3/status": "?", "/nodes/6": vessel}),
        &[],
    );
}

#[test]
fn check_digits_that_no_lei_has_are_a_warning() {
    for digits in 0..100 {
        let expected = &["lei-check-digits nodes[0].identifiers[0].value"][..usize::from(!(2..=98).contains(&digits))];
        assert_findings(json!({"/nodes/0/identifiers/0/value": lei_ending(digits)}), expected);
    }
}

#[test]
fn rules_keep_their_numbers_and_are_listed_by_level() {
    assert_eq!([Rule::Malformed, Rule::NewerVersion, Rule::ParentageCycle].map(|rule| rule as usize), [0, 21, 47]);
    assert!(Rule::ALL.is_sorted_by_key(|&rule| (rule.level(), rule as usize)));
}

#[test]
fn a_signature_is_padded_base64_and_has_a_signer() {
    let edits = |signature, signer| json!({"/file_integrity": signed(signature, json!(signer))});
    for from_rfc_4648 in ["Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"] {
        assert_findings(edits(from_rfc_4648, "Buyer"), &[]);
    }
    for bad in ["", "Zg", "Zg=", "Zh==", "Zm9=", "Z===", "====", "Zg==Zg==", "Zm9v\nYg=", "Zmé"] {
        assert_findings(edits(bad, "Buyer"), &["signature-encoding file_integrity.signature"]);
    }
    assert_findings(edits("Zg==", " "), &["missing-signer file_integrity.signer"]);
}
