//! Tells from the first bytes of an input which encoding it has, or what it is instead of an `.omts` file.

use std::fmt;

use super::cbor::{Cbor, TAG};
use super::json::Json;
use super::magic::ZSTD_MAGIC;
use super::utf16::ByteOrder;
use super::{Scan, Style, Syntax, Token};
use crate::error::{Error, ErrorKind, Result};

/// So many bytes settle everything here but a run of leading whitespace.
pub(crate) const PREFIX_BYTES: usize = 16;

/// So many bytes of a file that is refused are searched for a sign of what it is.
pub(crate) const EXAMINED_BYTES: usize = 1024;

pub(crate) const UTF8_MARK: [u8; 3] = [0xef, 0xbb, 0xbf];

/// The outermost layer of a file.
///
/// ```
/// use omtsf::Format;
///
/// assert_eq!(Format::detect(b"\n{")?, Format::Json);
/// assert_eq!(Format::detect(b"\xd9\xd9\xf7")?, Format::Cbor);
/// assert!(Format::detect(b"[]").is_err());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// JSON text.
    Json,
    /// CBOR.
    Cbor,
    /// zstd around one of the other two.
    Zstd,
}

impl Format {
    /// Applies the table of SPEC-007 §2 to the first bytes of a file.
    ///
    /// The readers take more than the table does: CBOR without its tag, and zstd that starts with a skippable frame.
    ///
    /// # Errors
    /// If no row matches. The message says what the bytes look like instead.
    pub fn detect(bytes: &[u8]) -> Result<Self> {
        if bytes.starts_with(&ZSTD_MAGIC) {
            Ok(Self::Zstd)
        } else if bytes.starts_with(&TAG) {
            Ok(Self::Cbor)
        } else if bytes.get(Json::leading_space(bytes)) == Some(&b'{') {
            Ok(Self::Json)
        } else {
            Err(unrecognized(bytes))
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Json => "JSON",
            Self::Cbor => "CBOR",
            Self::Zstd => "zstd",
        })
    }
}

/// The byte order of UTF-16 text, and the length of its mark.
pub(crate) fn utf16(prefix: &[u8]) -> Option<(ByteOrder, usize)> {
    match prefix {
        _ if is_utf32(prefix) => None,
        [0xff, 0xfe, ..] => Some((ByteOrder::Little, 2)),
        [0xfe, 0xff, ..] => Some((ByteOrder::Big, 2)),
        [b'{' | b'[' | b' ' | b'\t' | b'\r' | b'\n', 0, ..] => Some((ByteOrder::Little, 0)),
        [0, b'{' | b'[' | b' ' | b'\t' | b'\r' | b'\n', ..] => Some((ByteOrder::Big, 0)),
        _ => None,
    }
}

pub(crate) fn is_utf32(prefix: &[u8]) -> bool {
    matches!(prefix, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [b'{', 0, 0, 0, ..] | [0, 0, 0, b'{', ..])
}

/// The style that is closest to the one that a file was written in. What is not CBOR is taken for compact JSON.
pub(crate) fn style(prefix: &[u8]) -> Style {
    if prefix.starts_with(&TAG) || prefix.first().is_some_and(|&byte| Cbor::opens_map(byte)) {
        // Sorted by length, nothing comes before `edges` but a key as short.
        let mut scan = Cbor::document(prefix);
        let first_key = scan.open_object().map(|_| scan.token(&mut String::new()));
        let is_sorted = matches!(first_key, Some(Ok(Token::Text(key))) if (key.len(), key) <= (5, "edges"));
        return if is_sorted { Style::Deterministic } else { Style::Cbor };
    }
    Style::Compact
}

/// Says what a file is, given that it is not an `.omts` file.
#[cold]
pub(crate) fn unrecognized(bytes: &[u8]) -> Error {
    const LENIENT: &str = "or read it with --lenient (ReadOptions::lenient)";
    let content = &bytes[Json::leading_space(bytes)..];
    let is_fence = |line: &[u8]| matches!(line.trim_ascii_start().first_chunk(), Some(b"```" | b"~~~"));
    let is_fenced = content[..content.len().min(EXAMINED_BYTES)].split(|&byte| byte == b'\n').any(is_fence);
    let message = match content {
        [] => "the input is empty".into(),
        _ if is_utf32(bytes) => "the file is UTF-32 text; save it as UTF-8".into(),
        _ if utf16(bytes).is_some() => format!("the file is UTF-16 text; save it as UTF-8, {LENIENT}"),
        _ if content.starts_with(&UTF8_MARK) => {
            format!("the file starts with a byte order mark (BOM); save it as UTF-8 without one, {LENIENT}")
        }
        [0x1f, 0x8b, ..] => "the file is gzip-compressed, and .omts allows only zstd; gunzip it first".into(),
        [0xfd, b'7', b'z', b'X', b'Z', ..] | [b'B', b'Z', b'h', ..] => {
            "the file is compressed with xz or bzip2, and .omts allows only zstd; decompress it first".into()
        }
        [b'P', b'K', 3 | 5, 4 | 6, ..] => {
            "the file is a zip archive, such as an .xlsx workbook; unpack or export the .omts file from it".into()
        }
        [b'[', ..] => "the top level is an array; an .omts file is one object, with \"nodes\" and \"edges\"".into(),
        [b'<', ..] => "the file is XML or HTML, perhaps an error page from a download; .omts is JSON or CBOR".into(),
        [0x80..=0x9b | 0x9f, ..] => "the top level is a CBOR array; an .omts file is one map".into(),
        [b'/', b'/' | b'*', ..] | [b'#', ..] if !is_fenced => {
            "the file starts with a comment, and JSON has no comments; remove all before the first '{'".into()
        }
        _ if is_fenced => "the file is Markdown text with a code fence; keep only what is between the fences".into(),
        _ => format!(
            "unknown encoding: an .omts file starts with '{{', a CBOR tag or the zstd magic number, not with \"{}\"",
            content[..content.len().min(8)].escape_ascii()
        ),
    };
    Error::new(ErrorKind::Detection, message)
}
