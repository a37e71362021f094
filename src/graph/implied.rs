//! Makes the edges that a field of a node stands for, such as the `operator` of a facility.

use foldhash::HashSet;

use super::facts::{EdgeFacts, GraphFile, ImpliedEdge, NodeFacts};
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
pub struct ImpliedEdges<'a, F: GraphFile = OmtsFile> {
    pub(super) file: &'a F,
    /// Each with the key of its field.
    pub(super) edges: Vec<(&'static str, F::Edge)>,
}

impl<'a, F: GraphFile> ImpliedEdges<'a, F> {
    /// Finds them, in linear time.
    pub fn of(file: &'a F) -> Self {
        let implied: Vec<_> =
            file.nodes().iter().flat_map(|node| node.implied_edges().map(|edge| (edge, node.id()))).collect();
        let mut unstated: HashSet<_> =
            implied.iter().map(|(edge, target)| (edge.edge_type.clone(), &edge.source, *target)).collect();
        // Most edges are of other types, and so need not be looked up.
        let types: HashSet<_> = implied.iter().map(|(edge, _)| edge.edge_type).collect();
        for edge in file.edges().iter().filter(|edge| types.contains(&edge.edge_type())) {
            unstated.remove(&(edge.edge_type(), edge.source(), edge.target()));
        }
        let mut edges = Vec::new();
        for &(ImpliedEdge { key, edge_type, ref source }, target) in &implied {
            if unstated.remove(&(edge_type.clone(), source, target)) {
                let edge = Edge::new(format!("{target}.{key}"), source.clone(), target.clone(), edge_type.clone());
                edges.push((key, edge.into()));
            }
        }
        Self { file, edges }
    }
}
