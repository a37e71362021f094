//! Counts the nodes, edges and identifiers of a file by type, for its summary.
//!
//! Each thread counts a part of the file, and the parts are added up.

use std::collections::BTreeMap;

use serde::Serialize;
use smallvec::SmallVec;

use crate::model::{Edge, Node, Scheme};
use crate::value::Text;

/// The nodes of one type in a [`Summary`](super::Summary), and how well identifiers cover them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NodeCounts {
    /// All of them.
    pub count: u64,
    /// Those that have an identifier.
    pub identified: u64,
    /// Those that have one which others can look up: its scheme is neither `internal` nor `opaque`.
    pub externally_identified: u64,
    /// For each scheme, those that have at least one identifier of it.
    pub schemes: BTreeMap<Text, u64>,
}

#[derive(Default)]
pub(super) struct Counts {
    pub(super) node_types: BTreeMap<Text, NodeCounts>,
    pub(super) edge_types: BTreeMap<Text, u64>,
}

impl Counts {
    pub(super) fn count_node(&mut self, node: &Node) {
        let mut schemes: SmallVec<[&Scheme; 8]> = node.identifiers.items().iter().map(|it| &it.scheme).collect();
        schemes.sort_unstable();
        schemes.dedup();
        let counts = self.node_types.entry(node.kind.type_name().into()).or_default();
        counts.count += 1;
        counts.identified += u64::from(!schemes.is_empty());
        counts.externally_identified +=
            u64::from(schemes.iter().any(|scheme| !matches!(scheme, Scheme::Internal | Scheme::Opaque)));
        for scheme in schemes {
            *counts.schemes.entry(scheme.as_str().into()).or_default() += 1;
        }
    }

    pub(super) fn count_edge(&mut self, edge: &Edge) {
        *self.edge_types.entry(edge.kind.type_name().into()).or_default() += 1;
    }

    pub(super) fn add_all(&mut self, other: Self) {
        for (node_type, more) in other.node_types {
            let counts = self.node_types.entry(node_type).or_default();
            counts.count += more.count;
            counts.identified += more.identified;
            counts.externally_identified += more.externally_identified;
            add(&mut counts.schemes, more.schemes);
        }
        add(&mut self.edge_types, other.edge_types);
    }
}

fn add(counts: &mut BTreeMap<Text, u64>, more: BTreeMap<Text, u64>) {
    more.into_iter().for_each(|(name, count)| *counts.entry(name).or_default() += count);
}
