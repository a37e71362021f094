//! The last steps of a merge or an update: its record in `merge_metadata`, the check at level 1, and the seal.

use super::element::Element;
use super::input::{Input, check_level_1};
use super::options::CommonOptions;
use super::{Merged, Report, Timestamp, provenance, refused};
use crate::error::{Error, Result};
use crate::model::{DisclosureScope, OmtsFile};
use crate::validate::Finding;
use crate::value::Object;

/// A result that lacks its `merge_metadata` and its seal, and is not checked yet.
pub(super) struct Unfinished {
    pub(super) file: OmtsFile,
    pub(super) inputs: Vec<Input>,
    /// For each input, whether all its nodes that have no external identifier kept their ids.
    pub(super) kept_ids: Vec<bool>,
}

impl Unfinished {
    /// Adds `merge_metadata`, with `more` among its fields, and checks and seals the file.
    pub(super) fn finish(self, more: Object, options: &CommonOptions, mut report: Report) -> Result<Merged> {
        let Self { mut file, inputs, kept_ids } = self;
        report.conflict_count += file.nodes.iter_mut().map(Element::conflict_count).sum::<usize>();
        report.conflict_count += file.edges.iter_mut().map(Element::conflict_count).sum::<usize>();
        let time = options.timestamp.clone().unwrap_or_else(Timestamp::now);
        let mut metadata = provenance::metadata(&inputs, &kept_ids, time, &report)?;
        metadata.extra.extend(more);
        file.header.merge_metadata = metadata.into();

        // Joining sound files breaks no rule, unless the scope of one forbids what another has. Tests check them all.
        let may_be_invalid = inputs.iter().any(|input| input.faults.is_some())
            || file.header.disclosure_scope.is_present_and(|scope| *scope != DisclosureScope::Internal);
        if (may_be_invalid || cfg!(debug_assertions))
            && let Some(fault) = check_level_1(&file, options.threads).findings().next()
        {
            return Err(blame(&inputs, fault));
        }
        if inputs.iter().all(|input| input.is_sealed) {
            file.seal()?;
        }
        Ok(Merged { file, report })
    }
}

/// Names a fault of the result by its place in the input that has it.
fn blame(inputs: &[Input], fault: Finding<'_>) -> Error {
    let findings = inputs.iter().flat_map(|input| {
        input.faults.iter().flat_map(|faults| faults.findings_of(fault.rule())).map(move |finding| (input, finding))
    });
    let likeness =
        |finding: &Finding<'_>| (finding.message() != fault.message(), finding.element_id() != fault.element_id());
    match findings.min_by_key(|(_, finding)| likeness(finding)) {
        Some((input, finding)) => input.refusal(finding),
        None => refused(format_args!("the result would not pass level 1: {fault}")),
    }
}
