//! The options say who a redacted copy is for, and which nodes it hides.

use std::collections::BTreeSet;

use crate::file::threads::Threads;
use crate::model::DisclosureScope;
use crate::model::withheld::Secrecy;
use crate::value::Text;

/// Who a redacted file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Audience {
    /// A trading partner, who sees what is public or restricted.
    Partner,
    /// Anyone. They see what is public, and no persons.
    Public,
}

impl Audience {
    pub(super) fn may_see(self, secrecy: Secrecy) -> bool {
        secrecy == Secrecy::Public || !secrecy.is_withheld_from(&self.into())
    }
}

impl From<Audience> for DisclosureScope {
    fn from(audience: Audience) -> Self {
        match audience {
            Audience::Partner => Self::Partner,
            Audience::Public => Self::Public,
        }
    }
}

/// What [`redact`](super::redact) removes.
///
/// ```
/// use omtsf::disclose::{Audience, RedactOptions};
///
/// let options = RedactOptions::new(Audience::Partner).hide("exporter").hide("farm-12").drop_unknown();
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RedactOptions {
    pub(super) audience: Audience,
    pub(super) hidden: BTreeSet<Text>,
    pub(super) drops_unknown: bool,
    pub(super) threads: Threads,
}

impl RedactOptions {
    /// Removes what `audience` may not see.
    pub fn new(audience: Audience) -> Self {
        Self { audience, hidden: BTreeSet::new(), drops_unknown: false, threads: Threads(None) }
    }

    /// Also replaces the node that has this id with a `boundary_ref` stub.
    #[must_use]
    pub fn hide(mut self, node_id: impl Into<Text>) -> Self {
        self.hidden.insert(node_id.into());
        self
    }

    /// Also removes every unknown field, those of extension types among them. The members of a GeoJSON geometry stay.
    #[must_use]
    pub fn drop_unknown(mut self) -> Self {
        self.drops_unknown = true;
        self
    }

    /// Uses at most this many threads on a large file, instead of one for each core.
    #[cfg(feature = "threads")]
    #[must_use]
    pub fn threads(mut self, threads: std::num::NonZeroUsize) -> Self {
        self.threads = Threads(Some(threads));
        self
    }
}
