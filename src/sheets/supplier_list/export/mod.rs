//! Writes the supply chain of a file as a supplier list, and reports what that layout cannot hold.

mod chain;
mod left_out;
mod list;
mod names;
mod write;

use std::io::Write;

use self::list::List;
use crate::error::Result;
use crate::model::OmtsFile;
use crate::sheets::problems::Problems;

/// Writes the suppliers of `file` as a list in xlsx, and returns warnings of all that it left out.
///
/// The list has a row for each `supplies` edge between organizations that leads to the reporting entity.
///
/// ```
/// let file = omtsf::from_path("examples/cocoa.omts")?;
/// let mut xlsx = Vec::new();
/// let warnings = omtsf::sheets::write_supplier_list(&mut xlsx, &file)?;
/// assert!(warnings.to_string().contains("left out volume of 1 supply"));
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If the file is a delta or does not show whose suppliers it has, if a text or the number of rows is more than
/// a sheet holds, or if writing fails.
pub fn write_supplier_list(out: impl Write, file: &OmtsFile) -> Result<Problems> {
    let (list, warnings) = List::of(file)?;
    write::xlsx(out, list).map(|()| warnings)
}

/// As [`write_supplier_list`], but in CSV: UTF-8 with a byte order mark, which Excel needs to recognize it.
///
/// A cell that a spreadsheet would run as a formula gets an apostrophe in front, which an import takes off.
///
/// # Errors
/// If the file is a delta or does not show whose suppliers it has, or if writing fails.
pub fn write_supplier_list_csv(out: impl Write, file: &OmtsFile) -> Result<Problems> {
    let (list, warnings) = List::of(file)?;
    write::csv(out, list).map(|()| warnings)
}

/// Writes an empty supplier list in xlsx to fill in, with help on each column.
///
/// # Errors
/// If writing fails.
pub fn write_supplier_list_template(out: impl Write) -> Result<()> {
    write::xlsx(out, List::default())
}
