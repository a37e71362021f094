//! Finds nodes of one type that have the same identifier at the same time, and so are probably one entity.

use sha2::{Digest, Sha256};

use crate::model::period::Period;
use crate::model::{Identifier, NodeType};

/// One identifier of one node, in 32 bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IdentifierUse {
    /// Stands for the node's type and the identifier's text, which would take several times the memory.
    digest: [u8; 12],
    period: Period,
    /// The node's index in the file.
    pub(super) node: u32,
    /// The identifier's index in the node.
    pub(super) index: u32,
}

impl IdentifierUse {
    /// `None` for an identifier that matches no other: an internal or blank one, or one that never applies.
    pub(super) fn new(identifier: &Identifier, owner: &NodeType, index: u32) -> Option<Self> {
        let (key, period) = (identifier.external_key()?, identifier.matching_period()?);
        let mut hasher = Sha256::new();
        for part in [owner.as_str(), key.scheme, &key.authority, key.value] {
            hasher.update(part);
            // No UTF-8 text has this byte.
            hasher.update([0xff]);
        }
        Some(Self { digest: *hasher.finalize().first_chunk()?, period, node: 0, index })
    }
}

/// Each use that overlaps an earlier one of another entity, with that one. `entity` numbers the entity of a node.
pub(super) fn overlaps(
    identifier_uses: &mut [IdentifierUse],
    entity: impl Fn(u32) -> u32,
) -> Vec<(IdentifierUse, IdentifierUse)> {
    identifier_uses.sort_unstable();
    let mut overlaps = Vec::new();
    for by_start in identifier_uses.chunk_by(|left, right| left.digest == right.digest).filter(|same| same.len() > 1) {
        // Of the uses so far, those of two different entities that last longest. One of them is another entity's.
        let mut longest: Vec<IdentifierUse> = Vec::new();
        for &used in by_start {
            let is_of_other_entity = |other: &&IdentifierUse| entity(other.node) != entity(used.node);
            let earlier =
                longest.iter().find(is_of_other_entity).filter(|other| !other.period.ends_before(used.period.from));
            overlaps.extend(earlier.map(|&earlier| (used, earlier)));
            longest.push(used);
            longest.sort_by_key(|it| std::cmp::Reverse((it.period.to.is_none(), it.period.to)));
            longest.dedup_by_key(|it| entity(it.node));
            longest.truncate(2);
        }
    }
    overlaps.sort_unstable_by_key(|(used, _)| (used.node, used.index));
    overlaps
}
