//! Compares two files whose ids may all differ. Nodes and edges are paired by the rules of merge and update, and each
//! old one is compared as if it had the new file's ids.

use foldhash::{HashMap, HashSet};

use super::elements::{Changed, Changes, Element, Placed};
use super::fields::{self, Change, FieldChange};
use super::node_pairs::pair_nodes;
use crate::error::{Result, Segment};
use crate::merge::pairing::{Age, Pairing, pair_edges};
use crate::model::{Edge, Header, Node, OmtsFile, Section};
use crate::value::{Text, Value};

/// The old header as it is to be compared, and the changes to the nodes and the edges.
pub(super) fn compare<'a>(
    old: &'a OmtsFile,
    new: &'a OmtsFile,
) -> Result<(Header, Changes<'a, Node>, Changes<'a, Edge>)> {
    let node_pairs = pair_nodes([old, new]).map_err(|error| error.in_key(Section::Nodes.key()))?;
    let new_ids = new_ids(old, new, &node_pairs);
    let mut translate = |id: &mut Text| new_ids.get(id).into_iter().for_each(|new_id| id.clone_from(new_id));

    let mut header = old.header.clone();
    header.file_salt = new.header.file_salt;
    header.reporting_entity.get_mut().into_iter().for_each(&mut translate);
    let nodes = changes(Section::Nodes, [&old.nodes, &new.nodes], &node_pairs, |node, partner| {
        node.id.clone_from(&partner.id);
        node.visit_named_ids(&mut translate);
    })?;
    let edge_pairs = pair_all_edges([&old.edges, &new.edges], &new_ids);
    let edges = changes(Section::Edges, [&old.edges, &new.edges], &edge_pairs, |edge, partner| {
        (edge.id, edge.source, edge.target) = (partner.id.clone(), partner.source.clone(), partner.target.clone());
        edge.visit_named_ids(&mut translate);
    })?;
    Ok((header, nodes, edges))
}

/// What the new file calls each old node. One that is gone must not be taken for the node that has its id now.
fn new_ids<'a>(old: &'a OmtsFile, new: &OmtsFile, pairs: &Pairing) -> HashMap<&'a Text, Text> {
    let in_use: HashSet<_> = new.nodes.iter().map(|node| &node.id).collect();
    let new_id = |at: usize, id: &Text| match pairs.partner(Age::Old, at) {
        Some(partner) => new.nodes[partner].id.clone(),
        None if in_use.contains(id) => format!("{id} (removed)").into(),
        None => id.clone(),
    };
    let mut new_ids: HashMap<_, _> =
        old.nodes.iter().enumerate().map(|(at, it)| (&it.id, new_id(at, &it.id))).collect();
    // Where an id repeats, it stays as it is if any of its nodes kept it.
    let kept =
        pairs.pairs().map(|[at, partner]| (&old.nodes[at].id, &new.nodes[partner].id)).filter(|(old, new)| old == new);
    new_ids.extend(kept.map(|(id, _)| (id, id.clone())));
    new_ids
}

fn pair_all_edges<'a>(edges: [&'a [Edge]; 2], new_ids: &'a HashMap<&Text, Text>) -> Pairing {
    let type_and_ends = |age: Age, at: usize| {
        let edge = &edges[age as usize][at];
        let new_id = |id| new_ids.get(id).filter(|_| age == Age::Old).unwrap_or(id);
        (edge.kind.type_name(), new_id(&edge.source), new_id(&edge.target))
    };
    let mut parallel = HashMap::<_, [Vec<usize>; 2]>::default();
    for age in [Age::Old, Age::New] {
        (0..edges[age as usize].len())
            .for_each(|at| parallel.entry(type_and_ends(age, at)).or_default()[age as usize].push(at));
    }
    let mut pairs = Pairing::new(edges[0].len(), edges[1].len());
    for positions in parallel.values() {
        let [old, new] = [0, 1].map(|age| positions[age].iter().map(|&at| &edges[age][at]).collect::<Vec<_>>());
        pair_edges([&old, &new]).pairs().for_each(|[old, new]| pairs.pair([positions[0][old], positions[1][new]]));
    }
    pairs.pair_by(|age, at| Some((type_and_ends(age, at), &edges[age as usize][at].id)));
    pairs
}

/// `adopt_ids` gives a copy of an old element the ids that it would have in the new file, where it has this partner.
fn changes<'a, T: Element + Clone>(
    section: Section,
    [old, new]: [&'a [T]; 2],
    pairs: &Pairing,
    mut adopt_ids: impl FnMut(&mut T, &T),
) -> Result<Changes<'a, T>> {
    let id = |element: &'a T| element.id().unwrap_or_default();
    let mut changed = Vec::new();
    for [old_index, new_index] in pairs.pairs() {
        let (old, new) = (&old[old_index], &new[new_index]);
        let mut renamed = old.clone();
        adopt_ids(&mut renamed, new);
        if renamed == *new {
            continue;
        }
        let written =
            |element, at| Value::from_serialize(element).map_err(|error| error.in_index(at).in_key(section.key()));
        let mut fields = fields::compare(&written(&renamed, old_index)?, &written(new, new_index)?);
        fields.retain(|field| !is_reordering(field));
        if !fields.is_empty() {
            let old_id = Some(id(old)).filter(|&old_id| old_id != id(new));
            changed.push(Changed { id: id(new), old_id, old_index, new_index, old, new, fields });
        }
    }
    let single = |age, list: &'a [T]| {
        let single = list.iter().enumerate().filter(|&(at, _)| pairs.partner(age, at).is_none());
        single.map(|(index, element)| Placed { id: id(element), index, element }).collect()
    };
    Ok(Changes { added: single(Age::New, new), removed: single(Age::Old, old), changed, moved: Vec::new() })
}

/// Identifiers and labels are sets, which a merge sorts.
fn is_reordering(field: &FieldChange) -> bool {
    matches!(field.change, Change::Moved { .. })
        && matches!(field.path.segments(), [.., Segment::Key(list), Segment::Index(_)] if list == "identifiers" || list == "labels")
}
