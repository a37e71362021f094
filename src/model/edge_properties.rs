//! The `properties` of each type of edge.

use super::{
    BeneficialControlType, Conflict, ConsolidationBasis, DataQuality, EventType, Label, MatchConfidence,
    OperationalControlType, PropertySensitivity, ServiceType,
};
use crate::Record;
use crate::value::{Date, Extra, Field, Integer, Number, Text};

/// Defines each core type with its own properties among those that all core types have.
macro_rules! core_properties {
    ($($(#[$doc:meta])* $name:ident { $($own:tt)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
        #[record(builder)]
        #[non_exhaustive]
        pub struct $name {
            /// The first day of the relationship.
            pub valid_from: Field<Date>,
            /// The last day of the relationship. Null means that it has no end.
            pub valid_to: Field<Date>,
            $($own)*
            /// Tags of the sender's choosing.
            pub labels: Field<Vec<Label>>,
            /// Where the data comes from.
            #[record(__lenient_record)]
            pub data_quality: Field<Box<DataQuality>>,
            /// Values that a merge could not reconcile.
            #[record(rename = "_conflicts", lenient)]
            pub conflicts: Field<Vec<Conflict>>,
            /// Overrides of the properties' default sensitivity.
            #[record(rename = "_property_sensitivity")]
            pub property_sensitivity: Field<PropertySensitivity>,
            /// Unknown properties.
            pub extra: Extra,
        }

        impl $name {
            /// Sets `valid_to` to null: the relationship has no end.
            #[must_use]
            pub fn open_ended(mut self) -> Self {
                self.valid_to = Field::Null;
                self
            }
        }
    )*};
}

core_properties! {
    /// The source owns a share of the target.
    Ownership {
        /// The share held, from 0 to 100.
        pub percentage: Field<Number>,
        /// Whether it is held without intermediaries. Absent means true.
        pub direct: Field<bool>,
    }

    /// The source runs the target without owning it.
    OperationalControl {
        /// The arrangement.
        pub control_type: Field<OperationalControlType>,
    }

    /// The source is consolidated by the target, its parent.
    LegalParentage {
        /// The accounting standard.
        pub consolidation_basis: Field<ConsolidationBasis>,
    }

    /// The source became the target.
    FormerIdentity {
        /// What happened.
        pub event_type: Field<EventType>,
        /// The day that it took effect.
        pub effective_date: Field<Date>,
        /// The event in words.
        pub description: Field<Text>,
    }

    /// The source, a person, ultimately owns or controls the target.
    BeneficialOwnership {
        /// How control is held.
        pub control_type: Field<BeneficialControlType>,
        /// The share held, from 0 to 100.
        pub percentage: Field<Number>,
        /// Whether it is held without intermediaries. Absent means true.
        pub direct: Field<bool>,
    }

    /// The source supplies the target.
    Supplies {
        /// What is traded, as a tariff code or in words.
        pub commodity: Field<Text>,
        /// The contract's reference.
        pub contract_ref: Field<Text>,
        /// The amount, in `volume_unit`.
        pub volume: Field<Number>,
        /// The unit of `volume`.
        pub volume_unit: Field<Text>,
        /// The value a year, in `value_currency`.
        pub annual_value: Field<Number>,
        /// The currency, as an ISO 4217 code.
        pub value_currency: Field<Text>,
        /// The distance from the reporting entity; 1 is a direct supplier.
        pub tier: Field<Integer>,
        /// The part of the buyer's demand that this covers, from 0 to 100.
        pub share_of_buyer_demand: Field<Number>,
        /// Days from order to delivery.
        pub lead_time_days: Field<Integer>,
        /// Whether the buyer has no other source. Absent means false.
        pub sole_source: Field<bool>,
        /// How many tiers further upstream are known.
        pub visibility_depth: Field<Integer>,
    }

    /// The source does work that the target has contracted out.
    Subcontracts {
        /// What is traded, as a tariff code or in words.
        pub commodity: Field<Text>,
        /// The contract's reference.
        pub contract_ref: Field<Text>,
        /// The amount, in `volume_unit`.
        pub volume: Field<Number>,
        /// The unit of `volume`.
        pub volume_unit: Field<Text>,
        /// The part of the buyer's demand that this covers, from 0 to 100.
        pub share_of_buyer_demand: Field<Number>,
    }

    /// The source processes material that the target owns.
    Tolls {
        /// What is traded, as a tariff code or in words.
        pub commodity: Field<Text>,
    }

    /// The source stores or carries goods for the target.
    Distributes {
        /// The service.
        pub service_type: Field<ServiceType>,
    }

    /// The source arranges trades for the target.
    Brokers {
        /// What is traded, as a tariff code or in words.
        pub commodity: Field<Text>,
    }

    /// The source sells to the target.
    SellsTo {
        /// What is traded, as a tariff code or in words.
        pub commodity: Field<Text>,
        /// The contract's reference.
        pub contract_ref: Field<Text>,
    }

    /// The source runs the target, a facility.
    Operates {}

    /// The source, a facility, makes the target.
    Produces {}

    /// The source is made from the target.
    ComposedOf {
        /// The amount that goes in, in `unit`.
        pub quantity: Field<Number>,
        /// The unit of `quantity`.
        pub unit: Field<Text>,
    }

    /// The source is covered by the target, an attestation.
    AttestedBy {
        /// What the attestation covers here.
        pub scope: Field<Text>,
    }

    /// The source and the target are one entity.
    SameAs {
        /// How sure that is.
        pub confidence: Field<MatchConfidence>,
        /// What the match rests on.
        pub basis: Field<Text>,
    }
}

/// The properties of an edge whose type is not a core type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct ExtensionProperties {
    /// Tags of the sender's choosing.
    pub labels: Field<Vec<Label>>,
    /// Where the data comes from.
    #[record(__lenient_record)]
    pub data_quality: Field<Box<DataQuality>>,
    /// All other properties, `valid_from` and `valid_to` among them.
    pub extra: Extra,
}
