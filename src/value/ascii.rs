//! Short ASCII bytes as a `str`, without `unsafe` and without a loop over them.

use ascii::AsciiStr;
use wide::u8x16;

/// A check goes byte by byte through a short slice, but takes a whole block in a few steps.
#[derive(Default)]
#[repr(align(32))]
pub(crate) struct AsciiRoom([[u8; 16]; 2]);

impl AsciiRoom {
    /// The first `length` bytes of `input`, if they are UTF-8. It is fastest if `input` runs on after them.
    #[inline(always)]
    pub(crate) fn text<'a>(&'a mut self, input: &'a [u8], length: usize) -> Option<&'a str> {
        let short = input.first_chunk().and_then(|block| self.ascii(block, length));
        short.or_else(|| str::from_utf8(input.get(..length)?).ok())
    }

    #[inline(always)]
    fn ascii(&mut self, block: &[u8; 32], length: usize) -> Option<&str> {
        let mut high_bits = 0;
        for (at, (half, copy)) in block.as_chunks().0.iter().zip(&mut self.0).enumerate() {
            let half = u8x16::from_array(*half);
            high_bits |= half.to_bitmask() << (16 * at);
            *copy = (half & u8x16::splat(0x7f)).to_array();
        }
        if length > high_bits.trailing_zeros() as usize {
            return None;
        }
        Some(AsciiStr::from_ascii(self.0.as_flattened()).ok()?[..length].as_str())
    }
}
