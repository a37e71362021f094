//! Adds up the shares that are held in a node at the same time.

use std::fmt;

use super::ids::Name;
use crate::model::Ownership;
use crate::value::Date;

/// Shares are counted in these parts of a percent, rounded down, so that three thirds never make more than a whole.
const PARTS: f64 = 1e12;

/// A share and the days that it is held, both ends included.
#[derive(Clone, Copy)]
pub(super) struct Stake {
    parts: u64,
    from: Option<Date>,
    to: Option<Date>,
}

impl Stake {
    /// `None` without a percentage, or if it is never held. A negative one counts as nothing.
    pub(super) fn of(ownership: &Ownership) -> Option<Self> {
        let (from, to) = (ownership.valid_from.into_option(), ownership.valid_to.into_option());
        let parts = (ownership.percentage.get()?.to_f64() * PARTS) as u64;
        (to.is_none() || from <= to).then_some(Self { parts, from, to })
    }
}

/// The first day on which more than the whole of a node is owned.
pub(super) struct Excess {
    pub(super) owned: Name,
    /// The edge that takes the sum over 100.
    pub(super) edge: u32,
    day: Option<Date>,
    parts: u128,
}

impl Excess {
    pub(super) fn percent(&self) -> f64 {
        let percent = self.parts as f64 / PARTS;
        let tidy = (percent * 1e6).round() / 1e6;
        if tidy > 100.0 { tidy } else { percent }
    }

    pub(super) fn day(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.day.map_or(Ok(()), |day| write!(f, " on {day}")))
    }
}

/// The excesses among stakes, each given with the node that it is in and the index of its edge.
pub(super) fn excesses(stakes: &mut [(Name, u32, Stake)]) -> impl Iterator<Item = Excess> {
    stakes.sort_unstable_by_key(|&(owned, edge, stake)| (owned, stake.from, edge));
    stakes.chunk_by(|left, right| left.0 == right.0).filter_map(first_excess)
}

fn first_excess(by_start: &[(Name, u32, Stake)]) -> Option<Excess> {
    let mut ends: Vec<_> = by_start.iter().filter_map(|(.., stake)| Some((stake.to?, stake.parts))).collect();
    ends.sort_unstable();
    let mut ends = ends.into_iter().peekable();
    let mut parts = 0_u128;
    for same_day in by_start.chunk_by(|left, right| left.2.from == right.2.from) {
        let (owned, _, Stake { from: day, .. }) = same_day[0];
        while let Some((_, ended)) = ends.next_if(|&(last_day, _)| Some(last_day) < day) {
            parts -= u128::from(ended);
        }
        let mut tipping = None;
        for &(_, edge, stake) in same_day {
            parts += u128::from(stake.parts);
            if parts > (100.0 * PARTS) as u128 {
                tipping.get_or_insert(edge);
            }
        }
        if let Some(edge) = tipping {
            return Some(Excess { owned, edge, day, parts });
        }
    }
    None
}
