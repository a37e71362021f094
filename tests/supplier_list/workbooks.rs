//! The typed cells of xlsx, xls and ods files.

use std::process::Command;

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};
use serde_json::json;

use crate::*;

/// A list on a second sheet, away from its corner, with cells of every type.
fn typed_list() -> Vec<u8> {
    let format = |code: &str| Format::new().set_num_format(code);
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Cover").unwrap().write(0, 0, "Confidential").unwrap();
    let sheet = workbook.add_worksheet();
    sheet.merge_range(0, 1, 0, 2, "Reporting Entity", &Format::new()).unwrap().write(0, 3, "Maker").unwrap();
    sheet.write_row(2, 1, ["supplier_name", "supplier_id", "commodity", "valid_from", "annual_value"]).unwrap();
    sheet.merge_range(3, 1, 4, 1, "Mühle  &  Söhne", &Format::new()).unwrap();
    sheet.write(5, 1, "Farm").unwrap();
    sheet
        .write_with_format(3, 2, 42, &format("00000"))
        .unwrap()
        .write(5, 2, Formula::new("=1234567890122+1").set_result("1234567890123"))
        .unwrap();
    sheet.write_with_format(3, 3, 901.1, &format("0000.00")).unwrap().write(4, 3, "0802.20").unwrap();
    let date = ExcelDateTime::from_ymd(2024, 2, 29).unwrap();
    sheet.write_with_format(3, 4, date, &format("dd/mm/yy")).unwrap().write(4, 4, "3.4.2026").unwrap();
    sheet.write_with_format(3, 5, 0.07, &Format::new().set_num_format_index(9)).unwrap();
    sheet.write_with_format(4, 5, 1250.5, &format("#,##0 \"% EUR\"")).unwrap();
    sheet.write_with_format(5, 5, 0.515, &format("0.0%")).unwrap();
    workbook.save_to_buffer().unwrap()
}

#[track_caller]
fn assert_is_typed_list(bytes: &[u8]) {
    let import = import_with(&ImportOptions::new().snapshot_date(Date::new(2026, 3, 1).unwrap()), bytes);
    assert_eq!(import.file.nodes[0].name.get().unwrap(), "Maker");
    assert_eq!(fields(&import, "name"), json!(["Mühle  &  Söhne", "Farm"]));
    let ids = fields(&import, "identifiers");
    assert_eq!([&ids[0][0]["value"], &ids[1][0]["value"]], ["00042", "1234567890123"]);
    assert_eq!(properties(&import, "commodity"), json!(["0901.10", "0802.20", null]));
    assert_eq!(properties(&import, "valid_from"), json!(["2024-02-29", "2026-04-03", null]));
    assert_eq!(properties(&import, "annual_value"), json!([7, 1250.5, 51.5]));
    assert_lines(import.warnings, &[r#"sheet "Cover": the sheet was not read"#]);
}

#[test]
fn cells_are_read_as_they_are_shown() {
    assert_is_typed_list(&typed_list());
}

#[test]
#[ignore = "needs LibreOffice"]
fn libreoffice_saves_the_same_list_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("list.xlsx"), typed_list()).unwrap();
    for format in ["xlsx", "xls", "ods"] {
        let profile = format!("-env:UserInstallation=file://{}/profile", folder.path().display());
        let arguments = [&profile, "--headless", "--convert-to", format, "--outdir", "saved", "list.xlsx"];
        assert!(Command::new("soffice").args(arguments).current_dir(&folder).output().unwrap().status.success());
        assert_is_typed_list(&std::fs::read(folder.path().join("saved/list").with_extension(format)).unwrap());
    }
}

#[test]
fn cells_that_have_lost_their_value_are_errors() {
    let header =
        [("A1", "supplier_name"), ("B1", "internal_id"), ("C1", "valid_from")].map(|(at, it)| xlsx_text(at, it));
    let rows = r#"<c r="A2" t="e"><f>Equa</f><v>#NAME?</v></c><c r="B2"><v>1234567890123450000</v></c>
        <c r="A3"><f>Z9</f></c><c r="B3" t="str"><f>""</f><v></v></c><c r="C3"><v>46000</v></c>"#;
    assert_lines(
        errors(xlsx(&format!("<row>{}{rows}</row>", header.concat()), "")),
        &[
            r##"sheet "List", row 2, supplier_name: "#NAME?" is the error of a formula"##,
            r#"sheet "List", row 2, internal_id: "1234567890123450000" is a number cell of over 15 digits"#,
            r#"sheet "List", row 3, supplier_name: the formula has no stored result"#,
            r#"sheet "List", row 3, valid_from: "46000" is a number, not a date"#,
        ],
    );
}

#[test]
fn a_zero_in_a_column_of_text_gets_a_warning() {
    let rows = format!(r#"<row>{}<c r="A2"><f>Z9</f><v>0</v></c></row>"#, xlsx_text("A1", "supplier_name"));
    assert_lines(import(xlsx(&rows, "")).warnings, &[r#"sheet "List", row 2, supplier_name: "0" is a number cell"#]);
}

#[test]
fn ods_has_repeats_comments_and_failed_formulas() {
    let header = ods_cell("", "supplier_name");
    let commented = r#"<table:table-cell><office:annotation><text:p>no</text:p></office:annotation>
        <text:p>A<text:s text:c="2"/><text:span>&amp;</text:span> B</text:p></table:table-cell>"#;
    let import = import(ods(&[("", &header), (r#"table:number-rows-repeated="2""#, commented)]));
    assert_eq!((fields(&import, "name"), import.file.edges.len()), (json!(["A  & B"]), 2));

    let failed = ods_cell(r#"office:value-type="string" office:string-value="" calcext:value-type="error""#, "#REF!");
    let uncalculated = r#"<table:table-cell table:formula="of:=1"/>"#;
    let rows = [("", &*header), (r#"table:number-rows-repeated="9""#, ""), ("", &failed), ("", uncalculated)];
    assert_lines(
        errors(ods(&rows)),
        &[r##"sheet "List", row 11, supplier_name: "#REF!""##, r#"sheet "List", row 12, supplier_name: the formula"#],
    );
}

#[test]
fn a_damaged_file_is_an_error_or_the_same_list() {
    let whole = typed_list();
    let expected = graph(&import(&whole).file);
    for at in (4..whole.len()).step_by(23) {
        assert!(options().from_slice(&whole[..at]).is_err());
        let mut damaged = whole.clone();
        damaged[at] ^= 0x55;
        if let Ok(import) = options().from_slice(&damaged) {
            assert_eq!(graph(&import.file), expected, "byte {at}");
        }
    }
}

#[test]
fn an_xls_file_that_lacks_its_merged_ranges_is_damaged() {
    let (start, end) = (&b"\x09\x08\x04\0\0\x06\x05\0"[..], b"\x0a\0\0\0");
    let sheet_at_byte_25 = b"\x85\0\x09\0\x19\0\0\0\0\0\x01\0S";
    let one_merged_range = b"\xe5\0\x02\0\x01\0";
    let mut xls = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    let records = [start, sheet_at_byte_25, end, start, one_merged_range, end].concat();
    xls.create_stream("Workbook").unwrap().write_all(&records).unwrap();
    let error = unreadable(&options(), xls.into_inner().get_ref());
    assert!(error.message().ends_with("merged ranges is shorter than its count"), "{error}");
}
