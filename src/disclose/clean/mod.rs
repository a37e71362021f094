//! Edits the header and each node and edge as the [`Plan`] says.
//!
//! `header`, `node` and `edge` each clean one element, with a `Cleaner` for the steps that they share. The last step
//! is in `repeats`: all that the element still holds is searched for the removed values.

mod cleaner;
mod conflicts;
mod edge;
mod header;
mod node;
mod repeats;

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use self::cleaner::Outcome;
use super::plan::Plan;
use super::report::ReportBuilder;
use crate::error::Result;
use crate::model::{OmtsFile, Section};
use crate::value::Text;

/// How many elements a thread takes at a time.
const BATCH: usize = 512;

pub(super) fn file(file: &mut OmtsFile, plan: &Plan<'_>, report: &mut ReportBuilder) -> Result<()> {
    header::clean(&mut file.header, plan, report)?;
    let outcomes = clean_each(Section::Nodes, &mut file.nodes, node::clean, plan, report)?;
    arrange(&mut file.nodes, &outcomes, |node| &node.id);
    let outcomes = clean_each(Section::Edges, &mut file.edges, edge::clean, plan, report)?;
    arrange(&mut file.edges, &outcomes, |edge| &edge.id);
    Ok(())
}

fn clean_each<T: Send>(
    section: Section,
    elements: &mut [T],
    clean: fn(&mut T, &Plan<'_>, &mut ReportBuilder) -> Result<Outcome>,
    plan: &Plan<'_>,
    report: &mut ReportBuilder,
) -> Result<Vec<Outcome>> {
    // Each batch is locked once, by the thread that takes it.
    let batches: Vec<_> = elements.chunks_mut(BATCH).map(Mutex::new).collect();
    let clean_batch = |batch: usize| -> Result<(Vec<Outcome>, ReportBuilder)> {
        let mut report = ReportBuilder::default();
        let mut elements = batches[batch].lock().unwrap_or_else(PoisonError::into_inner);
        let outcomes = (batch * BATCH..).zip(elements.iter_mut()).map(|(index, element)| {
            clean(element, plan, &mut report).map_err(|error| error.in_index(index).in_key(section.key()))
        });
        Ok((outcomes.collect::<Result<_>>()?, report))
    };
    let mut all = Vec::new();
    let flow = plan.options.threads.in_order(batches.len(), clean_batch, |cleaned| {
        let (outcomes, of_batch) = cleaned.map_or_else(ControlFlow::Break, ControlFlow::Continue)?;
        all.extend(outcomes);
        report.append(of_batch);
        ControlFlow::Continue(())
    });
    flow.break_value().map_or(Ok(all), Err)
}

/// Drops the removed elements. Those with a new id go last, in the random order of those ids: in a sorted file, a
/// position would tell how the old name began.
fn arrange<T>(elements: &mut Vec<T>, outcomes: &[Outcome], id_of: fn(&T) -> &Text) {
    let mut remaining = outcomes.iter();
    let taken_out = elements.extract_if(.., |_| remaining.next() != Some(&Outcome::Kept));
    let reasons = outcomes.iter().filter(|&&outcome| outcome != Outcome::Kept);
    let mut renamed: Vec<_> =
        taken_out.zip(reasons).filter(|(_, reason)| **reason == Outcome::Renamed).map(|(element, _)| element).collect();
    renamed.sort_by(|a, b| id_of(a).cmp(id_of(b)));
    elements.append(&mut renamed);
}
