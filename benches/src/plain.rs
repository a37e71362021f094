//! The plain model: wide structs of options on serde_derive, with `flatten` for unknown fields.
//!
//! It does less than omtsf: it checks no date, word or duplicate unknown key, and takes null for absent.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

macro_rules! records {
    ($($name:ident { $($(#[$on_required:meta])* $required:ident: $required_type:ty,)* }
        optional { $($optional:ident: $optional_type:ty,)* })*) => {$(
        #[doc = concat!("The plain `", stringify!($name), "`.")]
        #[derive(Debug, Serialize, Deserialize)]
        pub struct $name {
            $($(#[$on_required])* $required: $required_type,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] $optional: Option<$optional_type>,)*
            #[serde(flatten)]
            extra: Map<String, Value>,
        }
    )*};
}

records! {
    File { omtsf_version: String, snapshot_date: String, file_salt: String, nodes: Vec<Node>, edges: Vec<Edge>, }
    optional {
        disclosure_scope: String, previous_snapshot_ref: String, snapshot_sequence: u64, reporting_entity: String,
        update_type: String, base_snapshot_ref: String, file_integrity: Value, merge_metadata: Value,
    }

    Node { id: String, #[serde(rename = "type")] kind: String, }
    optional {
        name: String, identifiers: Vec<Identifier>, labels: Vec<Label>, data_quality: DataQuality,
        jurisdiction: String, status: String, governance_structure: String, operator: String, address: String,
        geo: Value, commodity_code: String, unit: String, role: String, attestation_type: String, standard: String,
        issuer: String, valid_from: String, valid_to: String, outcome: String, reference: String,
        risk_severity: String, risk_likelihood: String, coverage_period_from: String, coverage_period_to: String,
        lot_id: String, quantity: f64, production_date: String, origin_country: String, direct_emissions_co2e: f64,
        indirect_emissions_co2e: f64, emission_factor_source: String, installation_id: String,
    }

    Edge { id: String, #[serde(rename = "type")] kind: String, source: String, target: String, }
    optional { identifiers: Vec<Identifier>, properties: Properties, }

    Properties {}
    optional {
        valid_from: String, valid_to: String, labels: Vec<Label>, data_quality: DataQuality, percentage: f64,
        direct: bool, control_type: String, consolidation_basis: String, event_type: String, effective_date: String,
        description: String, commodity: String, contract_ref: String, volume: f64, volume_unit: String,
        annual_value: f64, value_currency: String, tier: u32, share_of_buyer_demand: f64, lead_time_days: u32,
        sole_source: bool, visibility_depth: u32, service_type: String, quantity: f64, unit: String, scope: String,
        confidence: String, basis: String,
    }

    Identifier { scheme: String, value: String, }
    optional {
        authority: String, valid_from: String, valid_to: String, sensitivity: String, verification_status: String,
        verification_date: String,
    }

    Label { key: String, }
    optional { value: String, }

    DataQuality {}
    optional { confidence: String, source: String, last_verified: String, }
}

impl File {
    /// SHA-256 of the file as sorted JSON: `serde_json::Value` keeps its keys in order.
    pub fn content_hash(&self) -> serde_json::Result<[u8; 32]> {
        let mut tree = serde_json::to_value(self)?;
        tree.as_object_mut().and_then(|fields| fields.remove("file_integrity"));
        Ok(Sha256::digest(serde_json::to_vec(&tree)?).into())
    }
}
