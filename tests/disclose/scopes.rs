//! What each audience may see.

use omtsf::Integrity;
use omtsf::disclose::Removal;

use super::*;

/// What is left of the properties of one edge.
fn properties_left(edge_type: &str, properties: &Value, options: &RedactOptions) -> Value {
    let source = node("a", if edge_type == "beneficial_ownership" { "person" } else { "organization" }, json!({}));
    let input = document(json!([source, org("b")]), json!([edge("e", edge_type, ["a", "b"], properties.clone())]));
    run(&input, options).0["edges"][0]["properties"].take()
}

#[test]
fn identifiers_go_by_their_effective_sensitivity() {
    let identifiers = json!([
        {"scheme": "lei", "value": LEI},
        {"scheme": "vat", "value": "default", "authority": "DE"},
        {"scheme": "vat", "value": "opened", "authority": "DE", "sensitivity": "public"},
        {"scheme": "com.example.id", "value": "closed", "sensitivity": "confidential"},
        {"scheme": "com.example.id", "value": "odd word", "sensitivity": "Public"},
        {"scheme": "com.example.id", "value": "odd key", "Sensitivity": "confidential"},
    ]);
    let fields = json!({"identifiers": identifiers});
    let input = document(
        json!([with(org("a"), fields.clone()), node("p", "person", fields.clone())]),
        json!([with(edge("e", "supplies", ["a", "a"], json!({})), fields)]),
    );
    let values = |element: &Value| -> Vec<Value> {
        element["identifiers"].as_array().unwrap().iter().map(|identifier| identifier["value"].clone()).collect()
    };

    let (output, _) = run(&input, &partner());
    assert_eq!(values(&output["nodes"][0]), [LEI, "default", "opened"]);
    assert_eq!(values(&output["nodes"][1]), ["opened"]);

    let mut input = input;
    input["nodes"].as_array_mut().unwrap().pop();
    assert_eq!(values(&run(&input, &partner()).0["edges"][0]), [LEI, "default", "opened"]);
    let (output, report) = run(&input, &public());
    assert_eq!(values(&output["nodes"][0]), [LEI, "opened"]);
    assert_eq!(values(&output["edges"][0]), [LEI, "opened"]);
    assert_eq!(report.removed[&Removal::Identifiers], 8);
}

#[test]
fn commercial_terms_are_for_partners_on_every_type_of_edge() {
    let properties = json!({
        "commodity": "1801", "contract_ref": "C-1", "annual_value": 9.5, "value_currency": "EUR", "volume": 2.5,
        "Contract_Ref": "C-2", "valid_to": null,
    });
    for edge_type in ["supplies", "brokers", "com.example.leases"] {
        assert_eq!(properties_left(edge_type, &properties, &partner()), properties);
        assert_eq!(properties_left(edge_type, &properties, &public()), json!({"commodity": "1801", "valid_to": null}));
    }
}

#[test]
fn only_the_percentage_of_a_beneficial_owner_is_confidential() {
    let properties = json!({"percentage": 30.5, "direct": true});
    assert_eq!(properties_left("ownership", &properties, &public()), properties);
    assert_eq!(properties_left("beneficial_ownership", &properties, &partner()), json!({"direct": true}));
}

#[test]
fn overrides_raise_and_lower_on_core_and_extension_edges() {
    let properties = json!({
        "commodity": "1801", "volume": 2.5, "contract_ref": "C-1", "tier": 1, "x_price": 7, "valid_from": "2026-01-01",
        "labels": [{"key": "k"}], "data_quality": {"source": "s"},
        "_property_sensitivity": {
            "commodity": "restricted", "volume": "public", "contract_ref": null, "tier": "board only",
            "x_price": "confidential", "valid_from": "confidential", "labels": "confidential",
            "data_quality": "confidential",
        },
    });
    for edge_type in ["supplies", "com.example.leases"] {
        assert_eq!(properties_left(edge_type, &properties, &public()), json!({"volume": 2.5}));
        let mut left = properties_left(edge_type, &properties, &partner());
        let overrides = left.as_object_mut().unwrap().remove("_property_sensitivity").unwrap();
        assert_eq!(left, json!({"commodity": "1801", "volume": 2.5, "contract_ref": "C-1"}));
        assert_eq!(overrides["commodity"], "restricted");
        assert!(overrides.get("tier").is_none() && overrides.get("x_price").is_none(), "{overrides}");
    }
}

#[test]
fn an_override_that_is_no_word_counts_as_confidential() {
    let properties = json!({"rent": 700, "_property_sensitivity": {"rent": true}});
    assert_eq!(properties_left("com.example.leases", &properties, &partner()), json!({"_property_sensitivity": {}}));
}

#[test]
fn properties_and_overrides_count_beside_properties_too() {
    let beside = json!({"contract_ref": "C-1", "_property_sensitivity": {"commodity": "restricted"}});
    let supply = with(edge("e", "supplies", ["a", "a"], json!({"commodity": "1801"})), beside);
    let (output, _) = run(&document(json!([org("a")]), json!([supply])), &public());
    assert_eq!(output["edges"], json!([edge("e", "supplies", ["a", "a"], json!({}))]));
}

#[test]
fn the_public_sees_no_person_and_no_trace_of_one() {
    let nodes = json!([
        org("a"),
        node("jane", "person", json!({})),
        node("john", "Person", json!({})),
        node("f", "facility", json!({"operator": "jane"})),
        node("c", "consignment", json!({"installation_id": "jane"})),
        node("t", "com.example.trust", json!({})),
    ]);
    let edges = json!([
        edge("e1", "beneficial_ownership", ["jane", "a"], json!({})),
        edge("e2", "com.example.advises", ["a", "jane"], json!({})),
        edge("e3", "beneficial_ownership", ["t", "a"], json!({})),
    ]);
    let input = with(document(nodes, edges), json!({"reporting_entity": "jane"}));
    let (output, report) = run(&input, &public().hide("jane"));
    let bare = |id, node_type| node(id, node_type, json!({}));
    assert_eq!(
        output["nodes"],
        json!([org("a"), bare("f", "facility"), bare("c", "consignment"), bare("t", "com.example.trust")])
    );
    assert_eq!((&output["edges"], output.get("reporting_entity")), (&json!([]), None));
    assert_eq!(report.removed, [(Removal::Persons, 2), (Removal::Edges, 3), (Removal::References, 3)].into());
}

#[test]
fn a_conflict_stays_only_with_its_field() {
    let conflict = |field: &str| json!({"field": field, "values": [{"value": "other", "source_file": "b.omts"}]});
    let conflicts = json!([
        conflict("commodity"), conflict("contract_ref"), conflict("properties.contract_ref"), {"values": []},
        {"field": "commodity", "values": "misfit"},
    ]);
    for edge_type in ["supplies", "com.example.leases"] {
        let properties = json!({"commodity": "1801", "contract_ref": "C-1", "_conflicts": conflicts});
        let left = properties_left(edge_type, &properties, &public());
        assert_eq!(left, json!({"commodity": "1801", "_conflicts": [conflict("commodity")]}));
        assert_eq!(properties_left(edge_type, &json!({"_conflicts": {"contract_ref": "C-2"}}), &public()), json!({}));
    }

    let fields = json!({"name": "A", "identifiers": [], "_conflicts": [conflict("name"), conflict("identifiers")]});
    let misfit = with(org("b"), json!({"_conflicts": ["vat: DE1 or DE2"]}));
    let (output, _) = run(&document(json!([with(org("a"), fields), misfit]), json!([])), &partner());
    assert_eq!(output["nodes"][0]["_conflicts"], json!([conflict("name")]));
    assert_eq!(output["nodes"][1], org("b"));
}

#[test]
fn the_header_keeps_nothing_of_other_files() {
    let kept = json!({"snapshot_sequence": 4, "reporting_entity": "a", "update_type": "snapshot"});
    let input = with(document(json!([org("a")]), json!([])), kept);
    for merge_metadata in [json!({"contributor_id": LEI, "signature": "c2ln"}), json!("by hand")] {
        let provenance = json!({
            "previous_snapshot_ref": "ab", "base_snapshot_ref": "cd", "merge_metadata": merge_metadata,
            "file_integrity": {"signer": "x"}, "disclosure_scope": "internal",
        });
        let (output, report) = run(&with(input.clone(), provenance), &partner());
        assert_ne!(output["file_salt"], input["file_salt"]);
        assert_eq!(
            output,
            with(input.clone(), json!({"disclosure_scope": "partner", "file_salt": output["file_salt"]}))
        );
        assert_eq!(report.removed, [(Removal::Provenance, 3)].into());
    }
}

#[test]
fn a_delta_keeps_its_base_and_its_operations() {
    let nodes = json!([with(org("a"), json!({"_operation": "add"}))]);
    let input = with(document(nodes, json!([])), json!({"update_type": "delta", "base_snapshot_ref": "cd"}));
    let (output, report) = run(&input, &partner().hide("a"));
    assert_eq!([&output["base_snapshot_ref"], &output["nodes"][0]["_operation"]], ["cd", "add"]);
    assert_eq!(warned(&report, WarningKind::Delta), ["update_type"]);
}

#[test]
fn a_sealed_file_gets_a_new_seal_without_the_old_signature() {
    let mut file = typed(&document(json!([org("a")]), json!([])));
    file.seal().unwrap();
    let seal = file.header.file_integrity.get_mut().unwrap();
    seal.signature.replace("c2ln");
    seal.signer.replace("Zaanse Cacao");
    seal.extra.insert("certificate", "MIIB");

    let redacted = redact(&file, &public()).unwrap();
    assert!(matches!(redacted.file.verify().unwrap(), Integrity::Intact { .. }));
    assert_eq!(
        serde_json::to_value(&redacted.file.header.file_integrity).unwrap(),
        json!({"algorithm": "sha-256", "content_hash": redacted.file.content_hash().unwrap().to_string()})
    );
    assert_eq!(warned(&redacted.report, WarningKind::SignatureRemoved), ["file_integrity"]);
}

/// A file that has `x` as its unknown fields at each level.
fn with_unknown_fields(x: &Value) -> Value {
    let plus = |known: Value| with(known, x.clone());
    let conflict = |field: &str| plus(json!({"field": field, "values": [plus(json!({"value": 1}))]}));
    let notes = json!({"labels": [plus(json!({"key": "k"}))], "data_quality": plus(json!({}))});
    let identifiers = json!({"identifiers": [plus(json!({"scheme": "lei", "value": LEI}))]});
    let own = json!({"name": "F", "geo": plus(json!({"lat": 1.5})), "_conflicts": [conflict("name")]});
    let facility = with(with(node("f", "facility", own), notes.clone()), identifiers.clone());
    let properties = plus(with(json!({"valid_to": "2026-01-01", "_conflicts": [conflict("valid_to")]}), notes));
    let route = with(edge("e", "com.example.route", ["f", "f"], properties), identifiers);
    plus(document(json!([plus(facility)]), json!([plus(route)])))
}

#[test]
fn unknown_fields_are_named_or_dropped_at_every_level() {
    let input = with_unknown_fields(&json!({"x": [1]}));
    let (output, report) = run(&input, &public());
    assert_eq!([&output["nodes"], &output["edges"], &output["x"]], [&input["nodes"], &input["edges"], &input["x"]]);
    let places = input.to_string().matches(r#""x""#).count();
    assert_eq!(warned(&report, WarningKind::UnknownField).len(), places);
    snapshot("unknown_fields", &report.to_string());

    let (output, report) = run(&input, &public().drop_unknown());
    let header = json!({"disclosure_scope": "public", "file_salt": output["file_salt"]});
    assert_eq!(output, with(with_unknown_fields(&json!({})), header));
    assert_eq!((report.removed, report.warnings), ([(Removal::UnknownFields, places)].into(), vec![]));
}

#[test]
fn a_report_is_short_and_safe_for_a_terminal() {
    let fields: serde_json::Map<_, _> = (10..35).map(|n| (format!("x{n}"), json!(0))).collect();
    let mut nodes: Vec<_> = (0..5).map(|n| with(org(&format!("n\u{202e}{n}")), json!({"\u{1b}[2J": 0}))).collect();
    nodes.push(with(org("wide"), fields.into()));
    let (_, report) = run(&document(nodes.into(), json!([])), &public());
    assert_eq!((report.warnings.len(), report.warnings[0].elements.len()), (26, 5));
    assert!(report.to_string().chars().all(|letter| letter == '\n' || matches!(letter, ' '..='~')));
    snapshot("long_report", &report.to_string());
}

#[test]
fn dropping_unknown_fields_keeps_a_plot_whole() {
    let plot = |x: Value| {
        let point = with(json!({"type": "Point", "coordinates": [1.5, 2.5], "bbox": [1.5, 2.5, 1.5, 2.5]}), x.clone());
        let inner = json!({"type": "GeometryCollection", "geometries": [point]});
        let geo = with(json!({"type": "GeometryCollection", "bbox": [1, 2, 3, 4], "geometries": [inner]}), x.clone());
        let properties = Some(x).filter(|x| *x != json!({}));
        let feature = json!({"type": "Feature", "geometry": point, "properties": properties});
        json!([node("f", "facility", json!({"geo": geo})), node("g", "facility", json!({"geo": feature}))])
    };
    let (output, _) = run(&document(plot(json!({"farmer": "A"})), json!([])), &public().drop_unknown());
    assert_eq!(output["nodes"], plot(json!({})));
    assert_eq!(run(&output, &public()).1.warnings, []);
}

#[test]
fn a_report_grows_in_step_with_the_file() {
    let fields: serde_json::Map<_, _> = (0..2000).map(|n| (format!("x{n}"), json!(0))).collect();
    let (_, report) = run(&document(json!([with(org(&"é".repeat(5000)), fields.into())]), json!([])), &public());
    let id_bytes: usize = report.warnings.iter().flat_map(|warning| &warning.elements).map(|id| id.len()).sum();
    assert_eq!((report.warnings.len(), id_bytes), (2000, 16 * 10_000 + 1984 * 103));
}
