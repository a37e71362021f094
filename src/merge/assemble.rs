//! Makes the result out of the groups: gives them ids, points all references at those, and joins their members.

use foldhash::HashSet;

use super::element::Element;
use super::finish::Unfinished;
use super::groups::{Matches, Partition};
use super::input::Input;
use super::joiner::Joiner;
use super::options::CommonOptions;
use super::pairing::has_external_identifier;
use super::pool::{Elements, Operation, Pool};
use super::{RemovedEdge, Report, WarningKind, header, ids, tiers};
use crate::error::Result;
use crate::model::{EdgeKind, Node, NodeKind, OmtsFile, Salt};
use crate::validate::Rule;
use crate::value::Text;
use crate::value::display::Name;

pub(super) fn assemble(
    mut pool: Pool,
    nodes: Matches,
    edges: Matches,
    options: &CommonOptions,
    report: &mut Report,
) -> Result<Unfinished> {
    check_repeated_ids(&pool, &nodes.partition)?;
    let reserved = dangling_ids(&mut pool, report);
    let node_ids = assign_ids(&pool.nodes, &nodes.partition, &pool.inputs, &reserved);
    let edge_ids = assign_ids(&pool.edges, &edges.partition, &pool.inputs, &HashSet::default());
    let new_id = |at: usize| &node_ids[nodes.partition.group_of(at)];
    let kept_id = |at: usize| *new_id(at) == pool.nodes.all[at].id || has_external_identifier(&pool.nodes.all[at]);
    let kept_ids = (0..pool.inputs.len()).map(|input| pool.nodes.of(input).all(kept_id)).collect();

    let is_left_out = leave_out_same_as(&pool, &nodes.partition, report);
    for (edge, &ends) in pool.edges.all.iter_mut().zip(&pool.ends) {
        [edge.source, edge.target] = ends.map(|end| new_id(end).clone());
    }
    for_each_reference(&mut pool, |id, named| named.into_iter().for_each(|at| *id = new_id(at).clone()));
    let is_organization: Vec<_> =
        pool.nodes.all.iter().map(|it| matches!(it.kind, NodeKind::Organization(_))).collect();
    let names_organization = |id: &Text| (0..is_organization.len()).any(|at| is_organization[at] && new_id(at) == id);
    let entity = tiers::settle(&mut pool, names_organization, report);

    let Pool { operation, inputs, nodes: all_nodes, edges: all_edges, node_by_id, ends } = pool;
    drop((node_by_id, ends));
    let salt = options.salt.map_or_else(Salt::random, Ok)?;
    let mut file = OmtsFile::from(header::join(&inputs, operation, salt, entity, report)?);
    let joiner = Joiner { inputs: &inputs, operation };
    file.nodes = joiner.join_all(all_nodes, &nodes, node_ids, &HashSet::default(), &mut report.nodes)?;
    file.nodes.iter_mut().for_each(Node::drop_settled_conflicts);
    file.edges = joiner.join_all(all_edges, &edges, edge_ids, &is_left_out, &mut report.edges)?;
    Ok(Unfinished { file, inputs, kept_ids })
}

/// Nodes of one input that share an id must have become one, or nobody can tell which of them an edge means.
fn check_repeated_ids(pool: &Pool, groups: &Partition) -> Result<()> {
    for (input, source) in pool.inputs.iter().enumerate() {
        let Some(faults) = &source.faults else { continue };
        let is_apart =
            |&at: &usize| groups.group_of(at) != groups.group_of(pool.node_by_id[input][&pool.nodes.all[at].id]);
        let Some(at) = pool.nodes.of(input).find(is_apart) else { continue };
        let id = Some(pool.nodes.all[at].id.as_str()).filter(|id| !id.is_empty());
        if let Some(finding) = faults.findings_of(Rule::NodeId).find(|finding| finding.element_id() == id) {
            return Err(source.refusal(finding));
        }
    }
    Ok(())
}

/// Visits each id that names a node, other than the ends of edges, with the position of that node if it is there.
fn for_each_reference(pool: &mut Pool, mut visit: impl FnMut(&mut Text, Option<usize>)) {
    for (at, input) in pool.inputs.iter_mut().enumerate() {
        let mut visit = |id: &mut Text| visit(id, pool.node_by_id[at].get(id).copied());
        let (nodes, edges) = (pool.nodes.of(at), pool.edges.of(at));
        pool.nodes.all[nodes].iter_mut().for_each(|node| node.visit_named_ids(&mut visit));
        pool.edges.all[edges].iter_mut().for_each(|edge| edge.visit_named_ids(&mut visit));
        let recorded = input.history.sources.iter_mut().map(|source| &mut source.reporting_entity);
        recorded.chain([&mut input.file.header.reporting_entity]).filter_map(|id| id.get_mut()).for_each(visit);
    }
}

/// The ids that a field names though its file has no such node. A stranger's node must not answer to one of them.
fn dangling_ids(pool: &mut Pool, report: &mut Report) -> HashSet<Text> {
    let mut dangling = HashSet::default();
    for_each_reference(pool, |id, named| dangling.extend(named.is_none().then(|| id.clone())));
    for (at, node) in pool.nodes.all.iter().enumerate().filter(|_| !dangling.is_empty()) {
        let by_id = &pool.node_by_id[pool.nodes.input_at(at)];
        for (reference, id) in node.references().filter(|(_, id)| !by_id.contains_key(*id)) {
            let (key, node, id) = (reference.key, pool.node_origin(at), Name(id));
            report.warn(WarningKind::DanglingReference, format!("the {key} of {node} is {id}, which its file lacks"));
        }
    }
    // The two files of an update are from one system, and the base file's ids stay.
    if pool.operation == Operation::Update { HashSet::default() } else { dangling }
}

fn assign_ids<T: Element>(
    all: &Elements<T>,
    groups: &Partition,
    inputs: &[Input],
    reserved: &HashSet<Text>,
) -> Vec<Text> {
    ids::assign(groups, |at| all.all[at].id(), |at| inputs[all.input_at(at)].hash, reserved)
}

/// The positions of the `same_as` edges whose ends have become one node.
fn leave_out_same_as(pool: &Pool, nodes: &Partition, report: &mut Report) -> HashSet<usize> {
    let mut left_out = HashSet::default();
    for (at, (edge, &[source, target])) in pool.edges.all.iter().zip(&pool.ends).enumerate() {
        if matches!(edge.kind, EdgeKind::SameAs(_))
            && source != target
            && nodes.group_of(source) == nodes.group_of(target)
        {
            let source_file = pool.edge_origin(at).source_file;
            report.removed_edges.push(RemovedEdge { source_file, edge: edge.clone() });
            left_out.insert(at);
        }
    }
    left_out
}
