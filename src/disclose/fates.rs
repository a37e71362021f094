//! Decides what becomes of each node and edge as a whole: whether it is shown, hidden behind a stub, or removed.

use foldhash::{HashMap, HashSet, HashSetExt};

use super::refusals::refused;
use super::{Audience, RedactOptions};
use crate::error::{Quoted, Result};
use crate::model::{Edge, EdgeKind, NodeKind, OmtsFile, withheld};
use crate::value::Text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeFate {
    Shown,
    /// It was a stub already.
    Stub,
    Hidden,
    Removed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EdgeFate {
    Shown,
    /// It stays, with a hidden node at one end.
    Boundary,
    Removed,
}

/// The fates of the nodes, from which those of the edges follow.
pub(super) struct Fates {
    audience: Audience,
    node_ids: HashSet<Text>,
    /// Each edge looks up both its ends, and this is far smaller than a map of all nodes.
    not_shown: HashMap<Text, NodeFate>,
}

impl Fates {
    pub(super) fn new(file: &OmtsFile, options: &RedactOptions) -> Result<Self> {
        let audience = options.audience;
        let (mut node_ids, mut not_shown) = (HashSet::with_capacity(file.nodes.len()), HashMap::default());
        let mut stubs = HashSet::new();
        for (index, node) in file.nodes.iter().enumerate() {
            if !node_ids.insert(node.id.clone()) {
                let id = Quoted(&node.id);
                let error = refused(format_args!(
                    "two nodes have the id {id}, so it is not clear which one an edge means (L1-GDM-01)"
                ));
                return Err(error.in_key("id").in_index(index).in_key("nodes"));
            }
            let is_stub = matches!(node.kind, NodeKind::BoundaryRef(_));
            stubs.extend(is_stub.then_some(&node.id));
            let fate = match () {
                () if !audience.may_see(withheld::of_node(node)) => NodeFate::Removed,
                () if options.hidden.contains(&node.id) => NodeFate::Hidden,
                () if is_stub => NodeFate::Stub,
                () => continue,
            };
            not_shown.insert(node.id.clone(), fate);
        }
        // A stub that is a beneficial owner stands for a person.
        for edge in file.edges.iter().filter(|edge| !audience.may_see(withheld::of_edge(edge))) {
            not_shown.extend(stubs.contains(&edge.source).then(|| (edge.source.clone(), NodeFate::Removed)));
        }
        match options.hidden.iter().find(|id| !node_ids.contains(*id)) {
            Some(id) => Err(refused(format_args!("cannot hide {}: no node has this id", Quoted(id)))),
            None => Ok(Self { audience, node_ids, not_shown }),
        }
    }

    /// An id that names no node counts as shown: validation judges it.
    pub(super) fn of_node(&self, id: &str) -> NodeFate {
        self.not_shown.get(id).copied().unwrap_or(NodeFate::Shown)
    }

    pub(super) fn has_node(&self, id: &str) -> bool {
        self.node_ids.contains(id)
    }

    pub(super) fn of_edge(&self, edge: &Edge) -> EdgeFate {
        use NodeFate::{Hidden, Removed, Stub};
        match (self.of_node(&edge.source), self.of_node(&edge.target), &edge.kind) {
            (Removed, ..) | (_, Removed, _) | (Hidden, Hidden | Stub, _) | (Stub, Hidden, _) => EdgeFate::Removed,
            _ if !self.audience.may_see(withheld::of_edge(edge)) => EdgeFate::Removed,
            // It would say who the stub is.
            (Hidden, _, EdgeKind::SameAs(_)) | (_, Hidden, EdgeKind::SameAs(_)) => EdgeFate::Removed,
            (Hidden, ..) | (_, Hidden, _) => EdgeFate::Boundary,
            _ => EdgeFate::Shown,
        }
    }
}
