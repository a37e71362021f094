//! Small random files that overlap in every way: ids clash, identifiers repeat, and fields disagree.
//!
//! Each node and edge has an internal identifier of its own, its *tag*, by which a test finds it in a result.

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};

use super::*;

pub const TAG_AUTHORITY: &str = "tag";

/// Every run tries the same files. `PROPTEST_CASES` makes it try more.
pub fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

pub fn file(seed: u64, name: &str) -> Value {
    let mut dice = Dice(Rng::with_seed(seed));
    let count = dice.0.usize(1..7);
    let types: Vec<_> = (0..count).map(|_| dice.pick(&NODE_TYPES)).collect();
    let nodes: Value = (0..count).map(|at| dice.node(&types, at, &format!("{name}-n{at}"))).collect();
    let edges: Value =
        (0..dice.0.usize(0..9)).filter_map(|at| dice.edge(&types, at, &format!("{name}-e{at}"))).collect();
    let mut file = document(nodes, edges);
    file["file_salt"] = format!("{seed:064x}").into();
    file["snapshot_date"] = dice.pick(&["2026-01-01", "2026-02-01"]).into();
    if let Some(at) = dice.node_of(&types, "organization").filter(|_| dice.0.u8(..4) > 0) {
        file["reporting_entity"] = format!("n{at}").into();
    }
    dice.maybe(&mut file, "disclosure_scope", json!(["internal", "partner", null]));
    dice.maybe(&mut file, "snapshot_sequence", json!([0, 7]));
    dice.maybe(&mut file, "com.example.note", json!(["one", {"two": 2}, null]));
    file
}

/// The tags in a node or edge, sorted. A stub's is its opaque value.
pub fn tags(element: &Value) -> Vec<&str> {
    let is_tag = |it: &&Value| it["authority"] == TAG_AUTHORITY || it["scheme"] == "opaque";
    let mut tags: Vec<_> =
        items(&element["identifiers"]).iter().filter(is_tag).map(|it| it["value"].as_str().unwrap()).collect();
    tags.sort_unstable();
    tags
}

const NODE_TYPES: [&str; 8] = [
    "organization",
    "organization",
    "organization",
    "organization",
    "facility",
    "attestation",
    "com.example.vessel",
    "boundary_ref",
];

struct Dice(Rng);

impl Dice {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())].clone()
    }

    fn maybe(&mut self, record: &mut Value, key: &str, choices: Value) {
        if self.0.bool() {
            record[key] = self.pick(items(&choices));
        }
    }

    fn node_of(&mut self, types: &[&str], wanted: &str) -> Option<usize> {
        let fitting: Vec<_> = (0..types.len()).filter(|&at| types[at] == wanted).collect();
        self.0.choice(fitting)
    }

    fn node(&mut self, types: &[&str], at: usize, tag: &str) -> Value {
        let mut node = json!({"id": format!("n{at}"), "type": types[at]});
        if types[at] == "boundary_ref" {
            return with(node, json!({"identifiers": [{"scheme": "opaque", "value": self.pick(&["stub", tag])}]}));
        }
        let mut identifiers = vec![json!({"scheme": "internal", "authority": TAG_AUTHORITY, "value": tag})];
        identifiers.extend((0..3).filter_map(|kind| self.identifier(kind)));
        node["identifiers"] = identifiers.into();
        self.maybe(&mut node, "name", json!(["Acme", "ACME Ltd", "Zeta", null]));
        match types[at] {
            "organization" => self.maybe(&mut node, "status", json!(["active", "dissolved", "odd", null])),
            "attestation" => self.maybe(&mut node, "outcome", json!(["pass", "fail", "pending"])),
            "facility" => {
                let operator = self.node_of(types, "organization").map(|at| format!("n{at}"));
                self.maybe(&mut node, "operator", json!([operator, operator, "n5", null]));
                self.maybe(&mut node, "geo", json!([{"lat": 1, "lon": 2}, {"lat": 1.5, "lon": 2}]));
            }
            _ => self.maybe(&mut node, "flag", json!(["DK", ["DK"]])),
        }
        self.annotate(&mut node);
        node
    }

    /// An identifier that was given to two holders in turn always has its dates: see "Laws" in the manual.
    fn identifier(&mut self, kind: u8) -> Option<Value> {
        let mut identifier = match kind {
            _ if self.0.u8(..5) > 1 => return None,
            0 => duns(self.0.u32(1..4)),
            1 => {
                json!({"scheme": "vat", "value": self.pick(&["X1", " X1", "X2"]), "authority": self.pick(&["DE", "de", "FR"])})
            }
            _ => {
                let (from, to) = self.pick(&[("2010-01-01", json!("2015-01-01")), ("2020-01-01", json!(null))]);
                return Some(
                    json!({"scheme": "com.example.register", "value": "R", "valid_from": from, "valid_to": to}),
                );
            }
        };
        self.maybe(&mut identifier, "valid_from", json!(["2019-01-01", "2020-01-01", null]));
        self.maybe(&mut identifier, "valid_to", json!(["2030-01-01", "2031-01-01", null]));
        self.maybe(&mut identifier, "sensitivity", json!(["public", "restricted"]));
        self.maybe(&mut identifier, "checked_by", json!(["us", "them"]));
        Some(identifier)
    }

    fn edge(&mut self, types: &[&str], at: usize, tag: &str) -> Option<Value> {
        let edge_type = self.pick(&["supplies", "supplies", "supplies", "ownership", "same_as", "com.example.leases"]);
        let mut end = || match edge_type {
            "supplies" | "ownership" => self.node_of(types, "organization"),
            _ => Some(self.0.usize(..types.len())),
        };
        let (source, target) = (format!("n{}", end()?), format!("n{}", end()?));
        let mut identifiers = vec![json!({"scheme": "internal", "authority": TAG_AUTHORITY, "value": tag})];
        let has_number = self.0.u8(..4) == 0;
        identifiers.extend(has_number.then(|| json!({"scheme": "com.example.deal", "value": self.pick(&["1", "2"])})));

        let mut properties = json!({});
        match edge_type {
            "supplies" => {
                self.maybe(&mut properties, "commodity", json!(["cocoa"]));
                self.maybe(&mut properties, "tier", json!([1, 2, 3]));
                self.maybe(&mut properties, "volume", json!([5, 7.5, null]));
                self.maybe(&mut properties, "valid_to", json!(["2027-01-01", "2028-01-01", null]));
                let marks = json!([{"volume": "public"}, {"volume": "confidential"}, {"commodity": "restricted"}]);
                self.maybe(&mut properties, "_property_sensitivity", marks);
            }
            "ownership" => self.maybe(&mut properties, "percentage", json!([51, 49])),
            "same_as" => self.maybe(&mut properties, "confidence", json!(["definite", "definite", "possible"])),
            // With an identifier, it does not also match by its properties: see "Laws" in the manual.
            _ if has_number => properties["term"] = tag.into(),
            _ => self.maybe(&mut properties, "term", json!([1, 2])),
        }
        if edge_type != "com.example.leases" || self.0.u8(..4) == 0 {
            self.annotate(&mut properties);
        }
        // Moving a tier wraps an unreadable `_conflicts` in a readable one, and moving it back does not undo that.
        if properties.get("_conflicts").is_some_and(Value::is_string) {
            properties.as_object_mut().unwrap().remove("tier");
        }
        let mut edge = edge(&format!("e{at}"), edge_type, [&source, &target], properties);
        self.maybe(&mut edge, "com.example.beside", json!([1, 2]));
        Some(with(edge, json!({"identifiers": identifiers})))
    }

    fn annotate(&mut self, record: &mut Value) {
        self.maybe(record, "labels", json!([[{"key": "k", "value": "v"}, {"key": "k"}], [{"key": "j"}], [], null]));
        self.maybe(record, "data_quality", json!([{"source": "erp"}, {"confidence": "verified"}, "unfit"]));
        self.maybe(record, "com.example.x", json!([1, [1], {"file_integrity": 1}, {"file_integrity": 2}, null]));
        if self.0.u8(..4) == 0 {
            let earlier =
                |value| json!([{"field": "com.example.x", "values": [{"value": value, "source_file": "old"}]}]);
            record["_conflicts"] = self.pick(&[earlier(1), earlier(9), json!([{"note": "odd"}]), json!("unfit")]);
        }
    }
}
