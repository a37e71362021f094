//! Keeps each id of a file's nodes or edges once, and gives it a number that other tables hold instead of its text.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// The number of a distinct id.
pub(super) type IdNumber = u32;

/// Tables count in 32 bits, which halves them. Memory ends long before the numbers do.
pub(super) fn to_u32(count: usize) -> u32 {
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
    of_element: Vec<IdNumber>,
}

impl Ids {
    pub(super) fn text(&self, number: IdNumber) -> &str {
        let number = number as usize;
        &self.text[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    pub(super) fn number_of(&self, element: u32) -> IdNumber {
        self.of_element[element as usize]
    }

    pub(super) fn element_count(&self) -> usize {
        self.of_element.len()
    }

    pub(super) fn id_count(&self) -> usize {
        self.ends.len()
    }
}

/// [`Ids`], with look-up by text.
#[derive(Default)]
pub(super) struct IdTable {
    pub(super) ids: Ids,
    /// Each number with its hash, so that neither growing nor a miss has to fetch the text.
    table: HashTable<(u32, IdNumber)>,
    hasher: RandomState,
    first_holder: Vec<u32>,
}

const NO_HOLDER: u32 = u32::MAX;

impl IdTable {
    /// The number of `text`, whether or not an element has that id yet.
    pub(super) fn number(&mut self, text: &str) -> IdNumber {
        let widen = |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let Self { ids, table, hasher, first_holder } = self;
        let hash = hasher.hash_one(text) as u32;
        let is_match = |&(other, number): &(u32, IdNumber)| other == hash && ids.text(number) == text;
        let entry = table.entry(widen(hash), is_match, |&(hash, _)| widen(hash)).or_insert_with(|| {
            ids.text.push_str(text);
            ids.ends.push(ids.text.len());
            first_holder.push(NO_HOLDER);
            (hash, to_u32(ids.ends.len() - 1))
        });
        entry.get().1
    }

    /// Adds the next element. Gives the number of its id, and the index of an earlier element that has the same id.
    pub(super) fn declare(&mut self, id: &Id) -> (IdNumber, Option<u32>) {
        let (number, element) = (self.number(&id.text), to_u32(self.ids.of_element.len()));
        self.ids.of_element.push(number);
        let holder = &mut self.first_holder[number as usize];
        if id.is_sound && *holder == NO_HOLDER {
            *holder = element;
        }
        (number, (id.is_sound && *holder != element).then_some(*holder))
    }
}
