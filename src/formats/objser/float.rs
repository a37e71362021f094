//! Exact moves between the two float widths. A cast may change the bits of a NaN, so those are moved by hand.

const EXTRA_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
const NARROW_FRACTION: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;

#[inline]
pub(super) fn widen(value: f32) -> f64 {
    if !value.is_nan() {
        return value.into();
    }
    let sign = u64::from(value.is_sign_negative()) << 63;
    let fraction = u64::from(value.to_bits() & NARROW_FRACTION) << EXTRA_FRACTION_BITS;
    f64::from_bits(sign | f64::INFINITY.to_bits() | fraction)
}

/// The single-precision float that widens to the very bits of `value`, if there is one.
#[inline]
pub(super) fn narrow(value: f64) -> Option<f32> {
    let narrowed = if value.is_nan() {
        let sign = u32::from(value.is_sign_negative()) << 31;
        let fraction = (value.to_bits() >> EXTRA_FRACTION_BITS) as u32 & NARROW_FRACTION;
        f32::from_bits(sign | f32::INFINITY.to_bits() | fraction)
    } else {
        value as f32
    };
    (widen(narrowed).to_bits() == value.to_bits()).then_some(narrowed)
}
