//! Finding, removing and renaming the elements of a file, so that every reference to a node stays right.
//!
//! The lists have no index, since callers may change them freely. So each call here is at most one pass over the
//! file, and the calls for many nodes at once are one pass as well.

use foldhash::{HashMap, HashSet};
use serde::Serialize;

use super::{Edge, Node, OmtsFile};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::value::Text;

/// What [`OmtsFile::remove_node`] or [`OmtsFile::retain_nodes`] took out, in the file's order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Removed {
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The edges that left or reached them.
    pub edges: Vec<Edge>,
    /// The fields that named them, and are now absent.
    pub references: Vec<ClearedReference>,
}

/// A field that named a node which was removed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClearedReference {
    /// The id of the node that has the field, or `None` for the header.
    pub holder: Option<Text>,
    /// The field's key, such as `operator`.
    pub key: &'static str,
    /// The id that it held.
    pub named: Text,
}

impl OmtsFile {
    /// The first node with this id.
    ///
    /// It searches the list. For many look-ups, make a [`Graph`](crate::graph::Graph) once.
    pub fn node(&self, id: &str) -> Option<&Node> {
        self.nodes.iter().find(|node| node.id == id)
    }

    /// The first node with this id, to change. It searches the list.
    ///
    /// To change the id itself, use [`rename_node`](Self::rename_node).
    pub fn node_mut(&mut self, id: &str) -> Option<&mut Node> {
        self.nodes.iter_mut().find(|node| node.id == id)
    }

    /// The first edge with this id. It searches the list.
    pub fn edge(&self, id: &str) -> Option<&Edge> {
        self.edges.iter().find(|edge| edge.id == id)
    }

    /// The first edge with this id, to change. It searches the list.
    pub fn edge_mut(&mut self, id: &str) -> Option<&mut Edge> {
        self.edges.iter_mut().find(|edge| edge.id == id)
    }

    /// Takes out the first edge with this id. The others keep their order.
    ///
    /// It is one pass over the edges. Nothing refers to an edge, so `file.edges.retain(..)` removes many in one pass.
    pub fn remove_edge(&mut self, id: &str) -> Option<Edge> {
        let index = self.edges.iter().position(|edge| edge.id == id)?;
        Some(self.edges.remove(index))
    }

    /// Takes out the node with this id, with its edges and the references to it. `None` means that there is none.
    ///
    /// It is one pass over the file, so use [`retain_nodes`](Self::retain_nodes) for many. If several nodes have the
    /// id, they all go.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// let removed = file.remove_node("maker").expect("the sample has this node");
    /// assert!(removed.edges.iter().all(|edge| edge.source == "maker" || edge.target == "maker"));
    /// assert_eq!(removed.references.last().map(|cleared| cleared.key), Some("reporting_entity"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    pub fn remove_node(&mut self, id: &str) -> Option<Removed> {
        Some(self.retain_nodes(|node| node.id != id)).filter(|removed| !removed.nodes.is_empty())
    }

    /// Keeps the nodes that pass `keep`, and takes out the others with their edges and the references to them.
    ///
    /// It is one pass over the file, however many nodes go. What stays keeps its order. An edge or reference that
    /// named no node before is left as it is, for [`validate`](Self::validate) to report.
    pub fn retain_nodes(&mut self, mut keep: impl FnMut(&Node) -> bool) -> Removed {
        let nodes: Vec<_> = self.nodes.extract_if(.., |node| !keep(node)).collect();
        let mut gone: HashSet<&str> = nodes.iter().map(|node| node.id.as_str()).collect();
        // Where an id was used twice, the node that stays keeps the edges.
        for node in &self.nodes {
            gone.remove(node.id.as_str());
        }
        let edges = self.edges.extract_if(.., |edge| gone.contains(&*edge.source) || gone.contains(&*edge.target));
        let edges = edges.collect();
        let mut references = Vec::new();
        self.for_each_reference(|holder, key, field| {
            if field.is_present_and(|id| gone.contains(id.as_str())) {
                let named = field.take().unwrap_or_default();
                references.push(ClearedReference { holder: holder.cloned(), key, named });
            }
        });
        Removed { nodes, edges, references }
    }

    /// Gives a node another id, also in its edges and in each `operator`, `installation_id` and `reporting_entity`.
    /// The values that a merge left in `_conflicts` for those follow too.
    ///
    /// It is one pass over the file, so use [`rename_nodes`](Self::rename_nodes) for many. An id in an unknown field
    /// is not known to be one, and stays.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// file.rename_node("maker", "buyer")?;
    /// assert_eq!(file.header.reporting_entity.as_deref().unwrap(), "buyer");
    /// assert!(file.rename_node("trader", "buyer").is_err());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If not exactly one node has the id `old`, or if `new` is empty or taken. The file is then unchanged.
    pub fn rename_node(&mut self, old: &str, new: impl Into<Text>) -> Result<()> {
        self.rename_nodes([(old, new)])
    }

    /// Does [`rename_node`](Self::rename_node) for each pair of an old and a new id, all at once, so that ids may
    /// swap. The time is in step with the file and the number of pairs.
    ///
    /// # Errors
    /// As `rename_node`, and if an id is renamed twice. The file is then unchanged.
    pub fn rename_nodes(&mut self, pairs: impl IntoIterator<Item = (impl Into<Text>, impl Into<Text>)>) -> Result<()> {
        let pairs: Vec<(Text, Text)> = pairs.into_iter().map(|(old, new)| (old.into(), new.into())).collect();
        let new_ids = self.checked_renames(&pairs)?;
        let mut rename = |id: &mut Text| {
            if let Some(&new) = new_ids.get(id.as_str()) {
                id.clone_from(new);
            }
        };
        self.nodes.iter_mut().for_each(|node| rename(&mut node.id));
        self.edges.iter_mut().flat_map(|edge| [&mut edge.source, &mut edge.target]).for_each(rename);
        self.nodes.iter_mut().for_each(|node| node.visit_named_ids(&mut rename));
        self.edges.iter_mut().for_each(|edge| edge.visit_named_ids(&mut rename));
        self.header.reporting_entity.get_mut().into_iter().for_each(rename);
        Ok(())
    }

    /// The new id for each old one, if every pair can be applied.
    fn checked_renames<'a>(&self, pairs: &'a [(Text, Text)]) -> Result<HashMap<&'a str, &'a Text>> {
        let mut users: HashMap<&str, usize> = pairs.iter().flat_map(|(old, new)| [(&**old, 0), (&**new, 0)]).collect();
        for node in &self.nodes {
            if let Some(count) = users.get_mut(node.id.as_str()) {
                *count += 1;
            }
        }
        let refuse = |(old, new): &(Text, Text), cause: &str| {
            let message = format!("cannot rename the node {} to {}: {cause}", Quoted(old), Quoted(new));
            Err(Error::new(ErrorKind::Refused, message))
        };
        let mut new_ids = HashMap::default();
        for pair @ (old, new) in pairs {
            match users.insert(old, 0) {
                _ if new_ids.insert(old.as_str(), new).is_some() => return refuse(pair, "it is renamed twice"),
                Some(1) => {}
                Some(0) | None => return refuse(pair, "there is no such node"),
                Some(_) => return refuse(pair, "several nodes have that id"),
            }
        }
        for pair @ (_, new) in pairs {
            if new.is_empty() {
                return refuse(pair, "an id cannot be empty");
            }
            if users.insert(new, 1) != Some(0) {
                return refuse(pair, "the new id is taken");
            }
        }
        Ok(new_ids)
    }
}
