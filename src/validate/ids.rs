//! The ids of a file's nodes or edges, each kept once and known by a number.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// The number of a distinct id.
pub(super) type Name = u32;

/// Tables count in 32 bits, which halves them. Memory ends long before the numbers do.
pub(super) fn small(count: usize) -> u32 {
    u32::try_from(count).expect("fewer than 2^32 elements")
}

/// An id as an element gives it.
pub(super) struct Id {
    pub(super) text: crate::Text,
    /// False if it is empty or only a guess at what was meant. That is reported already.
    pub(super) is_sound: bool,
}

/// What a report needs: the id of each element.
#[derive(Clone, Default)]
pub(super) struct Ids {
    text: String,
    ends: Vec<usize>,
    of_element: Vec<Name>,
}

impl Ids {
    pub(super) fn text(&self, name: Name) -> &str {
        let name = name as usize;
        &self.text[name.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[name]]
    }

    pub(super) fn name_of(&self, element: u32) -> Name {
        self.of_element[element as usize]
    }

    pub(super) fn element_count(&self) -> usize {
        self.of_element.len()
    }

    pub(super) fn name_count(&self) -> usize {
        self.ends.len()
    }
}

/// [`Ids`], with look-up by text.
#[derive(Default)]
pub(super) struct IdTable {
    pub(super) ids: Ids,
    /// Each name with its hash, so that neither growing nor a miss has to fetch the text.
    table: HashTable<(u32, Name)>,
    hasher: RandomState,
    first_holder: Vec<u32>,
}

const NO_HOLDER: u32 = u32::MAX;

impl IdTable {
    /// The number of `text`, whether or not an element has that id yet.
    pub(super) fn name(&mut self, text: &str) -> Name {
        let widen = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let Self { ids, table, hasher, first_holder } = self;
        let hash = hasher.hash_one(text) as u32;
        let is_match = |&(other, name): &(u32, Name)| other == hash && ids.text(name) == text;
        let entry = table.entry(widen(hash), is_match, |&(hash, _)| widen(hash)).or_insert_with(|| {
            ids.text.push_str(text);
            ids.ends.push(ids.text.len());
            first_holder.push(NO_HOLDER);
            (hash, small(ids.ends.len() - 1))
        });
        entry.get().1
    }

    /// Adds the next element. Gives its name, and the index of an earlier element that has the same id.
    pub(super) fn declare(&mut self, id: &Id) -> (Name, Option<u32>) {
        let (name, element) = (self.name(&id.text), small(self.ids.of_element.len()));
        self.ids.of_element.push(name);
        let holder = &mut self.first_holder[name as usize];
        if id.is_sound && *holder == NO_HOLDER {
            *holder = element;
        }
        (name, (id.is_sound && *holder != element).then_some(*holder))
    }
}
