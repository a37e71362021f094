//! Most strings of a file are short. Two overlapping words cover such a string, so it is checked and
//! copied without a loop or a call. For a constant key, all of this folds into a few stores.

/// Appends `before`, `text` and `after`, if `text` is short and `accepts` its two ends. The affixes have at most 4 bytes each.
#[inline(always)]
pub(crate) fn append_short(
    out: &mut Vec<u8>,
    [before, text, after]: [&[u8]; 3],
    accepts: impl Fn(&[u8], &[u8]) -> bool,
) -> bool {
    match text.len() {
        8..=16 => append::<8, 24>(out, [before, text, after], accepts),
        4..=7 => append::<4, 16>(out, [before, text, after], accepts),
        17..=32 => append::<16, 40>(out, [before, text, after], accepts),
        2..=3 => append::<2, 16>(out, [before, text, after], accepts),
        _ => false,
    }
}

#[inline(always)]
fn append<const WORD: usize, const ROOM: usize>(
    out: &mut Vec<u8>,
    [before, text, after]: [&[u8]; 3],
    accepts: impl Fn(&[u8], &[u8]) -> bool,
) -> bool {
    let (Some(&first), Some(&last)) = (text.first_chunk::<WORD>(), text.last_chunk::<WORD>()) else { return false };
    // Growing is left to the caller's slow path, so that nothing here has to survive a call.
    if out.capacity() - out.len() < ROOM || !accepts(&first, &last) {
        return false;
    }
    let (start, text_end) = (out.len(), before.len() + text.len());
    out.extend_from_slice(&[0; ROOM]);
    let room = &mut out[start..start + ROOM];
    room[..before.len()].copy_from_slice(before);
    room[before.len()..][..WORD].copy_from_slice(&first);
    room[text_end - WORD..text_end].copy_from_slice(&last);
    room[text_end..][..after.len()].copy_from_slice(after);
    out.truncate(start + text_end + after.len());
    true
}
