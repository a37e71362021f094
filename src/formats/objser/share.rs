//! Rewrites an inline root so that its repeated strings are stored once.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::cursor::{Cursor, Token};
use super::output::{Output, checked_index, reference_len};
use super::{Options, tag};
use crate::error::Result;

#[derive(Default)]
struct Uses {
    count: usize,
    index: Option<u32>,
}

/// `root` is the serializer's output: one primitive, with no references.
pub(super) fn share_strings(root: &[u8], options: &Options) -> Result<Vec<u8>> {
    let mut strings = IndexMap::<&[u8], Uses>::new();
    // The offset of each string in `root`, and its place in `strings`.
    let mut occurrences = Vec::new();
    let mut cursor = Cursor::new(root, 0);
    while !cursor.is_at_end() {
        let start = cursor.offset;
        if !cursor.eat(tag::SENTINEL) && matches!(cursor.token()?, Token::Text(_) | Token::EscapedText(_)) {
            let entry = strings.entry(&root[start..cursor.offset]);
            occurrences.push((start, entry.index()));
            entry.or_default().count += 1;
        }
    }

    let mut output = Output::new(options.is_strict);
    let mut repeated: Vec<_> = strings.iter_mut().filter(|(_, uses)| uses.count > 1).collect();
    repeated.sort_by_key(|(_, uses)| Reverse(uses.count));
    let (mut indexed, mut expanded) = (0, root.len());
    for (encoded, uses) in repeated {
        let index = checked_index(indexed)?;
        let reference_bytes = uses.count * reference_len(index);
        if reference_bytes <= (uses.count - 1) * encoded.len() {
            output.bytes.extend_from_slice(encoded);
            uses.index = Some(index);
            indexed += 1;
            expanded += reference_bytes;
        }
    }

    let mut copied = 0;
    for (start, place) in occurrences {
        if let Some((encoded, Uses { index: Some(index), .. })) = strings.get_index(place) {
            output.bytes.extend_from_slice(&root[copied..start]);
            output.reference(*index);
            copied = start + encoded.len();
        }
    }
    output.bytes.extend_from_slice(&root[copied..]);
    // What is written can be read under the same limits.
    options.limits.check_expansion(output.bytes.len(), expanded)?;
    Ok(output.bytes)
}
