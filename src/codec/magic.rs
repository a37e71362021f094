//! The first bytes by which CBOR and zstd are known, and the error for bytes that were given to the wrong reader.

use crate::error::Error;

/// Tag 55799, which says "this is CBOR".
pub(crate) const CBOR_TAG: [u8; 3] = [0xd9, 0xd9, 0xf7];
pub(crate) const ZSTD_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

/// Whether the bytes start with a zstd frame, skippable or not.
pub(crate) fn is_zstd(prefix: &[u8]) -> bool {
    prefix.starts_with(&ZSTD_MAGIC) || matches!(prefix, [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// Whether the bytes start with the tag, or with a CBOR array or map. No UTF-8 text does.
pub(crate) fn is_cbor(prefix: &[u8]) -> bool {
    prefix.starts_with(&CBOR_TAG) || matches!(prefix, [0x80..=0x9b | 0x9f..=0xbb | 0xbf, ..])
}

/// Whether the bytes start as a JSON object or array does. In CBOR, `{` alone would start a very long text.
fn opens_json(bytes: &[u8]) -> bool {
    match bytes.trim_ascii_start() {
        [b'{', rest @ ..] => matches!(rest.trim_ascii_start(), [b'"' | b'}', ..]),
        other => matches!(other, [b'[', b'\t'..=b'~', ..]),
    }
}

/// Says what `bytes` are and what reads them, if the reader of CBOR, or else of JSON, has failed on another encoding.
#[cold]
pub(super) fn wrong_encoding(bytes: &[u8], is_read_as_cbor: bool) -> Option<Error> {
    const ANY: &str = "omtsf::from_slice (a file) or ReadOptions::deserialize (any type)";
    let message = if is_zstd(bytes) {
        format!("the input is compressed with zstd; read it with {ANY}")
    } else if !is_read_as_cbor && is_cbor(bytes) {
        format!("the input is CBOR, not JSON; read it with cbor::from_slice, or detect the encoding with {ANY}")
    } else if is_read_as_cbor && opens_json(bytes) {
        format!("the input is JSON, not CBOR; read it with json::from_slice, or detect the encoding with {ANY}")
    } else {
        return None;
    };
    Some(Error::syntax(message).at(0))
}
