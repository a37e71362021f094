//! Dates, numbers, countries and identifiers as people type them.

use omtsf::sheets::DateOrder;
use serde_json::json;

use crate::*;

/// A list with semicolons, and a supplier for each of `cells`.
fn list(column: &str, cells: &[&str]) -> String {
    let rows = cells.iter().enumerate().map(|(index, cell)| format!("S{index};{cell}\n"));
    format!("supplier_name;{column}\n{}", rows.collect::<String>())
}

#[test]
fn dates_that_read_one_way_are_read() {
    for date in [
        "2026-04-03",
        "2026/4/3",
        "2026.04.03",
        "3.4.2026",
        "03.04.2026",
        "3. 4. 2026",
        "3 Apr 2026",
        "03-APR-2026",
        "April 3, 2026",
        "2026-04-03 00:00:00",
        "2026-04-03T00:00:00Z",
    ] {
        let import = import(list("valid_from", &[date]));
        assert_eq!(properties(&import, "valid_from"), json!(["2026-04-03"]), "{date}");
        assert_lines(import.warnings, &[]);
    }
    let timed = import(list("valid_from", &["3.4.2026 14:30"]));
    assert_lines(timed.warnings, &[r#"row 2, valid_from: "3.4.2026 14:30" has a time of day"#]);
}

#[test]
fn a_column_shows_the_order_of_its_slash_dates() {
    let dates = |cells| properties(&import(list("valid_from", cells)), "valid_from");
    assert_eq!(dates(&["03/04/2026", "31/12/2026"]), json!(["2026-04-03", "2026-12-31"]));
    assert_eq!(dates(&["3/4/2026", "12/31/2026"]), json!(["2026-03-04", "2026-12-31"]));
    assert_eq!(dates(&["5/5/2026", "31/12/2026", "12/31/2026"]), json!(["2026-05-05", "2026-12-31", "2026-12-31"]));
    for others in [&[][..], &["2026-12-31"], &["31.12.2026"], &["31/12/2026", "12/31/2026"]] {
        let errors = errors(list("valid_from", &[&["03/04/2026"], others].concat()));
        assert_lines(errors, &[r#"row 2, valid_from: "03/04/2026" is ambiguous; pass --date-order"#]);
    }
}

#[test]
fn a_stated_date_order_decides() {
    let month_first = options().date_order(DateOrder::MonthFirst);
    let import = import_with(&month_first, list("valid_from", &["03/04/2026", "03.04.2026"]));
    assert_eq!(properties(&import, "valid_from"), json!(["2026-03-04", "2026-04-03"]));
    let error = month_first.from_slice(list("valid_from", &["31/12/2026"]).as_bytes()).unwrap_err();
    assert_lines(error, &[r#"row 2, valid_from: "31/12/2026" is no real date"#]);
}

#[test]
fn what_is_no_date_is_an_error() {
    for date in ["2025-02-29", "31.04.2026", "3/4/26", "46000", "2026-04", "13/13/2026", "3 4 2026", "3.4/2026", "soon"]
    {
        assert_lines(errors(list("valid_from", &[date])), &[&format!("row 2, valid_from: {date:?} is no")]);
    }
}

#[test]
fn a_column_has_one_decimal_mark() {
    let numbers = |cells| properties(&import(list("annual_value", cells)), "annual_value");
    assert_eq!(numbers(&["1.250", "2,5", "1,250"]), json!([1250, 2.5, 1.25]));
    assert_eq!(numbers(&["1.250", "1,000,000", "1,250"]), json!([1.25, 1_000_000, 1250]));
    assert_eq!(numbers(&["0.125", "1'250.5", "12,50,000", "-7", ".5"]), json!([0.125, 1250.5, 1_250_000, -7, 0.5]));
    assert_eq!(numbers(&["1\u{202f}250,500", "1 000 000"]), json!([1250.5, 1_000_000]));
    assert_eq!(numbers(&["9007199254740993"]), json!([9_007_199_254_740_993_u64]));
    let with_commas = import("supplier_name,annual_value\nA,1.250\nB,\"1,250\"\n");
    assert_eq!(properties(&with_commas, "annual_value"), json!([1.25, 1250]));

    assert_lines(errors(list("annual_value", &["1.250", "7"])), &[r#"row 2, annual_value: "1.250" is ambiguous"#]);
    let mixed = errors(list("annual_value", &["1.5", "2,5"]));
    assert_lines(mixed, &[r#"row 3, annual_value: "2,5" does not fit the decimal point that row 2 shows"#]);
}

#[test]
fn a_number_is_never_changed_in_silence() {
    for cell in ["1,2,3", "12 34", "€5", "NaN", "inf", "1.", "-", "%", "1e999", "123456789012345678901234567890"] {
        assert_lines(errors(list("annual_value", &[cell])), &[&format!("row 2, annual_value: {cell:?} ")]);
    }
    let import = import(list("annual_value", &["1.25E+06", "0.12345678901234567890123", "0.30000000000000004"]));
    assert_lines(import.warnings, &["row 2, annual_value: \"1.25E+06\" is in scientific", "row 3, annual_value"]);
}

#[test]
fn countries_go_by_code_or_english_name() {
    let names =
        ["na", "DEU", "viet nam", "VIETNAM", "Cote d’Ivoire", "UK", "The Netherlands", "St. Kitts & Nevis", "Niger"];
    let codes = json!(["NA", "DE", "VN", "VN", "CI", "GB", "NL", "KN", "NE"]);
    assert_eq!(fields(&import(list("jurisdiction", &names)), "jurisdiction"), codes);
    for name in ["N/A", "n.a.", "Korea", "Deutschland", "XX", "-", "the"] {
        assert_lines(errors(list("jurisdiction", &[name])), &[&format!("row 2, jurisdiction: {name:?} is no known")]);
    }
}

#[test]
fn identifiers_get_their_zeros_back_but_not_their_digits() {
    let value = |column, cell| fields(&import(list(column, &[cell])), "identifiers")[0][0]["value"].clone();
    assert_eq!(value("duns", "08-146-6849"), "081466849");
    assert_eq!(value("duns", "81466849"), "081466849");
    assert_eq!(value("duns", "81466849.0"), "081466849");
    assert_eq!(value("gln", "614141000012"), "0614141000012");
    assert_eq!(value("lei", "5493 006m hb84 dd0z wv18"), "5493006MHB84DD0ZWV18");
    assert_eq!(value("supplier_id", "007"), "007");
    assert_eq!(value("supplier_id", "2E10"), "2E10");
    assert_lines(import(list("duns", &["81466849"])).warnings, &[r#"row 2, duns: "81466849" was padded"#]);
    for (column, cell, words) in [
        ("gln", "4,01235E+12", "is in scientific notation, so digits were lost"),
        ("supplier_id", "1E+15", "is in scientific notation"),
        ("gln", "4012345000017", "fails the checksum"),
        ("lei", "5493006MHB84DD0ZWV19", "fails the checksum"),
        ("duns", "0", "is not a DUNS number"),
        ("duns", "1234567890", "is not a DUNS number"),
        ("vat", "DE811907980", "needs the country"),
    ] {
        assert_lines(errors(list(column, &[cell])), &[&format!("row 2, {column}: {cell:?} {words}")]);
    }
}

#[test]
fn all_bad_cells_are_reported_by_row_up_to_a_cap() {
    let found = errors("supplier_name,tier,jurisdiction\nA,x,Atlantis\n,1,\nC,0,\n");
    assert_lines(found, &["row 2, jurisdiction", "row 2, tier", "row 3, supplier_name", "row 4, tier"]);

    let Err(ImportError::Cells { errors, .. }) = options().from_slice(list("tier", &["x"; 250]).as_bytes()) else {
        panic!("the tiers are bad")
    };
    assert_eq!((errors.listed().len(), errors.unlisted()), (100, 150));
    let first = &errors.listed()[0];
    assert_eq!((first.sheet(), first.row(), first.column(), first.value()), (None, Some(2), Some("tier"), Some("x")));
    assert!(errors.to_string().ends_with("\nand 150 more"));
}
