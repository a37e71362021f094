//! Lists every rule with its id, level and summary. A new rule is a line here, a check, and a row in the manual.

use std::fmt;

use serde::de::{Error as _, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::value::Text;

/// How far validation goes. Each level includes those below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Is the file sound? Errors only.
    L1 = 1,
    /// Is it also complete? Adds warnings.
    #[default]
    L2 = 2,
    /// Is it also plausible? Adds information.
    L3 = 3,
}

impl fmt::Display for Level {
    /// The level's number.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (*self as u8).fmt(f)
    }
}

impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(*self as u8)
    }
}

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = u8::deserialize(deserializer)?;
        let level = [Self::L1, Self::L2, Self::L3].into_iter().find(|&level| level as u8 == number);
        level.ok_or_else(|| D::Error::invalid_value(Unexpected::Unsigned(number.into()), &"the level 1, 2 or 3"))
    }
}

/// How much a finding matters. The graver is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Worth a look: level 3.
    Info,
    /// The file is valid, but incomplete or doubtful: level 2.
    Warning,
    /// The file is invalid: level 1.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

macro_rules! rules {
    ($($variant:ident = $id:literal, $level:ident, $summary:literal;)*) => {
        /// A check that a file can fail.
        ///
        /// The rules of the OMTS specifications have their ids from there, such as `L1-GDM-03`. This crate's own
        /// have ids in lower case, such as `content-hash`.
        ///
        /// ```
        /// use omtsf::validate::{Rule, Severity};
        ///
        /// assert_eq!(Rule::from_id("L1-EID-05"), Some(Rule::Lei));
        /// assert_eq!(Rule::Lei.severity(), Severity::Error);
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $id, "`: ", $summary, ".")] $variant,)*
        }

        impl Rule {
            /// Every rule, in the order of a report: errors, then warnings, then information.
            pub const ALL: &'static [Self] = &by_level([$(Self::$variant),*]);

            /// The id that reports show.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Self::$variant => $id,)*
                }
            }

            /// The lowest level at which the rule is checked.
            pub const fn level(self) -> Level {
                match self {
                    $(Self::$variant => Level::$level,)*
                }
            }

            /// What the rule asks for, in a line.
            pub const fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

/// A stable sort that can run at compile time.
const fn by_level<const N: usize>(mut rules: [Rule; N]) -> [Rule; N] {
    let mut at = 1;
    while at < N {
        if at > 0 && rules[at - 1].level() as u8 > rules[at].level() as u8 {
            rules.swap(at - 1, at);
            at -= 1;
        } else {
            at += 1;
        }
    }
    rules
}

// A new rule goes at the end, whatever its level, so that the others keep their discriminants.
rules! {
    Malformed = "malformed", L1, "required fields must be there, and values must have their field's type";
    ContentHash = "content-hash", L1, "a sealed file must match its content hash";
    NodeId = "L1-GDM-01", L1, "every node must have an id of its own";
    EdgeId = "L1-GDM-02", L1, "every edge must have an id of its own";
    EdgeEnds = "L1-GDM-03", L1, "source and target must name nodes of this file";
    EdgeType = "L1-GDM-04", L1, "an edge type must be a core type or a reverse-domain name";
    ReportingEntity = "L1-GDM-05", L1, "reporting_entity must name an organization";
    EndTypes = "L1-GDM-06", L1, "a core edge must join the node types that it is made for";
    IdentifierScheme = "L1-EID-01", L1, "an identifier must have a scheme";
    IdentifierValue = "L1-EID-02", L1, "an identifier must have a value";
    IdentifierAuthority = "L1-EID-03", L1, "nat-reg, vat and internal identifiers must have an authority";
    SchemeName = "L1-EID-04", L1, "a scheme must be a core scheme or a reverse-domain name";
    Lei = "L1-EID-05", L1, "an LEI must have the right form and check digits";
    Duns = "L1-EID-06", L1, "a DUNS number must have 9 digits";
    Gln = "L1-EID-07", L1, "a GLN must have 13 digits and the right check digit";
    IdentifierDate = "L1-EID-08", L1, "an identifier's dates must be real dates";
    IdentifierPeriod = "L1-EID-09", L1, "an identifier must not end before it starts";
    IdentifierSensitivity = "L1-EID-10", L1, "an identifier's sensitivity must be public, restricted or confidential";
    RepeatedIdentifier = "L1-EID-11", L1, "a node must not have the same identifier twice";
    BoundaryRef = "L1-SDI-01", L1, "a boundary_ref must have one identifier, and that one opaque";
    Disclosure = "L1-SDI-02", L1, "a file must hold nothing that its disclosure scope forbids";

    NewerVersion = "newer-version", L2, "the major version should be one that is known";
    FacilityOperator = "L2-GDM-01", L2, "a facility should be tied to an organization";
    OwnershipStart = "L2-GDM-02", L2, "an ownership edge should have valid_from";
    DataQuality = "L2-GDM-03", L2, "organizations, facilities and supplies, subcontracts and tolls edges should have data_quality";
    TierOrigin = "L2-GDM-04", L2, "a file with tiers should have a reporting_entity";
    CompositionCycle = "L2-GDM-05", L2, "composed_of edges should form no cycle";
    ExternalIdentifier = "L2-EID-01", L2, "an organization should have an identifier that is neither internal nor opaque";
    UndatedIdentifier = "L2-EID-02", L2, "an identifier should have valid_from and valid_to";
    VatCountry = "L2-EID-04", L2, "a vat authority should be a country code";
    ReassignableIdentifier = "L2-EID-07", L2, "DUNS numbers and GLNs above all should have valid_from and valid_to";
    VerificationDate = "L2-EID-08", L2, "a verified identifier should have a verification_date";
    PersonIdentifier = "L2-SDI-01", L2, "a person's identifiers should not be public";
    ExtensionSensitivity = "L2-SDI-02", L2, "in a public file, identifiers of extension schemes should state their sensitivity";
    MissingField = "missing-field", L2, "the fields that the specification requires should be there";
    UnknownWord = "unknown-word", L2, "a word should come from its field's vocabulary";
    OutOfRange = "out-of-range", L2, "a number should be within its field's range";
    DateOrder = "date-order", L2, "a period should not end before it starts";
    CountryCode = "country-code", L2, "a country should be an ISO 3166-1 alpha-2 code";
    CurrencyCode = "currency-code", L2, "a currency should be an ISO 4217 code";
    DanglingReference = "dangling-reference", L2, "operator and installation_id should name nodes of this file";
    MisplacedProperty = "misplaced-property", L2, "an edge's properties should be inside its properties object";
    MisspelledKey = "misspelled-key", L2, "an unknown key should not be a near miss of a known one";
    IgnoredValue = "ignored-value", L2, "data_quality, _conflicts and merge_metadata should hold values of the right types";
    UncheckedHash = "unchecked-hash", L2, "a seal should state a sha-256 hash";
    AdvisoryLimit = "advisory-limit", L2, "a file should stay within the advisory size limits";

    OwnershipSum = "L3-MRG-01", L3, "the direct shares held in a node should never add up to more than 100";
    ParentageCycle = "L3-MRG-02", L3, "legal_parentage edges should form no cycle";

    RegisterCode = "L2-EID-03", L2, "a nat-reg authority should be a register's code";
    VatNumber = "vat-number", L2, "a VAT number should be written as other files write it";
    LeiCheckDigits = "lei-check-digits", L2, "an LEI's check digits should be 02 to 98";
    SharedIdentifier = "shared-identifier", L2, "two nodes should not have the same identifier at the same time";
    BlankText = "blank-text", L2, "ids, names, identifiers and the keys of labels should not be blank";
    ReferenceType = "reference-type", L2, "a field that names a node should name one of the right type";
    Geometry = "geometry", L2, "a geometry should be valid GeoJSON";
    ImplausibleGeometry = "implausible-geometry", L3, "a point or a plot should be one that a site can have";
    OwnershipCircle = "ownership-circle", L3, "no group of nodes should wholly own itself";
    ExposedSecret = "exposed-secret", L2, "a file should hold nothing that redaction for its scope would withhold";
    StubContent = "stub-content", L2, "a boundary_ref should hold nothing but its id and its identifier";
    MissingSigner = "missing-signer", L2, "a signature should come with its signer";
    SignatureEncoding = "signature-encoding", L2, "a signature should be standard base64";
}

impl Rule {
    /// The rule that has this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.id() == id)
    }

    /// The severity of its findings, which follows from its level.
    pub const fn severity(self) -> Severity {
        match self.level() {
            Level::L1 => Severity::Error,
            Level::L2 => Severity::Warning,
            Level::L3 => Severity::Info,
        }
    }

    /// Whether the rule comes from the OMTS specifications, and not from this crate.
    pub const fn is_from_spec(self) -> bool {
        self.id().as_bytes()[0].is_ascii_uppercase()
    }
}

impl fmt::Display for Rule {
    /// The id.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = Text::deserialize(deserializer)?;
        Self::from_id(&id).ok_or_else(|| D::Error::invalid_value(Unexpected::Str(&id), &"the id of a rule"))
    }
}
