//! Gives each group the id that it has in the result.

use foldhash::{HashMap, HashSet};

use super::groups::Partition;
use crate::file::integrity::ContentHash;
use crate::value::Text;

/// The id of an element whose own id is taken. By the hash of its file, a later merge of that file finds it again.
pub(super) fn with_suffix(id: &str, source: ContentHash) -> Text {
    format!("{id}-{}", hex::encode(&source.as_bytes()[..3])).into()
}

/// A group keeps the id of a member where one is free, and earlier groups choose first. `reserved` ids are never free.
pub(super) fn assign<'a>(
    groups: &Partition,
    id_at: impl Fn(usize) -> &'a Text,
    source_at: impl Fn(usize) -> ContentHash,
    reserved: &'a HashSet<Text>,
) -> Vec<Text> {
    let mut taken: HashSet<&Text> = reserved.iter().collect();
    taken.reserve(groups.iter().len());
    let mut kept: Vec<_> = groups.iter().map(|members| Some(id_at(members[0])).filter(|id| taken.insert(id))).collect();
    for (id, members) in kept.iter_mut().zip(groups.iter()).filter(|(id, _)| id.is_none()) {
        *id = members[1..].iter().map(|&at| id_at(at)).find(|id| taken.insert(id));
    }

    // For each new id, the last number that was tried after it.
    let mut made = HashMap::<Text, u32>::default();
    let mut make = |at: usize| {
        let stem = with_suffix(id_at(at), source_at(at));
        let mut id = stem.clone();
        while taken.contains(&id) || made.contains_key(&id) {
            let number = made.entry(stem.clone()).or_insert(1);
            *number += 1;
            id = format!("{stem}-{number}").into();
        }
        made.insert(id.clone(), 1);
        id
    };
    kept.into_iter().zip(groups.iter()).map(|(id, members)| id.map_or_else(|| make(members[0]), Text::clone)).collect()
}
