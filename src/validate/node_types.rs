//! Sets of node types, and the types that each type of edge may join.

use std::sync::LazyLock;
use std::{array, fmt};

use crate::model::{EdgeType, NodeType};

/// The position that all extension types share, after those of [`NodeType::WORDS`].
const EXTENSION: usize = NodeType::WORDS.len();

/// A set of node types. An id has several if nodes share it, and none if no node has it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct NodeTypes([bool; EXTENSION + 1]);

impl NodeTypes {
    /// Also stands for a type that could not be read.
    pub(super) const ANY: Self = Self([true; EXTENSION + 1]);

    pub(super) fn of<'a>(types: impl IntoIterator<Item = &'a NodeType>) -> Self {
        let mut set = Self::default();
        for node_type in types {
            set.0[NodeType::WORDS.iter().position(|&word| word == node_type.as_str()).unwrap_or(EXTENSION)] = true;
        }
        set
    }

    /// What the source and the target of an edge may be.
    pub(super) fn ends_of(edge_type: EdgeTypeIndex) -> [Self; 2] {
        static OF_CORE_TYPES: LazyLock<Vec<[NodeTypes; 2]>> =
            LazyLock::new(|| EdgeType::WORDS.iter().map(|&word| allowed_ends(&word.into())).collect());
        OF_CORE_TYPES.get(usize::from(edge_type.0)).copied().unwrap_or([Self::ANY; 2])
    }

    /// Whether a node of these types may stand where one of `allowed` should. A stub or an extension node always may.
    pub(super) fn fit(self, allowed: Self) -> bool {
        self.meets(allowed) || self.0[EXTENSION] || self.has(&NodeType::BoundaryRef)
    }

    pub(super) fn has(self, node_type: &NodeType) -> bool {
        self.meets(Self::of([node_type]))
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(array::from_fn(|at| self.0[at] | other.0[at]))
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0.iter().zip(other.0).fold(false, |meets, (&own, other)| meets | (own & other))
    }

    pub(super) fn is_empty(self) -> bool {
        self == Self::default()
    }
}

impl fmt::Display for NodeTypes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = NodeType::WORDS.iter().chain(&["extension node"]).zip(self.0).filter(|&(_, is_member)| is_member);
        let article = |name: &str| if name.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        f.write_str(&members.map(|(name, _)| format!("{} {name}", article(name))).collect::<Vec<_>>().join(" or "))
    }
}

/// The type of an edge in little room: its position in [`EdgeType::WORDS`], or past their end for an extension type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EdgeTypeIndex(u8);

impl EdgeTypeIndex {
    pub(super) fn of(type_name: &str) -> Self {
        Self((0..).zip(EdgeType::WORDS).find(|(_, word)| **word == type_name).map_or(u8::MAX, |(index, _)| index))
    }

    pub(super) fn type_name(self) -> &'static str {
        EdgeType::WORDS.get(usize::from(self.0)).unwrap_or(&"")
    }
}

fn allowed_ends(edge_type: &EdgeType) -> [NodeTypes; 2] {
    use EdgeType::*;
    use NodeType::{Attestation, Consignment, Facility, Good, Organization, Person};
    let ends = |sources: &[NodeType], targets: &[NodeType]| [sources, targets].map(NodeTypes::of);
    match edge_type {
        Ownership | LegalParentage | FormerIdentity => ends(&[Organization], &[Organization]),
        Supplies | Subcontracts | Distributes | Brokers | SellsTo => ends(&[Organization], &[Organization]),
        OperationalControl => ends(&[Organization], &[Organization, Facility]),
        BeneficialOwnership => ends(&[Person], &[Organization]),
        Tolls => ends(&[Organization, Facility], &[Organization]),
        Operates => ends(&[Organization], &[Facility]),
        Produces => ends(&[Facility], &[Good, Consignment]),
        ComposedOf => ends(&[Good, Consignment], &[Good, Consignment]),
        AttestedBy => ends(&[Organization, Facility, Good, Consignment], &[Attestation]),
        SameAs | Extension(_) => [NodeTypes::ANY; 2],
    }
}
