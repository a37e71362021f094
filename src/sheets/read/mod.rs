//! Turns the bytes of a spreadsheet into [`Sheet`]s of typed cells, whatever its format. It knows no layout.
//!
//! Text comes out exactly as it is stored. Trimming it, and reading it as a date or number, is for `table`.

mod allowance;
mod archive;
mod cell;
mod excel;
mod number_format;
mod ods;
mod sheet;
mod text;
mod xls;
mod xlsx;

use std::fmt;

use self::allowance::Allowance;
use self::archive::{Archive, Contents};
pub(super) use self::cell::Cell;
pub(super) use self::sheet::{Row, Sheet};
use super::problems::Log;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// All sheets of a file, in their order. A text file is one sheet without a name.
///
/// `marks_header` knows a cell that only the header row has. It shows which separator a text file uses.
pub(super) fn read_sheets(
    bytes: &[u8],
    marks_header: &dyn Fn(&str) -> bool,
    limits: &Limits,
    log: &mut Log,
) -> Result<Vec<Sheet>> {
    limits.check(Limit::DecodedBytes, bytes.len())?;
    let mut allowance = Allowance::new(bytes.len(), limits);
    if bytes.starts_with(ZIP_MAGIC) {
        let mut archive = Archive::open(bytes, allowance.clone().for_unpacking(limits))?;
        match archive.contents()? {
            Contents::Xlsx => xlsx::read(bytes, &mut archive, &mut allowance),
            Contents::Ods => ods::read(&mut archive, &mut allowance),
        }
    } else if bytes.starts_with(COMPOUND_FILE_MAGIC) {
        xls::read(bytes, &mut allowance)
    } else {
        Ok(vec![text::read(bytes, marks_header, &mut allowance, log)?])
    }
}

#[cold]
fn damaged(cause: impl fmt::Display) -> Error {
    let cause = cause.to_string();
    Error::syntax(format_args!("the spreadsheet is damaged or cut short: {}", crate::value::display::Printable(&cause)))
}

#[cold]
fn not_a_spreadsheet(found: &str) -> Error {
    Error::new(ErrorKind::Detection, format_args!("expected xlsx, xls, ods, CSV or tab-separated text, found {found}"))
}

#[cold]
fn locked() -> Error {
    Error::unsupported("the spreadsheet is locked with a password; save a copy without one")
}
