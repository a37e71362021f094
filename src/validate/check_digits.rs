//! The form and check digits of the global identifier schemes.

use crate::error::{Error, Quoted, Result};

/// Checks a Legal Entity Identifier: 18 capitals or digits, then 2 check digits (ISO 7064 MOD 97-10).
///
/// ```
/// use omtsf::validate::check_lei;
///
/// assert!(check_lei("5493006MHB84DD0ZWV18").is_ok());
/// assert!(check_lei("5493006MHB84DD0ZWV19").is_err());
/// ```
///
/// # Errors
/// If the form or the check digits are wrong. Whether the LEI was ever issued is not checked.
pub fn check_lei(value: &str) -> Result<()> {
    let fits = |(at, byte): (usize, u8)| byte.is_ascii_digit() || (at < 18 && byte.is_ascii_uppercase());
    if value.len() != 20 || !value.bytes().enumerate().all(fits) {
        return Err(Error::expected("an LEI of 18 capitals or digits and 2 check digits", value));
    }
    let remainder = value.bytes().fold(0, |remainder, byte| match byte {
        b'0'..=b'9' => (remainder * 10 + u32::from(byte - b'0')) % 97,
        letter => (remainder * 100 + u32::from(letter - b'A') + 10) % 97,
    });
    if remainder == 1 { Ok(()) } else { Err(mistyped("LEI", value)) }
}

/// Checks a Global Location Number: 13 digits, of which the last is the GS1 check digit.
///
/// ```
/// use omtsf::validate::check_gln;
///
/// assert!(check_gln("4012345000016").is_ok());
/// assert!(check_gln("4012345000017").is_err());
/// ```
///
/// # Errors
/// If the form or the check digit is wrong.
pub fn check_gln(value: &str) -> Result<()> {
    check_digit_count(value, 13, "a GLN of 13 digits")?;
    let weighted = value.bytes().zip([1, 3].into_iter().cycle()).map(|(byte, weight)| u32::from(byte - b'0') * weight);
    if weighted.sum::<u32>().is_multiple_of(10) { Ok(()) } else { Err(mistyped("GLN", value)) }
}

/// Checks a DUNS number: 9 digits. It has no check digit.
///
/// ```
/// use omtsf::validate::check_duns;
///
/// assert!(check_duns("081466849").is_ok());
/// assert!(check_duns("08-146-6849").is_err());
/// ```
///
/// # Errors
/// If it is anything but 9 digits.
pub fn check_duns(value: &str) -> Result<()> {
    check_digit_count(value, 9, "a DUNS number of 9 digits, with leading zeros and without dashes")
}

fn check_digit_count(value: &str, count: usize, expected: &str) -> Result<()> {
    let fits = value.len() == count && value.bytes().all(|byte| byte.is_ascii_digit());
    if fits { Ok(()) } else { Err(Error::expected(expected, value)) }
}

/// The right check digits are not offered: it is usually another character that is wrong.
fn mistyped(scheme: &str, value: &str) -> Error {
    Error::data(format_args!("the {scheme} {} fails its checksum; compare it with its source", Quoted(value)))
}
