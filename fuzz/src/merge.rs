//! Merging, updating and comparing by identifiers, on two files with a zero byte between them.

use omtsf::diff::Diff;
use omtsf::merge::{MergeOptions, Merged, Source, Unmatched, UpdateOptions, merge, update};
use omtsf::model::MatchConfidence;
use omtsf::validate::{Level, Validator};
use omtsf::{ErrorKind, OmtsFile, Result};

use crate::on_threads;

pub fn check(bytes: &[u8]) {
    let mut files = bytes.splitn(2, |&byte| byte == 0).map(|part| on_threads(1).from_slice(part));
    let (Some(Ok(a)), Some(Ok(b))) = (files.next(), files.next()) else { return };
    assert!(Diff::by_identifiers(&a, &a).unwrap().is_empty());
    assert!(!Diff::by_identifiers(&a, &b).unwrap().to_string().is_empty());

    let is_sound = [&a, &b].into_iter().all(|file| is_valid(file) && file.header.update_type.is_absent());
    let is_sound = is_sound && [&a, &b].into_iter().all(|file| file.header.file_integrity.is_absent());
    let sources = || [Source::new("a", a.clone()), Source::new("b", b.clone())];
    let least = [MatchConfidence::Definite, MatchConfidence::Possible][bytes.len() % 2].clone();
    let options = MergeOptions::new().same_as(least).salt([0; 32].into());
    let options = options.timestamp("2026-03-01T00:00:00Z".parse().unwrap());
    let forward = checked(merge(sources(), &options));
    assert!(forward.is_some() || !is_sound, "sound files were refused");
    assert_eq!(forward, checked(merge(sources().into_iter().rev(), &options)));
    if let Some(merged) = forward {
        let again = checked(merge([Source::new("merged", merged.clone())], &options)).unwrap();
        assert!(again.nodes.len() <= merged.nodes.len() && again.edges.len() <= merged.edges.len());
    }

    let [base, new] = sources();
    let unmatched = [Unmatched::Retain, Unmatched::Flag, Unmatched::Expire][bytes.len() % 3];
    if let Some(updated) = checked(update(base, new, &UpdateOptions::new("erp").unmatched(unmatched))) {
        assert!(a.nodes.iter().all(|node| updated.node(&node.id).is_some()));
    }
}

fn is_valid(file: &OmtsFile) -> bool {
    Validator::new().level(Level::L1).check(file).is_valid()
}

/// A result is valid and can be read back. Anything else is a refusal.
fn checked(result: Result<Merged>) -> Option<OmtsFile> {
    let merged = result.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Refused, "{error}")).ok()?;
    assert!(is_valid(&merged.file) && !merged.report.to_string().is_empty());
    // A value in a conflict stands deeper than it did, and may pass the limit.
    if let Ok(json) = omtsf::to_vec(&merged.file, &omtsf::WriteOptions::json()) {
        assert_eq!(omtsf::from_slice(&json).unwrap().content_hash().unwrap(), merged.file.content_hash().unwrap());
    }
    Some(merged.file)
}
