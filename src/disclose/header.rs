//! The header: what it must say for a file to be redacted, and what is left of it.

use super::plan::{NodeFate, Plan};
use super::report::Tally;
use super::sweep::Sweep;
use super::{Audience, Removal, WarningKind, refused};
use crate::Integrity;
use crate::error::{Quoted, Result};
use crate::model::{DisclosureScope, Header, OmtsFile, UpdateType};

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
        Integrity::Mismatch { .. } => "the content hash does not match: the file has changed since it was sealed",
        _ => "the content hash cannot be checked: its algorithm is not sha-256",
    };
    Err(refused(format_args!("{fault}; if you trust the content, seal it again first")).in_key("file_integrity"))
}

pub(super) fn redact(original: &Header, plan: &Plan<'_>, tally: &mut Tally) -> Header {
    let mut sweep = Sweep::new(plan, tally, None);
    let mut header = original.clone().with_disclosure_scope(DisclosureScope::from(plan.options.audience));
    header.file_salt = plan.salt;

    // A stub is no organization, so it cannot be the reporting entity.
    if header.reporting_entity.is_present_and(|id| plan.node_fate(id) == NodeFate::Hidden) {
        sweep.remove(Removal::References, &mut header.reporting_entity);
    }
    sweep.reference("reporting_entity", &mut header.reporting_entity);

    // These speak of the unredacted file and of those that it came from.
    if header.file_integrity.take().is_present_and(|seal| seal.signature.is_present()) {
        sweep.warn(WarningKind::SignatureRemoved, "file_integrity");
    }
    sweep.remove(Removal::Provenance, &mut header.merge_metadata);
    sweep.tally.count(Removal::Provenance, header.extra.remove("merge_metadata").is_some().into());
    sweep.remove(Removal::Provenance, &mut header.previous_snapshot_ref);
    if header.update_type.get() == Some(&UpdateType::Delta) {
        sweep.note("base_snapshot_ref", &mut header.base_snapshot_ref);
        sweep.warn(WarningKind::Delta, "update_type");
    } else {
        sweep.remove(Removal::Provenance, &mut header.base_snapshot_ref);
    }
    sweep.unknown(&mut header.extra);
    header
}
