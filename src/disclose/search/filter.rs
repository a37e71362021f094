//! Rules out most texts in one pass over their bytes, before they are split into words.

use super::readings::starts_escape;

/// How many bytes of each spelling are noted.
const START: usize = 3;
const BITS: usize = 4096;

/// The lengths of some spellings, and how they start. It may let through a text that has none of them.
pub(super) struct Filter {
    /// One bit for each length, up to [`LONGEST`](super::LONGEST).
    lengths: u128,
    /// One bit for each hash of a start.
    starts: [u64; BITS / 64],
}

impl Default for Filter {
    fn default() -> Self {
        Self { lengths: 0, starts: [0; BITS / 64] }
    }
}

impl Filter {
    pub(super) fn add(&mut self, letters: &[u8]) {
        self.lengths |= 1 << letters.len();
        let bit = bit_of(letters.iter().take(START).fold(0, |start, &byte| start << 8 | u32::from(byte)));
        self.starts[bit / 64] |= 1 << (bit % 64);
    }

    pub(super) fn has_length(&self, length: usize) -> bool {
        self.lengths >> length & 1 == 1
    }

    pub(super) fn longest(&self) -> usize {
        self.lengths.checked_ilog2().unwrap_or(0) as usize
    }

    /// Whether one of the spellings may start anywhere in `text`.
    pub(super) fn lets_through(&self, text: &str) -> bool {
        if self.lengths == 0 {
            return false;
        }
        let has = |start: u32| self.starts[bit_of(start) / 64] >> (bit_of(start) % 64) & 1 == 1;
        let (has_ones, has_twos) = (self.has_length(1), self.has_length(2));
        let mut recent = 0;
        for &byte in text.as_bytes() {
            if byte.is_ascii_alphanumeric() {
                recent = (recent << 8 | u32::from(byte.to_ascii_lowercase())) & 0xff_ffff;
                if has(recent) || (has_twos && has(recent & 0xffff)) || (has_ones && has(recent & 0xff)) {
                    return true;
                }
            } else if !byte.is_ascii() || starts_escape(byte) {
                return true;
            }
        }
        false
    }
}

/// Fibonacci hashing.
fn bit_of(start: u32) -> usize {
    (start.wrapping_mul(0x9e37_79b9) >> (32 - BITS.ilog2())) as usize
}
