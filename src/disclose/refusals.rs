//! The checks before and after a redaction that can refuse the whole file.

use super::{Audience, Report};
use crate::error::{Error, ErrorKind, Quoted, Result};
use crate::file::integrity::Integrity;
use crate::file::threads::Threads;
use crate::model::{DisclosureScope, Header, OmtsFile, Section};
use crate::validate::check_level_1_of_writable;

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

/// A fault is named by the id that its element has in the input: positions and new ids mean nothing to the caller.
pub(super) fn check_level_1(redacted: &OmtsFile, report: &Report, threads: Threads) -> Result<()> {
    let verdict = check_level_1_of_writable(redacted, threads);
    let Some(fault) = verdict.findings().next() else { return Ok(()) };
    let is_edge = fault.path().to_string().starts_with(Section::Edges.key());
    let (noun, new_ids) = if is_edge { ("edge", &report.new_edge_ids) } else { ("node", &report.new_node_ids) };
    let place = fault.element_id().map_or_else(String::new, |id| {
        let old_id = new_ids.iter().find(|(_, new_id)| *new_id == id).map_or(id, |(old_id, _)| old_id);
        format!(" on the {noun} {}", Quoted(old_id))
    });
    Err(refused(format_args!("the result would break {}{place}: {}", fault.rule(), fault.message())))
}

#[cold]
pub(super) fn refused(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Refused, message)
}
