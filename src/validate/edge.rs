//! The rules that an edge passes or fails by itself.

use std::ops::RangeInclusive;

use super::Rule;
use super::codes::is_currency;
use super::ids::Id;
use super::inspector::{Inspector, check_words, not_among, not_core_or_extension};
use super::node_types::EdgeTypeIndex;
use super::note::{KnownPath, Note};
use super::ownership::Share;
use crate::error::{FieldPath, Quoted};
use crate::model::spelling::{is_reverse_domain, meant_key};
use crate::model::*;

const PROPERTIES: KnownPath = KnownPath::PROPERTIES;
const PERCENT: RangeInclusive<f64> = 0.0..=100.0;

/// What the rules on the whole graph need of an edge.
pub(super) struct EdgeFacts {
    pub(super) id: Id,
    /// The source and the target.
    pub(super) ends: [Id; 2],
    pub(super) edge_type: EdgeTypeIndex,
    pub(super) is_removal: bool,
    pub(super) has_tier: bool,
    pub(super) share: Option<Share>,
}

impl Inspector<'_> {
    pub(super) fn edge(&mut self, edge: &Edge) -> EdgeFacts {
        let is_removal = self.operation(&edge.operation);
        let id = self.id(Rule::EdgeId, "id", &edge.id);
        let ends = [self.id(Rule::EdgeEnds, "source", &edge.source), self.id(Rule::EdgeEnds, "target", &edge.target)];
        if let EdgeKind::Extension(name, _) = &edge.kind
            && !is_reverse_domain(name)
        {
            self.flag(Rule::EdgeType, KnownPath::TOP.key("type"), not_core_or_extension(name, EdgeType::WORDS));
        }
        self.identifiers(edge.identifiers.items(), None);
        if self.wants_warnings() {
            self.common_properties(&edge.kind);
            self.own_properties(&edge.kind);
            self.keys_beside_properties(edge);
            self.edge_disclosure(edge);
        }
        let is_readable =
            || !["valid_from", "valid_to", "direct"].into_iter().any(|key| self.was_repaired(PROPERTIES.key(key)));
        let share = match &edge.kind {
            EdgeKind::Ownership(ownership) if is_readable() => Share::of(ownership),
            _ => None,
        };
        let has_tier = matches!(&edge.kind, EdgeKind::Supplies(supply) if supply.tier.is_present());
        EdgeFacts { id, ends, edge_type: EdgeTypeIndex::of(edge.kind.type_name()), is_removal, has_tier, share }
    }

    fn common_properties(&mut self, kind: &EdgeKind) {
        use EdgeKind::*;
        let start = kind.valid_from();
        let (needs_start, needs_data_quality) = match kind {
            Supplies(_) | Subcontracts(_) | Tolls(_) => (true, true),
            Ownership(_) | OperationalControl(_) | LegalParentage(_) | BeneficialOwnership(_) => (true, false),
            Distributes(_) | Brokers(_) | SellsTo(_) | Operates(_) | Produces(_) => (true, false),
            FormerIdentity(_) | ComposedOf(_) | AttestedBy(_) | SameAs(_) | Extension(..) => (false, false),
        };
        if matches!(kind, Ownership(_)) && !start.is_present() {
            self.lacks(Rule::OwnershipStart, PROPERTIES.key("valid_from"), "add the day that the holding began");
        } else if needs_start {
            self.required(PROPERTIES.key("valid_from"), &start);
        }
        self.period(Rule::DateOrder, PROPERTIES.key("valid_to"), start, kind.valid_to());
        if needs_data_quality {
            self.needs_data_quality(PROPERTIES.key("data_quality"), kind.data_quality(), kind.extra());
        }
        self.labels(KnownPath::under("properties.labels"), kind.labels());
        self.data_quality(KnownPath::under("properties.data_quality"), kind.data_quality());
        if let Some(overrides) = kind.property_sensitivity().get() {
            self.property_sensitivity(overrides, kind);
        }
        self.unknown_keys(PROPERTIES, kind.extra(), &[kind.keys()]);
    }

    fn property_sensitivity(&mut self, overrides: &PropertySensitivity, kind: &EdgeKind) {
        for (property, word) in overrides.iter() {
            let note = |message: String| {
                Note::new(PROPERTIES.key("_property_sensitivity"), message).further(FieldPath::new().key(property))
            };
            if !word.is_known() {
                self.note(Rule::UnknownWord, note(not_among(word.as_str(), Sensitivity::WORDS, "")));
            }
            if !kind.keys().contains(&property)
                && !kind.extra().contains_key(property)
                && let Some(meant) = meant_key(property, &[kind.keys()])
            {
                let message = format!("resembles {}, but does not apply to it; rename it", Quoted(meant));
                self.note(Rule::MisspelledKey, note(message));
            }
        }
    }

    fn own_properties(&mut self, kind: &EdgeKind) {
        let at = |key| PROPERTIES.key(key);
        match kind {
            EdgeKind::Ownership(it) => {
                self.required(at("percentage"), &it.percentage);
                self.range(at("percentage"), &it.percentage, PERCENT);
            }
            EdgeKind::OperationalControl(it) => {
                self.required(at("control_type"), &it.control_type);
                check_words!(self, PROPERTIES, it, control_type: OperationalControlType);
            }
            EdgeKind::LegalParentage(it) => {
                check_words!(self, PROPERTIES, it, consolidation_basis: ConsolidationBasis);
            }
            EdgeKind::FormerIdentity(it) => {
                self.required(at("event_type"), &it.event_type);
                self.required(at("effective_date"), &it.effective_date);
                check_words!(self, PROPERTIES, it, event_type: EventType);
            }
            EdgeKind::BeneficialOwnership(it) => {
                self.required(at("control_type"), &it.control_type);
                check_words!(self, PROPERTIES, it, control_type: BeneficialControlType);
                self.range(at("percentage"), &it.percentage, PERCENT);
            }
            EdgeKind::Supplies(it) => {
                let currency = r#"a currency code such as "EUR""#;
                self.code(Rule::CurrencyCode, at("value_currency"), &it.value_currency, is_currency, currency);
                self.range(at("tier"), &it.tier, 1.0..=f64::INFINITY);
                self.range(at("share_of_buyer_demand"), &it.share_of_buyer_demand, PERCENT);
            }
            EdgeKind::Subcontracts(it) => self.range(at("share_of_buyer_demand"), &it.share_of_buyer_demand, PERCENT),
            EdgeKind::Distributes(it) => {
                check_words!(self, PROPERTIES, it, service_type: ServiceType);
            }
            EdgeKind::SameAs(it) => {
                check_words!(self, PROPERTIES, it, confidence: MatchConfidence);
            }
            EdgeKind::Tolls(_) | EdgeKind::Brokers(_) | EdgeKind::SellsTo(_) | EdgeKind::Operates(_) => {}
            EdgeKind::Produces(_) | EdgeKind::ComposedOf(_) | EdgeKind::AttestedBy(_) | EdgeKind::Extension(..) => {}
        }
    }

    fn keys_beside_properties(&mut self, edge: &Edge) {
        for key in edge.extra.keys() {
            if !self.unknown_key(KnownPath::TOP, key, &[Edge::KEYS])
                && let Some(meant) = meant_key(key, &[edge.kind.keys()])
            {
                let message = format!("is an unknown field here; move it to properties.{meant}");
                let note = Note::new(KnownPath::TOP, message).further(FieldPath::new().key(key.as_str()));
                self.note(Rule::MisplacedProperty, note);
            }
        }
    }
}
