use super::{Scheme, Sensitivity, VerificationStatus};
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
#[derive(Clone, Debug, PartialEq, Eq, Record)]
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
