//! [`Plan`] is all that must be known of the whole file before one element can be cleaned: the fates of the nodes, the
//! values that go, and the new ids.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use foldhash::HashSet;

use super::fates::{Fates, NodeFate};
use super::search::{Likeness, Secrets};
use super::{RedactOptions, secrets};
use crate::error::Result;
use crate::model::withheld::is_hashed_id;
use crate::model::{OmtsFile, Salt};
use crate::value::Text;

/// How the new id of a stub, of another node and of an edge starts.
const STUB: &str = "ref_";
const NODE: &str = "node_";
const EDGE: &str = "edge_";

pub(super) struct Plan<'a> {
    pub(super) options: &'a RedactOptions,
    pub(super) salt: Salt,
    pub(super) fates: Fates,
    pub(super) secrets: Secrets,
    new_node_ids: BTreeMap<Text, Text>,
    /// Only cleaning an edge shows whether it needs one, and several threads do that.
    new_edge_ids: Mutex<NewIds>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(file: &OmtsFile, options: &'a RedactOptions, salt: Salt) -> Result<Self> {
        let fates = Fates::new(file, options)?;
        let secrets = secrets::of_file(file, &fates, options)?;
        let mut new_ids = NewIds::new(file);
        for node in &file.nodes {
            let prefix = match fates.of_node(&node.id) {
                NodeFate::Hidden => STUB,
                NodeFate::Removed => continue,
                _ if is_hashed_id(&node.id) || Secrets::in_text([&secrets], &node.id) >= Likeness::Probable => NODE,
                _ => continue,
            };
            new_ids.replace(&node.id, prefix)?;
        }
        let new_node_ids = std::mem::take(&mut new_ids.by_old_id);
        Ok(Self { options, salt, fates, secrets, new_node_ids, new_edge_ids: Mutex::new(new_ids) })
    }

    /// Replaces the id of a node if that node gets a new one, and says whether it did.
    pub(super) fn rename_node(&self, id: &mut Text) -> bool {
        self.new_node_ids.get(id).map(|new_id| id.clone_from(new_id)).is_some()
    }

    pub(super) fn keeps_node_id(&self, id: &str) -> bool {
        !self.new_node_ids.contains_key(id)
    }

    pub(super) fn new_edge_id(&self, old_id: &Text) -> Result<Text> {
        self.new_edge_ids.lock().unwrap_or_else(PoisonError::into_inner).replace(old_id, EDGE)
    }

    /// Those of the nodes and those of the edges, each from old to new.
    pub(super) fn into_new_ids(self) -> [BTreeMap<Text, Text>; 2] {
        [self.new_node_ids, self.new_edge_ids.into_inner().unwrap_or_else(PoisonError::into_inner).by_old_id]
    }
}

/// Gives out ids that no node or edge has.
struct NewIds {
    taken: HashSet<Text>,
    by_old_id: BTreeMap<Text, Text>,
}

impl NewIds {
    fn new(file: &OmtsFile) -> Self {
        let ids = file.nodes.iter().map(|node| &node.id).chain(file.edges.iter().map(|edge| &edge.id));
        let taken = ids.filter(|id| [STUB, NODE, EDGE].iter().any(|prefix| id.starts_with(prefix)));
        Self { taken: taken.cloned().collect(), by_old_id: BTreeMap::new() }
    }

    fn replace(&mut self, old_id: &Text, prefix: &str) -> Result<Text> {
        if let Some(new_id) = self.by_old_id.get(old_id) {
            return Ok(new_id.clone());
        }
        let new_id = fresh_id(prefix, &mut self.taken, Salt::random)?;
        self.by_old_id.insert(old_id.clone(), new_id.clone());
        Ok(new_id)
    }
}

/// A random id: a serial number would make the stubs of two exports look like the same node.
fn fresh_id(prefix: &str, taken: &mut HashSet<Text>, mut random: impl FnMut() -> Result<Salt>) -> Result<Text> {
    loop {
        let id = Text::from(format!("{prefix}{}", hex::encode(&random()?.as_bytes()[..6])));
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
        let mut next = || fresh_id(STUB, &mut taken, || draws.next().unwrap()).unwrap();
        assert_eq!([next(), next()], ["ref_010101010101", "ref_020202020202"]);
    }
}
