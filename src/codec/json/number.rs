//! Reads the number literals of JSON. An integer is read exactly or refused, and never rounded.

use crate::error::{Error, Result};
use crate::value::{Digits, Number};

/// Up to this many digits fit a `u64`, whatever they are.
const SAFE_DIGITS: usize = 19;

/// The powers of ten that a double holds exactly, as far as [`SAFE_DIGITS`] needs them.
const POWERS_OF_TEN: [f64; SAFE_DIGITS] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

/// A literal that follows the grammar.
pub(super) struct Literal<'a> {
    pub(super) text: &'a str,
    is_negative: bool,
    /// All the digits as one integer. It has wrapped if there are more than [`SAFE_DIGITS`].
    digits: u64,
    digit_count: usize,
    fraction_digits: usize,
    has_exponent: bool,
}

/// Where a literal breaks the grammar, and what was expected there.
pub(super) struct Malformed(pub(super) usize, pub(super) &'static str);

impl<'a> Literal<'a> {
    /// The literal that `text` starts with.
    #[inline]
    pub(super) fn at_start_of(text: &'a str) -> Result<Self, Malformed> {
        let bytes = text.as_bytes();
        let is_negative = bytes.first() == Some(&b'-');
        let first_digit = usize::from(is_negative);
        let mut digits = 0;
        let mut at = take_digits(bytes, first_digit, &mut digits)?;
        let whole_digits = at - first_digit;
        if whole_digits > 1 && bytes[first_digit] == b'0' {
            return Err(Malformed(first_digit + 1, "no digit after a leading zero"));
        }
        let mut fraction_digits = 0;
        if bytes.get(at) == Some(&b'.') {
            let end = take_digits(bytes, at + 1, &mut digits)?;
            (fraction_digits, at) = (end - at - 1, end);
        }
        let has_exponent = matches!(bytes.get(at), Some(b'e' | b'E'));
        if has_exponent {
            let sign = usize::from(matches!(bytes.get(at + 1), Some(b'+' | b'-')));
            at = take_digits(bytes, at + 1 + sign, &mut 0)?;
        }
        let digit_count = whole_digits + fraction_digits;
        Ok(Self { text: &text[..at], is_negative, digits, digit_count, fraction_digits, has_exponent })
    }

    #[inline]
    pub(super) fn value(&self) -> Result<Number> {
        let is_short = self.digit_count <= SAFE_DIGITS && !self.has_exponent;
        match self.fraction_digits {
            0 if is_short && !self.is_negative => Ok(self.digits.into()),
            0 if !self.has_exponent => other_integer(self.text),
            // Both operands are exact, so the one rounding of the division is the right one.
            scale if is_short && self.digits <= 1 << 53 => {
                let magnitude = self.digits as f64 / POWERS_OF_TEN[scale];
                Number::try_from(if self.is_negative { -magnitude } else { magnitude })
            }
            _ => double(self.text).ok_or_else(|| {
                Error::unsupported(format_args!("the number {} is outside the range of a double", abridged(self.text)))
            }),
        }
    }
}

/// Passes at least one digit, and adds them to `value`.
#[inline]
fn take_digits(bytes: &[u8], start: usize, value: &mut u64) -> Result<usize, Malformed> {
    let mut at = start;
    while let Some(digit @ 0..=9) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')) {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    if at == start { Err(Malformed(at, "a digit")) } else { Ok(at) }
}

fn double(literal: &str) -> Option<Number> {
    Number::try_from(literal.parse::<f64>().ok()?).ok()
}

/// Past 64 bits, a literal is a double only if that double is printed as the very same literal.
fn other_integer(literal: &str) -> Result<Number> {
    let exact = literal.parse::<i128>().ok().and_then(|integer| Number::try_from(integer).ok());
    let same_double = || double(literal).filter(|&double| Digits::new().canonical(double) == literal);
    exact.or_else(same_double).ok_or_else(|| Number::out_of_range(abridged(literal)))
}

fn abridged(literal: &str) -> String {
    const SHOWN: usize = 48;
    if literal.len() > SHOWN { format!("{}...", &literal[..SHOWN]) } else { literal.to_owned() }
}
