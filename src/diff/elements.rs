//! Compares the nodes, or the edges, of two files. They are paired first, and then each pair is compared.

use std::hash::Hash;

use foldhash::{HashSet, HashSetExt};
use serde::Serialize;

use super::alignment::{Alignment, Pair};
use super::fields::{self, FieldChange};
use crate::codec::canonical;
use crate::error::Result;
use crate::model::{Edge, EdgePhrase, Node};
use crate::value::Value;
use crate::value::display::{Name, Printable};

/// What happened to the nodes, or to the edges. One element can be both changed and moved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Changes<'a, T> {
    /// The elements that only the new file has.
    pub added: Vec<Placed<'a, T>>,
    /// The elements that only the old file has.
    pub removed: Vec<Placed<'a, T>>,
    /// The elements whose fields differ.
    pub changed: Vec<Changed<'a, T>>,
    /// The fewest elements that explain a change of order. One that kept its position, or only shifted with its
    /// neighbours, is not here.
    pub moved: Vec<Moved<'a>>,
}

/// A node or edge that only one of the files has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Placed<'a, T> {
    /// Its id. Here and in the other lists, it is empty for an untyped element whose id is not text.
    pub id: &'a str,
    /// Its position in that file, from 0.
    pub index: usize,
    /// The node or edge.
    pub element: &'a T,
}

/// A node or edge whose fields differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(bound = "")]
#[non_exhaustive]
pub struct Changed<'a, T> {
    /// Its id.
    pub id: &'a str,
    /// Its id in the old file, where [`Diff::by_identifiers`](super::Diff::by_identifiers) found another one there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old_id: Option<&'a str>,
    /// Its position in the old file, from 0.
    pub old_index: usize,
    /// Its position in the new file, from 0.
    pub new_index: usize,
    /// The element as it was.
    #[serde(skip)]
    pub old: &'a T,
    /// The element as it is.
    #[serde(skip)]
    pub new: &'a T,
    /// What differs, with paths that start at the element.
    pub fields: Vec<FieldChange>,
}

/// A node or edge that changed its place among the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Moved<'a> {
    /// Its id.
    pub id: &'a str,
    /// Its position in the old file, from 0.
    pub old_index: usize,
    /// Its position in the new file, from 0.
    pub new_index: usize,
}

impl<'a, T> Changes<'a, T> {
    /// Whether the two lists are the same.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty() && self.moved.is_empty()
    }
}

/// A node or an edge, typed or not.
pub(super) trait Element: PartialEq + Serialize {
    /// The id, if it is text.
    fn id(&self) -> Option<&str>;

    /// What is the same in elements that have the same id.
    fn id_key(&self) -> impl Hash + Eq {
        self.id()
    }

    /// A few words by which a person knows it.
    fn description(&self) -> String;
}

impl Element for Node {
    fn id(&self) -> Option<&str> {
        Some(&self.id)
    }

    fn description(&self) -> String {
        describe_node(self.kind.type_name(), self.name.as_deref().into_option())
    }
}

impl Element for Edge {
    fn id(&self) -> Option<&str> {
        Some(&self.id)
    }

    fn description(&self) -> String {
        EdgePhrase::of(self).to_string()
    }
}

impl Element for Value {
    fn id(&self) -> Option<&str> {
        self.get("id")?.as_str()
    }

    fn id_key(&self) -> impl Hash + Eq {
        self.get("id").and_then(|id| canonical::to_vec(id).ok())
    }

    fn description(&self) -> String {
        match ["type", "source", "target", "name"].map(|key| self.get(key)?.as_str()) {
            [Some(edge_type), Some(source), Some(target), _] => EdgePhrase { source, edge_type, target }.to_string(),
            [element_type, .., name] => describe_node(element_type.unwrap_or("untyped"), name),
        }
    }
}

fn describe_node(node_type: &str, name: Option<&str>) -> String {
    name.map_or_else(|| Name(node_type).to_string(), |name| format!("{}, {}", Name(node_type), Printable(name)))
}

/// Pairs the elements that have the same id. Where an id repeats, equal elements are paired first.
pub(super) fn pair_by_id<'a, T: Element>(old: &'a [T], new: &'a [T]) -> Alignment<'a, T> {
    let mut alignment = Alignment::new(old, new);
    alignment.match_by(|_, element| Some(element.id_key()));
    if alignment.had_a_choice() { pair_with_repeated_ids(old, new) } else { alignment }
}

fn pair_with_repeated_ids<'a, T: Element>(old: &'a [T], new: &'a [T]) -> Alignment<'a, T> {
    let mut alignment = Alignment::new(old, new);
    let mut repeated = HashSet::new();
    for list in alignment.middles() {
        let mut seen = HashSet::with_capacity(list.len());
        repeated.extend(list.iter().filter_map(|element| seen.replace(element.id_key())));
    }
    alignment.match_by(|_, element| repeated.contains(&element.id_key()).then(|| canonical::to_vec(element).ok())?);
    alignment.match_by(|_, element| Some(element.id_key()));
    alignment
}

/// What happened to two lists, however their elements were paired.
pub(super) fn changes<'a, T: Element>(
    old: &'a [T],
    new: &'a [T],
    alignment: &Alignment<'a, T>,
) -> Result<Changes<'a, T>> {
    let id = |element: &'a T| element.id().unwrap_or_default();
    let mut changed = Vec::new();
    for Pair { old: old_index, new: new_index } in alignment.pairs().filter(|pair| old[pair.old] != new[pair.new]) {
        let written = |list: &[T], at: usize| Value::from_serialize(&list[at]).map_err(|error| error.in_index(at));
        let fields = fields::compare(&written(old, old_index)?, &written(new, new_index)?);
        // Unequal in memory can be equal as written: `data_quality` may be typed in one and unknown in the other.
        if !fields.is_empty() {
            let (old, new) = (&old[old_index], &new[new_index]);
            changed.push(Changed { id: id(new), old_id: None, old_index, new_index, old, new, fields });
        }
    }
    let placed = |list: &'a [T], index: usize| Placed { id: id(&list[index]), index, element: &list[index] };
    let moved = |pair: Pair| Moved { id: id(&new[pair.new]), old_index: pair.old, new_index: pair.new };
    Ok(Changes {
        added: alignment.added().map(|at| placed(new, at)).collect(),
        removed: alignment.removed().map(|at| placed(old, at)).collect(),
        changed,
        moved: alignment.moved().into_iter().map(moved).collect(),
    })
}
