//! The rules on the top-level fields.

use super::Rule;
use super::inspector::{Inspector, check_words, is_blank};
use super::note::KnownPath;
use crate::file::integrity::Integrity;
use crate::model::{DisclosureScope, FileIntegrity, Header, Section, UpdateType, VersionKey};
use crate::record::write::WriteFields;

const TOP: KnownPath = KnownPath::TOP;
const SEAL: KnownPath = KnownPath::under("file_integrity");

impl Inspector<'_> {
    pub(super) fn header(&mut self, header: &Header) {
        if header.version.is_newer_major() {
            let message = format!(
                "major version {} is newer than this tool: fields may have meanings that it does not know; update it",
                header.version.major()
            );
            self.flag(Rule::NewerVersion, TOP.key(header.version_key.as_str()), message);
        }
        check_words!(self, TOP, header, disclosure_scope: DisclosureScope, update_type: UpdateType);
        self.range(TOP.key("snapshot_sequence"), &header.snapshot_sequence, 0.0..=f64::INFINITY);
        if header.update_type.get() == Some(&UpdateType::Delta) {
            self.required(TOP.key("base_snapshot_ref"), &header.base_snapshot_ref);
        }
        let versions = [VersionKey::Omtsf, VersionKey::Omts].map(VersionKey::as_str);
        // "notes" is one letter from "nodes", and a word of its own.
        for key in header.extra.keys().filter(|key| !versions.contains(&key.as_str()) && key.as_str() != "notes") {
            self.unknown_key(TOP, key, &[Header::KEYS, &versions, &Section::ALL.map(Section::key)]);
        }
        if let Some(seal) = header.file_integrity.get() {
            self.record_keys(SEAL, seal);
            self.signature(seal);
        }
        if let Some(merge) = header.merge_metadata.get() {
            self.record_keys(KnownPath::under("merge_metadata"), merge);
        }
    }

    fn signature(&mut self, seal: &FileIntegrity) {
        let Some(signature) = seal.signature.get() else { return };
        if seal.signer.get().is_none_or(|signer| is_blank(signer)) {
            self.flag(Rule::MissingSigner, SEAL.key("signer"), "name who made the signature");
        }
        if !is_base64(signature) {
            let message = "expected base64 with + and /, padded with =, on one line; have the file signed again";
            self.flag(Rule::SignatureEncoding, SEAL.key("signature"), message);
        }
    }

    pub(super) fn integrity(&mut self, integrity: &Integrity) {
        let (rule, key, remedy) = match integrity {
            Integrity::Intact { .. } => return,
            Integrity::Mismatch { .. } => {
                (Rule::ContentHash, "content_hash", "get a new copy, or seal it if you changed it")
            }
            Integrity::Missing { .. } => (Rule::UncheckedHash, "content_hash", "seal it"),
            Integrity::UnknownAlgorithm { .. } => (Rule::UncheckedHash, "algorithm", "have it sealed again"),
        };
        self.flag(rule, SEAL.key(key), format!("{integrity}; {remedy}"));
    }
}

/// Whether `text` is how RFC 4648 §4 writes one byte or more. The bits that fill up the last digit must be 0.
fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    let has_right_end = match text.len() - digits.len() {
        0 => !digits.is_empty(),
        1 => digits.ends_with(|last| "AEIMQUYcgkosw048".contains(last)),
        2 => digits.ends_with(|last| "AQgw".contains(last)),
        _ => false,
    };
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
    has_right_end && text.len().is_multiple_of(4) && digits.bytes().all(is_digit)
}
