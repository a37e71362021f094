//! Spreadsheets in and out: supplier lists, and the workbook that holds a whole file.
//!
//! An import reads xlsx, xls, ods, CSV and tab-separated text. Every filled cell of a table reaches the graph,
//! a warning or an error, and one run reports all bad cells. Start at [`ImportOptions`].

mod formula_guard;
mod import;
mod options;
#[allow(dead_code)]
mod problems;
#[allow(dead_code)]
mod read;
#[allow(dead_code)]
mod table;
mod workbook;
mod xlsx_writer;

pub use self::import::{Import, ImportError};
pub use self::options::{DateOrder, ImportOptions};
pub use self::problems::{Problem, Problems};
pub use self::workbook::{write_workbook, write_workbook_template};
