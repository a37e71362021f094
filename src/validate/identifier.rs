//! The rules on identifiers.

use smallvec::SmallVec;

use super::codes::{is_country, is_register};
use super::ids::to_u32;
use super::inspector::{Inspector, check_words, is_blank, not_core_or_extension};
use super::note::KnownPath;
use super::shared_identifiers::IdentifierUse;
use super::vat::vat_advice;
use super::{Rule, check_duns, check_gln, check_lei};
use crate::error::Quoted;
use crate::limits::Limit;
use crate::model::spelling::is_reverse_domain;
use crate::model::{Identifier, Node, NodeKind, NodeType, Scheme, VerificationStatus};

pub(super) const IDENTIFIERS: KnownPath = KnownPath::under("identifiers");

impl Inspector<'_> {
    /// Checks the identifiers of the node `owner`, or of an edge.
    pub(super) fn identifiers(&mut self, identifiers: &[Identifier], owner: Option<&Node>) {
        self.count(IDENTIFIERS, identifiers.len(), Limit::Identifiers, "identifiers");
        for (index, identifier) in identifiers.iter().enumerate() {
            let at = IDENTIFIERS.item(index);
            self.identifier_form(at, identifier);
            self.identifier_disclosure(at, identifier, owner);
            if self.wants_warnings() {
                self.identifier_spelling(at, identifier);
                self.identifier_details(at, identifier);
                // A stub's hash is made for one file, and has no period.
                if !owner.is_some_and(|node| matches!(node.kind, NodeKind::BoundaryRef(_))) {
                    self.identifier_dates(at, identifier);
                }
            }
        }
        if owner.is_some() && identifiers.len() > 1 {
            self.repeated_identifiers(identifiers);
        }
    }

    /// The identifiers of a node that no other node should have.
    pub(super) fn identifier_uses(&self, identifiers: &[Identifier], owner: &NodeType) -> SmallVec<[IdentifierUse; 2]> {
        let is_readable = |index| {
            !["authority", "valid_from", "valid_to"]
                .into_iter()
                .any(|key| self.was_repaired(IDENTIFIERS.item(index).key(key)))
        };
        let wanted = identifiers.iter().enumerate().filter(|_| self.wants(Rule::SharedIdentifier));
        let sound = wanted.filter(|&(index, it)| !is_blank(&it.value) && is_readable(index));
        sound.filter_map(|(index, identifier)| IdentifierUse::new(identifier, owner, to_u32(index))).collect()
    }

    fn identifier_form(&mut self, at: KnownPath, identifier: &Identifier) {
        let Identifier { scheme, value, authority, .. } = identifier;
        match scheme {
            Scheme::Extension(name) if name.is_empty() => {
                self.flag(Rule::IdentifierScheme, at.key("scheme"), "is empty; name the system that issued the value");
            }
            Scheme::Extension(name) if !is_reverse_domain(name) => {
                self.flag(Rule::SchemeName, at.key("scheme"), not_core_or_extension(name, Scheme::WORDS));
            }
            _ => {}
        }
        let failure = match scheme {
            _ if value.is_empty() => {
                self.flag(Rule::IdentifierValue, at.key("value"), "is empty; fill it in, or remove the identifier");
                None
            }
            Scheme::Lei => check_lei(value).err().map(|error| (Rule::Lei, error)),
            Scheme::Duns => check_duns(value).err().map(|error| (Rule::Duns, error)),
            Scheme::Gln => check_gln(value).err().map(|error| (Rule::Gln, error)),
            _ => None,
        };
        if let Some((rule, error)) = failure {
            self.flag(rule, at.key("value"), error.message().to_owned());
        }
        if scheme.needs_authority() && authority.get().is_none_or(|authority| authority.is_empty()) {
            let message = "name the register, country or system that issued the value";
            self.flag(Rule::IdentifierAuthority, at.key("authority"), message);
        }
        self.period(Rule::IdentifierPeriod, at.key("valid_to"), identifier.valid_from, identifier.valid_to);
    }

    /// The doubts about a value and an authority that level 1 lets pass.
    fn identifier_spelling(&mut self, at: KnownPath, identifier: &Identifier) {
        let (value, authority) = (identifier.value.as_str(), identifier.authority.as_deref().unwrap_or(""));
        match identifier.scheme {
            Scheme::Lei if matches!(value.get(18..), Some("00" | "01" | "99")) && check_lei(value).is_ok() => {
                let message = format!("no LEI ends as {} does; compare it with its source", Quoted(value));
                return self.flag(Rule::LeiCheckDigits, at.key("value"), message);
            }
            Scheme::Lei | Scheme::Duns | Scheme::Gln => return,
            _ if authority.is_empty() => {}
            Scheme::Vat if !is_country(authority) => {
                self.country(Rule::VatCountry, at.key("authority"), &identifier.authority);
            }
            Scheme::Vat => {
                vat_advice(value, authority).into_iter().for_each(|it| self.flag(Rule::VatNumber, at.key("value"), it));
            }
            Scheme::NatReg => {
                let expected = r#"a code from GLEIF's list of registers, such as "RA000585""#;
                self.code(Rule::RegisterCode, at.key("authority"), &identifier.authority, is_register, expected);
            }
            _ => self.not_blank(at.key("authority"), authority),
        }
        if !value.is_empty() {
            self.not_blank(at.key("value"), value);
        }
    }

    fn identifier_details(&mut self, at: KnownPath, identifier: &Identifier) {
        if identifier.verification_status.get() == Some(&VerificationStatus::Verified)
            && !identifier.verification_date.is_present()
        {
            self.lacks(Rule::VerificationDate, at.key("verification_date"), "add the day that it was verified");
        }
        check_words!(self, at, identifier, verification_status: VerificationStatus);
        self.record_keys(at, identifier);
    }

    fn identifier_dates(&mut self, at: KnownPath, identifier: &Identifier) {
        let has_start = identifier.valid_from.is_present() || self.was_repaired(at.key("valid_from"));
        let has_end = !identifier.valid_to.is_absent() || self.was_repaired(at.key("valid_to"));
        let message = match (has_start, has_end) {
            (true, true) => return,
            (false, true) => "add valid_from",
            (true, false) => "add valid_to (null if it does not expire)",
            (false, false) => "add valid_from and valid_to (null if it does not expire)",
        };
        self.lacks(Rule::UndatedIdentifier, at, message);
        if matches!(identifier.scheme, Scheme::Duns | Scheme::Gln) {
            self.lacks(Rule::ReassignableIdentifier, at, message);
        }
    }

    fn repeated_identifiers(&mut self, identifiers: &[Identifier]) {
        let identity = |index: usize| {
            let Identifier { scheme, value, authority, .. } = &identifiers[index];
            (value.as_str(), scheme.as_str(), authority.as_deref().unwrap_or(""))
        };
        let is_whole = |&index: &usize| {
            let (value, scheme, _) = identity(index);
            !value.is_empty() && !scheme.is_empty() && !self.was_repaired(IDENTIFIERS.item(index).key("authority"))
        };
        let mut order: SmallVec<[usize; 8]> = (0..identifiers.len()).filter(is_whole).collect();
        order.sort_unstable_by_key(|&index| (identity(index), index));
        let groups = order.chunk_by(|&left, &right| identity(left) == identity(right));
        let mut repeats: Vec<_> = groups.flat_map(|same| same[1..].iter().map(|&index| (index, same[0]))).collect();
        repeats.sort_unstable();
        for (index, first) in repeats {
            let message = format!("repeats identifiers[{first}]; keep one of the two");
            self.flag(Rule::RepeatedIdentifier, IDENTIFIERS.item(index), message);
        }
    }
}
