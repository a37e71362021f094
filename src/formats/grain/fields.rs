//! Finds a known field by its name or its short key, in a table built at compile time.

use super::encoding::ShortKey;
use super::field_map::{self, Row};
use super::kind::{KeyScope, Kind};

/// A field that the specification names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct KnownField(u8);

/// Which of its two spellings a key is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// The name, which is never stored.
    Long,
    /// The stored key, which callers never see.
    Short,
    /// A key that is stored as it is given.
    Unchanged,
}

#[derive(Clone, Copy)]
struct Definition {
    long: &'static str,
    short: &'static str,
    kind: Kind,
    scope: KeyScope,
    is_shortened: bool,
    stored: ShortKey,
}

/// The rows of each scope, and whether they are shortened.
const SECTIONS: [(KeyScope, &[Row], bool); 5] = [
    (KeyScope::Top, field_map::TOP, true),
    (KeyScope::Top, field_map::LATER, false),
    (KeyScope::ContentRef, field_map::CONTENT_REF, true),
    (KeyScope::EmbeddingRef, field_map::EMBEDDING_REF, true),
    (KeyScope::Relation, field_map::RELATION, true),
];

/// Every `KnownField` is a valid index into a table of this size.
pub(super) const CAPACITY: usize = 1 << u8::BITS;

static DEFINITIONS: [Option<Definition>; CAPACITY] = {
    let mut all = [None; CAPACITY];
    let (mut section, mut count) = (0, 0);
    while section < SECTIONS.len() {
        let (scope, rows, shortens) = SECTIONS[section];
        let mut row = 0;
        while row < rows.len() {
            let (long, short, kind) = rows[row];
            let is_shortened = shortens && !same(long, short);
            all[count] = Some(Definition { long, short, kind, scope, is_shortened, stored: ShortKey::new(short) });
            (row, count) = (row + 1, count + 1);
        }
        section += 1;
    }
    all
};

const SLOT_BITS: u32 = 12;
const SLOT_COUNT: usize = 1 << SLOT_BITS;

/// An open-addressing table over both spellings. The flag marks the short one.
static SLOTS: [Option<(KnownField, bool)>; SLOT_COUNT] = {
    let mut slots = [None; SLOT_COUNT];
    let mut spelling = 0;
    while spelling < 2 * CAPACITY {
        let (index, is_short) = (spelling % CAPACITY, spelling >= CAPACITY);
        if let Some(field) = &DEFINITIONS[index] {
            let mut slot = first_slot(if is_short { field.short } else { field.long });
            while slots[slot].is_some() {
                slot = (slot + 1) % SLOT_COUNT;
            }
            slots[slot] = Some((KnownField(index as u8), is_short));
        }
        spelling += 1;
    }
    slots
};

#[inline]
const fn first_slot(key: &str) -> usize {
    let key = key.as_bytes();
    let [first, ..] = key else { return 0 };
    let sample = u32::from_le_bytes([key.len() as u8, *first, key[key.len() / 2], key[key.len() - 1]]);
    (sample.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOT_BITS)) as usize
}

/// String equality for constants. The names are all in lower case.
const fn same(left: &str, right: &str) -> bool {
    left.eq_ignore_ascii_case(right)
}

impl KeyScope {
    #[inline]
    pub(super) fn find(self, key: &str) -> Option<(KnownField, Spelling)> {
        let mut slot = first_slot(key);
        loop {
            let (known, is_short) = SLOTS[slot]?;
            let field = known.definition();
            let (text, spelling) = if is_short { (field.short, Spelling::Short) } else { (field.long, Spelling::Long) };
            if text == key && field.scope == self {
                return Some((known, if field.is_shortened { spelling } else { Spelling::Unchanged }));
            }
            slot = (slot + 1) % SLOT_COUNT;
        }
    }
}

/// The field of this name. A misspelled name does not compile.
macro_rules! known {
    ($name:literal) => {
        const { $crate::formats::grain::fields::KnownField::named($name) }
    };
    ($($name:literal),+) => {
        const { &[$($crate::formats::grain::fields::KnownField::named($name)),+] as &[_] }
    };
}
pub(super) use known;

impl KnownField {
    pub(super) const fn named(long: &str) -> Self {
        let mut field = Self(0);
        while !same(field.long(), long) {
            field.0 += 1;
        }
        field
    }

    #[inline]
    const fn definition(self) -> &'static Definition {
        DEFINITIONS[self.index()].as_ref().expect("the field map has this field")
    }

    #[inline]
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) const fn long(self) -> &'static str {
        self.definition().long
    }

    #[inline]
    pub(super) fn short(self) -> &'static str {
        self.definition().short
    }

    #[inline]
    pub(super) fn stored(self) -> &'static ShortKey {
        &self.definition().stored
    }

    #[inline]
    pub(super) fn kind(self) -> Kind {
        self.definition().kind
    }
}

/// The one key that depends on the grain's type: an action stores `content` under it.
pub(super) const ACTION_CONTENT_KEY: &str = "cnt";

/// The name that a reader gives to a stored key, the field if it is a known one, and the key that is due for it.
#[inline]
pub(super) fn restore(scope: Option<KeyScope>, key: &str, in_action: bool) -> (&str, Option<KnownField>, &str) {
    let content = known!("content");
    let is_action_field = in_action && scope == Some(KeyScope::Top);
    match scope.and_then(|scope| scope.find(key)) {
        Some((field, Spelling::Short | Spelling::Long)) => (field.long(), Some(field), field.short()),
        Some((field, _)) if is_action_field && field == content => (key, Some(field), ACTION_CONTENT_KEY),
        Some((field, Spelling::Unchanged)) => (key, Some(field), key),
        None if is_action_field && key == ACTION_CONTENT_KEY => (content.long(), Some(content), key),
        None => (key, None, key),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_finds_its_own_field() {
        for (index, field) in DEFINITIONS.iter().flatten().enumerate() {
            for key in [field.long, field.short] {
                assert_eq!(field.scope.find(key).map(|(known, _)| known.index()), Some(index), "{key}");
            }
        }
        for key in ["", "Type", "uri", ACTION_CONTENT_KEY] {
            assert_eq!(KeyScope::Top.find(key), None, "{key}");
        }
    }
}
