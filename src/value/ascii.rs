//! Short ASCII bytes as a `str`, without `unsafe` and without a loop over them.

use wide::u8x16;

/// `str::from_utf8` goes byte by byte through a short slice, but takes an aligned block in a few steps.
#[derive(Default)]
#[repr(align(32))]
pub(crate) struct AsciiRoom([[u8; 16]; 2]);

impl AsciiRoom {
    /// The first `length` bytes of `block`, if it has that many and they are ASCII.
    #[inline(always)]
    pub(crate) fn text(&mut self, block: &[u8; 32], length: usize) -> Option<&str> {
        let mut high_bits = 0;
        for (at, (half, copy)) in block.as_chunks().0.iter().zip(&mut self.0).enumerate() {
            let half = u8x16::from_array(*half);
            high_bits |= half.to_bitmask() << (16 * at);
            *copy = (half & u8x16::splat(0x7f)).to_array();
        }
        if length > high_bits.trailing_zeros() as usize {
            return None;
        }
        str::from_utf8(self.0.as_flattened()).ok()?.get(..length)
    }
}
