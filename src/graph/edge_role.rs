//! What each type of edge means to a walk and to a picture. A new edge type needs a row here.

use crate::model::EdgeType;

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
    pub(super) fn of(edge_type: &EdgeType) -> Self {
        use EdgeType::*;
        let (group, carries_goods, upstream) = match edge_type {
            Supplies | Subcontracts | Tolls | Distributes | Brokers | SellsTo => {
                (Group::Supply, true, Some(End::Source))
            }
            Produces => (Group::Production, true, Some(End::Source)),
            ComposedOf => (Group::Production, true, Some(End::Target)),
            Operates => (Group::Production, false, Some(End::Source)),
            Ownership | BeneficialOwnership | OperationalControl => (Group::Control, false, Some(End::Source)),
            LegalParentage => (Group::Control, false, Some(End::Target)),
            FormerIdentity | AttestedBy | Extension(_) => (Group::Other, false, Some(End::Source)),
            SameAs => (Group::Other, false, None),
        };
        Self { group, carries_goods, upstream }
    }
}
