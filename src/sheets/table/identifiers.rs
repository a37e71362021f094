//! Reads identifiers. Spreadsheets take them for numbers: lost leading zeros are put back, and lost digits refused.

use std::borrow::Cow;

use super::column::Column;
use crate::model::Scheme;
use crate::sheets::problems::Log;
use crate::sheets::read::Row;
use crate::validate::{check_duns, check_gln, check_lei};

impl<'a> Column<'a> {
    /// The value of an identifier of `scheme`. An LEI, DUNS number or GLN is checked, and may be written in groups.
    pub(crate) fn identifier(&self, row: Row<'a>, scheme: &Scheme, log: &mut Log) -> Option<Cow<'a, str>> {
        let text = self.text(row, log)?;
        if is_scientific(&text) {
            let message =
                "is in scientific notation, so digits were lost; format the column as text and enter it again";
            return self.refuse(row, message, log);
        }
        let (check, length, form): (fn(&str) -> _, _, _) = match scheme {
            Scheme::Lei => (check_lei, 20, "an LEI of 20 letters and digits"),
            Scheme::Duns => (check_duns, 9, "a DUNS number of 9 digits"),
            Scheme::Gln => (check_gln, 13, "a GLN of 13 digits"),
            _ => return Some(text),
        };
        if text.len() == length && check(&text).is_ok() {
            return Some(text);
        }
        // Programs that hold a column with blanks as floats, as pandas does, write a fraction.
        let text = text.strip_suffix(".0").unwrap_or(&text);
        let is_digits = |text: &str| text.bytes().all(|it| it.is_ascii_digit());
        let lacks_zeros = *scheme != Scheme::Lei && text.len() < length && is_digits(text);
        let value = match lacks_zeros {
            true => format!("{text:0>length$}"),
            false => text.replace([' ', '-'], "").to_ascii_uppercase(),
        };
        if (lacks_zeros && value.bytes().all(|it| it == b'0')) || check(&value).is_err() {
            let has_form = value.len() == length && *scheme != Scheme::Duns && !lacks_zeros;
            return match has_form {
                true => self.refuse(row, format_args!("fails the checksum of {form}; compare it with its source"), log),
                false => self.refuse(row, format_args!("is not {form}"), log),
            };
        }
        if lacks_zeros {
            log.warn(self.problem(row, format_args!("was padded with leading zeros to {length} digits")));
        }
        Some(value.into())
    }
}

/// Whether `text` is like `9.52662E+12`, `9,52662E+12` or `1E+15`. A code such as `2E10` is not.
pub(crate) fn is_scientific(text: &str) -> bool {
    let is_digits = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    match text.as_bytes() {
        [b'0'..=b'9', b'e' | b'E', b'+', exponent @ ..] => is_digits(exponent),
        [b'0'..=b'9', b'.' | b',', ..] => text[2..].split_once(['e', 'E']).is_some_and(|(fraction, exponent)| {
            is_digits(fraction.as_bytes()) && is_digits(exponent.trim_start_matches('+').as_bytes())
        }),
        _ => false,
    }
}
