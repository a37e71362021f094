//! Indexes a file, so that nodes can be looked up and their edges listed. Walks and drawings are built on this view.
//!
//! Inside this folder, a node is known by its position in the file.

use std::fmt;
use std::sync::OnceLock;

use foldhash::{HashMap, HashMapExt};

use super::adjacency::Adjacency;
use super::facts::{EdgeFacts, GraphFile, NodeFacts};
use super::implied::ImpliedEdges;
use super::validity::Validity;
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::model::OmtsFile;
use crate::value::Date;

/// An index over a file's nodes and edges. Building it takes linear time, and a look-up constant time.
///
/// ```
/// use omtsf::graph::Graph;
/// use omtsf::model::{Organization, Scheme, Supplies};
/// use omtsf::{Date, Edge, Identifier, Node, OmtsFile};
///
/// let duns = Identifier::new(Scheme::Duns, "415223907");
/// let file = OmtsFile::new(Date::new(2026, 3, 1)?)?
///     .with_node(Node::new("grinder", Organization::new()).with_identifier(duns))
///     .with_edge(Edge::new("s1", "farm", "grinder", Supplies::new()));
///
/// let graph = Graph::new(&file);
/// assert_eq!(graph.find("duns:415223907")?.id, "grinder");
/// assert_eq!(graph.incoming("grinder").count(), 1);
/// assert_eq!(graph.dangling_edges().count(), 1);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone)]
pub struct Graph<'a, F: GraphFile = OmtsFile> {
    pub(super) file: &'a F,
    pub(super) links: Vec<Link<'a, F>>,
    /// The day on which an edge must hold, or else be marked as ended or yet to start.
    day: Date,
    node_by_id: HashMap<&'a str, usize>,
    // Each of these is built when it is first needed.
    nodes_by_identifier: OnceLock<HashMap<String, Vec<usize>>>,
    edge_by_id: OnceLock<HashMap<&'a str, usize>>,
    by_source: OnceLock<Adjacency>,
    by_target: OnceLock<Adjacency>,
}

/// An edge, and where its ends are among the file's nodes.
#[derive(Clone)]
pub(super) struct Link<'a, F: GraphFile> {
    pub(super) edge: &'a F::Edge,
    pub(super) source: Option<usize>,
    pub(super) target: Option<usize>,
    /// The key of the field that stands for the edge, if the file does not have the edge itself.
    pub(super) implied_by: Option<&'static str>,
}

impl<F: GraphFile> Copy for Link<'_, F> {}

impl<'a> Graph<'a> {
    /// A view of all the nodes and edges of `file`.
    pub fn new(file: &'a OmtsFile) -> Self {
        Self::with_more_edges(file, &[])
    }
}

impl<'a, F: GraphFile> Graph<'a, F> {
    /// A view of all the nodes and edges of a file, and after them the edges that its fields imply.
    pub fn with_implied(implied: &'a ImpliedEdges<'a, F>) -> Self {
        Self::with_more_edges(implied.file, &implied.edges)
    }

    fn with_more_edges(file: &'a F, implied: &'a [(&'static str, F::Edge)]) -> Self {
        let node_by_id = first_positions(file.nodes().iter().map(|node| node.id().as_str()));
        let position = |id: &str| node_by_id.get(id).copied();
        let link = |edge: &'a F::Edge, implied_by| Link {
            edge,
            source: position(edge.source()),
            target: position(edge.target()),
            implied_by,
        };
        let implied = implied.iter().map(|(key, edge)| link(edge, Some(*key)));
        Self {
            file,
            links: file.edges().iter().map(|edge| link(edge, None)).chain(implied).collect(),
            day: file.header().snapshot_date,
            node_by_id,
            nodes_by_identifier: OnceLock::new(),
            edge_by_id: OnceLock::new(),
            by_source: OnceLock::new(),
            by_target: OnceLock::new(),
        }
    }

    /// The view with only the edges that pass `keep`. All nodes stay.
    #[must_use]
    pub fn filter_edges(mut self, mut keep: impl FnMut(&'a F::Edge) -> bool) -> Self {
        self.links.retain(|link| keep(link.edge));
        Self { edge_by_id: OnceLock::new(), by_source: OnceLock::new(), by_target: OnceLock::new(), ..self }
    }

    /// The view with only the edges that hold on `date`. All nodes stay.
    ///
    /// An edge holds from `valid_from` to `valid_to`, both days included. A date that is null or absent
    /// sets no bound. A `former_identity` edge without `valid_from` starts on its `effective_date`.
    #[must_use]
    pub fn as_of(self, date: Date) -> Self {
        Self { day: date, ..self }.filter_edges(|edge| edge.period().validity(date) == Validity::Holds)
    }

    /// The file behind the view.
    pub fn file(&self) -> &'a F {
        self.file
    }

    /// The first node with this id.
    pub fn node(&self, id: &str) -> Option<&'a F::Node> {
        self.position(id).map(|at| &self.file.nodes()[at])
    }

    /// The first edge with this id.
    pub fn edge(&self, id: &str) -> Option<&'a F::Edge> {
        let by_id = self.edge_by_id.get_or_init(|| first_positions(self.edges().map(|edge| edge.id().as_str())));
        by_id.get(id).map(|&at| self.links[at].edge)
    }

    /// The nodes that carry an identifier, given as its [canonical string](crate::Identifier::canonical_string).
    pub fn nodes_with_identifier<'g>(&'g self, canonical: &str) -> impl Iterator<Item = &'a F::Node> + use<'g, 'a, F> {
        let index = self.nodes_by_identifier.get_or_init(|| index_identifiers(self.file.nodes()));
        index.get(canonical).into_iter().flatten().map(|&at| &self.file.nodes()[at])
    }

    /// The nodes that a person may mean by `name`: the one with that id, or else all that carry that identifier.
    ///
    /// Unlike [`find`](Self::find), it lets a program tell "no such node" from "several such nodes".
    ///
    /// ```
    /// let file = omtsf::from_path("examples/cocoa.omts")?;
    /// match omtsf::graph::Graph::new(&file).find_all("duns:000000101")[..] {
    ///     [] => println!("no such node"),
    ///     [node] => println!("it is {}", node.id),
    ///     ref several => println!("choose one of {}", several.len()),
    /// }
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    pub fn find_all(&self, name: &str) -> Vec<&'a F::Node> {
        self.node(name).map_or_else(|| self.nodes_with_identifier(name).collect(), |node| vec![node])
    }

    /// The node that a person means by `name`: an id, or else the canonical string of an identifier.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`], if no node goes by that name, or if several carry that identifier.
    pub fn find(&self, name: &str) -> Result<&'a F::Node> {
        let message = match self.find_all(name)[..] {
            [node] => return Ok(node),
            [first, second, ..] => format!(
                "several nodes have the identifier {}, such as {} and {}: name one by its id",
                Quoted(name),
                Quoted(first.id()),
                Quoted(second.id())
            ),
            [] => format!("no node has the id or identifier {}", Quoted(name)),
        };
        Err(Error::new(ErrorKind::Refused, message))
    }

    /// The edges of the view, in the order of the file.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = &'a F::Edge> {
        self.links.iter().map(|link| link.edge)
    }

    /// The edges whose source is the node `id`. There are none if there is no such node.
    pub fn outgoing<'g>(&'g self, id: &str) -> impl Iterator<Item = &'a F::Edge> + use<'g, 'a, F> {
        self.position(id).into_iter().flat_map(|node| self.leaving(node)).map(|link| link.edge)
    }

    /// The edges whose target is the node `id`. There are none if there is no such node.
    pub fn incoming<'g>(&'g self, id: &str) -> impl Iterator<Item = &'a F::Edge> + use<'g, 'a, F> {
        self.position(id).into_iter().flat_map(|node| self.entering(node)).map(|link| link.edge)
    }

    /// The edges whose source or target is not a node of the file.
    pub fn dangling_edges(&self) -> impl Iterator<Item = &'a F::Edge> {
        self.links.iter().filter(|link| link.source.is_none() || link.target.is_none()).map(|link| link.edge)
    }

    /// The nodes whose id an earlier node has. No edge leads to them.
    pub fn duplicate_nodes(&self) -> impl Iterator<Item = &'a F::Node> {
        let nodes = self.file.nodes().iter().enumerate();
        nodes.filter(|&(at, node)| self.position(node.id()) != Some(at)).map(|(_, node)| node)
    }

    pub(super) fn position(&self, id: &str) -> Option<usize> {
        self.node_by_id.get(id).copied()
    }

    pub(super) fn existing_position(&self, id: &str) -> Result<usize> {
        let no_node = || Error::new(ErrorKind::Refused, format_args!("no node has the id {}", Quoted(id)));
        self.position(id).ok_or_else(no_node)
    }

    pub(super) fn validity(&self, edge: &F::Edge) -> Validity {
        edge.period().validity(self.day)
    }

    /// Whether the file is a delta that takes this edge away, or one of its ends.
    pub(super) fn is_removed(&self, link: &Link<'a, F>) -> bool {
        let mut ends = link.source.into_iter().chain(link.target);
        link.edge.is_removed() || ends.any(|at| self.file.nodes()[at].is_removed())
    }

    pub(super) fn leaving(&self, node: usize) -> impl Iterator<Item = Link<'a, F>> {
        self.links_at(node, &self.by_source, |link| link.source)
    }

    pub(super) fn entering(&self, node: usize) -> impl Iterator<Item = Link<'a, F>> {
        self.links_at(node, &self.by_target, |link| link.target)
    }

    fn links_at(
        &self,
        node: usize,
        adjacency: &OnceLock<Adjacency>,
        end: fn(&Link<'a, F>) -> Option<usize>,
    ) -> impl Iterator<Item = Link<'a, F>> {
        let adjacency = adjacency.get_or_init(|| Adjacency::new(self.file.nodes().len(), self.links.iter().map(end)));
        adjacency.at(node).iter().map(|&at| self.links[at])
    }
}

impl<'a> From<&'a OmtsFile> for Graph<'a> {
    fn from(file: &'a OmtsFile) -> Self {
        Self::new(file)
    }
}

impl<F: GraphFile> fmt::Debug for Graph<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, edges) = (self.file.nodes().len(), self.links.len());
        f.debug_struct("Graph").field("nodes", &nodes).field("edges", &edges).finish_non_exhaustive()
    }
}

fn first_positions<'a>(ids: impl ExactSizeIterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    let mut positions = HashMap::with_capacity(ids.len());
    for (at, id) in ids.enumerate() {
        positions.entry(id).or_insert(at);
    }
    positions
}

fn index_identifiers(nodes: &[impl NodeFacts]) -> HashMap<String, Vec<usize>> {
    let mut index = HashMap::<_, Vec<usize>>::new();
    for (at, node) in nodes.iter().enumerate() {
        for identifier in node.identifiers() {
            let carriers = index.entry(identifier.canonical_string()).or_default();
            if carriers.last() != Some(&at) {
                carriers.push(at);
            }
        }
    }
    index
}
