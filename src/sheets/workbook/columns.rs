//! The columns of the workbook, in the groups that its sheets are made of.
//!
//! The OMTS project's columns come first, in its order. Headers that start with `omtsf` are ours.

use super::layout::{ColumnLayout, Kind};
use super::slot::Slot;
use crate::model::*;

/// A column that fills the field of its name: on a node, or among an edge's properties.
const fn field(key: &'static str, kind: Kind, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(key, Slot::Field(key), kind, help)
}

/// A column for a field that the OMTS project's layout has none for.
const fn added(header: &'static str, key: &'static str, kind: Kind, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Field(key), kind, help).if_used()
}

const fn identifier(header: &'static str, scheme: &'static str, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Identifier { scheme, key: "value" }, Kind::Identifier, help)
}

const fn authority(header: &'static str, scheme: &'static str, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Identifier { scheme, key: "authority" }, Kind::Authority, help)
}

const fn label(header: &'static str, key: &'static str, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Label(key), Kind::Text, help)
}

/// The column for all labels but those whose keys have `own_columns`.
const fn labels(own_columns: &'static [&'static str]) -> ColumnLayout {
    let help = "Further tags, with semicolons between: region=emea;audited";
    ColumnLayout::new("labels", Slot::LabelList { own_columns }, Kind::Text, help).if_used()
}

const fn quality(header: &'static str, key: &'static str, kind: Kind, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Inner("data_quality", key), kind, help)
}

const fn end(header: &'static str, key: &'static str, help: &'static str) -> ColumnLayout {
    ColumnLayout::new(header, Slot::Own(key), Kind::Reference, help).required()
}

const fn edge_type(kind: Kind, help: &'static str) -> ColumnLayout {
    ColumnLayout::new("type", Slot::Own("type"), kind, help)
}

pub(super) const ID: ColumnLayout = ColumnLayout::new(
    "id",
    Slot::Own("id"),
    Kind::Text,
    "A short name of your choice, by which other rows refer to this one. If it is blank, one is made.",
);
pub(super) const NODE: &[ColumnLayout] = &[ID, field("name", Kind::Text, "The name that people use.")];
pub(super) const INTERNAL: &[ColumnLayout] = &[
    identifier("internal_id", "internal", "Its number in one of your systems. It needs internal_system."),
    authority("internal_system", "internal", "The system that internal_id is from, such as sap-prod."),
];
pub(super) const PERIOD: &[ColumnLayout] = &[
    field("valid_from", Kind::Date, "The first day that it holds."),
    field("valid_to", Kind::Date, "The last day that it holds. Leave it blank if there is none."),
];
pub(super) const LABELS: &[ColumnLayout] = &[labels(&[])];
pub(super) const ANNOTATIONS: &[ColumnLayout] = &[
    field("_conflicts", Kind::Json, "").never_written(),
    quality("omtsf_data_confidence", "confidence", Kind::Word(Confidence::WORDS), "How the data was obtained.")
        .if_used(),
    quality("omtsf_data_source", "source", Kind::Text, "The system or party that the data came from.").if_used(),
    quality("omtsf_last_verified", "last_verified", Kind::Date, "The day that the data was last checked.").if_used(),
];

pub(super) const ORGANIZATION: &[ColumnLayout] = &[
    field("jurisdiction", Kind::Country, "The country of incorporation, as a code (DE) or an English name."),
    field("status", Kind::Word(OrganizationStatus::WORDS), "Where it stands in law."),
    identifier("lei", "lei", "The Legal Entity Identifier: 20 letters and digits."),
    identifier("duns", "duns", "The D-U-N-S number: 9 digits."),
    identifier("nat_reg_value", "nat-reg", "Its number in a company register. It needs nat_reg_authority."),
    authority("nat_reg_authority", "nat-reg", "The register, by its GLEIF code, such as RA000548."),
    identifier("vat_value", "vat", "The VAT or tax number. It needs vat_country."),
    authority("vat_country", "vat", "The country that issued vat_value."),
];
pub(super) const ORGANIZATION_TAGS: &[ColumnLayout] = &[
    label("risk_tier", "risk-tier", "Your risk class, such as low or high. It becomes a label."),
    label("kraljic_quadrant", "kraljic-quadrant", "Such as strategic, leverage or bottleneck. It becomes a label."),
    label("approval_status", "approval-status", "Such as approved, pending or blocked. It becomes a label."),
    field("governance_structure", Kind::Word(GovernanceStructure::WORDS), "How it is held.").if_used(),
    labels(&["risk-tier", "kraljic-quadrant", "approval-status"]),
];

pub(super) const FACILITY: &[ColumnLayout] = &[
    ColumnLayout::new(
        "operator_id",
        Slot::Field("operator"),
        Kind::Reference,
        "The id of the organization that runs it.",
    ),
    field("address", Kind::Text, "The postal address."),
    ColumnLayout::new("latitude", Slot::Inner("geo", "lat"), Kind::Number, "Degrees north, or below 0 for south."),
    ColumnLayout::new("longitude", Slot::Inner("geo", "lon"), Kind::Number, "Degrees east, or below 0 for west."),
    identifier("gln", "gln", "The GS1 Global Location Number: 13 digits."),
];

pub(super) const GOOD: &[ColumnLayout] = &[
    field("commodity_code", Kind::Text, "The tariff code, such as the HS code 1801.00."),
    field("unit", Kind::Text, "The unit that it is measured in, such as kg."),
    identifier("gtin", "org.gs1.gtin", "The GS1 Global Trade Item Number."),
];

pub(super) const ATTESTATION: &[ColumnLayout] = &[
    field("attestation_type", Kind::Word(AttestationType::WORDS), "What sort of statement it is."),
    field("standard", Kind::Text, "The standard that was applied, such as ISO 14001."),
    field("issuer", Kind::Text, "Who issued it."),
];
pub(super) const ATTESTATION_RESULT: &[ColumnLayout] = &[
    field("outcome", Kind::Word(Outcome::WORDS), "The result."),
    field("status", Kind::Word(AttestationStatus::WORDS), "Whether it still holds."),
    field("reference", Kind::Text, "The document's number or web address."),
    field("risk_severity", Kind::Word(RiskSeverity::WORDS), "How grave the risk found is."),
    field("risk_likelihood", Kind::Word(RiskLikelihood::WORDS), "How probable the risk found is."),
    added("omtsf_coverage_period_from", "coverage_period_from", Kind::Date, "The first day that was assessed."),
    added("omtsf_coverage_period_to", "coverage_period_to", Kind::Date, "The last day that was assessed."),
];
pub(super) const SCOPE: ColumnLayout = field("scope", Kind::Text, "What the attestation covers there.");
pub(super) const ATTESTED_BY: &[ColumnLayout] = &[
    end("attested_entity_id", "source", "The id of the organization, facility, good or consignment that it is about."),
    SCOPE,
];

pub(super) const PERSON: &[ColumnLayout] = &[
    field("jurisdiction", Kind::Country, "The person's country, as a code (DE) or an English name."),
    field("role", Kind::Text, "The part that the person plays, such as director."),
    ColumnLayout::new(
        "nationality",
        Slot::Nationality,
        Kind::Country,
        "Taken as jurisdiction if that is blank, else a label.",
    ),
    labels(&["nationality"]),
];

pub(super) const CONSIGNMENT: &[ColumnLayout] = &[
    field("lot_id", Kind::Text, "The producer's lot number."),
    field("quantity", Kind::Number, "The amount, in the unit beside it."),
    field("unit", Kind::Text, "The unit of quantity, such as kg."),
    field("production_date", Kind::Date, "The day that it was made."),
    field("origin_country", Kind::Country, "The country of origin, as a code (GH) or an English name."),
    field("installation_id", Kind::Reference, "The id of the facility that made it."),
    field("direct_emissions_co2e", Kind::Number, "Embedded direct emissions, in CO2 equivalent."),
    field("indirect_emissions_co2e", Kind::Number, "Embedded indirect emissions, in CO2 equivalent."),
    field("emission_factor_source", Kind::Word(EmissionFactorSource::WORDS), "Where the emission figures come from."),
];

pub(super) const SUPPLY_TYPES: &[&str] =
    &["supplies", "subcontracts", "tolls", "distributes", "brokers", "sells_to", "operates", "produces", "composed_of"];
pub(super) const SUPPLY_ENDS: &[ColumnLayout] = &[
    ID,
    edge_type(Kind::OnlyWord(SUPPLY_TYPES), "The relationship. Blank is supplies."),
    end("supplier_id", "source", "The id of who supplies, operates or produces. For composed_of: the whole."),
    end("buyer_id", "target", "The id of the buyer, or of what is operated or produced. For composed_of: the part."),
];
pub(super) const SUPPLY: &[ColumnLayout] = &[
    field("commodity", Kind::Text, "What is traded, as a tariff code or in words."),
    field("tier", Kind::Integer, "The distance from the reporting entity. 1 is a direct supplier."),
    field("volume", Kind::Number, "The amount, in volume_unit."),
    field("volume_unit", Kind::Text, "The unit of volume, such as t."),
    field("annual_value", Kind::Number, "The value a year, in value_currency."),
    field("value_currency", Kind::Text, "The currency, as an ISO 4217 code such as EUR."),
    field("contract_ref", Kind::Text, "The contract's reference."),
    field("share_of_buyer_demand", Kind::Number, "The part of the buyer's demand that this covers, from 0 to 100."),
    field("service_type", Kind::Word(ServiceType::WORDS), "For distributes: the service."),
    added("omtsf_lead_time_days", "lead_time_days", Kind::Integer, "Days from order to delivery."),
    added("omtsf_sole_source", "sole_source", Kind::Bool, "Whether the buyer has no other source."),
    added("omtsf_visibility_depth", "visibility_depth", Kind::Integer, "How many tiers further upstream are known."),
    added("omtsf_quantity", "quantity", Kind::Number, "For composed_of: the amount that goes in."),
    added("omtsf_unit", "unit", Kind::Text, "For composed_of: the unit of that amount."),
];

pub(super) const STRUCTURE_TYPES: &[&str] =
    &["ownership", "legal_parentage", "operational_control", "beneficial_ownership", "former_identity"];
pub(super) const STRUCTURE_ENDS: &[ColumnLayout] = &[
    ID,
    edge_type(Kind::OnlyWord(STRUCTURE_TYPES), "The relationship. Blank is ownership."),
    end(
        "subsidiary_id",
        "source",
        "Despite the header, the id of the OWNER or controller. For legal_parentage: the subsidiary. For former_identity: the old organization.",
    ),
    end(
        "parent_id",
        "target",
        "Despite the header, the id of what is OWNED or controlled. For legal_parentage: the parent. For former_identity: the new organization.",
    ),
];
/// The words of operational control, and those of beneficial ownership.
const CONTROL_TYPES: &[&str] = &[
    "franchise",
    "management",
    "tolling",
    "licensed_manufacturing",
    "other",
    "voting_rights",
    "capital",
    "other_means",
    "senior_management",
];
pub(super) const STRUCTURE: &[ColumnLayout] = &[
    field("percentage", Kind::Number, "The share held, from 0 to 100."),
    field("direct", Kind::Bool, "Whether it is held without intermediaries. Blank means that it is."),
    field("control_type", Kind::Word(CONTROL_TYPES), "For operational_control and beneficial_ownership: the means."),
    field(
        "consolidation_basis",
        Kind::Word(ConsolidationBasis::WORDS),
        "For legal_parentage: the accounting standard.",
    ),
    field("event_type", Kind::Word(EventType::WORDS), "For former_identity: what happened.").if_used(),
    field("effective_date", Kind::Date, "For former_identity: the day that it took effect.").if_used(),
    field("description", Kind::Text, "For former_identity: the event in words.").if_used(),
];

pub(super) const SAME_AS_ENDS: &[ColumnLayout] = &[
    end("entity_a", "source", "The id of a node."),
    end("entity_b", "target", "The id of another node that stands for the same entity."),
];
pub(super) const SAME_AS: &[ColumnLayout] = &[
    field("confidence", Kind::Word(MatchConfidence::WORDS), "How sure that is."),
    field("basis", Kind::Text, "What the match rests on, such as name_match."),
];

pub(super) const IDENTIFIER: &[ColumnLayout] = &[
    end("node_id", "node_id", "The id of the node that has this identifier."),
    field("scheme", Kind::Word(Scheme::WORDS), "The system that issued it. Name others like org.gs1.gtin.").required(),
    field("value", Kind::Identifier, "The identifier itself.").required(),
    field("authority", Kind::Authority, "The register, country or system. nat-reg, vat and internal need one."),
    field("sensitivity", Kind::OnlyWord(Sensitivity::WORDS), "Who may see it, if not the default for its scheme."),
];
pub(super) const VERIFICATION: &[ColumnLayout] = &[
    field("verification_status", Kind::Word(VerificationStatus::WORDS), "How far it was checked."),
    added("omtsf_verification_date", "verification_date", Kind::Date, "The day that it was checked."),
];

pub(super) const OTHER_NODE: &[ColumnLayout] = &[
    ColumnLayout::new(
        "type",
        Slot::Own("type"),
        Kind::Text,
        "boundary_ref for a hidden node, or a type like com.example.vessel.",
    )
    .required(),
    identifier("opaque", "opaque", "For boundary_ref: the value that stands for the hidden node."),
];
pub(super) const OTHER_ENDS: &[ColumnLayout] = &[
    ID,
    edge_type(Kind::Text, "Any type of edge, such as attested_by or com.example.insures.").required(),
    end("source", "source", "The id of the node that the edge leaves."),
    end("target", "target", "The id of the node that the edge reaches."),
];

/// The rows of the Metadata sheet that are fields of the header.
pub(super) const HEADER: &[ColumnLayout] = &[
    field("snapshot_date", Kind::Date, "The day that the workbook describes. If it is blank, today is taken."),
    field("reporting_entity", Kind::Reference, "The id of the organization from whose side it is written."),
    field("disclosure_scope", Kind::OnlyWord(DisclosureScope::WORDS), "The audience that it was prepared for."),
    ColumnLayout::new("omts_version", Slot::Version, Kind::Text, "The version of the OMTS specification.").if_used(),
];
/// The rows of the Metadata sheet that give data quality to every node and edge that does not state its own.
pub(super) const DEFAULTS: &[ColumnLayout] = &[
    ColumnLayout::new(
        "default_confidence",
        Slot::Own("confidence"),
        Kind::Word(Confidence::WORDS),
        "How the data was obtained, unless a row says.",
    ),
    ColumnLayout::new(
        "default_source",
        Slot::Own("source"),
        Kind::Text,
        "The system or party that it came from, unless a row says.",
    ),
    ColumnLayout::new(
        "default_last_verified",
        Slot::Own("last_verified"),
        Kind::Date,
        "The day that it was last checked, unless a row says.",
    ),
];
