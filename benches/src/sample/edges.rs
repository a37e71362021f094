//! The edges of a sample.

use super::Sample;
use super::dice::Dice;
use super::json::{Json, object};
use super::nodes::Kind::{self, Attestation, Consignment, Facility, Good, Organization, Person, Vessel};

/// The `type`, the kinds of its source and target, and its own properties.
type EdgeType = (&'static str, &'static [Kind], &'static [Kind], fn(&mut Dice) -> Json);

const COMPANY: &[Kind] = &[Organization];
const SITE: &[Kind] = &[Organization, Facility];
const PRODUCT: &[Kind] = &[Good, Consignment];

/// Each type with its share of 100 edges.
#[rustfmt::skip]
const TYPES: &[(u32, EdgeType)] = &[
    (36, ("supplies", COMPANY, COMPANY, supplies)),
    (8, ("ownership", COMPANY, COMPANY, share)),
    (2, ("operational_control", COMPANY, SITE, |dice| object! {
        "control_type": dice.pick(&["franchise", "management", "tolling", "licensed_manufacturing"]),
    })),
    (4, ("legal_parentage", COMPANY, COMPANY, |dice| object! {
        "consolidation_basis": dice.maybe_word(70, &["ifrs10", "us_gaap_asc810", "unknown"]),
    })),
    (1, ("former_identity", COMPANY, COMPANY, |dice| object! {
        "event_type": dice.pick(&["merger", "acquisition", "rename", "demerger", "spin_off"]),
        "effective_date": dice.past_date(),
        "description": dice.maybe_word(50, &["Taken over with all sites and contracts", "Renamed after restructuring"]),
    })),
    (2, ("beneficial_ownership", &[Person], COMPANY, |dice| {
        object! { "control_type": dice.pick(&["voting_rights", "capital", "senior_management"]) }.and(share(dice))
    })),
    (4, ("subcontracts", COMPANY, COMPANY, contract)),
    (1, ("tolls", SITE, COMPANY, commodity)),
    (3, ("distributes", COMPANY, COMPANY, |dice| object! {
        "service_type": dice.pick(&["warehousing", "transport", "fulfillment"]),
    })),
    (1, ("brokers", COMPANY, COMPANY, commodity)),
    (4, ("sells_to", COMPANY, COMPANY, contract)),
    (9, ("operates", COMPANY, &[Facility], |_| object! {})),
    (9, ("produces", &[Facility], PRODUCT, |_| object! {})),
    (7, ("composed_of", PRODUCT, PRODUCT, |dice| object! { "quantity": dice.amount(500), "unit": dice.unit() })),
    (7, ("attested_by", &[Organization, Facility, Good, Consignment], &[Attestation], |dice| object! {
        "scope": dice.maybe_word(60, &["working conditions", "deforestation-free", "environmental management"]),
    })),
    (1, ("same_as", COMPANY, COMPANY, |dice| object! {
        "confidence": dice.pick(&["definite", "probable", "possible"]), "basis": "name_match",
    })),
    (1, ("com.example.carried_by", &[Consignment], &[Vessel], |dice| object! { "voyage": dice.digits(5) })),
];

impl Sample {
    pub(super) fn edge(&self, index: usize) -> Json {
        let dice = &mut Dice::new(self.seed, "e", index);
        let (name, sources, targets, own) = dice.weighted(TYPES);
        let mut ends = [self.find(dice, sources), self.find(dice, targets)];
        // These two must form no cycles.
        if matches!(name, "legal_parentage" | "composed_of") {
            ends.sort_unstable();
        }
        let is_dated = !matches!(name, "former_identity" | "composed_of" | "attested_by" | "same_as");
        let dates = if is_dated {
            object! { "valid_from": dice.past_date(), "valid_to": dice.end_date() }
        } else {
            object! {}
        };
        object! {
            "id": format!("edge-{index}"),
            "type": name,
            "source": self.node_id(ends[0]),
            "target": self.node_id(ends[1]),
            "properties": dates.and(own(dice)).and(dice.annotations(15)),
        }
    }
}

fn share(dice: &mut Dice) -> Json {
    object! { "percentage": dice.amount(100), "direct": dice.maybe(50, |dice| dice.chance(80)) }
}

fn commodity(dice: &mut Dice) -> Json {
    object! { "commodity": dice.maybe(85, Dice::commodity) }
}

fn contract(dice: &mut Dice) -> Json {
    commodity(dice).and(object! { "contract_ref": dice.maybe(40, |dice| format!("MSA-{}", dice.digits(7))) })
}

fn supplies(dice: &mut Dice) -> Json {
    contract(dice)
        .and(dice.maybe(40, |dice| object! { "volume": dice.amount(90_000), "volume_unit": dice.unit() }))
        .and(dice.maybe(30, |dice| {
            object! { "annual_value": dice.amount(9_000_000), "value_currency": dice.pick(&["EUR", "USD", "CNY"]) }
        }))
        .and(object! {
            "tier": dice.maybe(60, |dice| dice.integer(1..5)),
            "share_of_buyer_demand": dice.maybe(15, |dice| dice.amount(100)),
            "lead_time_days": dice.maybe(15, |dice| dice.integer(2..120)),
            "sole_source": dice.maybe(10, |dice| dice.chance(30)),
            "_property_sensitivity": dice.maybe(1, |_| object! { "commodity": "restricted" }),
        })
}
