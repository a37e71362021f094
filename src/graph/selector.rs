//! Chooses nodes and edges by what they say about themselves, for a query or a subgraph.

use std::borrow::Cow;

use crate::model::{Edge, EdgeType, Identifier, Label, Node, NodeKind, NodeType};
use crate::value::Text;
use crate::value::fold::fold;

/// Conditions on nodes and edges.
///
/// Calls of one method are alternatives, and different methods must all hold. Edge types are for edges, labels for
/// both, and the others for nodes. If no condition is for nodes then no node matches, and so with edges.
///
/// ```
/// use omtsf::graph::Selector;
///
/// let file = omtsf::from_path("examples/cocoa.omts")?;
/// let firms = Selector::new().node_type("organization").jurisdiction("NL").jurisdiction("CI");
/// let found = file.nodes.iter().filter(|node| firms.matches_node(node));
/// assert_eq!(found.map(|node| node.id.as_str()).collect::<Vec<_>>(), ["grinder", "cooperative"]);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selector {
    node_types: Vec<NodeType>,
    edge_types: Vec<EdgeType>,
    labels: Vec<(Text, Option<Text>)>,
    identifiers: Vec<Text>,
    jurisdictions: Vec<Text>,
    /// In the form that [`comparable`] gives.
    names: Vec<String>,
}

impl Selector {
    /// No conditions yet, so nothing matches.
    pub fn new() -> Self {
        Self::default()
    }

    /// Nodes of this type.
    #[must_use]
    pub fn node_type(mut self, node_type: impl Into<NodeType>) -> Self {
        self.node_types.push(node_type.into());
        self
    }

    /// Edges of this type.
    #[must_use]
    pub fn edge_type(mut self, edge_type: impl Into<EdgeType>) -> Self {
        self.edge_types.push(edge_type.into());
        self
    }

    /// Nodes and edges that have a label with this key, and with this value if one is given.
    #[must_use]
    pub fn label(mut self, key: &str, value: Option<&str>) -> Self {
        self.labels.push((key.into(), value.map(Text::from)));
        self
    }

    /// Nodes that have an identifier, given as its scheme alone, as `scheme:value`, or as its
    /// [canonical string](Identifier::canonical_string).
    #[must_use]
    pub fn identifier(mut self, identifier: &str) -> Self {
        self.identifiers.push(identifier.into());
        self
    }

    /// Nodes whose `jurisdiction` is this code, in any letter case.
    #[must_use]
    pub fn jurisdiction(mut self, code: &str) -> Self {
        self.jurisdictions.push(code.into());
        self
    }

    /// Nodes whose name holds `part`, whatever the letter case, accents, invisible characters and number of spaces.
    #[must_use]
    pub fn name(mut self, part: &str) -> Self {
        self.names.push(comparable(part).into_owned());
        self
    }

    /// Whether `node` is chosen.
    pub fn matches_node(&self, node: &Node) -> bool {
        let Self { node_types, edge_types: _, labels, identifiers, jurisdictions, names } = self;
        [node_types.len(), labels.len(), identifiers.len(), jurisdictions.len(), names.len()] != [0; 5]
            && is_met(node_types, |wanted| wanted.as_str() == node.kind.type_name())
            && self.matches_labels(node.labels.items())
            && is_met(identifiers, |wanted| node.identifiers.items().iter().any(|it| is_named_by(it, wanted)))
            && is_met(jurisdictions, |wanted| jurisdiction(node).is_some_and(|code| code.eq_ignore_ascii_case(wanted)))
            && (names.is_empty()
                || node
                    .name
                    .get()
                    .map(|name| comparable(name))
                    .is_some_and(|name| names.iter().any(|it| name.contains(it))))
    }

    /// Whether `edge` is chosen.
    pub fn matches_edge(&self, edge: &Edge) -> bool {
        !(self.edge_types.is_empty() && self.labels.is_empty())
            && is_met(&self.edge_types, |wanted| wanted.as_str() == edge.kind.type_name())
            && self.matches_labels(edge.kind.labels().items())
    }

    fn matches_labels(&self, labels: &[Label]) -> bool {
        is_met(&self.labels, |(key, value)| {
            labels.iter().any(|label| label.key == *key && (value.is_none() || label.value.get() == value.as_ref()))
        })
    }
}

/// A condition that was not given is met. Otherwise one of its alternatives must hold.
fn is_met<T>(alternatives: &[T], holds: impl FnMut(&T) -> bool) -> bool {
    alternatives.is_empty() || alternatives.iter().any(holds)
}

fn is_named_by(identifier: &Identifier, wanted: &str) -> bool {
    let Some(rest) = wanted.strip_prefix(identifier.scheme.as_str()) else { return false };
    rest.is_empty() || rest.strip_prefix(':') == Some(&identifier.value) || identifier.canonical_string() == wanted
}

/// The node's `jurisdiction`. On a type that has no such field, it is among the unknown ones.
pub(super) fn jurisdiction(node: &Node) -> Option<&str> {
    use NodeKind::*;
    match &node.kind {
        Organization(organization) => organization.jurisdiction.as_deref().into_option(),
        Person(person) => person.jurisdiction.as_deref().into_option(),
        Facility(_) | Good(_) | Attestation(_) | Consignment(_) | BoundaryRef(_) | Extension(_) => {
            node.extra.get("jurisdiction")?.as_str()
        }
    }
}

/// A name as a reader takes it, with one space between its words.
fn comparable(name: &str) -> Cow<'_, str> {
    let folded = fold(name);
    if !folded.contains("  ") && !folded.contains(|it: char| it != ' ' && it.is_whitespace()) {
        return folded;
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ").into()
}
