//! The fields that name a node by its id.
//!
//! They are an edge's `source` and `target`, the header's `reporting_entity`, and the fields of nodes that are
//! listed here. Code that follows, checks or rewrites references asks this module and names no such field itself.

use super::{EdgeType, Node, NodeKind, NodeType, OmtsFile};
use crate::value::{Field, Text};

/// A field of a node that holds the id of another node.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct ReferenceField {
    /// Its key on the wire.
    pub(crate) key: &'static str,
    /// The type that the named node should have.
    pub(crate) named_type: NodeType,
    /// The edge that says the same. Its source is the named node, and its target the node with this field.
    pub(crate) edge_type: EdgeType,
}

/// Defines the accessors from one table, which must have a row for every type of node.
macro_rules! reference_fields {
    ($($kind:ident { $($field:ident: $named_type:ident as $edge_type:ident)? })*) => {
        impl Node {
            /// The field that names another node, whether or not it is set.
            fn reference_field(&self) -> Option<(&'static ReferenceField, &Field<Text>)> {
                match &self.kind {
                    $(NodeKind::$kind(_fields) => None$(.or(Some((
                        const { &ReferenceField {
                            key: stringify!($field),
                            named_type: NodeType::$named_type,
                            edge_type: EdgeType::$edge_type,
                        } },
                        &_fields.$field,
                    ))))?,)*
                    NodeKind::Extension(_) => None,
                }
            }

            /// The fields that can name another node, to change or clear.
            pub(crate) fn references_mut(&mut self) -> impl Iterator<Item = (&'static ReferenceField, &mut Field<Text>)> {
                let reference = self.reference_field().map(|(reference, _)| reference);
                let field = match &mut self.kind {
                    $(NodeKind::$kind(_fields) => None$(.or(Some(&mut _fields.$field)))?,)*
                    NodeKind::Extension(_) => None,
                };
                reference.zip(field).into_iter()
            }
        }
    };
}

reference_fields! {
    Organization {}
    Facility { operator: Organization as Operates }
    Good {}
    Person {}
    Attestation {}
    Consignment { installation_id: Facility as Produces }
    BoundaryRef {}
}

impl Node {
    /// The ids of the other nodes that this one names, each with the field that holds it.
    pub(crate) fn references(&self) -> impl Iterator<Item = (&'static ReferenceField, &Text)> {
        self.reference_field().and_then(|(reference, field)| Some((reference, field.get()?))).into_iter()
    }
}

impl OmtsFile {
    /// Visits every field that can name a node, other than the ends of edges: those of the nodes, then the header's.
    /// Each comes with the id of the node that has it, and with its key.
    pub(crate) fn for_each_reference(&mut self, mut visit: impl FnMut(Option<&Text>, &'static str, &mut Field<Text>)) {
        for node in self.nodes.iter_mut().filter(|node| node.reference_field().is_some()) {
            let holder = node.id.clone();
            node.references_mut().for_each(|(reference, field)| visit(Some(&holder), reference.key, field));
        }
        visit(None, "reporting_entity", &mut self.header.reporting_entity);
    }
}
