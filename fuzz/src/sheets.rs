//! Supplier lists. An input is read as a file, and then once more as the cells of an xlsx sheet.

use omtsf::sheets::{ImportOptions, write_supplier_list_csv};
use omtsf::validate::{Level, Validator};
use omtsf::{Date, Limit, Limits};
use rust_xlsxwriter::{Format, Formula, Workbook};

pub fn check(bytes: &[u8]) {
    check_list(bytes);
    if let Some(cells) = bytes.strip_prefix(b"cells\n") {
        as_xlsx(&String::from_utf8_lossy(cells)).iter().for_each(|xlsx| check_list(xlsx));
    }
}

/// What imports is valid, and its export imports to as many edges, unless the export says that it left some out.
fn check_list(bytes: &[u8]) {
    let options = ImportOptions::new().limits(Limits::new().with(Limit::Edges, 10_000));
    let with_flags = options.clone().reporting_entity("Buyer").snapshot_date(Date::new(2026, 3, 1).unwrap());
    let file = match with_flags.from_slice(bytes) {
        Ok(import) => import.file,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let report = Validator::new().level(Level::L1).check(&file);
    assert!(report.is_valid(), "{report}");

    let mut csv = Vec::new();
    let Ok(warnings) = write_supplier_list_csv(&mut csv, &file) else { return };
    let again = options.from_slice(&csv).unwrap().file;
    if warnings.is_empty() {
        assert_eq!(again.edges, file.edges);
        assert_eq!(again.nodes.len(), file.nodes.len());
    }
}

/// A sheet with a cell between each two commas. A cell's first character may choose its type, since a mutation
/// of a finished xlsx file only ever breaks its checksum.
fn as_xlsx(text: &str) -> Option<Vec<u8>> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, line) in (0..).zip(text.lines()) {
        for (column, cell) in (0..).zip(line.split(',')) {
            let (mark, rest) = cell.split_at_checked(1).unwrap_or_default();
            let (number, format) = rest.split_once('~').unwrap_or((rest, "General"));
            let written = match (mark, number.parse::<f64>()) {
                ("#", Ok(number)) => {
                    sheet.write_with_format(row, column, number, &Format::new().set_num_format(format))
                }
                ("=", _) => sheet.write(row, column, Formula::new("=Z9").set_result(rest)),
                ("|", _) => sheet.merge_range(row, column, row + 1, column, rest, &Format::new()),
                _ => sheet.write(row, column, cell),
            };
            written.ok()?;
        }
    }
    workbook.save_to_buffer().ok()
}
