//! The supplier list layout: one table, in which each row says that a supplier supplies a buyer.
//!
//! The buyer is the reporting company, or the row's *parent*: another supplier of the list. Labelled cells above
//! the table name the reporting company, the snapshot date and the disclosure scope.

mod details;
mod export;
mod ids;
mod import;
mod layout;
mod metadata;
mod suppliers;
mod supplies;
mod tiers;

pub use self::export::{write_supplier_list, write_supplier_list_csv, write_supplier_list_template};
pub(super) use self::import::{header_row, import};
pub(super) use self::layout::{NAME_COLUMN, SHEET_NAME};
