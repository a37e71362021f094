//! Files that pass level 1 and are hard for a spreadsheet.

use omtsf::model::Scheme;
use omtsf::validate::{Level, Validator};
use omtsf::{Field, OmtsFile, Segment};
use serde_json::{Value as Json, json};

use crate::{file_of, generate};

pub const LEI: &str = "5493006MHB84DD0ZWV18";
pub const OTHER_LEI: &str = "529900T8BM49AURSDO55";

#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "", " ", " lead", "trail ", "two  spaces", "\u{a0}", "a\u{a0}b\u{202f}c", "a\tb", "a\nb", "a\r\nb", "a\rb", "\n", "a \n b",
    "\0\u{1}\u{b}\u{1f}\u{7f}\u{85}", "\u{2028}", "\u{feff}a", "a\u{200b}b", "a\u{ad}b\u{2060}", "\u{fffe}\u{ffff}",
    "_x000D_", "a_x005F_x000D_", "_x0041_x0042_", "_x0041\r", "x005F_", "_x0D_", "_xD83D__xDE00_", "_X000D_",
    "=1+1", "+49 30", "-", "@home", "'quoted", "'=1", "#N/A", "#NAME?", "TRUE", "007", "1E+15", "1,250", "03/04/2026", "51%",
    "<r><t>rich</t></r>", "&amp;<>\"", "a;b=c", "|", "long-1", "{\"id\":1}", "Germany", "Active", "https://example.com/a", "🍫",
    "[too long for a cell; the whole text is in omtsf_rest]",
];

/// A file with each awkward text, number and date in each kind of column. tests/stored/awkward.xlsx holds it.
pub fn awkward() -> OmtsFile {
    let long = ["é".repeat(32_767), "é".repeat(32_768), "🍫".repeat(16_384), "a b_x000D_\u{1}".repeat(3_000)];
    let (mut nodes, mut edges) = (vec![json!({"id": "buyer", "type": "organization"})], Vec::new());
    for (index, text) in TEXTS.iter().copied().enumerate() {
        let id = if text.is_empty() { "empty" } else { text };
        nodes.push(json!({
            "id": id, "type": "organization", "name": text, "jurisdiction": text, "status": text, text: text,
            "identifiers": [
                {"scheme": "vat", "value": id, "authority": id}, {"scheme": "vat", "value": id, "authority": "DE"},
                {"scheme": "internal", "value": id, "authority": "erp", "valid_to": null, "node_id": 1, "omtsf_row": 2},
            ],
            "labels": [{"key": text, "value": text}, {"key": "risk-tier", "value": text}, {"key": "risk-tier"}],
            "data_quality": {"source": text, "last_verified": text},
        }));
        nodes.push(
            json!({"id": format!("site-{index}"), "type": "facility", "operator": text, "address": {"street": text}}),
        );
        edges.push(
            json!({"id": id, "type": "supplies", "source": id, "target": "buyer", "properties": {"commodity": text}}),
        );
    }
    nodes.extend(
        long.iter().zip(0..).map(|(text, index)| json!({"id": format!("good-{index}"), "type": "good", "name": text})),
    );
    nodes.push(json!({"id": long[1], "type": "good"}));
    let numbers = "[0, -0.0, 0.1, 0.30000000000000004, -1.2345678901234567, 999999999999999, 999999999999999.9, 1e15,
        9007199254740993, 18446744073709551615, -9223372036854775808, 1e21, 1.7976931348623157e308, 5e-324, 1.23456789012345e-9]";
    for (index, number) in serde_json::from_str::<Vec<Json>>(numbers).unwrap().into_iter().enumerate() {
        let tier = if number.is_f64() { Json::Null } else { number.clone() };
        let properties = json!({"volume": number, "tier": tier});
        edges.push(json!({"id": format!("n{index}"), "type": "supplies", "source": "buyer", "target": "buyer", "properties": properties}));
        nodes.push(json!({"id": format!("n{index}"), "type": "facility", "geo": {"lat": number}}));
    }
    for date in ["0000-01-01", "1899-12-31", "1900-01-01", "1900-02-28", "1900-03-01", "1904-01-01", "9999-12-31"] {
        nodes.push(json!({"id": date, "type": "attestation", "valid_from": date, "valid_to": null}));
        for copy in 0..2 {
            edges.push(
                json!({"id": format!("{date}/{copy}"), "type": "attested_by", "source": "buyer", "target": date}),
            );
        }
    }
    let ring: Vec<_> = (0..1_200).map(|step| [f64::from(step) / 7_000.0, f64::from(step % 89) / 3.0]).collect();
    nodes.extend([
        json!({"id": "plot", "type": "facility", "geo": {"type": "Polygon", "coordinates": [ring]}}),
        json!({"id": "bare", "type": "good", "name": null, "identifiers": [], "labels": [], "data_quality": {}}),
        json!({"id": "  ", "type": "person", "identifiers": null, "labels": [{"key": "nationality", "value": "FR"}]}),
        json!({"id": "hidden", "type": "boundary_ref", "identifiers": [{"scheme": "opaque", "value": "0".repeat(64)}]}),
        json!({"id": "ship", "type": "com.example.vessel", "identifiers": [{"scheme": "lei", "value": LEI, "omtsf_row": 1}]}),
    ]);
    edges.extend([
        json!({"id": "e1", "type": "supplies", "source": "hidden", "target": "buyer", "properties": null}),
        json!({"id": "e2", "type": "com.example.calls", "source": "ship", "target": "plot", "properties": {"valid_from": 5, "tier": "x"}}),
        json!({"id": "e3", "type": "same_as", "source": "  ", "target": "  ", "properties": {}, "confidence": "outside"}),
        json!({"id": "e4", "type": "tolls", "source": "buyer", "target": "buyer", "properties": {"tier": 2}}),
    ]);
    file_of(&json!({
        "omts_version": "1.0.0", "snapshot_date": "1899-12-30", "file_salt": "0123456789abcdef".repeat(4),
        "reporting_entity": " lead", "disclosure_scope": null, "com.example.note": long[3], "nodes": nodes, "edges": edges,
    }))
}

/// A random file, from which all that breaks level 1 is mended or removed.
pub fn random(seed: u64) -> OmtsFile {
    let mut file = omtsf::from_slice(&omtsf::json::to_vec(&generate::sized_file(seed, 14, 120)).unwrap()).unwrap();
    for identifier in file.nodes.iter_mut().flat_map(|node| node.identifiers.get_mut()).flatten() {
        match identifier.scheme {
            Scheme::Lei => identifier.value = LEI.into(),
            Scheme::Duns => identifier.value = "081466849".into(),
            Scheme::Gln => identifier.value = "5060012340001".into(),
            _ => {}
        }
    }
    loop {
        let report = Validator::new().level(Level::L1).check(&file);
        let mut paths: Vec<_> = report
            .findings()
            .filter(|it| it.severity() == omtsf::validate::Severity::Error)
            .map(|it| it.path())
            .collect();
        paths.sort();
        let Some(last) = paths.last() else { return file };
        match last.segments() {
            [Segment::Key(key), Segment::Index(node), Segment::Key(_), Segment::Index(identifier), ..]
                if key == "nodes" =>
            {
                file.nodes[*node].identifiers.get_mut().unwrap().remove(*identifier);
            }
            [Segment::Key(key), Segment::Index(node), ..] if key == "nodes" => drop(file.nodes.remove(*node)),
            [Segment::Key(key), ..] if key == "edges" => {
                let mut places = 0..;
                let is_bad = |place| paths.iter().any(|path| path.segments().get(1) == Some(&Segment::Index(place)));
                file.edges.retain(|_| !places.next().is_some_and(is_bad));
            }
            [Segment::Key(key), ..] if key == "file_integrity" => file.header.file_integrity = Field::Absent,
            [Segment::Key(key), ..] if key == "reporting_entity" => file.header.reporting_entity = Field::Absent,
            [Segment::Key(key), ..] if key == "disclosure_scope" => file.header.disclosure_scope = Field::Absent,
            _ => panic!("seed {seed}: cannot mend {last}"),
        }
    }
}
