//! Turns each group into one node or edge, and notes in the report what was done to it.

use foldhash::HashSet;

use super::element::{self, Element};
use super::groups::Matches;
use super::input::Input;
use super::pool::{Elements, Operation};
use super::{Changes, Disagreement, Joined, Origin, Reason, Renamed};
use crate::error::Result;
use crate::value::Text;

pub(super) struct Joiner<'a> {
    pub(super) inputs: &'a [Input],
    pub(super) operation: Operation,
}

impl Joiner<'_> {
    /// One element for each group, where its first member was. The list is reused, to hold no second one.
    pub(super) fn join_all<T: Element>(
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
        reasons: impl Iterator<Item = Reason>,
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
            (input.speaker(member, input.holder.is_some_and(|holder| present.contains(&holder))), element)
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
