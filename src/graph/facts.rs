//! The few things that walks and pictures need to know of a file, a node and an edge.
//!
//! They ask through these traits, so that one piece of code serves both the whole model and a
//! [`SlimFile`](super::SlimFile).

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use super::selector::jurisdiction;
use super::validity::Period;
use crate::model::{Edge, EdgeKind, EdgeType, Header, Identifier, Node, NodeKind, NodeType, OmtsFile, Operation};
use crate::value::{Field, Number, Text};

/// What a [`Graph`](super::Graph) can be a view of: an [`OmtsFile`] or a [`SlimFile`](super::SlimFile).
/// No other type can implement it.
pub trait GraphFile: Sealed + Clone + Debug + Eq {
    /// The type of its nodes.
    type Node: NodeFacts + Clone + Eq;
    /// The type of its edges.
    type Edge: EdgeFacts + Clone + Eq + From<Edge>;

    /// The top-level fields.
    fn header(&self) -> &Header;
    /// The nodes, in the order of the file.
    fn nodes(&self) -> &[Self::Node];
    /// The edges, in the order of the file.
    fn edges(&self) -> &[Self::Edge];
}

pub trait Sealed {}

pub trait NodeFacts: Debug + Sync + RefUnwindSafe {
    fn id(&self) -> &Text;
    fn node_type(&self) -> NodeType;
    fn type_name(&self) -> &str;
    fn name(&self) -> Option<&str>;
    /// The jurisdiction, or the origin of a consignment.
    fn country(&self) -> Option<&str>;
    fn identifiers(&self) -> &[Identifier];
    /// Whether the file is a delta that takes the node away.
    fn is_removed(&self) -> bool;
    fn implied_edges(&self) -> impl Iterator<Item = ImpliedEdge>
    where
        Self: Sized;
}

pub trait EdgeFacts: Debug + Sync + RefUnwindSafe {
    fn id(&self) -> &Text;
    fn edge_type(&self) -> EdgeType;
    fn type_name(&self) -> &str;
    fn source(&self) -> &Text;
    fn target(&self) -> &Text;
    fn period(&self) -> Period;
    /// What the source owns of the target, if the edge is about that.
    fn share(&self) -> Option<Share>;
    /// Whether the file is a delta that takes the edge away.
    fn is_removed(&self) -> bool;
}

/// An edge to a node, which a field of that node stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImpliedEdge {
    pub(super) key: &'static str,
    pub(super) edge_type: &'static EdgeType,
    pub(super) source: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    pub(super) percentage: Option<Number>,
    pub(super) is_indirect: bool,
}

impl Sealed for OmtsFile {}

impl GraphFile for OmtsFile {
    type Node = Node;
    type Edge = Edge;

    fn header(&self) -> &Header {
        &self.header
    }

    fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    fn edges(&self) -> &[Edge] {
        &self.edges
    }
}

impl NodeFacts for Node {
    fn id(&self) -> &Text {
        &self.id
    }

    fn node_type(&self) -> NodeType {
        self.kind.node_type()
    }

    fn type_name(&self) -> &str {
        self.kind.type_name()
    }

    fn name(&self) -> Option<&str> {
        self.name.as_deref().into_option()
    }

    fn country(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Consignment(consignment) => consignment.origin_country.as_deref().into_option(),
            _ => jurisdiction(self),
        }
    }

    fn identifiers(&self) -> &[Identifier] {
        self.identifiers.items()
    }

    fn is_removed(&self) -> bool {
        self.operation.get() == Some(&Operation::Remove)
    }

    fn implied_edges(&self) -> impl Iterator<Item = ImpliedEdge> {
        self.references().map(|(field, named)| ImpliedEdge {
            key: field.key,
            edge_type: &field.edge_type,
            source: named.clone(),
        })
    }
}

impl EdgeFacts for Edge {
    fn id(&self) -> &Text {
        &self.id
    }

    fn edge_type(&self) -> EdgeType {
        self.kind.edge_type()
    }

    fn type_name(&self) -> &str {
        self.kind.type_name()
    }

    fn source(&self) -> &Text {
        &self.source
    }

    fn target(&self) -> &Text {
        &self.target
    }

    fn period(&self) -> Period {
        Period::of(&self.kind)
    }

    fn share(&self) -> Option<Share> {
        let (percentage, direct) = match &self.kind {
            EdgeKind::Ownership(ownership) => (ownership.percentage, ownership.direct),
            EdgeKind::BeneficialOwnership(ownership) => (ownership.percentage, ownership.direct),
            _ => return None,
        };
        // The specification writes an unknown share as 0.
        let percentage = percentage.into_option().filter(|share| share.to_f64() != 0.0);
        Some(Share { percentage, is_indirect: direct == Field::Present(false) })
    }

    fn is_removed(&self) -> bool {
        self.operation.get() == Some(&Operation::Remove)
    }
}
