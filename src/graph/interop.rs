//! Turns a graph view into a petgraph graph, for the algorithms that this crate does not have.

use petgraph::graph::{DiGraph, NodeIndex};

use super::Graph;
use crate::model::{Edge, Node};

impl<'a> Graph<'a> {
    /// The view as a petgraph 0.8 graph, for its algorithms. Needs the feature `petgraph`.
    ///
    /// A node's index is its position in the file. Dangling edges are left out.
    ///
    /// ```
    /// use omtsf::model::{ComposedOf, Good};
    /// use omtsf::{Date, Edge, Node, OmtsFile, graph::Graph};
    ///
    /// let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
    ///     .with_node(Node::new("beans", Good::new()))
    ///     .with_node(Node::new("bar", Good::new()))
    ///     .with_edge(Edge::new("c1", "bar", "beans", ComposedOf::new()));
    /// let parts = Graph::new(&file).to_petgraph();
    /// let order = petgraph::algo::toposort(&parts, None).expect("no good contains itself");
    /// assert_eq!(parts[order[0]].id, "bar");
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Panics
    /// If there are more than `u32::MAX` nodes or edges, as petgraph does.
    pub fn to_petgraph(&self) -> DiGraph<&'a Node, &'a Edge> {
        let mut graph = DiGraph::with_capacity(self.file.nodes.len(), self.links.len());
        for node in &self.file.nodes {
            graph.add_node(node);
        }
        for link in &self.links {
            if let Some((source, target)) = link.source.zip(link.target) {
                graph.add_edge(NodeIndex::new(source), NodeIndex::new(target), link.edge);
            }
        }
        graph
    }

    /// The index that [`to_petgraph`](Self::to_petgraph) gives the node `id`. Needs the feature `petgraph`.
    pub fn petgraph_index(&self, id: &str) -> Option<NodeIndex> {
        self.position(id).map(NodeIndex::new)
    }
}
