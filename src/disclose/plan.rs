//! Decides, before anything is copied, what becomes of each node and edge, which values are secret, and which nodes
//! get new ids.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::search::{Likeness, Secrets};
use super::{RedactOptions, refused, secrets};
use crate::error::{Quoted, Result};
use crate::model::{Edge, EdgeKind, NodeKind, OmtsFile, Salt, withheld};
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

pub(super) struct Plan<'a> {
    pub(super) options: &'a RedactOptions,
    pub(super) salt: Salt,
    pub(super) secrets: Secrets,
    pub(super) new_node_ids: BTreeMap<Text, Text>,
    fates: HashMap<&'a str, NodeFate>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(file: &'a OmtsFile, options: &'a RedactOptions, salt: Salt) -> Result<Self> {
        let (secrets, new_node_ids) = Default::default();
        let mut plan = Self { options, salt, secrets, new_node_ids, fates: node_fates(file, options)? };
        plan.secrets.add_code(&file.header.file_salt.to_string());
        for (index, node) in file.nodes.iter().enumerate() {
            let fate = plan.node_fate(&node.id);
            secrets::add_of_node(&mut plan.secrets, node, fate, options.audience)
                .map_err(|error| error.in_index(index).in_key("nodes"))?;
        }
        for (index, edge) in file.edges.iter().enumerate() {
            let fate = plan.edge_fate(edge);
            secrets::add_of_edge(&mut plan.secrets, edge, fate, options.audience)
                .map_err(|error| error.in_index(index).in_key("edges"))?;
        }
        plan.new_node_ids = plan.choose_node_ids(file)?;
        Ok(plan)
    }

    /// An id that names no node counts as shown: validation judges it.
    pub(super) fn node_fate(&self, id: &str) -> NodeFate {
        self.fates.get(id).copied().unwrap_or(NodeFate::Shown)
    }

    pub(super) fn has_node(&self, id: &str) -> bool {
        self.fates.contains_key(id)
    }

    pub(super) fn edge_fate(&self, edge: &Edge) -> EdgeFate {
        use NodeFate::{Hidden, Removed, Stub};
        match (self.node_fate(&edge.source), self.node_fate(&edge.target), &edge.kind) {
            (Removed, ..) | (_, Removed, _) | (Hidden, Hidden | Stub, _) | (Stub, Hidden, _) => EdgeFate::Removed,
            _ if !self.options.audience.may_see(withheld::of_edge(edge)) => EdgeFate::Removed,
            // It would say who the stub is.
            (Hidden, _, EdgeKind::SameAs(_)) | (_, Hidden, EdgeKind::SameAs(_)) => EdgeFate::Removed,
            (Hidden, ..) | (_, Hidden, _) => EdgeFate::Boundary,
            _ => EdgeFate::Shown,
        }
    }

    /// The id that a node has in the copy.
    pub(super) fn node_id(&self, old_id: &Text) -> Text {
        self.new_node_ids.get(old_id).unwrap_or(old_id).clone()
    }

    pub(super) fn keeps_node_id(&self, id: &str) -> bool {
        !self.new_node_ids.contains_key(id)
    }

    fn choose_node_ids(&self, file: &OmtsFile) -> Result<BTreeMap<Text, Text>> {
        let mut new_ids = NewIds::new(file);
        for node in &file.nodes {
            let prefix = match self.node_fate(&node.id) {
                NodeFate::Hidden => "ref",
                NodeFate::Removed => continue,
                _ if Secrets::in_text([&self.secrets], &node.id) >= Likeness::Probable => "node",
                _ => continue,
            };
            new_ids.replace(&node.id, prefix)?;
        }
        Ok(new_ids.by_old_id)
    }
}

fn node_fates<'a>(file: &'a OmtsFile, options: &RedactOptions) -> Result<HashMap<&'a str, NodeFate>> {
    let stubs = file.nodes.iter().filter(|node| matches!(node.kind, NodeKind::BoundaryRef(_)));
    let stubs: HashSet<_> = stubs.map(|node| node.id.as_str()).collect();
    let mut fates = HashMap::with_capacity(file.nodes.len());
    for (index, node) in file.nodes.iter().enumerate() {
        let fate = match &node.kind {
            _ if !options.audience.may_see(withheld::of_node(node)) => NodeFate::Removed,
            _ if options.hidden.contains(&node.id) => NodeFate::Hidden,
            NodeKind::BoundaryRef(_) => NodeFate::Stub,
            _ => NodeFate::Shown,
        };
        if fates.insert(node.id.as_str(), fate).is_some() {
            let id = Quoted(&node.id);
            let error = refused(format_args!(
                "two nodes have the id {id}, so it is not clear which one an edge means (L1-GDM-01)"
            ));
            return Err(error.in_key("id").in_index(index).in_key("nodes"));
        }
    }
    // A stub that is a beneficial owner stands for a person.
    for edge in file.edges.iter().filter(|edge| !options.audience.may_see(withheld::of_edge(edge))) {
        if stubs.contains(edge.source.as_str()) {
            fates.insert(&edge.source, NodeFate::Removed);
        }
    }
    match options.hidden.iter().find(|id| !fates.contains_key(id.as_str())) {
        Some(id) => Err(refused(format_args!("cannot hide {}: no node has this id", Quoted(id)))),
        None => Ok(fates),
    }
}

/// Gives out the new ids of nodes, or those of edges.
pub(super) struct NewIds<'a> {
    file: &'a OmtsFile,
    /// It is filled when the first id is asked for.
    taken: HashSet<Text>,
    pub(super) by_old_id: BTreeMap<Text, Text>,
}

impl<'a> NewIds<'a> {
    pub(super) fn new(file: &'a OmtsFile) -> Self {
        Self { file, taken: HashSet::default(), by_old_id: BTreeMap::new() }
    }

    pub(super) fn replace(&mut self, old_id: &Text, prefix: &str) -> Result<Text> {
        if let Some(new_id) = self.by_old_id.get(old_id) {
            return Ok(new_id.clone());
        }
        if self.by_old_id.is_empty() {
            let ids = self.file.nodes.iter().map(|node| &node.id).chain(self.file.edges.iter().map(|edge| &edge.id));
            self.taken.extend(ids.filter(|id| id.contains('_')).cloned());
        }
        let new_id = fresh_id(prefix, &mut self.taken, Salt::random)?;
        self.by_old_id.insert(old_id.clone(), new_id.clone());
        Ok(new_id)
    }
}

/// A random id: a serial number would make the stubs of two exports look like the same node.
fn fresh_id(prefix: &str, taken: &mut HashSet<Text>, mut random: impl FnMut() -> Result<Salt>) -> Result<Text> {
    loop {
        let id = Text::from(format!("{prefix}_{}", hex::encode(&random()?.as_bytes()[..6])));
        if taken.insert(id.clone()) {
            return Ok(id);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fresh_id_is_neither_in_the_file_nor_given_twice() {
        let mut taken = HashSet::from_iter([Text::from("ref_000000000000")]);
        let mut draws = [0, 1, 1, 2].into_iter().map(|byte| Ok(Salt::from([byte; 32])));
        let mut next = || fresh_id("ref", &mut taken, || draws.next().unwrap()).unwrap();
        assert_eq!([next(), next()], ["ref_010101010101", "ref_020202020202"]);
    }
}
