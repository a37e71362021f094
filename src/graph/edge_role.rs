//! What each type of edge means to a walk and to a picture. A new edge type needs a row here.

use crate::model::EdgeKind;

/// The kinds of relationship that a picture tells apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Supply,
    Production,
    Control,
    Other,
}

/// One end of an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Source,
    Target,
}

pub(super) struct EdgeRole {
    pub(super) group: Group,
    /// Whether goods move along the edge, so that an upstream or downstream walk takes it without being told to.
    pub(super) carries_goods: bool,
    /// The end that lies upstream. An edge without a direction has none.
    pub(super) upstream: Option<End>,
}

impl EdgeRole {
    pub(super) fn of(kind: &EdgeKind) -> Self {
        use EdgeKind::*;
        let (group, carries_goods, upstream) = match kind {
            Supplies(_) | Subcontracts(_) | Tolls(_) | Distributes(_) | Brokers(_) | SellsTo(_) => {
                (Group::Supply, true, Some(End::Source))
            }
            Produces(_) => (Group::Production, true, Some(End::Source)),
            ComposedOf(_) => (Group::Production, true, Some(End::Target)),
            Operates(_) => (Group::Production, false, Some(End::Source)),
            Ownership(_) | BeneficialOwnership(_) | OperationalControl(_) => (Group::Control, false, Some(End::Source)),
            LegalParentage(_) => (Group::Control, false, Some(End::Target)),
            FormerIdentity(_) | AttestedBy(_) | Extension(..) => (Group::Other, false, Some(End::Source)),
            SameAs(_) => (Group::Other, false, None),
        };
        Self { group, carries_goods, upstream }
    }
}
