//! The fields that only one type of node has.

use super::{
    Address, AttestationStatus, AttestationType, EmissionFactorSource, Geo, GovernanceStructure, OrganizationStatus,
    Outcome, RiskLikelihood, RiskSeverity,
};
use crate::Record;
use crate::value::{Date, Field, Number, Text};

/// A legal entity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Organization {
    /// The country of incorporation, as an ISO 3166-1 alpha-2 code.
    pub jurisdiction: Field<Text>,
    /// Where it stands in law.
    pub status: Field<OrganizationStatus>,
    /// How it is held.
    pub governance_structure: Field<GovernanceStructure>,
}

/// A site: a farm, mine, plant or warehouse.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Facility {
    /// The id of the organization that runs it.
    pub operator: Field<Text>,
    /// The postal address.
    pub address: Field<Address>,
    /// A point or an outline on the map.
    pub geo: Field<Box<Geo>>,
}

/// A product or material.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Good {
    /// The tariff code, such as an HS code.
    pub commodity_code: Field<Text>,
    /// The unit that it is measured in.
    pub unit: Field<Text>,
}

/// A natural person, such as a beneficial owner.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Person {
    /// The country, as an ISO 3166-1 alpha-2 code.
    pub jurisdiction: Field<Text>,
    /// The part that the person plays.
    pub role: Field<Text>,
}

/// A certificate, audit or declaration.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Attestation {
    /// What sort of statement it is.
    pub attestation_type: Field<AttestationType>,
    /// The standard that was applied.
    pub standard: Field<Text>,
    /// Who issued it.
    pub issuer: Field<Text>,
    /// The first day that it holds.
    pub valid_from: Field<Date>,
    /// The last day that it holds. Null means that it does not expire.
    pub valid_to: Field<Date>,
    /// The result.
    pub outcome: Field<Outcome>,
    /// Whether it still holds.
    pub status: Field<AttestationStatus>,
    /// The document's number or address.
    pub reference: Field<Text>,
    /// How grave the risk found is.
    pub risk_severity: Field<RiskSeverity>,
    /// How probable the risk found is.
    pub risk_likelihood: Field<RiskLikelihood>,
    /// The first day that was assessed.
    pub coverage_period_from: Field<Date>,
    /// The last day that was assessed.
    pub coverage_period_to: Field<Date>,
}

/// A lot or shipment of goods.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Consignment {
    /// The producer's lot number.
    pub lot_id: Field<Text>,
    /// The amount, in `unit`.
    pub quantity: Field<Number>,
    /// The unit of `quantity`.
    pub unit: Field<Text>,
    /// The day that it was made.
    pub production_date: Field<Date>,
    /// The country of origin, as an ISO 3166-1 alpha-2 code.
    pub origin_country: Field<Text>,
    /// Embedded direct emissions, in CO2 equivalent.
    pub direct_emissions_co2e: Field<Number>,
    /// Embedded indirect emissions, in CO2 equivalent.
    pub indirect_emissions_co2e: Field<Number>,
    /// Where the emission figures come from.
    pub emission_factor_source: Field<EmissionFactorSource>,
    /// The id of the facility that made it.
    pub installation_id: Field<Text>,
}

/// A stub for a node that the sender hid. It carries one opaque identifier.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct BoundaryRef {}
