//! The names that registers give to entities, and how they are compared.

use super::{NodeType, Scheme, Sensitivity, VerificationStatus};
use crate::Record;
use crate::value::{Date, Extra, Field, Text};

/// A name for an entity in some register, such as its LEI or VAT number.
///
/// ```
/// use omtsf::{Identifier, model::Scheme};
///
/// let vat = Identifier::new(Scheme::Vat, "DE811907980").with_authority("DE");
/// let gtin = Identifier::new("org.gs1.gtin", "04012345000016");
/// assert!(vat.scheme.is_known() && !gtin.scheme.is_known());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Identifier {
    /// The system that issued it.
    pub scheme: Scheme,
    /// The identifier itself.
    pub value: Text,
    /// The register or country that issued it. `nat-reg`, `vat` and `internal` need one.
    pub authority: Field<Text>,
    /// The first day that it applies.
    pub valid_from: Field<Date>,
    /// The last day that it applies. Null means that it does not expire.
    pub valid_to: Field<Date>,
    /// Who may see it, if not the default for its scheme.
    pub sensitivity: Field<Sensitivity>,
    /// How far it was checked.
    pub verification_status: Field<VerificationStatus>,
    /// The day that it was checked.
    pub verification_date: Field<Date>,
    /// Unknown fields.
    pub extra: Extra,
}

impl Identifier {
    /// The one spelling by which identifiers are compared and hashed.
    ///
    /// It is `scheme:authority:value` for `nat-reg`, `vat` and `internal`, where a missing authority is empty,
    /// and `scheme:value` for the others. In authority and value, `%`, `:`, LF and CR are percent-encoded.
    ///
    /// ```
    /// use omtsf::{Identifier, model::Scheme};
    ///
    /// let register = Identifier::new(Scheme::NatReg, "HRB:86891").with_authority("RA000548");
    /// assert_eq!(register.canonical_string(), "nat-reg:RA000548:HRB%3A86891");
    /// ```
    pub fn canonical_string(&self) -> String {
        let mut canonical = String::from(self.scheme.as_str());
        if self.scheme.needs_authority() {
            push_part(&mut canonical, self.authority.as_deref().unwrap_or(""));
        }
        push_part(&mut canonical, &self.value);
        canonical
    }

    /// Who may see it, on a node of type `owner`, or on an edge if that is `None`.
    ///
    /// A stated sensitivity holds, even a word outside the vocabulary. Otherwise it is confidential on a person,
    /// restricted for `nat-reg`, `vat` and `internal`, and public for the rest.
    ///
    /// ```
    /// use omtsf::Identifier;
    /// use omtsf::model::{NodeType, Scheme, Sensitivity};
    ///
    /// let vat = Identifier::new(Scheme::Vat, "DE811907980").with_authority("DE");
    /// assert_eq!(vat.effective_sensitivity(Some(&NodeType::Organization)), Sensitivity::Restricted);
    /// assert_eq!(vat.effective_sensitivity(Some(&NodeType::Person)), Sensitivity::Confidential);
    /// ```
    pub fn effective_sensitivity(&self, owner: Option<&NodeType>) -> Sensitivity {
        match (&self.sensitivity, owner) {
            (Field::Present(stated), _) => stated.clone(),
            (_, Some(NodeType::Person)) => Sensitivity::Confidential,
            _ if self.scheme.needs_authority() => Sensitivity::Restricted,
            _ => Sensitivity::Public,
        }
    }
}

impl Scheme {
    /// Whether a value means something only together with its authority.
    pub(crate) fn needs_authority(&self) -> bool {
        matches!(self, Self::NatReg | Self::Vat | Self::Internal)
    }
}

fn push_part(canonical: &mut String, part: &str) {
    canonical.push(':');
    for character in part.chars() {
        match character {
            '%' => canonical.push_str("%25"),
            ':' => canonical.push_str("%3A"),
            '\n' => canonical.push_str("%0A"),
            '\r' => canonical.push_str("%0D"),
            other => canonical.push(other),
        }
    }
}
