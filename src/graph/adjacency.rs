//! Finds the edges at a node in constant time. Nodes and edges are known here only by their positions.

/// The edges at each node, in one flat list.
#[derive(Clone)]
pub(super) struct Adjacency {
    /// Where each node's edges begin, and after them the total.
    starts: Vec<usize>,
    edges: Vec<usize>,
}

impl Adjacency {
    /// Sorts edges under their nodes and keeps their order. `node_of_edge` has an item for every edge.
    pub(super) fn new(node_count: usize, node_of_edge: impl Iterator<Item = Option<usize>> + Clone) -> Self {
        let mut starts = vec![0; node_count + 1];
        node_of_edge.clone().flatten().for_each(|node| starts[node + 1] += 1);
        for node in 0..node_count {
            starts[node + 1] += starts[node];
        }
        let mut edges = vec![0; starts[node_count]];
        let mut free = starts.clone();
        for (edge, node) in node_of_edge.enumerate() {
            if let Some(node) = node {
                edges[free[node]] = edge;
                free[node] += 1;
            }
        }
        Self { starts, edges }
    }

    pub(super) fn at(&self, node: usize) -> &[usize] {
        &self.edges[self.starts[node]..self.starts[node + 1]]
    }
}
