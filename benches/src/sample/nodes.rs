//! The nodes of a sample.

use std::f64::consts::TAU;

use super::Sample;
use super::dice::Dice;
use super::json::{Json, object};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Organization,
    Facility,
    Good,
    Person,
    Attestation,
    Consignment,
    BoundaryRef,
    Vessel,
}

impl Kind {
    /// Each kind with its share of 100 nodes.
    pub(super) const ALL: [(u32, Self); 8] = [
        (42, Self::Organization),
        (20, Self::Facility),
        (12, Self::Good),
        (3, Self::Person),
        (8, Self::Attestation),
        (12, Self::Consignment),
        (2, Self::BoundaryRef),
        (1, Self::Vessel),
    ];

    /// The `type`, and the start of an id.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Organization => ("organization", "org"),
            Self::Facility => ("facility", "fac"),
            Self::Good => ("good", "good"),
            Self::Person => ("person", "person"),
            Self::Attestation => ("attestation", "att"),
            Self::Consignment => ("consignment", "lot"),
            Self::BoundaryRef => ("boundary_ref", "ref"),
            Self::Vessel => ("com.example.vessel", "vessel"),
        }
    }
}

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "Nordic", "Atlas", "Meridian", "Harbour", "Summit", "Delta", "Granite", "Orion", "Zaanse", "Pioneer", "Kumasi",
    "Lakeside", "Eastern Pacific", "Blue River", "Vanguard", "Redwood", "Müller", "São João", "Çelik", "Łódź", "東海",
];
const TRADES: &[&str] = &["Steel", "Cocoa", "Fasteners", "Logistics", "Polymers", "Trading", "Precision Components"];
const TOWNS: &[&str] = &["Rotterdam", "Sheffield", "Abidjan", "Takoradi", "Shenzhen", "Düsseldorf", "Hải Phòng"];

impl Sample {
    /// The first nodes are one of each kind, so that every edge finds its ends.
    fn kind(&self, index: usize) -> Kind {
        Kind::ALL.get(index).map_or_else(|| Dice::new(self.seed, "k", index).weighted(&Kind::ALL), |entry| entry.1)
    }

    pub(super) fn node_id(&self, index: usize) -> String {
        format!("{}-{index}", self.kind(index).names().1)
    }

    /// The index of a random node of one of these kinds.
    pub(super) fn find(&self, dice: &mut Dice, kinds: &[Kind]) -> usize {
        loop {
            let index = dice.below(self.node_count);
            if kinds.contains(&self.kind(index)) {
                return index;
            }
        }
    }

    pub(super) fn node(&self, index: usize) -> Json {
        let (kind, dice) = (self.kind(index), &mut Dice::new(self.seed, "n", index));
        let start = object! { "id": self.node_id(index), "type": kind.names().0 };
        let own = match kind {
            Kind::Organization => organization(dice),
            Kind::Facility => object! {
                "name": format!("{} {}", dice.pick(TOWNS), dice.pick(&["Plant", "Warehouse", "Estate", "Smelter No. 2"])),
                "identifiers": dice.maybe(50, |dice| vec![gln(dice)]),
                "operator": dice.maybe(70, |dice| self.node_id(self.find(dice, &[Kind::Organization]))),
                "address": dice.maybe(60, |dice| {
                    format!("{} {} Road, {} {}", dice.integer(1..400), dice.pick(NAMES), dice.digits(5), dice.pick(TOWNS))
                }),
                "geo": dice.maybe(80, geo),
            },
            Kind::Good => object! {
                "name": format!("{} grade {}", dice.pick(&["Cocoa butter", "Hex bolt M10", "Hot-rolled coil"]), dice.digits(2)),
                "identifiers": dice.maybe(40, |dice| vec![object! { "scheme": "org.gs1.gtin", "value": dice.digits(14) }]),
                "commodity_code": dice.commodity(),
                "unit": dice.maybe(70, Dice::unit),
            },
            Kind::Person => object! {
                "name": dice.pick(&["Ama Mensah", "Jürgen Weiß", "Maria Conceição", "佐藤 花子", "John Carter"]),
                "jurisdiction": dice.country(),
                "role": dice.maybe_word(60, &["Director", "Shareholder"]),
            },
            Kind::Attestation => attestation(dice),
            Kind::Consignment => object! {
                "name": format!("Shipment {}", dice.digits(6)),
                "lot_id": format!("LOT-{}", dice.digits(8)),
                "quantity": dice.amount(50_000),
                "unit": dice.unit(),
                "production_date": dice.past_date(),
                "origin_country": dice.country(),
            }
            .and(dice.maybe(30, |dice| {
                object! {
                    "direct_emissions_co2e": dice.amount(900),
                    "indirect_emissions_co2e": dice.amount(300),
                    "emission_factor_source": dice.pick(&["actual", "default_eu", "default_country"]),
                    "installation_id": self.node_id(self.find(dice, &[Kind::Facility])),
                }
            })),
            Kind::BoundaryRef => {
                return start
                    .and(object! { "identifiers": vec![object! { "scheme": "opaque", "value": dice.hex(64) }] });
            }
            Kind::Vessel => {
                object! { "name": format!("MV {}", dice.pick(NAMES)), "imo": dice.digits(7), "flag": dice.country() }
            }
        };
        start.and(own).and(dice.annotations(35))
    }
}

fn organization(dice: &mut Dice) -> Json {
    let country = dice.country();
    let identifiers = vec![
        dice.maybe(30, |dice| identifier(dice, "lei", lei, Json::Absent)),
        dice.maybe(40, |dice| identifier(dice, "duns", |dice| dice.digits(9), Json::Absent)),
        dice.maybe(30, |dice| identifier(dice, "vat", |dice| format!("{country}{}", dice.digits(9)), country.into())),
        dice.maybe(15, |dice| identifier(dice, "nat-reg", |dice| format!("HRB:{}", dice.digits(5)), "RA000548".into())),
        identifier(dice, "internal", |dice| format!("V-{}", dice.digits(7)), "sap-mm-prod".into()),
    ];
    object! {
        "name": format!("{} {} {}", dice.pick(NAMES), dice.pick(TRADES), dice.pick(&["Ltd", "GmbH", "B.V.", "S.A."])),
        "identifiers": identifiers,
        "jurisdiction": country,
        "status": dice.maybe_word(70, &["active", "active", "active", "active", "dissolved", "merged", "suspended"]),
        "governance_structure": dice.maybe_word(8, &["sole_subsidiary", "joint_venture", "consortium", "cooperative"]),
    }
}

fn attestation(dice: &mut Dice) -> Json {
    let standard = dice.pick(&["ISO 14001:2015", "SA8000:2014", "EUDR-DDS", "SMETA 4-pillar"]);
    object! {
        "name": format!("{standard} {}", dice.digits(5)),
        "attestation_type": dice.pick(&["certification", "audit", "due_diligence_statement", "self_declaration"]),
        "standard": standard,
        "issuer": format!("{} Assurance", dice.pick(NAMES)),
        "valid_from": dice.past_date(),
        "valid_to": dice.end_date(),
        "outcome": dice.maybe_word(80, &["pass", "pass", "conditional_pass", "fail", "pending"]),
        "status": dice.maybe_word(70, &["active", "active", "expired", "revoked"]),
        "reference": dice.maybe(50, |dice| format!("https://certs.example.com/{}", dice.hex(16))),
        "risk_severity": dice.maybe_word(15, &["critical", "high", "medium", "low"]),
        "risk_likelihood": dice.maybe_word(15, &["very_likely", "likely", "possible", "unlikely"]),
    }
}

fn identifier(dice: &mut Dice, scheme: &'static str, value: impl FnOnce(&mut Dice) -> String, authority: Json) -> Json {
    object! { "scheme": scheme, "value": value(dice), "authority": authority }
        .and(dice.maybe(20, |dice| object! { "valid_from": dice.past_date(), "valid_to": dice.end_date() }))
        .and(
            dice.maybe(10, |dice| object! { "verification_status": "verified", "verification_date": dice.past_date() }),
        )
        .and(dice.maybe(5, |_| object! { "sensitivity": "restricted" }))
}

/// With the check digits of ISO 7064 MOD 97-10.
fn lei(dice: &mut Dice) -> String {
    let body = format!("{}00{}", dice.digits(4), dice.hex(12).to_uppercase());
    let digits = body.chars().chain("00".chars()).filter_map(|character| character.to_digit(36));
    let remainder = digits.fold(0, |sum, digit| (sum * if digit < 10 { 10 } else { 100 } + digit) % 97);
    format!("{body}{:02}", 98 - remainder)
}

/// With the GS1 check digit.
fn gln(dice: &mut Dice) -> Json {
    let value = |dice: &mut Dice| {
        let body = dice.digits(12);
        let sum: u32 = body.bytes().zip([1, 3].iter().cycle()).map(|(digit, by)| u32::from(digit - b'0') * by).sum();
        format!("{body}{}", (10 - sum % 10) % 10)
    };
    identifier(dice, "gln", value, Json::Absent)
}

/// A point, or the outline of a plot, to six decimals.
fn geo(dice: &mut Dice) -> Json {
    let degrees = |millionths: f64| Json::Float(millionths.round() / 1e6);
    let lat = f64::from(dice.integer(0..110_000_000)) - 45e6;
    let lon = f64::from(dice.integer(0..340_000_000)) - 170e6;
    if dice.chance(80) {
        return object! { "lat": degrees(lat), "lon": degrees(lon) };
    }
    let (corners, radius) = (dice.integer(4..24), f64::from(dice.integer(500..9000)));
    let corner = |index| {
        let (sin, cos) = (TAU * f64::from(index % corners) / f64::from(corners)).sin_cos();
        Json::Array(vec![degrees(lon + radius * cos), degrees(lat + radius * sin)])
    };
    object! { "type": "Polygon", "coordinates": vec![Json::Array((0..=corners).map(corner).collect())] }
}
