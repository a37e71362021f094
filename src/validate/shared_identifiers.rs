//! Finds nodes of one type that have the same identifier at the same time, and so are probably one entity.

use sha2::{Digest, Sha256};

use crate::model::period::Period;
use crate::model::{Identifier, NodeType};

/// One identifier of one node, in 32 bytes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    /// Stands for the node's type and the identifier's text, which would take several times the memory.
    digest: [u8; 12],
    period: Period,
    /// The node's index in the file.
    pub(super) node: u32,
    /// The identifier's index in the node.
    pub(super) index: u32,
}

impl Claim {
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

/// Each claim that overlaps an earlier one of another entity, with that one. `entity` numbers the entity of a node.
pub(super) fn clashes(claims: &mut [Claim], entity: impl Fn(u32) -> u32) -> Vec<(Claim, Claim)> {
    claims.sort_unstable();
    let mut clashes = Vec::new();
    for by_start in claims.chunk_by(|left, right| left.digest == right.digest).filter(|same| same.len() > 1) {
        // Of the claims so far, those of two different entities that last longest. One of them is another entity's.
        let mut longest: Vec<Claim> = Vec::new();
        for &claim in by_start {
            let is_rival = |other: &&Claim| entity(other.node) != entity(claim.node);
            let rival = longest.iter().find(is_rival).filter(|other| !other.period.ends_before(claim.period.from));
            clashes.extend(rival.map(|&rival| (claim, rival)));
            longest.push(claim);
            longest.sort_by_key(|it| std::cmp::Reverse((it.period.to.is_none(), it.period.to)));
            longest.dedup_by_key(|it| entity(it.node));
            longest.truncate(2);
        }
    }
    clashes.sort_unstable_by_key(|(claim, _)| (claim.node, claim.index));
    clashes
}
