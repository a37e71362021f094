//! VarUInt: a big-endian integer whose first byte has a leading 1 bit for each byte that follows.

pub(super) const MAX_LEN: usize = 9;

/// The length of the shortest encoding.
#[inline]
pub(super) fn len_of(value: u64) -> usize {
    ((value | 1).ilog2() as usize / 7 + 1).min(MAX_LEN)
}

/// The shortest encoding, at the start of the array, and its length.
#[inline]
pub(super) fn encode(value: u64) -> ([u8; MAX_LEN], usize) {
    let mut bytes = [0; MAX_LEN];
    if value < 0x80 {
        bytes[0] = value as u8;
        return (bytes, 1);
    }
    let len = len_of(value);
    if len == MAX_LEN {
        bytes[0] = 0xff;
        bytes[1..].copy_from_slice(&value.to_be_bytes());
    } else {
        let leading_ones = !(u64::MAX >> (len - 1));
        bytes[..8].copy_from_slice(&(leading_ones | value << (64 - 8 * len)).to_be_bytes());
    }
    (bytes, len)
}

#[inline]
pub(super) fn push(out: &mut Vec<u8>, value: u64) {
    #[inline(never)]
    fn push_long(out: &mut Vec<u8>, value: u64) {
        let (bytes, len) = encode(value);
        out.extend_from_slice(&bytes);
        out.truncate(out.len() - (MAX_LEN - len));
    }

    if value < 0x80 { out.push(value as u8) } else { push_long(out, value) }
}

/// Writes the length of `bytes`, then the bytes.
#[inline]
pub(super) fn push_sized(out: &mut Vec<u8>, bytes: &[u8]) {
    push(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

/// The value at the start of `input` and what follows it, or `None` if it is cut short.
#[inline]
pub(super) fn split(input: &[u8]) -> Option<(u64, &[u8])> {
    let (&first, rest) = input.split_first()?;
    if first < 0x80 {
        return Some((first.into(), rest));
    }
    let (more, rest) = rest.split_at_checked(first.leading_ones() as usize)?;
    let high_bits = u64::from(first) & (0x7f >> more.len());
    Some((more.iter().fold(high_bits, |value, &byte| value << 8 | u64::from(byte)), rest))
}

/// The bytes that a length at the start of `input` announces, and what follows them.
#[inline]
pub(super) fn split_sized(input: &[u8]) -> Option<(&[u8], &[u8])> {
    let (len, rest) = split(input)?;
    rest.split_at_checked(usize::try_from(len).ok()?)
}

/// Whether `input` starts with a value that a shorter encoding would hold.
pub(super) fn is_overlong(input: &[u8]) -> bool {
    split(input).is_some_and(|(value, rest)| input.len() - rest.len() > len_of(value))
}
