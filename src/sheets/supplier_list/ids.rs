//! Gives nodes and edges ids that stay the same from one import to the next.
//!
//! An id is a hash of what identifies its element, so it depends on no other row and on no order of rows.
//! Changing how it is made would make every user's next `diff` show all as removed and added.

use std::cmp::Ordering;

use sha2::{Digest, Sha256};

use crate::value::Text;

/// The first 64 bits of a SHA-256.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity(u64);

impl Identity {
    pub(super) fn of_reporting_entity(name: &str) -> Self {
        Self::of(&[b"reporting_entity", name.as_bytes()])
    }

    /// A supplier with an id keeps its identity when it is renamed.
    pub(super) fn of_supplier(supplier_id: Option<&str>, name: &str) -> Self {
        match supplier_id {
            Some(supplier_id) => Self::of(&[b"supplier_id", supplier_id.as_bytes()]),
            None => Self::of(&[b"supplier_name", name.as_bytes()]),
        }
    }

    /// A supply keeps its identity when its value, its contract or its ratings change.
    pub(super) fn of_supply(supplier: Self, buyer: Self, commodity: &str, business_unit: &str) -> Self {
        Self::of(&[&supplier.0.to_be_bytes(), &buyer.0.to_be_bytes(), commodity.as_bytes(), business_unit.as_bytes()])
    }

    fn of(parts: &[&[u8]]) -> Self {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update(part);
            // No text has this byte.
            hasher.update([0xff]);
        }
        Self(hasher.finalize().first_chunk().map_or(0, |&start| u64::from_be_bytes(start)))
    }

    fn id(self, prefix: &str) -> Text {
        // With any of the prefixes, this is short enough for a `Text` to need no allocation.
        let mut id = [0; 24];
        let (start, digits) = id[..prefix.len() + 16].split_at_mut(prefix.len());
        start.copy_from_slice(prefix.as_bytes());
        let written = hex::encode_to_slice(self.0.to_be_bytes(), digits).ok();
        written.and_then(|()| str::from_utf8(&id[..prefix.len() + 16]).ok()).unwrap_or(prefix).into()
    }
}

/// Gives each of `elements` the id of its identity. Those with equal identities are put in `order`,
/// and all but the first get `-2`, `-3` and so on.
pub(super) fn assign_ids<T>(
    prefix: &str,
    elements: &mut [T],
    identities: &[Identity],
    order: impl Fn(&T, &T) -> Ordering,
    assign: impl Fn(&mut T, Text),
) {
    for (element, identity) in elements.iter_mut().zip(identities) {
        assign(element, identity.id(prefix));
    }
    let mut sorted: Vec<_> = identities.iter().copied().zip(0_usize..).collect();
    sorted.sort_unstable_by_key(|&(identity, _)| identity);
    for equal in sorted.chunk_by_mut(|left, right| left.0 == right.0).filter(|equal| equal.len() > 1) {
        equal.sort_unstable_by(|&(_, left), &(_, right)| {
            order(&elements[left], &elements[right]).then(left.cmp(&right))
        });
        for (number, &(identity, index)) in (2_u64..).zip(&equal[1..]) {
            assign(&mut elements[index], format!("{}-{number}", identity.id(prefix)).into());
        }
    }
}
