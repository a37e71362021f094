//! Takes a new export from one system into its earlier one. It matches nodes in its own way, and then goes on as a
//! merge does in which the new export is preferred.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::conflicts::{ConflictLog, Speaker};
use super::element::Element;
use super::groups::Groups;
use super::ids::with_suffix;
use super::pool::{Operation, Pool};
use super::precedence::Weight;
use super::report_text::listed;
use super::{Merged, Reason, Report, Source, Unmatched, UpdateOptions, UpdateSummary, WarningKind};
use super::{assemble, edge_matches, input, refused};
use crate::error::{Error, Quoted, Result};
use crate::model::{EdgeKind, Identifier, Label, Node, NodeKind, OmtsFile, Scheme};
use crate::value::{Date, Field, Object, Text, Value};

const BASE: usize = 0;
const NEW: usize = 1;
const UNMATCHED_LABEL: &str = "omts.update.unmatched";
const VALID_TO: &str = "valid_to";
/// How many of the nodes that share one identifier a warning names.
const MOST_NAMED: usize = 10;

/// Brings `base` up to date with `new`, a later export from the same system.
///
/// A node of `new` matches the node of `base` that has the same `internal` identifier under the authority. That node
/// keeps its id and all that `new` does not mention. Values that `new` replaces go into its `_conflicts`.
///
/// ```
/// use omtsf::merge::{Source, UpdateOptions, update};
///
/// let base = omtsf::from_path("examples/cocoa.omts")?;
/// let mut export = omtsf::OmtsFile::new("2026-04-01".parse()?)?.with_node(base.nodes[3].clone());
/// export.nodes[0].id = "row-17".into();
/// export.nodes[0].name.replace("Voorbeeld Cacao N.V.");
///
/// let updated = update(Source::new("march", base), Source::new("april", export), &UpdateOptions::new("erp"))?;
/// let grinder = &updated.file.nodes[3];
/// assert_eq!((grinder.id.as_str(), grinder.name.as_deref().unwrap()), ("grinder", "Voorbeeld Cacao N.V."));
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// As [`merge`](super::merge), and if neither file has an `internal` identifier under the authority.
pub fn update(base: Source, new: Source, options: &UpdateOptions) -> Result<Merged> {
    let mut report = Report::default();
    let mut inputs = input::admit(vec![base, new], options.common.threads, &mut report)?;
    inputs[NEW].is_preferred = true;
    let [base_date, new_date] = [BASE, NEW].map(|at| inputs[at].file.header.snapshot_date);
    if new_date < base_date {
        let message = format!("the new export is of {new_date}, and so older than the base file of {base_date}");
        report.warn(WarningKind::OlderExport, message);
    }
    let base_name = inputs[BASE].name.clone();
    let mut pool = Pool::new(inputs, Operation::Update);
    let (groups, in_doubt) = match_nodes(&pool, &options.authority, &mut report)?;
    let nodes = groups.matches();

    // The base file's nodes come first in the result, and each is a group of its own.
    let base_count = pool.nodes.of(BASE).len();
    let (mut matched, mut absent) = (0, Vec::new());
    for (at, members) in nodes.partition.iter().enumerate().take(base_count) {
        if members.len() > 1 {
            matched += 1;
            welcome_back(&mut pool, members, &mut report);
        } else if !in_doubt.contains(&at) {
            absent.push(at);
        }
    }
    let edges = edge_matches::find(&pool, &nodes.partition);
    let mut result = assemble::assemble(pool, nodes, edges, &options.common, &mut report)?;
    let file = &mut result.file;
    let inserted: Vec<_> = file.nodes[base_count..].iter().map(|node| node.id.clone()).collect();
    let unmatched = absent.iter().map(|&at| file.nodes[at].id.clone()).collect();
    match options.unmatched {
        Unmatched::Retain => {}
        Unmatched::Flag => absent.iter().for_each(|&at| flag(&mut file.nodes[at])),
        Unmatched::Expire => expire(file, &absent, new_date, &base_name)?,
    }

    let mut metadata =
        Object::from_iter([("operation", "same_origin_update"), ("authority_matched", &options.authority)]);
    let counts =
        [("nodes_updated", matched), ("nodes_inserted", inserted.len()), ("nodes_retained", base_count - matched)];
    metadata.extend(counts);
    report.update = Some(UpdateSummary { matched, inserted, unmatched });
    result.finish(metadata, &options.common, report)
}

/// Also returns the nodes of the base file that the export mentions, though they could not be matched.
fn match_nodes(pool: &Pool, authority: &str, report: &mut Report) -> Result<(Groups, HashSet<usize>)> {
    let (nodes, lowercase) = (&pool.nodes.all, authority.to_lowercase());
    let own_identifiers = |at: usize| {
        let is_own = |it: &&Identifier| it.internal_key().is_some_and(|key| key.authority == lowercase);
        nodes[at].identifiers.items().iter().filter(is_own)
    };
    let is_anonymous = |at: usize| own_identifiers(at).next().is_none();
    if (0..nodes.len()).all(is_anonymous) {
        return Err(unknown_authority(nodes, authority));
    }
    let mut by_value = HashMap::<&str, Vec<usize>>::default();
    for at in pool.nodes.of(BASE) {
        let values: BTreeSet<_> = own_identifiers(at).map(|identifier| identifier.key().value).collect();
        values.into_iter().for_each(|value| by_value.entry(value).or_default().push(at));
    }

    let (mut groups, mut mentioned) = (Groups::new(nodes.len()), HashSet::default());
    for at in pool.nodes.of(NEW) {
        let node = &nodes[at];
        let has_type = |&base: &usize| nodes[base].kind.type_name() == node.kind.type_name();
        let with_id = |id: &str| pool.node_by_id[BASE].get(id).copied().filter(has_type);
        let Some(identifier) = own_identifiers(at).next() else {
            // The same export, taken in before, may have had to give the node another id.
            let ids = [&with_suffix(&node.id, pool.inputs[NEW].hash), &node.id];
            let base = ids.into_iter().filter_map(|id| with_id(id)).find(|&base| is_anonymous(base));
            base.into_iter().for_each(|base| groups.join([base, at], Reason::Copy));
            continue;
        };
        let known = || own_identifiers(at).filter_map(|it| Some((it, by_value.get(it.key().value)?)));
        mentioned.extend(known().map(|(identifier, _)| identifier.key().value));
        let candidates: BTreeSet<_> = known().flat_map(|(_, nodes)| nodes.iter().take(MOST_NAMED)).copied().collect();
        let Some(&first) = candidates.first() else { continue };
        let identifier = known().next().map_or(identifier, |(known, _)| known).canonical_string().into();
        // A node that is exactly as it was is no guess, even if others share its identifier.
        let only = Some(first).filter(|_| candidates.len() == 1).filter(has_type);
        if let Some(base) = only.or_else(|| with_id(&node.id).filter(|&base| nodes[base] == *node)) {
            groups.join([base, at], Reason::Identifier { identifier });
            continue;
        }
        let (kind, cause) = match candidates.len() {
            1 => (WarningKind::DifferentTypes, "has another type than"),
            _ => (WarningKind::AmbiguousMatch, "matches several nodes:"),
        };
        let others = listed(candidates.iter().map(|&base| pool.node_origin(base)));
        report.warn(kind, format!("{} {cause} {others}; it is added as a new node", pool.node_origin(at)));
    }
    Ok((groups, mentioned.into_iter().flat_map(|value| &by_value[value]).copied().collect()))
}

fn unknown_authority(nodes: &[Node], wanted: &str) -> Error {
    let internal = nodes.iter().flat_map(|node| node.identifiers.items()).filter(|it| it.scheme == Scheme::Internal);
    let authorities: BTreeSet<_> = internal.filter_map(|identifier| identifier.authority.get()).collect();
    let known = match authorities.is_empty() {
        true => "they have no internal identifiers at all".to_owned(),
        false => format!("they have {}", listed(authorities.into_iter().map(|authority| Quoted(authority)))),
    };
    refused(format_args!("neither file has an internal identifier under the authority {}; {known}", Quoted(wanted)))
}

/// Undoes the flag that an earlier update gave to a node which is in the export again. An end date may be the user's.
fn welcome_back(pool: &mut Pool, members: &[usize], report: &mut Report) {
    let (base, new) = (members[0], members[1]);
    if pool.nodes.all[base].extra.get(VALID_TO).is_some_and(|end| !end.is_null())
        && !pool.nodes.all[new].extra.contains_key(VALID_TO)
    {
        let message = format!("{} is in the export, but keeps the valid_to that it had", pool.node_origin(base));
        report.warn(WarningKind::StillExpired, message);
    }
    let is_flagged = |at: usize| pool.nodes.all[at].labels.items().contains(&Label::new(UNMATCHED_LABEL));
    if is_flagged(base) && !is_flagged(new) {
        let labels = &mut pool.nodes.all[base].labels;
        labels.get_or_insert_default().retain(|label| *label != Label::new(UNMATCHED_LABEL));
        *labels = labels.take().filter(|labels| !labels.is_empty());
    }
}

/// A stub holds nothing but its identifier, so it is neither flagged nor dated.
fn is_stub(node: &Node) -> bool {
    matches!(node.kind, NodeKind::BoundaryRef(_))
}

fn flag(node: &mut Node) {
    if !is_stub(node) && !node.labels.items().iter().any(|label| label.key == UNMATCHED_LABEL) {
        node.labels.push(Label::new(UNMATCHED_LABEL));
    }
}

fn expire(file: &mut OmtsFile, absent: &[usize], day: Date, base_name: &Text) -> Result<()> {
    for &at in absent {
        let node = &mut file.nodes[at];
        let mut fields = Object::from_serialize(node)?;
        let old_end = fields.insert(VALID_TO, day).filter(|end| !end.is_null());
        let has_ended =
            |end: &Value| end.as_str().and_then(|end| end.parse::<Date>().ok()).is_some_and(|end| end <= day);
        if is_stub(node) || old_end.as_ref().is_some_and(has_ended) {
            continue;
        }
        *node = fields.read_as()?;
        if let Some(old_end) = old_end {
            let (speaker, mut log) =
                (Speaker { member: 0, source_file: base_name, weight: Weight::Usual }, ConflictLog::default());
            node.carry_conflicts(speaker, &mut log);
            log.record(VALID_TO.into(), vec![(speaker, old_end)], Field::Absent);
            node.set_conflicts(log.finish().0)?;
        }
    }
    let ids: HashSet<_> = absent.iter().map(|&at| &file.nodes[at].id).collect();
    for edge in file.edges.iter_mut().filter(|edge| ids.contains(&edge.source)) {
        let mut properties = edge.kind.to_properties()?;
        if properties.insert(VALID_TO, day).is_none_or(|end| end.is_null()) {
            edge.kind = EdgeKind::from_properties(edge.kind.edge_type(), &properties)?;
        }
    }
    Ok(())
}
