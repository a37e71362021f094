//! One validation from start to end, whether the elements come from memory or from a stream.
//!
//! Each element is first checked by itself, in a [`Batch`] on any thread. A [`Validation`] takes the batches in order,
//! and at the end checks the header and the rules on the whole graph.

use std::convert::Infallible;
use std::ops::ControlFlow;

use super::disclosure::scope_withholds;
use super::edge::EdgeFacts;
use super::graph::Graph;
use super::ids::to_u32;
use super::inspector::Inspector;
use super::node::NodeFacts;
use super::note::{KnownPath, Subject, When};
use super::repair::Faults;
use super::store::FindingStore;
use super::{Level, Report, Rule};
use crate::file::integrity::Integrity;
use crate::file::threads::Threads;
use crate::model::withheld::Secrecy;
use crate::model::{DisclosureScope, Edge, Header, Node, OmtsFile, Section, UpdateType};

/// Whether to go over all that an element would write, for long strings and for what cannot be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WrittenForm {
    Check,
    Skip,
}

pub(super) fn in_memory(file: &OmtsFile, level: Level, threads: Threads, written_form: WrittenForm) -> Report {
    const BATCH: usize = 1024;
    let inspect = |task: usize| {
        let mut batch = Batch::new(level);
        let (nodes, edges) = (file.nodes.chunks(BATCH).nth(task), file.edges.chunks(BATCH).nth(task));
        nodes.into_iter().flatten().for_each(|node| batch.add_node(node, Faults::default(), written_form));
        edges.into_iter().flatten().for_each(|edge| batch.add_edge(edge, Faults::default(), written_form));
        batch
    };
    let mut validation = Validation::new(level);
    let tasks = file.nodes.len().max(file.edges.len()).div_ceil(BATCH);
    let ControlFlow::<Infallible>::Continue(()) = threads.in_order(tasks, inspect, |batch| {
        validation.add_batch(batch);
        ControlFlow::Continue(())
    });
    // What cannot be hashed cannot be written either, and that is a finding of its own.
    let integrity = file.header.file_integrity.get().and_then(|_| file.verify().ok());
    validation.finish(&file.header, Faults::default(), integrity.as_ref())
}

/// Neighbouring elements, each checked by itself. Batches can be filled on any thread.
pub(super) struct Batch {
    store: FindingStore,
    nodes: Vec<NodeFacts>,
    edges: Vec<EdgeFacts>,
}

impl Batch {
    pub(super) fn new(level: Level) -> Self {
        Self { store: FindingStore::new(level), nodes: Vec::new(), edges: Vec::new() }
    }

    pub(super) fn add_node(&mut self, node: &Node, faults: Faults, written_form: WrittenForm) {
        let mut inspector = Inspector::new(&mut self.store, Subject::Node(to_u32(self.nodes.len())), faults);
        self.nodes.push(inspector.node(node));
        if written_form == WrittenForm::Check {
            inspector.written_form(node);
        }
    }

    pub(super) fn add_edge(&mut self, edge: &Edge, faults: Faults, written_form: WrittenForm) {
        let mut inspector = Inspector::new(&mut self.store, Subject::Edge(to_u32(self.edges.len())), faults);
        self.edges.push(inspector.edge(edge));
        if written_form == WrittenForm::Check {
            inspector.written_form(edge);
        }
    }
}

/// Takes the batches in the order of the file, and the header last.
pub(super) struct Validation {
    store: FindingStore,
    graph: Graph,
}

impl Validation {
    pub(super) fn new(level: Level) -> Self {
        Self { store: FindingStore::new(level), graph: Graph::default() }
    }

    pub(super) fn add_batch(&mut self, batch: Batch) {
        let Self { store, graph } = self;
        store.append(&batch.store, graph.count(Section::Nodes), graph.count(Section::Edges));
        batch.nodes.iter().for_each(|facts| graph.add_node(facts, store));
        batch.edges.iter().for_each(|facts| graph.add_edge(facts, store));
    }

    pub(super) fn finish(self, header: &Header, faults: Faults, integrity: Option<&Integrity>) -> Report {
        let Self { mut store, mut graph } = self;
        let mut inspector = Inspector::new(&mut store, Subject::File, faults);
        inspector.header(header);
        inspector.written_form(header);
        integrity.into_iter().for_each(|integrity| inspector.integrity(integrity));
        graph.check_header(header, &mut inspector);

        let is_readable = |key| !inspector.was_repaired(KnownPath::TOP.key(key));
        let (has_nodes, has_edges) = (is_readable("nodes"), is_readable("edges"));
        let version = is_readable(header.version_key.as_str()).then(|| header.version.clone());
        let is_delta = header.update_type.get() == Some(&UpdateType::Delta);
        let is_snapshot = !is_delta && is_readable("update_type");
        if has_nodes {
            graph.check_references(is_delta, &mut store);
        }
        if has_edges {
            graph.check_operators(&mut store);
            graph.check_shared_identifiers(!is_snapshot, &mut store);
        }
        graph.check_structure(!is_snapshot, &mut store);

        if !header.disclosure_scope.is_present_and(DisclosureScope::is_known) {
            store.reassign(Rule::Disclosure, Rule::ExposedSecret);
        }
        let withheld = [Secrecy::Restricted, Secrecy::Confidential].map(|it| scope_withholds(header, it).then_some(it));
        store.retain_and_sort(|when| match when {
            When::Always => true,
            When::Withheld(secrecy) => withheld.contains(&Some(secrecy)),
            When::NotDelta => is_snapshot,
        });
        let (node_ids, edge_ids) = graph.into_ids();
        Report { store, node_ids, edge_ids, version }
    }
}
