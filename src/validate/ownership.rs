//! Adds up the direct shares that are held in a node at the same time.

use super::cycles::{Arrow, cyclic_groups};
use crate::model::Ownership;
use crate::model::period::Period;
use crate::value::Date;

/// Shares are counted in these parts of a percent, rounded down, so that three thirds never make more than a whole.
const PARTS: f64 = 1e12;
const WHOLE: u128 = (100.0 * PARTS) as u128;
/// Three thirds still make a whole.
const NEARLY_WHOLE: u128 = (99.999_999 * PARTS) as u128;
/// Each day that is searched for a closed circle costs a pass over the shares that may form one.
const MOST_DAYS: usize = 64;

/// How much of a node is held, and when.
#[derive(Clone, Copy)]
pub(super) struct Share {
    parts: u64,
    period: Period,
}

impl Share {
    /// `None` if it is unknown, negative or never held, or indirect: the direct shares include that one already.
    pub(super) fn of(ownership: &Ownership) -> Option<Self> {
        let parts = (ownership.percentage.get()?.to_f64() * PARTS) as u64;
        let period = Period::new(ownership.valid_from, ownership.valid_to)?;
        (parts > 0 && ownership.direct.unwrap_or(true)).then_some(Self { parts, period })
    }
}

/// A share, and the edge from its owner to what is owned.
#[derive(Clone, Copy)]
pub(super) struct Holding {
    pub(super) arrow: Arrow,
    pub(super) share: Share,
}

impl AsRef<Arrow> for Holding {
    fn as_ref(&self) -> &Arrow {
        &self.arrow
    }
}

/// The first day on which more than the whole of a node is owned.
pub(super) struct Excess {
    /// The edge that takes the sum over 100.
    pub(super) arrow: Arrow,
    pub(super) day: Option<Date>,
    pub(super) percent: f64,
}

pub(super) fn excesses(holdings: &mut [Holding]) -> impl Iterator<Item = Excess> {
    by_owned(holdings).filter_map(first_excess)
}

/// The groups of nodes that are wholly owned by each other on some day, each as the holdings within it.
pub(super) fn closed_circles(holdings: &mut [Holding]) -> Vec<Vec<Holding>> {
    let is_whole = |same: &[Holding]| same.iter().map(|it| u128::from(it.share.parts)).sum::<u128>() >= NEARLY_WHOLE;
    let candidates: Vec<_> = by_owned(holdings).filter(|same| is_whole(same)).flatten().copied().collect();
    let mut closed = Vec::new();
    for group in cyclic_groups(&candidates) {
        // A circle closes on a day on which one of its shares starts.
        let mut days: Vec<_> = group.iter().map(|it| it.share.period.from).collect();
        days.sort_unstable();
        days.dedup();
        let closed_on = |day| {
            let is_held = |it: &&Holding| it.share.period.from <= day && !it.share.period.ends_before(day);
            let mut circles = cyclic_groups(&group.iter().filter(is_held).copied().collect::<Vec<_>>());
            circles.retain_mut(|circle| by_owned(circle).all(is_whole));
            circles
        };
        closed.extend(days.into_iter().rev().take(MOST_DAYS).flat_map(closed_on));
    }
    closed.iter_mut().for_each(|circle| circle.sort_unstable_by_key(|it| it.arrow.edge));
    closed.sort_by_key(|circle| circle[0].arrow.edge);
    closed.dedup_by_key(|circle| circle[0].arrow.edge);
    closed
}

/// The holdings in each node, in the order of their start.
fn by_owned(holdings: &mut [Holding]) -> impl Iterator<Item = &[Holding]> {
    holdings.sort_unstable_by_key(|it| (it.arrow.target, it.share.period.from, it.arrow.edge));
    holdings.chunk_by(|left, right| left.arrow.target == right.arrow.target)
}

fn first_excess(by_start: &[Holding]) -> Option<Excess> {
    let mut ends: Vec<_> = by_start.iter().filter_map(|it| Some((it.share.period.to?, it.share.parts))).collect();
    ends.sort_unstable();
    let mut ends = ends.into_iter().peekable();
    let mut parts = 0_u128;
    for same_day in by_start.chunk_by(|left, right| left.share.period.from == right.share.period.from) {
        let day = same_day[0].share.period.from;
        while let Some((_, ended)) = ends.next_if(|&(last_day, _)| Some(last_day) < day) {
            parts -= u128::from(ended);
        }
        let mut exceeding = None;
        for holding in same_day {
            parts += u128::from(holding.share.parts);
            exceeding = exceeding.or((parts > WHOLE).then_some(holding.arrow));
        }
        if let Some(arrow) = exceeding {
            let percent = parts as f64 / PARTS;
            let tidy = (percent * 1e6).round() / 1e6;
            return Some(Excess { arrow, day, percent: if tidy > 100.0 { tidy } else { percent } });
        }
    }
    None
}
