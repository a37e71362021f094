//! Encodings, separators, quotes and row numbers of CSV and tab-separated text.

use omtsf::ErrorKind;
use serde_json::json;

use crate::*;

#[test]
fn every_encoding_separator_and_line_break_gives_one_graph() {
    let lines = [
        "Our list~~",
        "",
        "Supplier Name~ANNUAL-VALUE~tier",
        "\"Cœur; \"\"d’Or\"\", SA\"~12~1",
        "~~",
        "\u{a0}Mühle\u{a0}AG ",
    ];
    for (separator, line_break) in [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")] {
        let text = lines.join(line_break).replace('~', separator);
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for (bytes, warning_count) in [
            (text.clone().into_bytes(), 0),
            (format!("\u{feff}sep={separator}\r\n{text}").into_bytes(), 0),
            (utf16(&marked, u16::to_le_bytes), 0),
            (utf16(&marked, u16::to_be_bytes), 0),
            (utf16(&text, u16::to_le_bytes), 0),
            (encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(), 1),
        ] {
            let import = import(bytes);
            assert_eq!(fields(&import, "name"), json!(["Cœur; \"d’Or\", SA", "Mühle AG"]));
            assert_eq!(properties(&import, "annual_value"), json!([12, null]));
            assert_eq!(import.warnings.listed().len(), warning_count, "{}", import.warnings);
        }
    }
}

#[test]
fn rows_count_as_a_spreadsheet_shows_them() {
    for line_break in ["\n", "\r\n"] {
        let text = "sep=;\n\ntitle\nsupplier_name;tier\n\n\n\"two\n\nlines\";x\n;\nB;y".replace('\n', line_break);
        assert_lines(errors(text), &["row 6, tier", "row 8, tier"]);
    }
}

#[test]
fn a_list_of_one_column_keeps_its_commas() {
    assert_eq!(fields(&import("supplier_name\nDye, Finish & Co\n"), "name"), json!(["Dye, Finish & Co"]));
}

#[test]
fn a_stray_quote_never_swallows_rows() {
    for rows in ["\"Open,1\nNext,1\n", "\"Open,1\nNext,\"1\"\n", "\"Open,1"] {
        let error = unreadable(&options(), format!("supplier_name,tier\n{rows}").as_bytes());
        assert!(error.message().starts_with("row 2: the quote"), "{error}");
    }
    let import = import("supplier_name\ttier\n\"Best\" Foods\t1\n5\" Nails\t1\n\"Spaced\" \t1\n");
    assert_eq!(fields(&import, "name"), json!(["\"Best\" Foods", "5\" Nails", "Spaced"]));
}

#[test]
fn the_formula_guard_is_taken_off_and_failed_formulas_are_errors() {
    let import = import("supplier_name\n'=A\n=B\n''@C\n's-Hertogenbosch\n'#N/A\n");
    assert_eq!(fields(&import, "name"), json!(["=A", "=B", "'@C", "'s-Hertogenbosch", "#N/A"]));
    assert_lines(errors("supplier_name\nErr:509\n#WERT!\n#1 Foods\n"), &["row 2", "row 3"]);
    assert_lines(errors("supplier_name\n#NAME?\n"), &[r##"row 2, supplier_name: "#NAME?" is the error of a formula"##]);
}

#[test]
fn other_kinds_of_file_are_named() {
    for bytes in [&b"\x89PNG\r\n\x1a\n\0\0"[..], b"<html><table>", b"{\"nodes\": []}", &zipped(&[("a.txt", b"a")])] {
        assert_eq!(unreadable(&options(), bytes).kind(), ErrorKind::Detection);
    }
    assert!(errors("").ends_with("it is empty"));
}
