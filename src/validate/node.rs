//! The rules that a node passes or fails by itself.

use super::Rule;
use super::identifier::IDENTIFIERS;
use super::ids::Id;
use super::inspector::{Inspector, check_words, not_core_or_extension};
use super::node_types::NodeTypes;
use super::note::{Note, Place, When};
use crate::error::Quoted;
use crate::model::spelling::is_reverse_domain;
use crate::model::*;
use crate::value::{Field, Text, Value};

const TOP: Place = Place::TOP;
const GEO: Place = Place::under("geo");

/// What the rules on the whole graph need of a node.
pub(super) struct NodeFacts {
    pub(super) id: Id,
    pub(super) types: NodeTypes,
    /// It is a facility, and no unreadable field may have been its tie to an organization.
    pub(super) needs_tie: bool,
    /// The `operator` of a facility, or the `installation_id` of a consignment.
    pub(super) reference: Option<Text>,
}

impl Inspector<'_> {
    pub(super) fn node(&mut self, node: &Node) -> NodeFacts {
        self.operation(&node.operation);
        let id = self.id(Rule::NodeId, "id", &node.id);
        let node_type = node.kind.node_type();
        let identifiers = node.identifiers.items();
        match &node_type {
            NodeType::BoundaryRef => self.boundary_ref(identifiers),
            NodeType::Person => {
                let message = "is a person, so it may not be public; redact the file, or remove the node";
                self.note(Rule::Disclosure, Note::new(TOP, message).when(When::Public));
            }
            _ => {}
        }
        self.identifiers(identifiers, Some(&node_type));
        let has_type = !self.is_damaged(TOP.key("type"));
        if self.wants_warnings() {
            if has_type && node_type != NodeType::BoundaryRef {
                self.required(TOP.key("name"), &node.name);
            }
            self.node_fields(node);
            self.labels(Place::under("labels"), &node.labels);
            self.data_quality(Place::under("data_quality"), &node.data_quality);
            self.unknown_keys(TOP, &node.extra, &[Node::KEYS, node.kind.keys()]);
        }
        NodeFacts {
            id,
            types: if has_type { NodeTypes::of(&node_type) } else { NodeTypes::ANY },
            needs_tie: node_type == NodeType::Facility && !self.is_damaged(TOP.key("operator")),
            reference: match &node.kind {
                NodeKind::Facility(facility) => facility.operator.get().cloned(),
                NodeKind::Consignment(consignment) => consignment.installation_id.get().cloned(),
                _ => None,
            },
        }
    }

    fn boundary_ref(&mut self, identifiers: &[Identifier]) {
        match identifiers {
            [only] if only.scheme == Scheme::Opaque || only.scheme.as_str().is_empty() => {}
            [only] => {
                let message = format!(r#"expected "opaque", found {}"#, Quoted(only.scheme.as_str()));
                self.flag(Rule::BoundaryRef, IDENTIFIERS.item(0).key("scheme"), message);
            }
            _ => {
                let message = format!("expected one opaque identifier, found {} identifiers", identifiers.len());
                self.flag(Rule::BoundaryRef, IDENTIFIERS, message);
            }
        }
    }

    fn node_fields(&mut self, node: &Node) {
        if matches!(node.kind, NodeKind::Organization(_) | NodeKind::Facility(_)) {
            self.needs_data_quality(TOP.key("data_quality"), &node.data_quality, &node.extra);
        }
        match &node.kind {
            NodeKind::Organization(it) => {
                self.country(Rule::CountryCode, TOP.key("jurisdiction"), &it.jurisdiction);
                check_words!(self, TOP, it, status: OrganizationStatus, governance_structure: GovernanceStructure);
                if node.identifiers.items().iter().all(|identifier| identifier.scheme == Scheme::Internal) {
                    let message = "add an identifier that others know, such as an LEI, DUNS or VAT number";
                    self.lacks(Rule::ExternalIdentifier, IDENTIFIERS, message);
                }
            }
            NodeKind::Facility(it) => it.geo.get().into_iter().for_each(|geo| self.geo(geo)),
            NodeKind::Person(it) => self.country(Rule::CountryCode, TOP.key("jurisdiction"), &it.jurisdiction),
            NodeKind::Attestation(it) => self.attestation(it),
            NodeKind::Consignment(it) => {
                self.country(Rule::CountryCode, TOP.key("origin_country"), &it.origin_country);
                check_words!(self, TOP, it, emission_factor_source: EmissionFactorSource);
            }
            NodeKind::Extension(name) if !is_reverse_domain(name) => {
                self.flag(Rule::UnknownWord, TOP.key("type"), not_core_or_extension(name, NodeType::WORDS));
            }
            NodeKind::Good(_) | NodeKind::BoundaryRef(_) | NodeKind::Extension(_) => {}
        }
    }

    fn attestation(&mut self, it: &Attestation) {
        self.required(TOP.key("attestation_type"), &it.attestation_type);
        self.required(TOP.key("valid_from"), &it.valid_from);
        check_words!(self, TOP, it, attestation_type: AttestationType, outcome: Outcome, status: AttestationStatus);
        check_words!(self, TOP, it, risk_severity: RiskSeverity, risk_likelihood: RiskLikelihood);
        self.period(Rule::DateOrder, TOP.key("valid_to"), it.valid_from, it.valid_to);
        self.period(Rule::DateOrder, TOP.key("coverage_period_to"), it.coverage_period_from, it.coverage_period_to);
    }

    fn geo(&mut self, geo: &Geo) {
        let is_given = |key, is_present: bool| is_present || self.is_damaged(GEO.key(key));
        let has_point = is_given("lat", geo.lat.is_present()) || is_given("lon", geo.lon.is_present());
        let has_geometry =
            is_given("type", geo.geometry_type.is_present()) || is_given("coordinates", geo.coordinates.is_present());
        if has_point || !has_geometry {
            self.required(GEO.key("lat"), &geo.lat);
            self.required(GEO.key("lon"), &geo.lon);
        } else if geo.geometry_type.as_deref() != Field::Present("GeometryCollection") {
            self.required(GEO.key("type"), &geo.geometry_type);
            self.required(GEO.key("coordinates"), &geo.coordinates);
        }
        self.range(GEO.key("lat"), &geo.lat, -90.0..=90.0);
        self.range(GEO.key("lon"), &geo.lon, -180.0..=180.0);
        if let Some((lon, lat)) = geo.coordinates.get().and_then(position_off_the_map) {
            let message = format!("expected longitude -180 to 180, then latitude -90 to 90, found [{lon}, {lat}]");
            self.flag(Rule::OutOfRange, GEO.key("coordinates"), message);
        }
        self.record_keys(GEO, geo);
    }
}

fn position_off_the_map(coordinates: &Value) -> Option<(crate::Number, crate::Number)> {
    match coordinates.as_array()? {
        &[Value::Number(lon), Value::Number(lat), ..] => {
            (lon.to_f64().abs() > 180.0 || lat.to_f64().abs() > 90.0).then_some((lon, lat))
        }
        parts => parts.iter().find_map(position_off_the_map),
    }
}
