//! Checks that the header allows a redaction, and makes its copy, which says nothing of the files that came before.

use super::cleaner::Cleaner;
use super::plan::{NodeFate, Plan};
use super::report::Tally;
use super::{Audience, Removal, WarningKind, refused};
use crate::Integrity;
use crate::error::{Quoted, Result};
use crate::model::spelling::meant_key;
use crate::model::{DisclosureScope, Header, OmtsFile, UpdateType};

/// These go also where they are misspelt or do not fit the model, and so are among the unknown fields.
/// The header's `_conflicts` holds what the headers of merged files said.
const PROVENANCE_KEYS: &[&str] =
    &["merge_metadata", "previous_snapshot_ref", "base_snapshot_ref", "file_integrity", "file_salt", "_conflicts"];

pub(super) fn check_audience(header: &Header, audience: Audience) -> Result<()> {
    let message = match (header.disclosure_scope.get(), audience) {
        (Some(DisclosureScope::Public), Audience::Partner) => {
            r#"the file is already "public", and cannot be relabelled for the narrower audience "partner""#.to_owned()
        }
        (Some(DisclosureScope::Unrecognized(word)), Audience::Partner) => {
            format!(r#"cannot tell whether "partner" is a narrower audience than {}"#, Quoted(word))
        }
        _ => return Ok(()),
    };
    Err(refused(message).in_key("disclosure_scope"))
}

/// Says whether the file is sealed. A new seal must not vouch for content that the old one does not.
pub(super) fn check_seal(file: &OmtsFile) -> Result<bool> {
    if !file.header.file_integrity.is_present() {
        return Ok(false);
    }
    let fault = match file.verify()? {
        Integrity::Intact { .. } => return Ok(true),
        Integrity::Missing { .. } => return Ok(false),
        Integrity::Mismatch { stated, actual } if !stated.eq_ignore_ascii_case(&actual.to_string()) => {
            "the content hash does not match: the file has changed since it was sealed".to_owned()
        }
        miswritten @ Integrity::Mismatch { .. } => miswritten.to_string(),
        _ => "the content hash cannot be checked: its algorithm is not sha-256".to_owned(),
    };
    Err(refused(format_args!("{fault}; if you trust the content, seal it again first")).in_key("file_integrity"))
}

pub(super) fn redact(original: &Header, plan: &Plan<'_>, tally: &mut Tally) -> Result<Header> {
    let mut cleaner = Cleaner::new(plan, tally, None);
    let mut header = original.clone().with_disclosure_scope(DisclosureScope::from(plan.options.audience));
    header.file_salt = plan.salt;

    // A stub is no organization, so it cannot be the reporting entity.
    if header.reporting_entity.is_present_and(|id| plan.node_fate(id) == NodeFate::Hidden) {
        cleaner.remove(Removal::References, &mut header.reporting_entity);
    }
    cleaner.reference("reporting_entity", &mut header.reporting_entity);

    // These speak of the unredacted file and of those that it came from.
    if header.file_integrity.take().is_present_and(|seal| seal.signature.is_present()) {
        cleaner.warn(WarningKind::SignatureRemoved, "file_integrity");
    }
    cleaner.remove(Removal::Provenance, &mut header.merge_metadata);
    header.extra.retain(|key, _| {
        let is_provenance = meant_key(key, &[PROVENANCE_KEYS]).is_some();
        cleaner.tally.count(Removal::Provenance, is_provenance.into());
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
