//! Changes to the list of nodes or of edges.

use std::collections::HashSet;

use serde::Serialize;

use super::alignment::{Alignment, Pair};
use super::fields::{self, FieldChange};
use crate::canonical;
use crate::error::Result;
use crate::value::Value;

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
    /// The fewest elements that explain a change of order. One that only shifted with its neighbours is not here.
    pub moved: Vec<Moved<'a>>,
}

/// A node or edge that only one of the files has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Placed<'a, T> {
    /// Its id.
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

    pub(super) fn between(old: &'a [T], new: &'a [T], id: fn(&T) -> &str) -> Result<Self>
    where
        T: PartialEq + Serialize,
    {
        let mut alignment = Alignment::new(old, new);
        let shared: HashSet<_> = alignment.middles().into_iter().flat_map(|list| repeated_ids(list, id)).collect();
        if !shared.is_empty() {
            alignment.match_by(|_, element| shared.contains(id(element)).then(|| canonical::to_vec(element).ok())?);
        }
        alignment.match_by(|_, element| Some(id(element)));

        let mut changed = Vec::new();
        for Pair { old: old_index, new: new_index } in alignment.pairs().filter(|pair| old[pair.old] != new[pair.new]) {
            let written = |list: &[T], at: usize| Value::from_serialize(&list[at]).map_err(|error| error.in_index(at));
            let fields = fields::compare(&written(old, old_index)?, &written(new, new_index)?);
            // Unequal in memory can be equal as written: `data_quality` may be typed in one and unknown in the other.
            if !fields.is_empty() {
                let (old, new) = (&old[old_index], &new[new_index]);
                changed.push(Changed { id: id(new), old_index, new_index, old, new, fields });
            }
        }
        let placed = |list: &'a [T], index: usize| Placed { id: id(&list[index]), index, element: &list[index] };
        let moved = |pair: Pair| Moved { id: id(&new[pair.new]), old_index: pair.old, new_index: pair.new };
        Ok(Self {
            added: alignment.added().map(|at| placed(new, at)).collect(),
            removed: alignment.removed().map(|at| placed(old, at)).collect(),
            changed,
            moved: alignment.moved().into_iter().map(moved).collect(),
        })
    }
}

fn repeated_ids<T>(list: &[T], id: fn(&T) -> &str) -> impl Iterator<Item = &str> {
    let mut seen = HashSet::with_capacity(list.len());
    list.iter().map(id).filter(move |id| !seen.insert(*id))
}
