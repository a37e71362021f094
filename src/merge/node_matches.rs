//! Finds the nodes of a merge that are one: by their identifiers, by `same_as` edges, and as copies of each other.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::groups::{Groups, Matches};
use super::pool::Pool;
use super::report_text::listed;
use super::{MergeOptions, Reason, Report, WarningKind, copies, refused};
use crate::error::Result;
use crate::model::period::Period;
use crate::model::sameness::IdentifierKey;
use crate::model::{EdgeKind, Identifier, MatchConfidence, NodeKind, Scheme};
use crate::value::display::Name;

/// From these sizes, a group may well come from a wrong identifier.
const LARGE_GROUP: usize = 4;
const VERY_LARGE_GROUP: usize = 10;

pub(super) fn find(pool: &Pool, options: &MergeOptions, report: &mut Report) -> Result<Matches> {
    let mut groups = Groups::new(pool.nodes.all.len());
    join_by_identifiers(pool, &mut groups, report);
    check_sizes(pool, &groups.matches(), options.max_group, report)?;
    join_by_same_as(pool, options.same_as.as_ref(), &mut groups, report);
    copies::join_nodes(pool, &mut groups)?;
    let matches = groups.matches();
    matches.partition.iter().filter(|members| members.len() > 1).for_each(|members| check_leis(pool, members, report));
    Ok(matches)
}

/// One external identifier of one node. In order, the claims that may match stand together.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Claim<'a> {
    /// Of the scheme and the value. It spares most comparisons of text.
    hash: u64,
    key: IdentifierKey<'a>,
    node_type: &'a str,
    period: Period,
    node: usize,
    /// The identifier's position in the node.
    index: usize,
}

impl Claim<'_> {
    fn identifier<'p>(&self, pool: &'p Pool) -> &'p Identifier {
        &pool.nodes.all[self.node].identifiers.items()[self.index]
    }
}

fn join_by_identifiers(pool: &Pool, groups: &mut Groups, report: &mut Report) {
    let mut claims = Vec::new();
    for (at, node) in pool.nodes.all.iter().enumerate() {
        for (index, identifier) in node.identifiers.items().iter().enumerate() {
            let Some((key, period)) = identifier.external_key().zip(identifier.matching_period()) else { continue };
            let hash = FixedState::default().hash_one((key.scheme, key.value));
            claims.push(Claim { hash, key, node_type: node.kind.type_name(), period, node: at, index });
        }
    }
    claims.sort_unstable();
    for same_value in claims.chunk_by(|a, b| (a.hash, a.key.scheme, a.key.value) == (b.hash, b.key.scheme, b.key.value))
    {
        let comparable = || same_value.chunk_by(|a, b| (&a.key, a.node_type) == (&b.key, b.node_type));
        for matching in comparable().flat_map(overlapping).filter(|run| run.iter().any(|it| it.node != run[0].node)) {
            let identifier = matching[0].identifier(pool).canonical_string().into();
            groups.join(matching.iter().map(|claim| claim.node), Reason::Identifier { identifier });
        }
        if comparable().nth(1).is_some() {
            warn_of_near_matches(pool, &comparable().map(|claims| &claims[0]).collect::<Vec<_>>(), report);
        }
    }
}

/// Cuts claims, which are in the order of their starts, wherever all so far end before the next one starts.
fn overlapping<'c, 'a>(mut claims: &'c [Claim<'a>]) -> impl Iterator<Item = &'c [Claim<'a>]> {
    std::iter::from_fn(move || {
        let mut longest = claims.first()?.period;
        let is_apart = |claim: &Claim<'_>| {
            let is_apart = longest.ends_before(claim.period.from);
            longest = longer(longest, claim.period);
            is_apart
        };
        let length = claims.iter().position(is_apart).unwrap_or(claims.len());
        claims.split_off(..length)
    })
}

/// The period that ends last.
fn longer(first: Period, second: Period) -> Period {
    std::cmp::max_by_key(first, second, |period| (period.to.is_none(), period.to))
}

/// The claims have one scheme and value, and differ in their authority or in the type of their node.
fn warn_of_near_matches(pool: &Pool, claims: &[&Claim<'_>], report: &mut Report) {
    let mut warn = |kind, claims: &[&Claim<'_>], cause: &str| {
        let identifier = claims[0].identifier(pool).canonical_string();
        let nodes = claims.iter().map(|it| format!("the {} {}", Name(it.node_type), pool.node_origin(it.node)));
        report.warn(kind, format!("{} does not join {}: {cause}", Name(&identifier), listed(nodes)));
    };
    for same_key in claims.chunk_by(|a, b| a.key == b.key).filter(|same_key| same_key.len() > 1) {
        warn(WarningKind::DifferentTypes, same_key, "their types differ");
    }
    let is_near = |other: &&&Claim<'_>| other.node_type == claims[0].node_type && other.node != claims[0].node;
    if let Some(other) = claims.iter().find(is_near).filter(|_| claims[0].key.authority.is_empty()) {
        warn(WarningKind::MissingAuthority, &[claims[0], other], "only the second gives it an authority");
    }
}

fn check_sizes(pool: &Pool, matches: &Matches, most: Option<usize>, report: &mut Report) -> Result<()> {
    let is_first_copy = |at: &&usize| pool.inputs[pool.nodes.input_at(**at)].holder.is_none();
    for (group, members) in matches.partition.iter().enumerate().filter(|(_, members)| members.len() > 1) {
        let size = members.iter().filter(is_first_copy).count();
        let description = |shown| {
            let nodes = members.iter().filter(is_first_copy).take(shown).map(|&at| pool.node_origin(at));
            let (reasons, more) = (listed(matches.reasons(group).take(shown)), if size > shown { ", ..." } else { "" });
            format!("{size} nodes are joined by {reasons}: {}{more}", listed(nodes))
        };
        if let Some(most) = most.filter(|&most| size > most) {
            return Err(refused(format_args!("a group may have {most} at most, but {}", description(20))));
        } else if size >= VERY_LARGE_GROUP {
            report.warn(
                WarningKind::VeryLargeGroup,
                format!("VERY LARGE GROUP, check for a wrong identifier: {}", description(size)),
            );
        } else if size >= LARGE_GROUP {
            report.warn(WarningKind::LargeGroup, format!("large group: {}", description(usize::MAX)));
        }
    }
    Ok(())
}

fn join_by_same_as(pool: &Pool, least: Option<&MatchConfidence>, groups: &mut Groups, report: &mut Report) {
    use MatchConfidence::{Definite, Possible, Probable};
    let accepted: &[_] = match least {
        Some(Possible) => &[Definite, Probable, Possible],
        Some(Probable) => &[Definite, Probable],
        _ => &[Definite],
    };
    for (at, edge) in pool.edges.all.iter().enumerate() {
        let EdgeKind::SameAs(same_as) = &edge.kind else { continue };
        let [source, target] = pool.ends[at];
        if !accepted.contains(same_as.confidence.get().unwrap_or(&Probable)) || source == target {
            continue;
        }
        let kinds = [source, target].map(|end| &pool.nodes.all[end].kind);
        let (kind, cause) = if kinds[0].type_name() != kinds[1].type_name() {
            (WarningKind::DifferentTypes, "their types differ")
        } else if matches!(kinds[0], NodeKind::BoundaryRef(_)) && groups.first(source) != groups.first(target) {
            (WarningKind::DifferentStubs, "a boundary_ref can have only one identifier")
        } else {
            groups.join([source, target], Reason::SameAs { edge: Box::new(pool.edge_origin(at)) });
            continue;
        };
        let (edge, source, target) = (pool.edge_origin(at), Name(&edge.source), Name(&edge.target));
        report.warn(kind, format!("the same_as edge {edge} does not join {source} and {target}: {cause}"));
    }
}

/// An entity has one LEI at a time, so a group with two is probably two entities.
fn check_leis(pool: &Pool, members: &[usize], report: &mut Report) {
    let mut leis = Vec::new();
    for &at in members {
        for lei in pool.nodes.all[at].identifiers.items().iter().filter(|it| it.scheme == Scheme::Lei) {
            leis.extend(Period::new(lei.valid_from, lei.valid_to).map(|period| (period, lei.value.trim(), at)));
        }
    }
    leis.sort_unstable();
    let Some(mut longest) = leis.first() else { return };
    for lei @ (period, value, at) in &leis {
        if *value != longest.1 && !longest.0.ends_before(period.from) {
            let [first, second] = [longest.2, *at].map(|at| pool.node_origin(at));
            let (first_lei, second_lei) = (Name(longest.1), Name(value));
            let message =
                format!("a joined node has two LEIs at one time: {first_lei} of {first}, {second_lei} of {second}");
            return report.warn(WarningKind::DifferentLeis, message);
        }
        if longer(*period, longest.0) != longest.0 {
            longest = lei;
        }
    }
}
