//! The rules on what a file holds against the `disclosure_scope` that it declares.
//!
//! The specification makes persons and identifiers an error. All else that [`withheld`] names is a warning, and so is
//! all that is hidden from the specification's rule by a misspelling, such as the scope `Public`.

use std::marker::PhantomData;

use super::Rule;
use super::inspector::{Inspector, not_among};
use super::note::{KnownPath, Note, When};
use crate::error::FieldPath;
use crate::model::spelling::{is_reverse_domain, meant_key};
use crate::model::withheld::{self, KeyPosition, MARKS, PropertyRules, Secrecy};
use crate::model::{DisclosureScope, Edge, Header, Identifier, Node, NodeKind, NodeType, Scheme, Sensitivity};

/// Whether the header, however it spells that, declares a scope that may not hold something this secret.
pub(super) fn scope_withholds(header: &Header, secrecy: Secrecy) -> bool {
    let misspelt = header.extra.with_keys(|key| meant_key(key, &[&["disclosure_scope"]]).is_some());
    let misspelt = misspelt.filter_map(|(_, word)| word.as_str().map(DisclosureScope::from));
    let scope = header.disclosure_scope.get().cloned().or_else(|| misspelt.max());
    scope.is_some_and(|scope| secrecy.is_withheld_from(&scope))
}

impl Inspector<'_> {
    pub(super) fn node_disclosure(&mut self, node: &Node) {
        if withheld::is_person(node) {
            let rule = if matches!(node.kind, NodeKind::Person(_)) { Rule::Disclosure } else { Rule::ExposedSecret };
            let message = "is a person, so it may not be public; redact the file, or remove the node";
            self.note(rule, Note::new(KnownPath::TOP, message).when(When::Withheld(withheld::of_node(node))));
        }
        if matches!(node.kind, NodeKind::BoundaryRef(_)) && self.wants(Rule::StubContent) {
            for (key, value) in withheld::stub_content(node).stored() {
                let is_null_or_empty = value.read(PhantomData::<Option<[(); 0]>>).is_ok();
                if !is_null_or_empty {
                    let note = Note::new(KnownPath::TOP, "may give away the node that this stub hides; remove it");
                    self.note(Rule::StubContent, note.further(FieldPath::new().key(key.as_str())));
                }
            }
        }
    }

    pub(super) fn edge_disclosure(&mut self, edge: &Edge) {
        if withheld::is_beneficial_ownership(edge) {
            let message = "names a beneficial owner, so it may not be public; redact the file, or remove the edge";
            self.note(
                Rule::ExposedSecret,
                Note::new(KnownPath::TOP, message).when(When::Withheld(withheld::of_edge(edge))),
            );
        }
        if self.was_repaired(KnownPath::PROPERTIES.key(MARKS)) {
            return;
        }
        let rules = PropertyRules::new(edge);
        rules.for_each_secret(|position, key, secrecy| {
            let parent = if position == KeyPosition::InProperties { KnownPath::PROPERTIES } else { KnownPath::TOP };
            let note = match rules.known_key(key).filter(|&known| known == key) {
                Some(known) => exposure(parent.key(known), secrecy),
                None => exposure(parent, secrecy).further(FieldPath::new().key(key)),
            };
            self.note(Rule::ExposedSecret, note);
        });
    }

    /// `owner` is `None` for the identifier of an edge.
    pub(super) fn identifier_disclosure(&mut self, at: KnownPath, identifier: &Identifier, owner: Option<&Node>) {
        let place = at.key("sensitivity");
        if self.was_repaired(place) {
            return;
        }
        let owner_type = owner.map(|node| node.kind.node_type());
        let as_written = match identifier.effective_sensitivity(owner_type.as_ref()) {
            Sensitivity::Confidential => Secrecy::Confidential,
            Sensitivity::Restricted => Secrecy::Restricted,
            Sensitivity::Public if owner_type == Some(NodeType::Person) => {
                self.flag(Rule::PersonIdentifier, place, "makes personal data public; remove it, unless that is meant");
                Secrecy::Public
            }
            Sensitivity::Public => Secrecy::Public,
            Sensitivity::Unrecognized(word) => {
                self.flag(Rule::IdentifierSensitivity, place, not_among(&word, Sensitivity::WORDS, ""));
                Secrecy::Public
            }
        };
        if as_written > Secrecy::Public {
            self.note(Rule::Disclosure, exposure(at, as_written));
        }
        let as_meant = withheld::of_identifier(identifier, owner);
        if as_meant > as_written {
            self.note(Rule::ExposedSecret, exposure(at, as_meant));
        }
        if !identifier.sensitivity.is_present()
            && matches!(&identifier.scheme, Scheme::Extension(name) if is_reverse_domain(name))
        {
            let message = "state a sensitivity: without one, an extension scheme counts as public";
            self.note(Rule::ExtensionSensitivity, Note::new(place, message).when(When::Withheld(Secrecy::Restricted)));
        }
    }
}

/// The finding for something that is restricted or confidential.
fn exposure(place: KnownPath, secrecy: Secrecy) -> Note {
    let message = match secrecy {
        Secrecy::Confidential => "is confidential, so it may not be shared; redact the file, or remove it",
        _ => "is restricted, so it may not be public; redact the file, or remove it",
    };
    Note::new(place, message).when(When::Withheld(secrecy))
}
