//! Cleans the header, so that it declares the new scope and says nothing of the files that came before.

use super::cleaner::Cleaner;
use crate::disclose::fates::NodeFate;
use crate::disclose::plan::Plan;
use crate::disclose::report::{Removal, ReportBuilder, WarningKind};
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::{Header, UpdateType};

/// These go also where they are misspelt or do not fit the model, and so are among the unknown fields.
/// The header's `_conflicts` holds what the headers of merged files said.
const PROVENANCE_KEYS: &[&str] =
    &["merge_metadata", "previous_snapshot_ref", "base_snapshot_ref", "file_integrity", "file_salt", "_conflicts"];

pub(super) fn clean(header: &mut Header, plan: &Plan<'_>, report: &mut ReportBuilder) -> Result<()> {
    let mut cleaner = Cleaner::new(plan, report, None);
    header.disclosure_scope.replace(plan.options.audience);
    header.file_salt = plan.salt;

    // A stub is no organization, so it cannot be the reporting entity.
    if header.reporting_entity.is_present_and(|id| plan.fates.of_node(id) == NodeFate::Hidden) {
        cleaner.remove(Removal::References, &mut header.reporting_entity);
    }
    cleaner.reference("reporting_entity", &mut header.reporting_entity);

    // These speak of the unredacted file and of those that it came from.
    if header.file_integrity.take().is_present_and(|seal| seal.signature.is_present()) {
        cleaner.warn(WarningKind::SignatureRemoved, "file_integrity");
    }
    cleaner.remove(Removal::Provenance, &mut header.merge_metadata);
    header.extra.retain(|key, value| {
        let is_provenance = meant_key(key, &[PROVENANCE_KEYS]).is_some();
        if is_provenance && value.get("signature").is_some_and(|signature| !signature.is_null()) {
            cleaner.warn(WarningKind::SignatureRemoved, key);
        }
        cleaner.report.count(Removal::Provenance, is_provenance.into());
        !is_provenance
    });
    cleaner.remove(Removal::Provenance, &mut header.previous_snapshot_ref);
    if header.update_type.get() == Some(&UpdateType::Delta) {
        cleaner.warn(WarningKind::Delta, "update_type");
    } else {
        cleaner.remove(Removal::Provenance, &mut header.base_snapshot_ref);
    }
    cleaner.unknown_fields(&mut header.extra);
    cleaner.finish(header, false)
}
