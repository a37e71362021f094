//! The rules that a node passes or fails by itself.

use smallvec::SmallVec;

use super::Rule;
use super::identifier::IDENTIFIERS;
use super::ids::Id;
use super::inspector::{Inspector, check_words, not_core_or_extension};
use super::node_types::NodeTypes;
use super::note::KnownPath;
use super::shared_identifiers::IdentifierUse;
use crate::error::Quoted;
use crate::model::references::ReferenceField;
use crate::model::spelling::is_reverse_domain;
use crate::model::*;
use crate::value::Text;

const TOP: KnownPath = KnownPath::TOP;

/// What the rules on the whole graph need of a node.
pub(super) struct NodeFacts {
    pub(super) id: Id,
    pub(super) types: NodeTypes,
    /// It is a facility, and no unreadable field may have been its tie to an organization.
    pub(super) needs_operator: bool,
    /// The fields that name another node, each with that node's id.
    pub(super) references: SmallVec<[(&'static ReferenceField, Text); 1]>,
    pub(super) identifier_uses: SmallVec<[IdentifierUse; 2]>,
    pub(super) is_removal: bool,
}

impl Inspector<'_> {
    pub(super) fn node(&mut self, node: &Node) -> NodeFacts {
        let is_removal = self.operation(&node.operation);
        let id = self.id(Rule::NodeId, "id", &node.id);
        let node_type = node.kind.node_type();
        let identifiers = node.identifiers.items();
        if node_type == NodeType::BoundaryRef {
            self.boundary_ref(identifiers);
        }
        self.node_disclosure(node);
        self.identifiers(identifiers, Some(node));
        let has_type = !self.was_repaired(TOP.key("type"));
        if self.wants_warnings() {
            if has_type && node_type != NodeType::BoundaryRef {
                self.required(TOP.key("name"), &node.name);
                node.name.get().into_iter().for_each(|name| self.not_blank(TOP.key("name"), name));
            }
            self.node_fields(node);
            self.labels(KnownPath::under("labels"), &node.labels);
            self.data_quality(KnownPath::under("data_quality"), &node.data_quality);
            self.unknown_keys(TOP, &node.extra, &[Node::KEYS, node.kind.keys()]);
        }
        NodeFacts {
            id,
            is_removal,
            identifier_uses: self.identifier_uses(identifiers, &node_type),
            types: if has_type { NodeTypes::of([&node_type]) } else { NodeTypes::ANY },
            needs_operator: node_type == NodeType::Facility && !self.was_repaired(TOP.key("operator")),
            references: node.references().map(|(field, id)| (field, id.clone())).collect(),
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
        match &node.kind {
            NodeKind::Organization(it) => {
                self.needs_data_quality(TOP.key("data_quality"), &node.data_quality, &node.extra);
                self.country(Rule::CountryCode, TOP.key("jurisdiction"), &it.jurisdiction);
                check_words!(self, TOP, it, status: OrganizationStatus, governance_structure: GovernanceStructure);
                if node.identifiers.items().iter().all(|it| matches!(it.scheme, Scheme::Internal | Scheme::Opaque)) {
                    let message = "add an identifier that others know, such as an LEI, DUNS or VAT number";
                    self.lacks(Rule::ExternalIdentifier, IDENTIFIERS, message);
                }
            }
            NodeKind::Facility(it) => {
                self.needs_data_quality(TOP.key("data_quality"), &node.data_quality, &node.extra);
                it.geo.get().into_iter().for_each(|geo| self.geo(geo));
            }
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
}
