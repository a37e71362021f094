//! Spreadsheets in and out: supplier lists, and the workbook that holds a whole file.
//!
//! An import reads xlsx, xls, ods, CSV and tab-separated text. Every filled cell of a table reaches the graph,
//! a warning or an error, and one run reports all bad cells. Start at [`ImportOptions`].
//!
//! ```
//! use omtsf::sheets::ImportOptions;
//!
//! let list = "Vendor;jurisdiction;annual_value\nVoorbeeld Cacao B.V.;Netherlands;8.400.000,00\n";
//! let options = ImportOptions::new().reporting_entity("Beispiel Schokolade GmbH").column("supplier_name", "Vendor");
//! let import = options.from_slice(list.as_bytes())?;
//! assert_eq!((import.file.nodes.len(), import.file.edges.len()), (2, 1));
//! assert!(import.warnings.to_string().starts_with("no snapshot date is given"));
//!
//! let error = options.from_slice(b"Vendor,valid_from\nVoorbeeld Cacao B.V.,03/04/2026\n").unwrap_err();
//! assert!(error.to_string().starts_with(r#"row 2, valid_from: "03/04/2026" is ambiguous"#));
//! # Ok::<(), omtsf::Error>(())
//! ```

mod formula_guard;
mod import;
mod options;
mod problems;
mod read;
mod supplier_list;
mod table;
mod workbook;
mod xlsx_writer;

pub use self::import::{Import, ImportError};
pub use self::options::{DateOrder, ImportOptions};
pub use self::problems::{Problem, Problems};
pub use self::supplier_list::{write_supplier_list, write_supplier_list_csv, write_supplier_list_template};
pub use self::workbook::{write_workbook, write_workbook_template};
