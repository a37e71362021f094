//! Finds the part of a file that a list can show: the reporting company, and the supplies that lead to it.

use foldhash::{HashMap, HashSet};

use super::left_out::LeftOut;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{EdgeKind, NodeKind, OmtsFile, UpdateType};
use crate::value::display::Name;

/// Nodes and edges are given by their indices in the file.
pub(super) struct Chain {
    pub(super) reporting_company: usize,
    /// In the order of the file.
    pub(super) supplies: Vec<Supply>,
}

#[derive(Clone, Copy)]
pub(super) struct Supply {
    pub(super) edge: usize,
    pub(super) supplier: usize,
    pub(super) buyer: usize,
}

impl Chain {
    pub(super) fn of(file: &OmtsFile, left_out: &mut LeftOut) -> Result<Self> {
        if file.header.update_type.get() == Some(&UpdateType::Delta) {
            return Err(Error::new(ErrorKind::Refused, "a delta holds changes, which a supplier list cannot show"));
        }
        let organizations =
            file.nodes.iter().enumerate().filter(|(_, it)| matches!(it.kind, NodeKind::Organization(_)));
        let organizations: HashMap<_, _> = organizations.map(|(index, node)| (node.id.as_str(), index)).collect();
        let edges = file.edges.iter().enumerate().filter(|(_, edge)| matches!(edge.kind, EdgeKind::Supplies(_)));
        let mut supplies: Vec<_> = edges
            .filter_map(|(index, edge)| {
                let [supplier, buyer] = [&edge.source, &edge.target].map(|id| organizations.get(id.as_str()).copied());
                Some(Supply { edge: index, supplier: supplier?, buyer: buyer? })
            })
            .collect();
        let reporting_company = match file.header.reporting_entity.get().and_then(|id| organizations.get(id.as_str())) {
            Some(&stated) => stated,
            None => {
                let buyer = only_final_buyer(&supplies)?;
                let id = Name(&file.nodes[buyer].id);
                left_out.remark(format_args!("the file has no reporting_entity; {id}, its one final buyer, stands in"));
                buyer
            }
        };
        let reached = upstream_of(reporting_company, &supplies, file.nodes.len());
        supplies.retain(|supply| reached[supply.buyer] && supply.supplier != reporting_company);
        Ok(Self { reporting_company, supplies })
    }
}

/// The organization that is supplied and supplies nobody, if there is just one.
fn only_final_buyer(supplies: &[Supply]) -> Result<usize> {
    let suppliers: HashSet<_> = supplies.iter().map(|supply| supply.supplier).collect();
    let mut buyers = supplies.iter().map(|supply| supply.buyer).filter(|buyer| !suppliers.contains(buyer));
    buyers.next().filter(|&first| buyers.all(|other| other == first)).ok_or_else(|| {
        let message = "a supplier list is that of one company; set the file's reporting_entity to its organization";
        Error::new(ErrorKind::Refused, message)
    })
}

/// For each node, whether it is `buyer` or supplies it through any number of others.
fn upstream_of(buyer: usize, supplies: &[Supply], node_count: usize) -> Vec<bool> {
    let mut suppliers = vec![Vec::new(); node_count];
    supplies.iter().for_each(|supply| suppliers[supply.buyer].push(supply.supplier));
    let (mut reached, mut waiting) = (vec![false; node_count], vec![buyer]);
    while let Some(node) = waiting.pop() {
        reached[node] = true;
        waiting.append(&mut suppliers[node]);
    }
    reached
}
