//! Sets of node types, and which of them each type of edge joins.

use std::fmt;

use crate::model::{EdgeType, NodeType};

/// A set of node types. An id has several if nodes share it, and none if no node has it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct NodeTypes(u8);

impl NodeTypes {
    pub(super) const ORGANIZATION: Self = Self(1);
    pub(super) const FACILITY: Self = Self(1 << 1);
    const GOOD: Self = Self(1 << 2);
    const PERSON: Self = Self(1 << 3);
    const ATTESTATION: Self = Self(1 << 4);
    const CONSIGNMENT: Self = Self(1 << 5);
    pub(super) const BOUNDARY_REF: Self = Self(1 << 6);
    const EXTENSION: Self = Self(1 << 7);

    /// Also stands for a type that could not be read.
    pub(super) const ANY: Self = Self(u8::MAX);
    pub(super) const FIT_ANYWHERE: Self = Self::BOUNDARY_REF.or(Self::EXTENSION);

    /// In the order of the bits.
    const NAMES: [&str; 8] = [
        "an organization",
        "a facility",
        "a good",
        "a person",
        "an attestation",
        "a consignment",
        "a boundary_ref",
        "an extension node",
    ];

    pub(super) fn of(node_type: &NodeType) -> Self {
        match node_type {
            NodeType::Organization => Self::ORGANIZATION,
            NodeType::Facility => Self::FACILITY,
            NodeType::Good => Self::GOOD,
            NodeType::Person => Self::PERSON,
            NodeType::Attestation => Self::ATTESTATION,
            NodeType::Consignment => Self::CONSIGNMENT,
            NodeType::BoundaryRef => Self::BOUNDARY_REF,
            NodeType::Extension(_) => Self::EXTENSION,
        }
    }

    /// What the source and the target of an edge may be.
    pub(super) fn ends_of(edge_type: &EdgeType) -> [Self; 2] {
        use EdgeType::*;
        let (organization, facility) = (Self::ORGANIZATION, Self::FACILITY);
        let product = Self::GOOD.or(Self::CONSIGNMENT);
        match edge_type {
            Ownership | LegalParentage | FormerIdentity => [organization; 2],
            Supplies | Subcontracts | Distributes | Brokers | SellsTo => [organization; 2],
            OperationalControl => [organization, organization.or(facility)],
            BeneficialOwnership => [Self::PERSON, organization],
            Tolls => [organization.or(facility), organization],
            Operates => [organization, facility],
            Produces => [facility, product],
            ComposedOf => [product; 2],
            AttestedBy => [organization.or(facility).or(product), Self::ATTESTATION],
            SameAs | Extension(_) => [Self::ANY; 2],
        }
    }

    pub(super) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

impl fmt::Display for NodeTypes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = Self::NAMES.into_iter().enumerate().filter(|&(bit, _)| self.meets(Self(1 << bit)));
        f.write_str(&members.map(|(_, name)| name).collect::<Vec<_>>().join(" or "))
    }
}
