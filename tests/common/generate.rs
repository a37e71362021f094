//! Seeded `.omts` files as untyped values. Include it with `#[path = "../common/generate.rs"] mod generate;`.
//!
//! The tables follow the OMTS specification and share nothing with the crate's model, so that the two check each
//! other. Every file must be readable. It need not be valid: ids repeat, and edges join any nodes.
#![allow(dead_code, reason = "each test binary uses its own part")]

use fastrand::Rng;
use omtsf::{Number, Object, Value};

/// A small file with up to 12 nodes and 20 edges.
pub fn file(seed: u64) -> Value {
    let mut generator = Generator::new(seed);
    let (nodes, edges) = (generator.rng.usize(..=12), generator.rng.usize(..=20));
    generator.file(nodes, edges)
}

/// A file with these counts. An element takes about 400 bytes of JSON.
pub fn sized_file(seed: u64, nodes: usize, edges: usize) -> Value {
    Generator::new(seed).file(nodes, edges)
}

/// What a field holds.
#[derive(Clone, Copy)]
pub enum Shape {
    Text,
    Date,
    Number,
    Integer,
    Bool,
    Anything,
    Word(&'static [&'static str]),
    List(&'static Shape),
    Record(Fields),
    /// Informational: a value of any other shape may stand here.
    Loose(&'static Shape),
    Identifier,
    Label,
    Address,
    Sensitivities,
}

/// Optional fields by key.
pub type Fields = &'static [(&'static str, Shape)];

#[rustfmt::skip]
pub mod tables {
    use super::Fields;
    use super::Shape::{self, *};

    pub const SCHEMES: &[&str] = &["lei", "duns", "gln", "nat-reg", "vat", "internal", "opaque"];
    pub const SENSITIVITY: Shape = Word(&["public", "restricted", "confidential"]);
    const OPERATION: Shape = Word(&["add", "modify", "remove"]);
    const DATA_QUALITY: Shape = Loose(&Record(&[
        ("confidence", Loose(&Word(&["verified", "reported", "inferred", "estimated"]))),
        ("source", Loose(&Text)), ("last_verified", Loose(&Date)),
    ]));
    const CONFLICTS: Shape = Loose(&List(&Record(&[
        ("field", Loose(&Text)),
        ("values", Loose(&List(&Record(&[("value", Anything), ("source_file", Loose(&Text))])))),
    ])));

    pub const HEADER: Fields = &[
        ("disclosure_scope", Word(&["internal", "partner", "public"])), ("previous_snapshot_ref", Text),
        ("snapshot_sequence", Integer), ("reporting_entity", Text), ("update_type", Word(&["snapshot", "delta"])),
        ("base_snapshot_ref", Text),
        ("file_integrity", Record(&[("content_hash", Text), ("algorithm", Text), ("signature", Text), ("signer", Text)])),
        ("merge_metadata", Loose(&Record(&[
            ("source_file_hashes", Loose(&List(&Text))), ("merge_timestamp", Loose(&Text)),
            ("nodes_merged", Loose(&Integer)), ("edges_merged", Loose(&Integer)),
            ("conflicts_detected", Loose(&Integer)), ("contributor_id", Loose(&Text)), ("signature", Loose(&Text)),
        ]))),
    ];
    pub const IDENTIFIER: Fields = &[
        ("authority", Text), ("valid_from", Date), ("valid_to", Date), ("sensitivity", SENSITIVITY),
        ("verification_status", Word(&["verified", "reported", "inferred", "unverified"])), ("verification_date", Date),
    ];
    pub const NODE: Fields = &[
        ("name", Text), ("identifiers", List(&Identifier)), ("labels", List(&Label)), ("data_quality", DATA_QUALITY),
        ("_operation", OPERATION), ("_conflicts", CONFLICTS),
    ];
    pub const NODE_TYPES: &[(&str, Fields)] = &[
        ("organization", &[
            ("jurisdiction", Text), ("status", Word(&["active", "dissolved", "merged", "suspended"])),
            ("governance_structure", Word(&["sole_subsidiary", "joint_venture", "consortium", "cooperative"])),
        ]),
        ("facility", &[
            ("operator", Text), ("address", Address),
            ("geo", Record(&[
                ("lat", Number), ("lon", Number), ("type", Word(&["Point", "Polygon"])),
                ("coordinates", List(&List(&List(&Anything)))),
            ])),
        ]),
        ("good", &[("commodity_code", Text), ("unit", Text)]),
        ("person", &[("jurisdiction", Text), ("role", Text)]),
        ("attestation", &[
            ("attestation_type", Word(&["certification", "audit", "due_diligence_statement", "self_declaration", "other"])),
            ("standard", Text), ("issuer", Text), ("valid_from", Date), ("valid_to", Date),
            ("outcome", Word(&["pass", "conditional_pass", "fail", "pending", "not_applicable"])),
            ("status", Word(&["active", "suspended", "revoked", "expired", "withdrawn"])), ("reference", Text),
            ("risk_severity", Word(&["critical", "high", "medium", "low"])),
            ("risk_likelihood", Word(&["very_likely", "likely", "possible", "unlikely"])),
            ("coverage_period_from", Date), ("coverage_period_to", Date),
        ]),
        ("consignment", &[
            ("lot_id", Text), ("quantity", Number), ("unit", Text), ("production_date", Date), ("origin_country", Text),
            ("direct_emissions_co2e", Number), ("indirect_emissions_co2e", Number),
            ("emission_factor_source", Word(&["actual", "default_eu", "default_country"])), ("installation_id", Text),
        ]),
        ("boundary_ref", &[]),
    ];
    pub const EDGE: Fields = &[("identifiers", List(&Identifier)), ("_operation", OPERATION)];
    pub const ALL_PROPERTIES: Fields = &[("labels", List(&Label)), ("data_quality", DATA_QUALITY)];
    pub const CORE_PROPERTIES: Fields = &[
        ("valid_from", Date), ("valid_to", Date), ("_conflicts", CONFLICTS), ("_property_sensitivity", Sensitivities),
    ];
    pub const EDGE_TYPES: &[(&str, Fields)] = &[
        ("ownership", &[("percentage", Number), ("direct", Bool)]),
        ("operational_control", &[
            ("control_type", Word(&["franchise", "management", "tolling", "licensed_manufacturing", "other"])),
        ]),
        ("legal_parentage", &[("consolidation_basis", Word(&["ifrs10", "us_gaap_asc810", "other", "unknown"]))]),
        ("former_identity", &[
            ("event_type", Word(&["merger", "acquisition", "rename", "demerger", "spin_off"])),
            ("effective_date", Date), ("description", Text),
        ]),
        ("beneficial_ownership", &[
            ("control_type", Word(&["voting_rights", "capital", "other_means", "senior_management"])),
            ("percentage", Number), ("direct", Bool),
        ]),
        ("supplies", &[
            ("commodity", Text), ("contract_ref", Text), ("volume", Number), ("volume_unit", Text),
            ("annual_value", Number), ("value_currency", Text), ("tier", Integer), ("share_of_buyer_demand", Number),
            ("lead_time_days", Integer), ("sole_source", Bool), ("visibility_depth", Integer),
        ]),
        ("subcontracts", &[
            ("commodity", Text), ("contract_ref", Text), ("volume", Number), ("volume_unit", Text),
            ("share_of_buyer_demand", Number),
        ]),
        ("tolls", &[("commodity", Text)]),
        ("distributes", &[("service_type", Word(&["warehousing", "transport", "fulfillment", "other"]))]),
        ("brokers", &[("commodity", Text)]),
        ("sells_to", &[("commodity", Text), ("contract_ref", Text)]),
        ("operates", &[]),
        ("produces", &[]),
        ("composed_of", &[("quantity", Number), ("unit", Text)]),
        ("attested_by", &[("scope", Text)]),
        ("same_as", &[("confidence", Word(&["definite", "probable", "possible"])), ("basis", Text)]),
    ];

    pub const EXTENSION_TYPES: &[&str] = &["com.example.vessel", "org.例え.route", "Organization", "supplies ", ""];

    /// Names from other records, near misses, and keys whose order differs between UTF-8, UTF-16 and escaped text.
    pub const UNKNOWN_KEYS: &[&str] = &[
        "id", "type", "name", "status", "source", "value", "key", "properties", "nodes", "edges", "labels", "valid_to",
        "percentage", "geo", "quantity", "tier", "identifiers", "data_quality", "file_integrity", "_conflicts",
        "_property_sensitivity", "_operation", "extra", "kind", "header", "version", "version_key", "operation",
        "i", "id ", "Id", "typ", "types", "valid_t", "valid_too", "nodes2", "edge", "file_integrity2", "omtsf_versio",
        "", " ", "_", "A", "a", "aa", "b", "zz", "10", "9", "\"", "\\", "\n", "\0", "\u{7f}", "é", "e\u{301}",
        "\u{ff5e}", "\u{1f600}", "com.acme.audit", "com.example.a-key-that-is-longer-than-twenty-four-bytes",
    ];
    pub const TEXTS: &[&str] = &[
        "", " ", "DE", "de", "7318.15", "null", "true", "51.0", "2026-02-30", "Zaanse Cacao B.V.", "Müller & Söhne",
        "Mu\u{308}ller", "株式会社東京", "شركة", "\u{1f36b}", "\u{feff}", "\u{fffd}", "\u{2028}\u{2029}", "\u{10ffff}",
        "\"", "\\", "\\\"", "ends in \\", "\\u0041", "a/b", "\0", "\u{8}\t\n\u{c}\r", "\u{1f}\u{7f}\u{80}",
        "},{\"id\":\"x\",\"type\":\"good\"}", "],\"edges\":[",
    ];
    pub const INTEGERS: &[i128] = &[
        0, 1, -1, 23, 24, -24, -25, 255, 256, -256, -257, 65_535, 65_536, (1 << 32) - 1, 1 << 32, -(1 << 32) - 1,
        (1 << 53) - 1, 1 << 53, (1 << 53) + 1, -(1 << 53), -(1 << 53) - 1, (1 << 63) - 1, 1 << 63, -(1 << 63),
        (1 << 64) - 1,
    ];
    pub const DOUBLES: &[f64] = &[
        0.0, -0.0, 0.1, 0.300_000_000_000_000_04, 1.5, 51.0, -51.5, 65_504.0, 100_000.0, 1e-4, 1e-5, 1e-6, 1e-7, 1e15,
        1e16, 1e19, 1e20, 1e21, 1e23, 9_007_199_254_740_992.0, 9_007_199_254_740_994.0, -9_223_372_036_854_775_808.0,
        18_446_744_073_709_551_616.0, 5.960_464_477_539_063e-8, f32::MAX as f64, 5e-324, f64::MIN_POSITIVE, f64::MAX,
    ];
}

use tables::*;

/// Makes files and their parts.
pub struct Generator {
    pub rng: Rng,
    /// Chances in 100 that an optional field is there, and that a record has unknown fields.
    fullness: u8,
    strangeness: u8,
}

impl Generator {
    /// The seed also sets how full and how odd the records are, so that sparse and tidy files occur too.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (fullness, strangeness) = ([25, 60, 60, 95][rng.usize(..4)], [0, 20, 20, 60][rng.usize(..4)]);
        Self { rng, fullness, strangeness }
    }

    pub fn file(&mut self, nodes: usize, edges: usize) -> Value {
        let version_keys: &[&str] =
            self.pick(&[&["omtsf_version"][..], &["omts_version"], &["omtsf_version", "omts_version"]]);
        let salt: String = (0..64).map(|_| self.rng.digit(16)).collect();
        let mut required = vec![
            (version_keys[0], self.pick(&["0.1.0", "0.1.0", "1.0.0", "1.12.3", "00.01.0", "2.0.0"]).into()),
            ("snapshot_date", self.date()),
            ("file_salt", salt.into()),
            ("nodes", (0..nodes).map(|index| self.node(index)).collect()),
            ("edges", (0..edges).map(|index| self.edge(index, nodes)).collect()),
        ];
        if let Some(other) = version_keys.get(1) {
            required.push((other, self.make(Shape::Loose(&Shape::Word(&["0.2.0"])))));
        }
        self.record(required, &[HEADER], &[])
    }

    pub fn node(&mut self, index: usize) -> Value {
        let (name, own) = self.element_type(NODE_TYPES);
        let required = vec![("id", self.id('n', index)), ("type", name.into())];
        self.record(required, &[NODE, own.unwrap_or_default()], &[])
    }

    pub fn edge(&mut self, index: usize, node_count: usize) -> Value {
        let (name, own) = self.element_type(EDGE_TYPES);
        let mut required = vec![("id", self.id('e', index)), ("type", name.into())];
        for end in ["source", "target"] {
            let node = self.rng.usize(..node_count.max(1));
            required.push((end, self.id('n', node)));
        }
        match (self.rng.u8(..12), own) {
            (0, _) => {}
            (1, _) => required.push(("properties", Value::Null)),
            (2, _) => required.push(("properties", Object::new().into())),
            (_, None) => required.push(("properties", self.record(vec![], &[ALL_PROPERTIES], &[]))),
            (_, Some(own)) => {
                required.push(("properties", self.record(vec![], &[ALL_PROPERTIES, CORE_PROPERTIES, own], &[])));
            }
        }
        self.record(required, &[EDGE], &["properties"])
    }

    /// Any value, with at most `depth` levels of arrays and objects.
    pub fn value(&mut self, depth: u32) -> Value {
        match self.rng.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => Value::Null,
            1 => self.rng.bool().into(),
            2 | 3 => self.number().into(),
            4 | 5 => self.text().into(),
            6 => (0..self.rng.u8(..4)).map(|_| self.value(depth - 1)).collect(),
            _ => self.object(|generator| generator.value(depth - 1)),
        }
    }

    pub fn text(&mut self) -> String {
        match self.rng.u8(..20) {
            0..=12 => self.pick(TEXTS).to_owned(),
            13..=15 => [self.pick(TEXTS), self.pick(TEXTS), self.pick(TEXTS)].concat(),
            16 | 17 => (0..self.rng.u8(..6)).map(|_| self.rng.char(..)).collect(),
            // Around the lengths at which inline strings and CBOR heads change.
            _ => (0..self.pick(&[7, 8, 15, 16, 23, 24, 25, 32, 255, 256])).map(|_| self.rng.alphanumeric()).collect(),
        }
    }

    pub fn number(&mut self) -> Number {
        let double = match self.rng.u8(..6) {
            0 | 1 => return self.integer(),
            2 => self.pick(DOUBLES),
            3 => f64::from(self.rng.i32(-18_000..18_000)) / 100.0,
            4 => f64::from(f32::from_bits(self.rng.u32(..))),
            _ => f64::from_bits(self.rng.u64(..)),
        };
        Number::try_from(double).unwrap_or_else(|_| self.integer())
    }

    fn integer(&mut self) -> Number {
        match self.rng.u8(..3) {
            0 => Number::try_from(self.pick(INTEGERS)).unwrap(),
            1 => (self.rng.i64(..) >> self.rng.u8(..64)).into(),
            _ => self.rng.u8(..=100).into(),
        }
    }

    fn date(&mut self) -> Value {
        if self.chance(20) {
            return self.pick(&["2024-02-29", "2000-02-29", "0001-01-01", "9999-12-31", "2026-01-31"]).into();
        }
        format!("{}-{:02}-{:02}", self.rng.u16(1990..2040), self.rng.u8(1..=12), self.rng.u8(1..=28)).into()
    }

    fn id(&mut self, prefix: char, index: usize) -> Value {
        if self.chance(self.strangeness / 5) { self.text().into() } else { format!("{prefix}{index}").into() }
    }

    /// A type's name, with its own fields unless it is an extension.
    fn element_type(&mut self, core: &[(&'static str, Fields)]) -> (&'static str, Option<Fields>) {
        match core.get(self.rng.usize(..=core.len())) {
            Some(&(name, fields)) => (name, Some(fields)),
            None => (self.pick(EXTENSION_TYPES), None),
        }
    }

    fn make(&mut self, shape: Shape) -> Value {
        match shape {
            Shape::Text => self.text().into(),
            Shape::Date => self.date(),
            Shape::Number => self.number().into(),
            Shape::Integer if self.chance(15) => Number::try_from(f64::from(self.rng.i16(..))).unwrap().into(),
            Shape::Integer => self.integer().into(),
            Shape::Bool => self.rng.bool().into(),
            Shape::Anything => self.value(1),
            Shape::Word(words) if self.chance(self.strangeness / 2) => {
                let word = self.pick(words);
                [word.to_uppercase(), format!("{word}s"), word[1..].to_owned(), self.text()][self.rng.usize(..4)]
                    .as_str()
                    .into()
            }
            Shape::Word(words) => self.pick(words).into(),
            Shape::List(item) => (0..self.rng.u8(..3)).map(|_| self.make(*item)).collect(),
            Shape::Record(fields) => self.record(vec![], &[fields], &[]),
            Shape::Loose(_) if self.chance(self.strangeness / 2) => self.value(2),
            Shape::Loose(usual) => self.make(*usual),
            Shape::Identifier => {
                let required = vec![("scheme", self.make(Shape::Word(SCHEMES))), ("value", self.text().into())];
                self.record(required, &[IDENTIFIER], &[])
            }
            Shape::Label => {
                let required = vec![("key", self.text().into())];
                self.record(required, &[&[("value", Shape::Text)]], &[])
            }
            Shape::Address if self.rng.bool() => self.text().into(),
            Shape::Address => self.object(|generator| generator.value(1)),
            Shape::Sensitivities => self.object(|generator| generator.make(SENSITIVITY)),
        }
    }

    fn object(&mut self, mut value: impl FnMut(&mut Self) -> Value) -> Value {
        (0..self.rng.u8(..4)).map(|_| (self.pick(UNKNOWN_KEYS), value(self))).collect::<Object>().into()
    }

    /// The `required` entries, each optional field in one of its three states, and unknown fields.
    fn record(&mut self, required: Vec<(&str, Value)>, optional: &[Fields], reserved: &[&str]) -> Value {
        let mut entries = required;
        for &(key, shape) in optional.iter().copied().flatten() {
            if self.chance(self.fullness) {
                entries.push((key, if self.chance(20) { Value::Null } else { self.make(shape) }));
            }
        }
        while self.chance(self.strangeness) {
            let key = self.pick(UNKNOWN_KEYS);
            let is_typed = reserved.contains(&key) || optional.iter().copied().flatten().any(|field| field.0 == key);
            if !is_typed && entries.iter().all(|entry| entry.0 != key) {
                entries.push((key, self.value(2)));
            }
        }
        match self.rng.u8(..4) {
            0 => {}
            1 => entries.sort_by_key(|entry| entry.0),
            _ => self.rng.shuffle(&mut entries),
        }
        entries.into_iter().collect::<Object>().into()
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
