//! Checks the tier of each row against its parent, and works out those that are blank.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::layout::Columns;
use super::suppliers::REPORTING_COMPANY;
use crate::sheets::problems::Log;
use crate::sheets::read::Row;

/// The ends of a row's edge, as indices of nodes, and its tier. An end is `None` only after an error.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) supplier: Option<usize>,
    pub(super) buyer: Option<usize>,
    /// `None` until it is worked out from the parent.
    pub(super) tier: Option<u64>,
}

/// The tier of a row that supplies `buyer`, unless it is blank below another supplier.
/// After an error it is 1, so that the rows below this one are not errors too.
pub(super) fn read_tier<'a>(row: Row<'a>, buyer: Option<usize>, columns: &Columns<'a>, log: &mut Log) -> Option<u64> {
    let column = &columns.tier;
    if column.cell(row).is_blank() {
        return matches!(buyer, None | Some(REPORTING_COMPANY)).then_some(1);
    }
    let checked = column.integer(row, log).and_then(|tier| match (tier.as_u64(), buyer) {
        (None | Some(0), _) => column.refuse(row, "is not a tier: they count from 1", log),
        (Some(2..), Some(REPORTING_COMPANY)) => {
            column.refuse(row, "is above tier 1, so parent_supplier must name the supplier that it supplies", log)
        }
        (Some(1), Some(parent)) if parent != REPORTING_COMPANY => {
            column.refuse(row, "is the tier of direct suppliers, but parent_supplier names another supplier", log)
        }
        (tier, _) => tier,
    });
    checked.or(Some(1))
}

/// Gives each link without a tier the lowest tier of its buyer, plus 1. Links in a circle of blanks stay without.
pub(super) fn fill_in_tiers(links: &mut [Link], node_count: usize) {
    let is_blank = |(_, link): &(usize, &Link)| link.tier.is_none();
    let mut blanks: Vec<_> =
        links.iter().enumerate().filter(is_blank).map(|(index, link)| (link.buyer, index)).collect();
    if blanks.is_empty() {
        return;
    }
    blanks.sort_unstable();
    // As in Dijkstra's algorithm, a supplier first leaves the queue with its lowest tier.
    let mut queue: BinaryHeap<_> =
        links.iter().filter_map(|link| Some(Reverse((link.tier?, link.supplier?)))).collect();
    let mut is_done = vec![false; node_count];
    while let Some(Reverse((lowest, buyer))) = queue.pop() {
        if std::mem::replace(&mut is_done[buyer], true) {
            continue;
        }
        let tier = lowest.saturating_add(1);
        let first = blanks.partition_point(|&(it, _)| it < Some(buyer));
        for &(_, index) in blanks[first..].iter().take_while(|&&(it, _)| it == Some(buyer)) {
            links[index].tier = Some(tier);
            queue.extend(links[index].supplier.map(|supplier| Reverse((tier, supplier))));
        }
    }
}
