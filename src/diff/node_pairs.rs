//! Pairs the nodes of two files by their identifiers, and those that have none by their content and their neighbours.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use crate::error::Result;
use crate::merge::pairing::{Age, Pairing, has_external_identifier, node_digest};
use crate::model::sameness::IdentifierKey;
use crate::model::{Identifier, Node, OmtsFile};

pub(super) fn pair_nodes(files: [&OmtsFile; 2]) -> Result<Pairing> {
    let node = |age: Age, at: usize| &files[age as usize].nodes[at];
    let digests_of = |file: &OmtsFile| {
        let digest = |(at, node)| node_digest(node).map_err(|error| error.in_index(at));
        file.nodes.iter().enumerate().map(digest).collect::<Result<Vec<_>>>()
    };
    let digests = [digests_of(files[0])?, digests_of(files[1])?];
    let digest = |age: Age, at: usize| &digests[age as usize][at];
    let mut pairs = Pairing::new(digests[0].len(), digests[1].len());

    // Nodes that say the same as no other in their files can only be each other.
    let mut counts = HashMap::<_, [u32; 2]>::default();
    (0..2).for_each(|age| digests[age].iter().for_each(|digest| counts.entry(digest).or_default()[age] += 1));
    pairs.pair_by(|age, at| Some(digest(age, at)).filter(|digest| counts[digest] == [1, 1]));

    // Nodes with identifiers wait until their equals, if they have any, are told apart.
    let has_equal = |age, at| !counts[digest(age, at)].contains(&0);
    pair_by_identifiers(&mut pairs, files, |age, at| !has_equal(age, at));
    let links = files.map(links);
    for must_have_neighbour in [true, true, true, false] {
        let surroundings = [Age::Old, Age::New]
            .map(|age| surroundings(age, &links[age as usize], digests[age as usize].len(), &pairs));
        let key = |age: Age, at: usize| {
            let around = surroundings[age as usize][at];
            (around != 0 || !must_have_neighbour).then(|| (digest(age, at), around))
        };
        pairs.pair_by(|age, at| key(age, at).map(|key| (key, &node(age, at).id)));
        pairs.pair_by(key);
    }
    pairs.pair_by(|age, at| Some((digest(age, at), &node(age, at).id)));
    pairs.pair_by(|age, at| Some(digest(age, at)));
    pair_by_identifiers(&mut pairs, files, |_, _| true);

    // An id may have passed to another entity, which shows where both have identifiers and share none.
    let has_internal_identifier = |node: &Node| node.identifiers.items().iter().any(|it| it.internal_key().is_some());
    pairs.pair_if(
        |age, at| Some((node(age, at).kind.type_name(), &node(age, at).id)),
        |_, old, new| {
            let both = [node(Age::Old, old), node(Age::New, new)];
            !both.into_iter().all(has_external_identifier) && !both.into_iter().all(has_internal_identifier)
        },
    );
    Ok(pairs)
}

/// Pairs by internal identifiers as an update does, and then by external ones as a merge does.
fn pair_by_identifiers<'a>(pairs: &mut Pairing, files: [&'a OmtsFile; 2], takes_part: impl Fn(Age, usize) -> bool) {
    let node = |age: Age, at: usize| &files[age as usize].nodes[at];
    let keys = |age, at, key: fn(&'a Identifier) -> Option<IdentifierKey<'a>>| {
        let identifiers = if takes_part(age, at) { node(age, at).identifiers.items() } else { &[] };
        identifiers.iter().filter_map(key).map(move |key| (node(age, at).kind.type_name(), key))
    };
    pairs.pair_by(|age, at| keys(age, at, Identifier::internal_key));
    pairs.pair_if(
        |age, at| keys(age, at, Identifier::external_key),
        |(_, key), old, new| {
            let period = |node: &Node| node.identifiers.items().iter().find(|it| it.key() == *key)?.matching_period();
            let periods = period(node(Age::Old, old)).zip(period(node(Age::New, new)));
            periods.is_some_and(|(old, new)| !old.ends_before(new.from) && !new.ends_before(old.from))
        },
    );
}

/// Each edge, and each field that names a node, as a word and the positions of the two nodes.
fn links(file: &OmtsFile) -> Vec<(&str, [usize; 2])> {
    let by_id: HashMap<_, _> = file.nodes.iter().enumerate().map(|(at, node)| (&node.id, at)).collect();
    let edges = file.edges.iter().map(|edge| (edge.kind.type_name(), &edge.source, &edge.target));
    let fields = file.nodes.iter().flat_map(|node| node.references().map(|(field, id)| (field.key, &node.id, id)));
    edges.chain(fields).filter_map(|(word, from, to)| Some((word, [*by_id.get(from)?, *by_id.get(to)?]))).collect()
}

/// For each node of one file, a hash of its links to nodes that are paired, or 0 if it has none.
fn surroundings(age: Age, links: &[(&str, [usize; 2])], count: usize, pairs: &Pairing) -> Vec<u64> {
    let mut hashes = vec![0_u64; count];
    for &(word, ends) in links {
        for (near, far) in [(0, 1), (1, 0)] {
            let Some(partner) = pairs.partner(age, ends[far]) else { continue };
            let old_position = if age == Age::Old { ends[far] } else { partner };
            hashes[ends[near]] =
                hashes[ends[near]].wrapping_add(FixedState::default().hash_one((word, near, old_position)));
        }
    }
    hashes
}
