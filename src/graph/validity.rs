//! Tells whether an edge holds on a given day, by its `valid_from` and `valid_to`.

use serde::{Deserialize, Serialize};

use crate::model::EdgeKind;
use crate::value::{Date, Field};

/// How the period of an edge lies to one day: the snapshot date, or that of [`Graph::as_of`](super::Graph::as_of).
///
/// ```
/// use omtsf::graph::{Graph, Validity, Walk};
///
/// let mut file = omtsf::from_path("examples/cocoa.omts")?;
/// file.header.snapshot_date = "2028-01-01".parse()?;
/// let buyers = Graph::new(&file).walk("trader", &Walk::default())?;
/// assert_eq!(buyers.steps()[0].validity, Validity::Ended("2027-09-30".parse()?));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Validity {
    /// The edge holds on that day.
    Holds,
    /// It ended earlier, and this was its last day.
    Ended(Date),
    /// It starts later, and this will be its first day.
    Starts(Date),
}

/// The first and the last day of an edge, where it states them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period(Option<Date>, Option<Date>);

impl Period {
    pub(super) fn of(kind: &EdgeKind) -> Self {
        // An extension edge keeps its dates among the unknown properties.
        let bound =
            |typed: Field<Date>, key| typed.into_option().or_else(|| kind.extra().get(key)?.as_str()?.parse().ok());
        let first_day = match kind {
            EdgeKind::FormerIdentity(event) => event.valid_from.or(event.effective_date),
            _ => kind.valid_from(),
        };
        Self(bound(first_day, "valid_from"), bound(kind.valid_to(), "valid_to"))
    }

    pub(super) fn validity(self, day: Date) -> Validity {
        match self {
            Self(_, Some(last)) if last < day => Validity::Ended(last),
            Self(Some(first), _) if day < first => Validity::Starts(first),
            _ => Validity::Holds,
        }
    }
}

impl Validity {
    /// What a table or a picture says beside an edge that does not hold.
    pub(super) fn remark(self) -> Option<String> {
        match self {
            Self::Holds => None,
            Self::Ended(last) => Some(format!("ended {last}")),
            Self::Starts(first) => Some(format!("starts {first}")),
        }
    }
}
