//! Makes the result out of the groups: gives them ids, points all references at those, and joins their members.

use foldhash::HashSet;

use super::conflicts::Speaker;
use super::element::{self, Element};
use super::groups::{Matches, Partition};
use super::input::{Input, check_level_1};
use super::options::CommonOptions;
use super::pairing::has_external_identifier;
use super::pool::{Elements, Operation, Pool};
use super::precedence::Weight;
use super::{Changes, Disagreement, Joined, Merged, Origin, Renamed, Report, Timestamp, WarningKind};
use super::{header, ids, provenance, references, refused, tiers};
use crate::error::Result;
use crate::model::{EdgeKind, NodeKind, OmtsFile, Salt};
use crate::validate::{self, Rule};
use crate::value::Text;
use crate::value::display::Name;

/// A result that lacks its `merge_metadata` and its seal, and is not checked yet.
pub(super) struct Unfinished {
    pub(super) file: OmtsFile,
    inputs: Vec<Input>,
    /// For each input, whether all its nodes that have no external identifier kept their ids.
    kept_ids: Vec<bool>,
}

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
    file.nodes.iter_mut().for_each(references::drop_settled_conflicts);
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
        pool.nodes.all[nodes].iter_mut().for_each(|node| references::in_node(node, &mut visit));
        pool.edges.all[edges].iter_mut().for_each(|edge| references::in_edge(edge, &mut visit));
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
            report.removed_edges.push(super::RemovedEdge { source_file, edge: edge.clone() });
            left_out.insert(at);
        }
    }
    left_out
}

struct Joiner<'a> {
    inputs: &'a [Input],
    operation: Operation,
}

impl Joiner<'_> {
    /// One element for each group, where its first member was. The list is reused, to hold no second one.
    fn join_all<T: Element>(
        &self,
        mut elements: Elements<T>,
        matches: &Matches,
        ids: Vec<Text>,
        left_out: &HashSet<usize>,
        changes: &mut Changes,
    ) -> Result<Vec<T>> {
        let mut slots: Vec<_> = std::mem::take(&mut elements.all).into_iter().map(Some).collect();
        for ((group, positions), id) in matches.partition.iter().enumerate().zip(ids) {
            let input_at = |at: usize| elements.input_at(at);
            if let &[at] = positions
                && slots[at].as_ref().is_some_and(|only| *only.id() == id)
                && self.inputs[input_at(at)].faults.is_none()
                && !left_out.contains(&at)
            {
                continue;
            }
            let taken = positions.iter().filter_map(|&at| Some((at, slots[at].take()?)));
            let members: Vec<_> =
                taken.filter(|(at, _)| !left_out.contains(at)).map(|(at, it)| (input_at(at), it)).collect();
            if !members.is_empty() {
                slots[positions[0]] = Some(self.join_group(members, id, matches.reasons(group).cloned(), changes)?);
            }
        }
        slots.retain(Option::is_some);
        let mut joined: Vec<_> = slots.into_iter().map_while(|slot| slot).collect();
        joined.shrink_to_fit();
        changes.count = joined.len();
        Ok(joined)
    }

    /// Each member comes with the position of its input.
    fn join_group<T: Element>(
        &self,
        mut members: Vec<(usize, T)>,
        id: Text,
        reasons: impl Iterator<Item = super::Reason>,
        changes: &mut Changes,
    ) -> Result<T> {
        let rename = |(input, member): &mut (usize, T)| Origin {
            source_file: self.inputs[*input].name.clone(),
            id: std::mem::replace(member.id_mut(), id.clone()),
        };
        let mut origins: Vec<_> = members.iter_mut().map(rename).collect();
        changes.merged += members.len() - 1;

        // Another version of the first member that says the same leaves it exactly as it is.
        let (first_input, first) = &members[0];
        let is_repeat = |(input, member): &(usize, T)| {
            (self.operation == Operation::Update || self.inputs[*input].holder == Some(*first_input)) && member == first
        };
        if members[1..].iter().all(is_repeat) && !has_repeated_identifier(first) {
            if origins[0].id != id {
                changes.renamed.push(Renamed { from: origins.swap_remove(0), id });
            }
            return Ok(members.swap_remove(0).1);
        }

        let present: HashSet<_> = members.iter().map(|(input, _)| *input).collect();
        let speak = |(member, (input, element)): (usize, (usize, T))| {
            let input = &self.inputs[input];
            let weight = match input.holder {
                _ if input.is_preferred => Weight::Preferred,
                Some(holder) if present.contains(&holder) => Weight::Superseded,
                _ => Weight::Usual,
            };
            (Speaker { member, source_file: &input.name, weight }, element)
        };
        let (joined, findings) = element::join(members.into_iter().enumerate().map(speak).collect())?;
        changes.conflicts.extend(findings.into_iter().map(|finding| Disagreement::new(Some(id.clone()), finding)));
        let mut reasons: Vec<_> = reasons.collect();
        reasons.shrink_to_fit();
        changes.joined.push(Joined { id, members: origins, reasons });
        Ok(joined)
    }
}

/// Whether a node breaks the level 1 rule that it has each identifier once.
fn has_repeated_identifier<T: Element>(element: &T) -> bool {
    let identifiers = element.as_node().map_or(&[][..], |node| node.identifiers.items());
    let mut seen = HashSet::default();
    identifiers.len() > 1
        && !identifiers.iter().all(|it| seen.insert((&it.scheme, &it.value, it.authority.as_deref().unwrap_or(""))))
}

impl Unfinished {
    /// Adds `merge_metadata`, with `more` among its fields, and checks and seals the file.
    pub(super) fn finish(
        self,
        more: crate::value::Object,
        options: &CommonOptions,
        mut report: Report,
    ) -> Result<Merged> {
        let Self { mut file, inputs, kept_ids } = self;
        report.conflict_count += file.nodes.iter_mut().map(Element::conflict_count).sum::<usize>();
        report.conflict_count += file.edges.iter_mut().map(Element::conflict_count).sum::<usize>();
        let time = options.timestamp.clone().unwrap_or_else(Timestamp::now);
        let mut metadata = provenance::metadata(&inputs, &kept_ids, time, &report)?;
        metadata.extra.extend(more);
        file.header.merge_metadata = metadata.into();

        if let Some(fault) = check_level_1(&file, options.threads).findings().next() {
            return Err(blame(&inputs, fault));
        }
        if inputs.iter().all(|input| input.is_sealed) {
            file.seal()?;
        }
        Ok(Merged { file, report })
    }
}

/// Names a fault of the result by its place in the input that has it.
fn blame(inputs: &[Input], fault: validate::Finding<'_>) -> crate::error::Error {
    let findings = inputs.iter().flat_map(|input| {
        input.faults.iter().flat_map(|faults| faults.findings_of(fault.rule())).map(move |finding| (input, finding))
    });
    let likeness = |finding: &validate::Finding<'_>| {
        (finding.message() != fault.message(), finding.element_id() != fault.element_id())
    };
    match findings.min_by_key(|(_, finding)| likeness(finding)) {
        Some((input, finding)) => input.refusal(finding),
        None => refused(format_args!("the result would not pass level 1: {fault}")),
    }
}
