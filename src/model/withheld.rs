//! States what a disclosure scope withholds (SPEC-004). Redaction removes these things, and validation warns of them.
//!
//! Each function gives the [`Secrecy`] of one thing, and needs no more than the element that has it. A misspelt key
//! or word is unknown to the model. Here it counts as what it resembles, wherever that withholds more.

use std::borrow::Cow;

use foldhash::HashMap;

use super::spelling::{letters, meant_key, resembled};
use super::{DisclosureScope, Edge, EdgeKind, EdgeType, Identifier, Node, NodeKind, NodeType, Scheme, Sensitivity};
use crate::value::leaves::{Leaf, for_each_leaf};
use crate::value::{Object, Text, Value};

/// The key under which an edge marks its properties as public, restricted or confidential.
pub(crate) const MARKS: &str = "_property_sensitivity";

/// The edge properties that are restricted unless they are marked otherwise.
const COMMERCIAL_TERMS: &[&str] = &["contract_ref", "annual_value", "value_currency", "volume"];

/// How far something may be passed on. It is a [`Sensitivity`] in which an unknown word has become confidential.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Secrecy {
    Public,
    Restricted,
    Confidential,
}

impl Secrecy {
    /// Whether a file of this scope may not hold it.
    pub(crate) fn is_withheld_from(self, scope: &DisclosureScope) -> bool {
        match meant_scope(scope) {
            Some(DisclosureScope::Public) => self > Self::Public,
            Some(DisclosureScope::Partner) => self > Self::Restricted,
            _ => false,
        }
    }

    fn of_word(word: &Sensitivity) -> Self {
        match word {
            Sensitivity::Public => Self::Public,
            Sensitivity::Restricted => Self::Restricted,
            _ => Self::Confidential,
        }
    }

    /// A null states nothing.
    pub(crate) fn of_value(word: &Value) -> Option<Self> {
        (!word.is_null()).then(|| word.as_str().map_or(Self::Confidential, |word| Self::of_word(&word.into())))
    }
}

/// The known scope that `scope` is or resembles, such as `public` for `Public`.
pub(crate) fn meant_scope(scope: &DisclosureScope) -> Option<DisclosureScope> {
    meant_word(scope.as_str(), DisclosureScope::WORDS).map(DisclosureScope::from)
}

/// The known word that `word` is or resembles.
pub(crate) fn meant_word(word: &str, words: &[&'static str]) -> Option<&'static str> {
    words.iter().copied().find(|known| *known == word).or_else(|| meant_key(word, &[words]))
}

/// How the ids start that the import of a supplier list makes. Sixteen hex digits follow.
pub(crate) const HASHED_NODE_ID: &str = "org-";
pub(crate) const HASHED_EDGE_ID: &str = "edge-";

/// Whether `id` has that form. It is then a hash of a supplier's internal id, against which guesses could be tested.
pub(crate) fn is_hashed_id(id: &str) -> bool {
    let rest = id.strip_prefix(HASHED_NODE_ID).or_else(|| id.strip_prefix(HASHED_EDGE_ID));
    rest.and_then(|rest| rest.get(..16)).is_some_and(|digits| digits.bytes().all(|it| it.is_ascii_hexdigit()))
}

pub(crate) fn is_person(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Extension(word) => meant_word(word, NodeType::WORDS) == Some(NodeType::Person.as_str()),
        core => matches!(core, NodeKind::Person(_)),
    }
}

/// The source of such an edge is a person, even where a stub stands for it.
pub(crate) fn is_beneficial_ownership(edge: &Edge) -> bool {
    match &edge.kind {
        EdgeKind::Extension(word, _) => {
            meant_word(word, EdgeType::WORDS) == Some(EdgeType::BeneficialOwnership.as_str())
        }
        core => matches!(core, EdgeKind::BeneficialOwnership(_)),
    }
}

/// The fields of a `boundary_ref` that may give away the node that it stands for.
pub(crate) fn stub_content(stub: &Node) -> Object {
    // A node that cannot be written is refused by whatever writes it.
    let mut fields = Object::packed_from(stub).unwrap_or_default();
    fields.retain_keys(|key| !matches!(key.as_str(), "id" | "type" | "identifiers" | "_operation"));
    fields
}

/// The strictest secrecy that an unknown field states, if it looks like a `sensitivity` or like [`MARKS`].
pub(crate) fn stated_by(key: &str, value: &Value) -> Option<Secrecy> {
    match value {
        Value::Object(marks) if holds_marks(key) => marks.values().filter_map(Secrecy::of_value).max(),
        _ => resembles_sensitivity(key).then_some(value).and_then(Secrecy::of_value),
    }
}

fn resembles_sensitivity(key: &str) -> bool {
    meant_key(key, &[&["sensitivity"]]).is_some()
}

/// The secrecy of a node as a whole: the public sees no person.
pub(crate) fn of_node(node: &Node) -> Secrecy {
    if is_person(node) { Secrecy::Restricted } else { Secrecy::Public }
}

/// The secrecy of an edge as a whole, whatever its ends are.
pub(crate) fn of_edge(edge: &Edge) -> Secrecy {
    if is_beneficial_ownership(edge) { Secrecy::Restricted } else { Secrecy::Public }
}

/// The secrecy of an identifier of the node `owner`, or of an edge if that is `None`.
pub(crate) fn of_identifier(identifier: &Identifier, owner: Option<&Node>) -> Secrecy {
    let person = owner.filter(|node| is_person(node)).map(|_| &NodeType::Person);
    let mut secrecy = Secrecy::of_word(&identifier.effective_sensitivity(person));
    if !identifier.scheme.is_known()
        && !identifier.sensitivity.is_present()
        && meant_word(identifier.scheme.as_str(), Scheme::WORDS).is_some_and(|it| Scheme::from(it).needs_authority())
    {
        secrecy = secrecy.max(Secrecy::Restricted);
    }
    let marks = identifier.extra.with_keys(|key| holds_marks(key) || resembles_sensitivity(key));
    marks.filter_map(|(key, word)| stated_by(key, word)).fold(secrecy, Secrecy::max)
}

/// Whether `key` is [`MARKS`] or a misspelling of it.
pub(crate) fn holds_marks(key: &str) -> bool {
    key.len() > MARKS.len() / 2 && meant_key(key, &[&[MARKS]]).is_some()
}

/// Where a key of an edge stands. The rules for properties hold in both places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyPosition {
    InProperties,
    BesideProperties,
}

/// The secrecy of each property of one edge, from its marks and the defaults.
pub(crate) struct PropertyRules<'a> {
    edge: &'a Edge,
    /// What the marks under [`MARKS`] say of the keys that they name exactly. Only these can lower a default.
    stated: HashMap<&'a str, Secrecy>,
    /// The strictest of all marks, by the [`meaning`](Self::meaning) of their keys.
    strictest: HashMap<Cow<'static, [u8]>, Secrecy>,
    /// Marks that name no property, and so may be typing mistakes for an unknown one.
    unmatched: Vec<(&'a str, Secrecy)>,
    unreadable: Option<(KeyPosition, &'a Text)>,
}

impl<'a> PropertyRules<'a> {
    /// Each property is compared with each unmatched mark, so their number is bounded.
    const MOST_UNMATCHED: usize = 64;

    /// It allocates nothing for an edge without marks.
    pub(crate) fn new(edge: &'a Edge) -> Self {
        let (stated, strictest) = Default::default();
        let mut rules = Self { edge, stated, strictest, unmatched: Vec::new(), unreadable: None };
        for (property, word) in edge.kind.property_sensitivity().get().into_iter().flat_map(|marks| marks.iter()) {
            rules.add_mark(MARKS, property, Secrecy::of_word(&word));
        }
        rules.add_unknown_marks(edge.kind.extra(), KeyPosition::InProperties);
        rules.add_unknown_marks(&edge.extra, KeyPosition::BesideProperties);
        rules
    }

    /// A key that should hold marks but is no object, so that nobody can tell what it protects.
    pub(crate) fn unreadable_marks(&self) -> Option<(KeyPosition, &'a Text)> {
        self.unreadable
    }

    /// The secrecy of the property that has this key, or would have it.
    pub(crate) fn of(&self, key: &str) -> Secrecy {
        if self.strictest.is_empty() {
            return self.default_of(key);
        }
        let own = self.stated.get(key).copied().unwrap_or_else(|| self.default_of(key));
        let alike = self.strictest.get(&self.meaning(key)).copied();
        let mistyped = self.unmatched.iter().filter(|(mark, _)| resembled(mark, [key].into_iter()).is_some());
        mistyped.map(|&(_, secrecy)| secrecy).chain(alike).fold(own, Secrecy::max)
    }

    /// Calls `visit` with each key of the edge that is not public. The marks themselves are for partners only.
    pub(crate) fn for_each_secret(&self, mut visit: impl FnMut(KeyPosition, &str, Secrecy)) {
        if self.are_all_typed_public() && self.edge.kind.extra().is_empty() && self.edge.extra.is_empty() {
            return;
        }
        let mut is_in_properties = false;
        // An edge that cannot be written is refused by whatever writes it.
        _ = for_each_leaf(self.edge, |leaf| {
            let (position, key) = match leaf {
                Leaf::Key(key, 1) => {
                    is_in_properties = key == "properties";
                    if key != "identifiers" && Edge::KEYS.contains(&key) {
                        return;
                    }
                    (KeyPosition::BesideProperties, key)
                }
                Leaf::Key(key, 2) if is_in_properties => (KeyPosition::InProperties, key),
                _ => return,
            };
            match self.of(key) {
                Secrecy::Public => {}
                secrecy => visit(position, key, secrecy),
            }
        });
    }

    /// Whether no typed property can be secret, which spares most edges a closer look.
    pub(crate) fn are_all_typed_public(&self) -> bool {
        let is_public = |key: &&str| *key == MARKS || self.default_of_known(key) == Secrecy::Public;
        let kind = &self.edge.kind;
        self.strictest.is_empty() && kind.property_sensitivity().is_absent() && kind.keys().iter().all(is_public)
    }

    /// The known key that `key` is or resembles.
    pub(crate) fn known_key(&self, key: &str) -> Option<&'static str> {
        let typed = self.edge.kind.keys();
        let exact = typed.iter().copied().find(|known| *known == key);
        exact.or_else(|| meant_key(key, &[typed, COMMERCIAL_TERMS, &["percentage", "identifiers", MARKS]]))
    }

    fn default_of(&self, key: &str) -> Secrecy {
        self.known_key(key).map_or(Secrecy::Public, |known| self.default_of_known(known))
    }

    fn default_of_known(&self, key: &str) -> Secrecy {
        match key {
            "percentage" if is_beneficial_ownership(self.edge) => Secrecy::Confidential,
            _ if key == MARKS || COMMERCIAL_TERMS.contains(&key) => Secrecy::Restricted,
            _ => Secrecy::Public,
        }
    }

    /// What all spellings of one key have in common. A path such as `data_quality.source` means its whole property.
    fn meaning(&self, key: &str) -> Cow<'static, [u8]> {
        let key = key.strip_prefix("properties.").unwrap_or(key);
        let known = self.known_key(key.split(['.', '[']).next().unwrap_or(key));
        known.map_or_else(|| letters(key).into_vec().into(), |known| known.as_bytes().into())
    }

    /// Marks are unknown fields on an extension edge, beside `properties`, and under a misspelt key.
    fn add_unknown_marks(&mut self, fields: &'a Object, position: KeyPosition) {
        for (key, marks) in fields.with_keys(holds_marks).filter(|(_, marks)| !marks.is_null()) {
            let Value::Object(marks) = marks else {
                self.unreadable.get_or_insert((position, key));
                continue;
            };
            for (property, word) in marks {
                Secrecy::of_value(word).into_iter().for_each(|secrecy| self.add_mark(key, property, secrecy));
            }
        }
    }

    fn add_mark(&mut self, holder: &str, property: &'a str, secrecy: Secrecy) {
        let raise = |old: &mut Secrecy| *old = secrecy.max(*old);
        if holder == MARKS {
            raise(self.stated.entry(property).or_insert(secrecy));
        }
        raise(self.strictest.entry(self.meaning(property)).or_insert(secrecy));
        let is_there = self.edge.kind.extra().contains_key(property) || self.edge.extra.contains_key(property);
        if !is_there && self.known_key(property).is_none() && self.unmatched.len() < Self::MOST_UNMATCHED {
            self.unmatched.push((property, secrecy));
        }
    }
}
