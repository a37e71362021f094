//! From rows to suppliers, buyers, tiers and ids.

use serde_json::json;

use crate::*;

fn ends(import: &Import) -> Vec<String> {
    let name = |id| import.file.node(id).unwrap().name.get().unwrap();
    import.file.edges.iter().map(|edge| format!("{} > {}", name(&edge.source), name(&edge.target))).collect()
}

#[test]
fn every_column_reaches_its_field() {
    let list = "Reporting Entity:,Maker,Snapshot Date,1.3.2026\nDisclosure Scope,Partner\n\
        supplier_name,supplier_id,jurisdiction,business_unit,commodity,valid_from,annual_value,value_currency,\
        contract_ref,lei,duns,gln,vat,vat_country,internal_id,risk_tier,kraljic_quadrant,approval_status,notes\n\
        Mill,S1,NL,Bars,1803.10,2023-04-01,8.5,EUR,K-1,5493006MHB84DD0ZWV18,081466849,4012345000016,DE811907980,\
        Germany,V-1,low,strategic,approved,call them\n";
    let import = import_with(&ImportOptions::new().authority("erp"), list);
    assert_lines(&import.warnings, &[]);
    let file = tree(&import.file);
    assert_eq!((&file["snapshot_date"], &file["disclosure_scope"]), (&json!("2026-03-01"), &json!("partner")));
    // The ids are from sha256sum. Users' files hold them, so they must never change.
    let (maker, mill) = ("org-5ac2e7a2c9d344aa", "org-0176768c12a7c767");
    assert_eq!(file["reporting_entity"], maker);
    assert_eq!(
        file["nodes"],
        json!([
            {"id": maker, "type": "organization", "name": "Maker"},
            {"id": mill, "type": "organization", "name": "Mill", "jurisdiction": "NL", "identifiers": [
                {"scheme": "internal", "value": "S1", "authority": "erp"},
                {"scheme": "lei", "value": "5493006MHB84DD0ZWV18"},
                {"scheme": "duns", "value": "081466849"},
                {"scheme": "gln", "value": "4012345000016"},
                {"scheme": "vat", "value": "DE811907980", "authority": "DE"},
                {"scheme": "internal", "value": "V-1", "authority": "internal-id"},
            ]},
        ])
    );
    assert_eq!(
        file["edges"],
        json!([{
            "id": "edge-5eed56984531470b", "type": "supplies", "source": mill, "target": maker,
            "properties": {
                "tier": 1, "commodity": "1803.10", "valid_from": "2023-04-01", "annual_value": 8.5,
                "value_currency": "EUR", "contract_ref": "K-1",
                "labels": [
                    {"key": "business-unit", "value": "Bars"},
                    {"key": "risk-tier", "value": "low"},
                    {"key": "kraljic-quadrant", "value": "strategic"},
                    {"key": "approval-status", "value": "approved"},
                ],
            },
        }])
    );
}

#[test]
fn rows_are_one_supplier_by_id_or_by_exact_name() {
    let import = import(
        "supplier_name,supplier_id,duns\nMüller,,000000001\nMöller,,\nMüller,1,000000002\nMueller,1,000000001\n\
         Twin,2,\nTwin,3,\nmöller,,\nMöller,,\n",
    );
    assert_eq!(fields(&import, "name"), json!(["Müller", "Twin", "Twin", "Möller", "möller"]));
    assert_eq!((import.file.edges.len(), import.file.nodes[1].identifiers.items().len()), (8, 3));
    assert_lines(import.warnings, &[r#"row 5, supplier_name: "Mueller" has the supplier_id of "Müller" in row 4"#]);
}

#[test]
fn a_supplier_of_many_rows_has_each_identifier_once() {
    let rows: String = (0..100).map(|index| format!("A,{}\n", index % 40)).collect();
    assert_eq!(import(format!("supplier_name,internal_id\n{rows}")).file.nodes[1].identifiers.items().len(), 40);
}

#[test]
fn parents_and_blank_tiers_are_resolved_in_any_order() {
    let import = import(
        "supplier_name,supplier_id,tier,parent_supplier\nFarm,,,Coop\nCoop,C,7,M\nCoop,C,,M\nMill,M,,Buyer\nM,X,,\n",
    );
    assert_eq!(ends(&import), ["Farm > Coop", "Coop > Mill", "Coop > Mill", "Mill > Buyer", "M > Buyer"]);
    assert_eq!(properties(&import, "tier"), json!([3, 7, 2, 1, 1]));
}

#[test]
fn rows_that_contradict_each_other_are_errors() {
    let found = errors(
        "supplier_name,supplier_id,tier,parent_supplier,jurisdiction\nTwin,1,,,DE\nTwin,2,,,\nTwin,1,,,FR\nTwin,,,,\n\
         A,,2,Twin,\nB,,2,twin,\nC,,1,1,\nD,,2,,\nE,,2,Buyer,\nF,,,G,\nG,,,F,\nH,,,D,\n",
    );
    assert_lines(
        found,
        &[
            r#"row 4, jurisdiction: "FR" is a second jurisdiction"#,
            r#"row 5, supplier_name: "Twin" fits two suppliers, of rows 2 and 3"#,
            r#"row 6, parent_supplier: "Twin" fits two suppliers"#,
            r#"row 7, parent_supplier: "twin" is an unknown parent: no supplier has this id or name; did you mean "Twin"?"#,
            r#"row 8, tier: "1" is the tier of direct suppliers"#,
            r#"row 9, tier: "2" is above tier 1"#,
            r#"row 10, tier: "2" is above tier 1"#,
            r#"row 11, parent_supplier: "G" leads to a circle"#,
            r#"row 12, parent_supplier: "F" leads to a circle"#,
        ],
    );
}

#[test]
fn ids_outlast_sorting_new_rows_and_new_values() {
    let header = "supplier_name,supplier_id,commodity,contract_ref,annual_value\n";
    let ids = |rows: &str| {
        let edges = import(format!("{header}{rows}")).file.edges;
        edges.into_iter().map(|edge| (edge.id, edge.source, edge.target)).collect::<Vec<_>>()
    };
    let march = ids("Mill,M,cocoa,K1,5\nMill,M,cocoa,K2,6\nFarm,,nuts,,7\n");
    let april = ids("New,N,milk,,1\nFarm,,nuts,,70\nMill Ltd,M,cocoa,K2,6\nMill Ltd,M,cocoa,K1,50\n");
    assert_eq!(march, april[1..].iter().rev().cloned().collect::<Vec<_>>());
}

#[test]
fn an_option_wins_over_its_cell_and_the_reporting_entity_is_needed() {
    let import = import("Reporting Entity,Other,Snapshot Date,someday\nsupplier_name\nMill\n");
    assert_eq!(ends(&import), ["Mill > Buyer"]);
    assert_eq!(import.file.header.snapshot_date.to_string(), "2026-03-01");
    let error =
        ImportOptions::new().from_slice(b"Reporting Entity,,Snapshot Date,\nsupplier_name\nMill\n").unwrap_err();
    assert!(error.to_string().contains("--reporting-entity"), "{error}");
    assert_lines(
        errors("Disclosure Scope,secret\nsupplier_name\n"),
        &[r#"row 1, Disclosure Scope: "secret" is not one of"#],
    );
}

#[test]
fn a_public_list_may_hold_nothing_restricted() {
    let found = errors("Disclosure Scope,public\nsupplier_name,supplier_id,duns\nMill,M,081466849\n");
    assert_lines(found, &[r#"row 3, supplier_id: "M" is restricted"#]);
    let import = import("Disclosure Scope,public\nsupplier_name,annual_value\nMill,5\n");
    assert_lines(import.warnings, &[r#"row 3, annual_value: "5" is restricted"#]);
}

#[test]
fn no_cell_is_left_out_in_silence() {
    let import = import("supplier_name,jurisdicton,,vat_country,notes\nA,DE,stray,FR,fine,beyond\n,,,,a footnote\n");
    assert_lines(
        import.warnings,
        &[
            r#"row 1, column B: "jurisdicton" is no known column: 1 cell left out; did you mean "jurisdiction"?"#,
            r#"row 2, column C: "stray" is below no header"#,
            r#"row 2, column F: "beyond" is below no header"#,
            r#"row 2, vat_country: "FR" was left out"#,
        ],
    );
    assert_lines(
        errors("supplier_name,tier,Tier\nA,1,1\n"),
        &[r#"row 1, column C: "Tier" repeats the header of column B"#],
    );
}

#[test]
fn a_name_that_may_be_none_gets_a_warning() {
    let import = import("supplier_name\nTotal Cacao\n-----\nTOTAL:\n");
    assert_lines(
        import.warnings,
        &[r#"row 3, supplier_name: "-----" has no letter"#, r#"row 4, supplier_name: "TOTAL:" looks"#],
    );
}

#[test]
fn columns_may_have_a_firms_own_headers() {
    let own = options().column("supplier_name", "Lieferant").column("jurisdiction", "Länder-Code");
    let import = import_with(&own, "LIEFERANT;länder code\nMühle, die;AT\n");
    assert_eq!((fields(&import, "name"), fields(&import, "jurisdiction")), (json!(["Mühle, die"]), json!(["AT"])));

    let found =
        own.column("colour", "Farbe").column("tier", "Stufe").from_slice("Lieferant;Länder-Code\nA;?\n".as_bytes());
    assert_lines(
        found.unwrap_err(),
        &[
            r#"--column colour="Farbe": a supplier list has only"#,
            r#"--column tier="Stufe": no column has this header"#,
            r#"row 2, Länder-Code (jurisdiction): "?""#,
        ],
    );
    assert!(
        errors("Vendor;Land\nA;AT\n").ends_with(r#"--column supplier_name=HEADER (row 1 starts "Vendor", "Land")"#)
    );
}

#[test]
fn the_reporting_company_gets_the_identifiers_above_the_header() {
    let list = |duns: &str| {
        format!("reporting entity lei,0000EXAMPLEMAKER0037,Reporting Entity DUNS,{duns}\nsupplier_name\nMill\n")
    };
    assert_eq!(
        tree(&import(list("00-000-0909")).file)["nodes"][0]["identifiers"],
        json!([{"scheme": "lei", "value": "0000EXAMPLEMAKER0037"}, {"scheme": "duns", "value": "000000909"}])
    );
    assert_lines(errors(list("none")), &[r#"row 1, Reporting Entity DUNS: "none" is not a DUNS number"#]);
}
