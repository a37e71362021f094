//! Recognizes the nodes that a merged file already holds, so that merging one of its sources again doubles nothing.
//!
//! Identifiers find most of them. The rest are found by id or by content. Where that leaves a doubt, a node is
//! added rather than joined, since the merged file may have been edited.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::Reason;
use super::groups::Groups;
use super::ids::with_suffix;
use super::input::{Input, holders_by_hash};
use super::pairing::{has_external_identifier, node_digest};
use super::pool::Pool;
use crate::error::Result;
use crate::model::{Identifier, Node};

/// For each input, the others that hold copies of its elements: the one that it went into before, or else the earlier
/// ones that have a source in common with it.
pub(super) fn relatives(inputs: &[Input]) -> Vec<Vec<usize>> {
    let holders = holders_by_hash(inputs);
    let of_input = |(at, input): (usize, &Input)| {
        let sharers = input.history.content_hashes().map(|hash| holders[&hash]).filter(|&other| other != at);
        let mut others: Vec<_> = input.holder.map_or_else(|| sharers.collect(), |holder| vec![holder]);
        others.sort_unstable();
        others.dedup();
        others
    };
    inputs.iter().enumerate().map(of_input).collect()
}

pub(super) fn join_nodes(pool: &Pool, groups: &mut Groups) -> Result<()> {
    let mut holders = BTreeMap::new();
    let mut pairs = Vec::new();
    for (input, relatives) in relatives(&pool.inputs).into_iter().enumerate() {
        for other in relatives {
            let holder = holders.entry(other).or_insert_with(|| Holder::new(pool, other, groups));
            let is_unmatched = |&at: &usize| !holder.groups.contains(&groups.first(at));
            let unmatched: Vec<_> = pool.nodes.of(input).filter(is_unmatched).collect();
            pairs.extend(holder.find_copies(input, &unmatched)?);
        }
    }
    pairs.into_iter().for_each(|pair| groups.join(pair, Reason::Copy));
    Ok(())
}

/// An input that an earlier merge made.
struct Holder<'a> {
    pool: &'a Pool,
    input: usize,
    /// The groups that have one of its nodes, each by its first member.
    groups: HashSet<usize>,
    /// Its nodes by their content. It is filled when it is first needed.
    by_digest: HashMap<[u8; 32], Vec<usize>>,
}

impl<'a> Holder<'a> {
    fn new(pool: &'a Pool, input: usize, groups: &mut Groups) -> Self {
        let groups = pool.nodes.of(input).map(|at| groups.first(at)).collect();
        Self { pool, input, groups, by_digest: HashMap::default() }
    }

    /// Pairs some nodes of `input` with their copies here.
    fn find_copies(&mut self, input: usize, nodes: &[usize]) -> Result<Vec<[usize; 2]>> {
        let (pool, source) = (self.pool, &self.pool.inputs[input]);
        let is_held = source.holder == Some(self.input);
        let kept_ids = is_held && pool.inputs[self.input].history.kept_ids_of(source.hash);
        let (mut pairs, mut rest) = (Vec::new(), Vec::new());
        for &at in nodes {
            let node = &pool.nodes.all[at];
            let with_id = |id: &str| {
                let copy = *pool.node_by_id[self.input].get(id)?;
                (pool.nodes.all[copy].kind.type_name() == node.kind.type_name()).then_some(copy)
            };
            let resembles = |copy: &Node| had_name_of(copy, node) || has_identifiers_of(copy, node);
            let renamed = with_id(&with_suffix(&node.id, source.hash));
            let copy = match (renamed, with_id(&node.id)) {
                (Some(copy), _) => Some(copy),
                (_, Some(copy)) if kept_ids && !has_external_identifier(node) => Some(copy),
                (_, Some(copy)) if is_held && resembles(&pool.nodes.all[copy]) => Some(copy),
                (_, Some(copy)) if node_digest(&pool.nodes.all[copy])? == node_digest(node)? => Some(copy),
                _ => None,
            };
            match copy {
                Some(copy) => pairs.push([copy, at]),
                None if is_held => rest.push(at),
                None => {}
            }
        }
        self.pair_by_content(&rest, &mut pairs)?;
        Ok(pairs)
    }

    /// Finds the copies whose ids were changed since.
    fn pair_by_content(&mut self, nodes: &[usize], pairs: &mut Vec<[usize; 2]>) -> Result<()> {
        let all = &self.pool.nodes.all;
        if !nodes.is_empty() && self.by_digest.is_empty() {
            for at in self.pool.nodes.of(self.input) {
                self.by_digest.entry(node_digest(&all[at])?).or_default().push(at);
            }
        }
        let taken: HashSet<_> = pairs.iter().map(|&[copy, _]| copy).collect();
        let mut candidates = HashMap::default();
        for &at in nodes {
            let digest = node_digest(&all[at])?;
            let Some(equal) = self.by_digest.get(&digest) else { continue };
            let copy = candidates.entry(digest).or_insert_with(|| equal.iter()).find(|copy| !taken.contains(copy));
            pairs.extend(copy.map(|&copy| [copy, at]));
        }
        Ok(())
    }
}

/// Whether `copy` has the name of `node`, or had it before a merge chose another.
fn had_name_of(copy: &Node, node: &Node) -> bool {
    let Some(name) = node.name.as_deref().into_option() else { return false };
    let conflicts = copy.conflicts.items().iter().filter(|conflict| conflict.field.is_present_and(|it| it == "name"));
    let mut earlier = conflicts.flat_map(|it| it.values.items()).filter_map(|side| side.value.get()?.as_str());
    copy.name.is_present_and(|own| own == name) || earlier.any(|earlier| earlier == name)
}

/// Whether `node` has identifiers, internal ones included, and `copy` has them all.
fn has_identifiers_of(copy: &Node, node: &Node) -> bool {
    let held: HashSet<_> = copy.identifiers.items().iter().map(Identifier::key).collect();
    let own = node.identifiers.items();
    !own.is_empty() && own.iter().all(|identifier| held.contains(&identifier.key()))
}
