//! States when two identifiers, or two edges, are the same (SPEC-003).
//!
//! Each rule is given as a key, so that callers can sort or hash instead of comparing all pairs. Merging, updating,
//! comparing by identifiers and the validator's search for duplicates all use these keys.

use std::fmt;

use smallvec::SmallVec;

use super::period::Period;
use super::{CONFLICTS, Edge, EdgeKind, Identifier, Scheme};
use crate::codec::canonical;
use crate::value::{Date, Field, Number, Text, Value};

/// What all spellings of one identifier have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IdentifierKey<'a> {
    pub(crate) scheme: &'a str,
    /// Without white space around it.
    pub(crate) value: &'a str,
    /// In lowercase, and empty if there is none.
    pub(crate) authority: String,
}

impl fmt::Display for IdentifierKey<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { scheme, value, authority } = self;
        write!(f, "{scheme}:{authority}{}{value}", if authority.is_empty() { "" } else { ":" })
    }
}

impl Identifier {
    /// Identifiers of one node that have the same key are copies of each other.
    pub(crate) fn key(&self) -> IdentifierKey<'_> {
        let authority = self.authority.as_deref().unwrap_or("").to_lowercase();
        IdentifierKey { scheme: self.scheme.as_str(), value: self.value.trim(), authority }
    }

    /// The key by which other parties know the entity. An internal or blank identifier has none.
    pub(crate) fn external_key(&self) -> Option<IdentifierKey<'_>> {
        (self.scheme != Scheme::Internal).then(|| self.key()).filter(|key| !key.value.is_empty())
    }

    /// The key by which one system knows the entity. Only an internal identifier that is not blank has one.
    pub(crate) fn internal_key(&self) -> Option<IdentifierKey<'_>> {
        (self.scheme == Scheme::Internal).then(|| self.key()).filter(|key| !key.value.is_empty())
    }

    /// Nodes that share an external key match if these periods overlap. It is `None` if the dates are reversed.
    ///
    /// An identifier without `valid_to` says too little to be told from any other, so it matches at all times.
    pub(crate) fn matching_period(&self) -> Option<Period> {
        Period::new(if self.valid_to.is_absent() { Field::Absent } else { self.valid_from }, self.valid_to)
    }
}

/// Edges of one type between the same nodes match if they have a key in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum EdgeKey<'a> {
    Identifier(IdentifierKey<'a>),
    /// The properties that tell edges of a core type apart.
    Properties([Field<Property<'a>>; 2]),
    /// All properties of an extension edge, as canonical JSON.
    AllProperties(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Property<'a> {
    Text(&'a str),
    Number(Number),
    Flag(bool),
    Date(Date),
}

impl Edge {
    /// Its external identifiers, or without any its properties. An extension edge has both, and `same_as` neither.
    pub(crate) fn match_keys(&self) -> SmallVec<[EdgeKey<'_>; 1]> {
        if matches!(self.kind, EdgeKind::SameAs(_)) {
            return SmallVec::new();
        }
        let identifiers = self.identifiers.items().iter().filter_map(Identifier::external_key);
        let mut keys: SmallVec<_> = identifiers.map(EdgeKey::Identifier).collect();
        if keys.is_empty() || matches!(self.kind, EdgeKind::Extension(..)) {
            keys.extend(self.kind.properties_key());
        }
        keys
    }
}

impl EdgeKind {
    fn properties_key(&self) -> Option<EdgeKey<'_>> {
        fn text(field: &Field<Text>) -> Field<Property<'_>> {
            field.as_deref().map(Property::Text)
        }
        macro_rules! word {
            ($field:expr) => {
                $field.as_ref().map(|word| Property::Text(word.as_str()))
            };
        }
        let none = Field::Absent;
        Some(EdgeKey::Properties(match self {
            Self::Ownership(it) => {
                let direct = if it.direct.is_absent() { Field::Present(true) } else { it.direct };
                [it.percentage.map(Property::Number), direct.map(Property::Flag)]
            }
            Self::BeneficialOwnership(it) => [word!(it.control_type), it.percentage.map(Property::Number)],
            Self::OperationalControl(it) => [word!(it.control_type), none],
            Self::LegalParentage(it) => [word!(it.consolidation_basis), none],
            Self::FormerIdentity(it) => [word!(it.event_type), it.effective_date.map(Property::Date)],
            Self::Supplies(it) => [text(&it.commodity), text(&it.contract_ref)],
            Self::Subcontracts(it) => [text(&it.commodity), text(&it.contract_ref)],
            Self::SellsTo(it) => [text(&it.commodity), text(&it.contract_ref)],
            Self::Tolls(it) => [text(&it.commodity), none],
            Self::Brokers(it) => [text(&it.commodity), none],
            Self::Distributes(it) => [word!(it.service_type), none],
            Self::AttestedBy(it) => [text(&it.scope), none],
            Self::Operates(_) | Self::Produces(_) | Self::ComposedOf(_) => [none, none],
            Self::SameAs(_) => return None,
            Self::Extension(..) => return self.all_properties().map(EdgeKey::AllProperties),
        }))
    }

    /// Leaves out what a merge changes in equal edges: earlier conflicts, and the order and repeats of labels.
    fn all_properties(&self) -> Option<Vec<u8>> {
        let mut properties = self.to_properties().ok()?;
        properties.remove(CONFLICTS);
        if let Some(Value::Array(labels)) = properties.get_mut("labels") {
            labels.sort_by_cached_key(|label| canonical::to_vec(&[label]).ok());
            labels.dedup();
        }
        canonical::to_vec(&[properties]).ok()
    }
}
