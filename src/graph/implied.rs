//! Makes the edges that a field of a node stands for, such as the `operator` of a facility.

use std::collections::HashSet;

use crate::model::{Edge, OmtsFile};

/// The edges that a file states only in fields of its nodes, for [`Graph::with_implied`](super::Graph::with_implied).
///
/// A facility's `operator` stands for an `operates` edge, and a consignment's `installation_id` for a `produces`
/// edge. Where the file has that edge itself, it alone counts, with its dates. An implied edge has no properties,
/// and its id is that of the node, a dot and the key of the field.
///
/// ```
/// use omtsf::graph::{Graph, ImpliedEdges};
/// use omtsf::model::{Facility, Organization};
/// use omtsf::{Date, Node, OmtsFile};
///
/// let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
///     .with_node(Node::new("grinder", Organization::new()))
///     .with_node(Node::new("mill", Facility::new().with_operator("grinder")));
/// let implied = ImpliedEdges::of(&file);
/// let edge = Graph::with_implied(&implied).outgoing("grinder").next().unwrap();
/// assert_eq!((edge.id.as_str(), edge.kind.type_name()), ("mill.operator", "operates"));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImpliedEdges<'a> {
    pub(super) file: &'a OmtsFile,
    /// Each with the key of its field.
    pub(super) edges: Vec<(&'static str, Edge)>,
}

impl<'a> ImpliedEdges<'a> {
    /// Finds them, in linear time.
    pub fn of(file: &'a OmtsFile) -> Self {
        let references =
            || file.nodes.iter().flat_map(|node| node.references().map(move |reference| (node, reference)));
        let mut unstated: HashSet<_> =
            references().map(|(node, (field, named))| (field.edge_type.as_str(), named, &node.id)).collect();
        for edge in &file.edges {
            unstated.remove(&(edge.kind.type_name(), &edge.source, &edge.target));
        }
        let mut edges = Vec::new();
        for (node, (field, named)) in references() {
            if unstated.remove(&(field.edge_type.as_str(), named, &node.id)) {
                let id = format!("{}.{}", node.id, field.key);
                edges.push((field.key, Edge::new(id, named.clone(), node.id.clone(), field.edge_type.clone())));
            }
        }
        Self { file, edges }
    }
}
