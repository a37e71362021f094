//! Reads a file and keeps only what walks and pictures need, which is about a third of the whole model.

use std::io::Read;

use super::facts::{EdgeFacts, GraphFile, ImpliedEdge, NodeFacts, Sealed, Share};
use super::validity::Period;
use crate::codec::{Decoder, Scan};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::engine::{ElementHandler, Engine, Input, ModelReader, StreamInput};
use crate::model::{Edge, EdgeType, Header, Identifier, Node, NodeType, Section};
use crate::value::Text;

/// The ids, types, names and dates of a file. A [`Graph`](super::Graph) of it gives the same walks, paths and pictures
/// as one of the whole file, sooner and in less memory.
///
/// ```
/// use omtsf::ReadOptions;
/// use omtsf::graph::{Direction, Graph, ImpliedEdges, SlimFile, Walk};
///
/// let (input, grinder) = (std::fs::File::open("examples/cocoa.omts")?, "duns:000000101");
/// let file = SlimFile::read(input, &ReadOptions::new(), &[grinder])?;
/// let implied = ImpliedEdges::of(&file);
/// let graph = Graph::with_implied(&implied);
/// let suppliers = graph.walk(&graph.find(grinder)?.id, &Walk::new(Direction::Upstream))?;
/// assert_eq!(suppliers.steps()[0].node.id, "trader");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlimFile {
    /// All top-level fields but the nodes and edges.
    pub header: Header,
    /// The nodes, in the order of the file.
    pub nodes: Vec<SlimNode>,
    /// The edges, in the order of the file.
    pub edges: Vec<SlimEdge>,
}

/// A node of a [`SlimFile`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlimNode {
    /// Its id.
    pub id: Text,
    /// Its type.
    pub node_type: NodeType,
    /// Its name.
    pub name: Option<Text>,
    country: Option<Text>,
    identifiers: Box<[Identifier]>,
    implied_edges: Box<[ImpliedEdge]>,
    is_removed: bool,
}

/// An edge of a [`SlimFile`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SlimEdge {
    /// Its id.
    pub id: Text,
    /// Its type.
    pub edge_type: EdgeType,
    /// The id of the node that it leaves.
    pub source: Text,
    /// The id of the node that it reaches.
    pub target: Text,
    period: Period,
    share: Option<Box<Share>>,
    is_removed: bool,
}

impl SlimFile {
    /// Reads a file to the end of `reader`, with all the checks of [`from_reader`](crate::from_reader).
    ///
    /// Of the nodes' identifiers it keeps only those whose canonical strings are among `names`. So give all the names
    /// that you mean to [`find`](super::Graph::find). Ids need not be given.
    ///
    /// # Errors
    /// As [`from_reader`](crate::from_reader).
    pub fn read(reader: impl Read, options: &ReadOptions, names: &[&str]) -> Result<Self> {
        Self::read_input(&mut StreamInput::new(reader, options)?, options, names)
    }

    fn read_input(input: &mut dyn Input, options: &ReadOptions, names: &[&str]) -> Result<Self> {
        let (mut engine, mut nodes, mut edges) = (Engine::new(options), Vec::new(), Vec::new());
        engine.run(input, &KeepFacts { model: ModelReader(options.limits), names }, &mut |_, mut batch| {
            nodes.append(&mut batch.0);
            edges.append(&mut batch.1);
            Ok(())
        })?;
        Ok(Self { header: engine.take_header(input)?, nodes, edges })
    }
}

struct KeepFacts<'a> {
    model: ModelReader,
    names: &'a [&'a str],
}

impl KeepFacts<'_> {
    fn slim_node(&self, node: Node) -> SlimNode {
        let is_named = |identifier: &&Identifier| {
            let is_name =
                |name: &&str| name.starts_with(identifier.scheme.as_str()) && identifier.canonical_string() == *name;
            self.names.iter().any(is_name)
        };
        SlimNode {
            node_type: node.node_type(),
            country: node.country().map(Text::from),
            identifiers: node.identifiers().iter().filter(is_named).cloned().collect(),
            implied_edges: node.implied_edges().collect(),
            is_removed: node.is_removed(),
            name: node.name.into_option(),
            id: node.id,
        }
    }
}

impl From<Edge> for SlimEdge {
    fn from(edge: Edge) -> Self {
        Self {
            edge_type: edge.edge_type(),
            period: edge.period(),
            share: edge.share().map(Box::new),
            is_removed: edge.is_removed(),
            id: edge.id,
            source: edge.source,
            target: edge.target,
        }
    }
}

impl ElementHandler for KeepFacts<'_> {
    type Batch = (Vec<SlimNode>, Vec<SlimEdge>);
    const IS_TYPED: bool = true;

    fn batch(&self, _: usize) -> Self::Batch {
        Self::Batch::default()
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        (nodes, edges): &mut Self::Batch,
    ) -> Result<()> {
        match section {
            Section::Nodes => nodes.push(self.slim_node(self.model.node(decoder)?)),
            Section::Edges => edges.push(self.model.edge(decoder)?.into()),
        }
        Ok(())
    }
}

impl Sealed for SlimFile {}

impl GraphFile for SlimFile {
    type Node = SlimNode;
    type Edge = SlimEdge;

    fn header(&self) -> &Header {
        &self.header
    }

    fn nodes(&self) -> &[SlimNode] {
        &self.nodes
    }

    fn edges(&self) -> &[SlimEdge] {
        &self.edges
    }
}

impl NodeFacts for SlimNode {
    fn id(&self) -> &Text {
        &self.id
    }

    fn node_type(&self) -> NodeType {
        self.node_type.clone()
    }

    fn type_name(&self) -> &str {
        self.node_type.as_str()
    }

    fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    fn country(&self) -> Option<&str> {
        self.country.as_deref()
    }

    fn identifiers(&self) -> &[Identifier] {
        &self.identifiers
    }

    fn is_removed(&self) -> bool {
        self.is_removed
    }

    fn implied_edges(&self) -> impl Iterator<Item = ImpliedEdge> {
        self.implied_edges.iter().cloned()
    }
}

impl EdgeFacts for SlimEdge {
    fn id(&self) -> &Text {
        &self.id
    }

    fn edge_type(&self) -> EdgeType {
        self.edge_type.clone()
    }

    fn type_name(&self) -> &str {
        self.edge_type.as_str()
    }

    fn source(&self) -> &Text {
        &self.source
    }

    fn target(&self) -> &Text {
        &self.target
    }

    fn period(&self) -> Period {
        self.period
    }

    fn share(&self) -> Option<Share> {
        self.share.as_deref().copied()
    }

    fn is_removed(&self) -> bool {
        self.is_removed
    }
}
