//! One validation from start to end, whether the elements come from memory or from a stream.

use std::convert::Infallible;
use std::ops::ControlFlow;

use super::disclosure::scope_withholds;
use super::edge::EdgeFacts;
use super::graph::Graph;
use super::ids::small;
use super::inspector::Inspector;
use super::ledger::Ledger;
use super::node::NodeFacts;
use super::note::{Place, Subject, When};
use super::salvage::Faults;
use super::{Level, Report, Rule};
use crate::file::integrity::Integrity;
use crate::file::threads::Threads;
use crate::model::withheld::Secrecy;
use crate::model::{DisclosureScope, Edge, Header, Node, OmtsFile, Section, UpdateType};

pub(super) fn in_memory(file: &OmtsFile, level: Level, threads: Threads) -> Report {
    const BATCH: usize = 1024;
    let inspect = |task: usize| {
        let mut batch = Batch::new(level);
        let (nodes, edges) = (file.nodes.chunks(BATCH).nth(task), file.edges.chunks(BATCH).nth(task));
        nodes.into_iter().flatten().for_each(|node| batch.add_node(node, Faults::default(), true));
        edges.into_iter().flatten().for_each(|edge| batch.add_edge(edge, Faults::default(), true));
        batch
    };
    let mut run = Run::new(level);
    let tasks = file.nodes.len().max(file.edges.len()).div_ceil(BATCH);
    let ControlFlow::<Infallible>::Continue(()) = threads.in_order(tasks, inspect, |batch| {
        run.absorb(batch);
        ControlFlow::Continue(())
    });
    // What cannot be hashed cannot be written either, and that is a finding of its own.
    let integrity = file.header.file_integrity.get().and_then(|_| file.verify().ok());
    run.finish(&file.header, Faults::default(), integrity.as_ref())
}

/// Neighbouring elements, each checked by itself. Batches can be filled on any thread.
pub(super) struct Batch {
    ledger: Ledger,
    nodes: Vec<NodeFacts>,
    edges: Vec<EdgeFacts>,
}

impl Batch {
    pub(super) fn new(level: Level) -> Self {
        Self { ledger: Ledger::new(level), nodes: Vec::new(), edges: Vec::new() }
    }

    /// `measure` may be false for a node that was read from too few bytes to hold a long string.
    pub(super) fn add_node(&mut self, node: &Node, faults: Faults, measure: bool) {
        let mut inspector = Inspector::new(&mut self.ledger, Subject::Node(small(self.nodes.len())), faults);
        self.nodes.push(inspector.node(node));
        if measure {
            inspector.written_form(node);
        }
    }

    pub(super) fn add_edge(&mut self, edge: &Edge, faults: Faults, measure: bool) {
        let mut inspector = Inspector::new(&mut self.ledger, Subject::Edge(small(self.edges.len())), faults);
        self.edges.push(inspector.edge(edge));
        if measure {
            inspector.written_form(edge);
        }
    }
}

/// Takes the batches in the order of the file, and the header last.
pub(super) struct Run {
    ledger: Ledger,
    graph: Graph,
}

impl Run {
    pub(super) fn new(level: Level) -> Self {
        Self { ledger: Ledger::new(level), graph: Graph::default() }
    }

    pub(super) fn absorb(&mut self, batch: Batch) {
        let Self { ledger, graph } = self;
        ledger.append(&batch.ledger, graph.count(Section::Nodes), graph.count(Section::Edges));
        batch.nodes.iter().for_each(|facts| graph.add_node(facts, ledger));
        batch.edges.iter().for_each(|facts| graph.add_edge(facts, ledger));
    }

    pub(super) fn finish(self, header: &Header, faults: Faults, integrity: Option<&Integrity>) -> Report {
        let Self { mut ledger, mut graph } = self;
        let mut inspector = Inspector::new(&mut ledger, Subject::File, faults);
        inspector.header(header);
        inspector.written_form(header);
        integrity.into_iter().for_each(|integrity| inspector.integrity(integrity));
        graph.check_header(header, &mut inspector);

        let is_readable = |key| !inspector.is_damaged(Place::TOP.key(key));
        let (has_nodes, has_edges) = (is_readable("nodes"), is_readable("edges"));
        let version = is_readable(header.version_key.as_str()).then(|| header.version.clone());
        let is_delta = header.update_type.get() == Some(&UpdateType::Delta);
        let is_whole = !is_delta && is_readable("update_type");
        if has_nodes {
            graph.check_references(is_delta, &mut ledger);
        }
        if has_edges {
            graph.check_ties(&mut ledger);
            graph.check_shared_identifiers(!is_whole, &mut ledger);
        }
        graph.check_structure(!is_whole, &mut ledger);

        if !header.disclosure_scope.is_present_and(DisclosureScope::is_known) {
            ledger.reassign(Rule::Disclosure, Rule::ExposedSecret);
        }
        let withheld = [Secrecy::Restricted, Secrecy::Confidential].map(|it| scope_withholds(header, it).then_some(it));
        ledger.settle(|when| match when {
            When::Always => true,
            When::Withheld(secrecy) => withheld.contains(&Some(secrecy)),
            When::Whole => is_whole,
        });
        let (node_ids, edge_ids) = graph.into_ids();
        Report { ledger, node_ids, edge_ids, version }
    }
}
