//! The days on which an identifier or a share applies.

use crate::value::{Date, Field};

/// Both ends are included, and a missing one is open. Periods are ordered by their start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Period {
    pub(crate) from: Option<Date>,
    pub(crate) to: Option<Date>,
}

impl Period {
    /// `None` if it ends before it starts.
    pub(crate) fn new(from: Field<Date>, to: Field<Date>) -> Option<Self> {
        Some(Self { from: from.into_option(), to: to.into_option() }).filter(|it| !it.ends_before(it.from))
    }

    /// A `day` of `None` is before all others.
    pub(crate) fn ends_before(self, day: Option<Date>) -> bool {
        self.to.is_some() && self.to < day
    }
}
