//! The vocabularies of the model's fields.

use super::vocabulary::vocabulary;

vocabulary! {
    /// The audience that a file was prepared for.
    DisclosureScope {
        Internal = "internal",
        Partner = "partner",
        Public = "public",
        ..Unrecognized
    }

    /// Whether a file is whole, or holds changes to another.
    UpdateType {
        Snapshot = "snapshot",
        Delta = "delta",
        ..Unrecognized
    }

    /// What a delta file does with a node or edge.
    Operation {
        Add = "add",
        Modify = "modify",
        Remove = "remove",
        ..Unrecognized
    }

    /// The system that issued an identifier. Extensions are named in reverse-domain form.
    Scheme {
        Lei = "lei",
        Duns = "duns",
        Gln = "gln",
        NatReg = "nat-reg",
        Vat = "vat",
        Internal = "internal",
        Opaque = "opaque",
        ..Extension
    }

    /// Who may see an identifier or an edge property.
    Sensitivity {
        Public = "public",
        Restricted = "restricted",
        Confidential = "confidential",
        ..Unrecognized
    }

    /// How far an identifier was checked.
    VerificationStatus {
        Verified = "verified",
        Reported = "reported",
        Inferred = "inferred",
        Unverified = "unverified",
        ..Unrecognized
    }

    /// How a piece of data was obtained.
    Confidence {
        Verified = "verified",
        Reported = "reported",
        Inferred = "inferred",
        Estimated = "estimated",
        ..Unrecognized
    }

    /// Where an organization stands in law.
    OrganizationStatus {
        Active = "active",
        Dissolved = "dissolved",
        Merged = "merged",
        Suspended = "suspended",
        ..Unrecognized
    }

    /// How an organization is held.
    GovernanceStructure {
        SoleSubsidiary = "sole_subsidiary",
        JointVenture = "joint_venture",
        Consortium = "consortium",
        Cooperative = "cooperative",
        ..Unrecognized
    }

    /// What sort of statement an attestation is.
    AttestationType {
        Certification = "certification",
        Audit = "audit",
        DueDiligenceStatement = "due_diligence_statement",
        SelfDeclaration = "self_declaration",
        Other = "other",
        ..Unrecognized
    }

    /// The result of an audit or assessment.
    Outcome {
        Pass = "pass",
        ConditionalPass = "conditional_pass",
        Fail = "fail",
        Pending = "pending",
        NotApplicable = "not_applicable",
        ..Unrecognized
    }

    /// Whether an attestation still holds.
    AttestationStatus {
        Active = "active",
        Suspended = "suspended",
        Revoked = "revoked",
        Expired = "expired",
        Withdrawn = "withdrawn",
        ..Unrecognized
    }

    /// How grave an identified risk is.
    RiskSeverity {
        Critical = "critical",
        High = "high",
        Medium = "medium",
        Low = "low",
        ..Unrecognized
    }

    /// How probable an identified risk is.
    RiskLikelihood {
        VeryLikely = "very_likely",
        Likely = "likely",
        Possible = "possible",
        Unlikely = "unlikely",
        ..Unrecognized
    }

    /// Where the emission figures of a consignment come from.
    EmissionFactorSource {
        Actual = "actual",
        DefaultEu = "default_eu",
        DefaultCountry = "default_country",
        ..Unrecognized
    }

    /// The arrangement behind operational control.
    OperationalControlType {
        Franchise = "franchise",
        Management = "management",
        Tolling = "tolling",
        LicensedManufacturing = "licensed_manufacturing",
        Other = "other",
        ..Unrecognized
    }

    /// The accounting standard under which a parent consolidates a child.
    ConsolidationBasis {
        Ifrs10 = "ifrs10",
        UsGaapAsc810 = "us_gaap_asc810",
        Other = "other",
        Unknown = "unknown",
        ..Unrecognized
    }

    /// The event by which one organization became another.
    EventType {
        Merger = "merger",
        Acquisition = "acquisition",
        Rename = "rename",
        Demerger = "demerger",
        SpinOff = "spin_off",
        ..Unrecognized
    }

    /// How a person controls an organization.
    BeneficialControlType {
        VotingRights = "voting_rights",
        Capital = "capital",
        OtherMeans = "other_means",
        SeniorManagement = "senior_management",
        ..Unrecognized
    }

    /// The logistics service that a carrier provides.
    ServiceType {
        Warehousing = "warehousing",
        Transport = "transport",
        Fulfillment = "fulfillment",
        Other = "other",
        ..Unrecognized
    }

    /// How sure it is that two nodes are one entity.
    MatchConfidence {
        Definite = "definite",
        Probable = "probable",
        Possible = "possible",
        ..Unrecognized
    }
}
