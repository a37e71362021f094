//! Small files that stand for huge ones are refused, or read in little memory.

use omtsf::{ErrorKind, Limit, Limits};

use crate::*;

const EXPANDED: ErrorKind = ErrorKind::Limit(Limit::ExpandedBytes);

fn two_rows() -> String {
    format!("<row>{}{}</row>", xlsx_text("A1", "supplier_name"), xlsx_text("A2", "Mill"))
}

#[test]
fn a_cell_in_the_far_corner_costs_nothing() {
    let gap = r#"<table:table-cell table:number-columns-repeated="16383"/>"#;
    let [header, name, far] = ["supplier_name", "Mill", "far"].map(|text| ods_cell("", text));
    let empty_rows = (r#"table:number-rows-repeated="1048573""#, gap);
    for bytes in [
        xlsx(&format!("{}<row>{}</row>", two_rows(), xlsx_text("XFD1048576", "far")), ""),
        ods(&[("", &header), ("", &name), empty_rows, ("", &format!("{gap}{far}"))]),
    ] {
        let heap = allocation_counter::measure(|| {
            let warning = r#"sheet "List", row 1048576, column XFD: "far" is below no header"#;
            assert_lines(import(&bytes).warnings, &[warning]);
        });
        assert!(heap.bytes_max < 1 << 20, "{heap:?}");
    }
}

#[test]
fn a_zip_that_expands_too_far_is_refused_whatever_it_declares() {
    let mut bytes = zipped(&[("xl/workbook.xml", &vec![b' '; 48 << 20])]);
    assert_eq!(unreadable(&options(), &bytes).kind(), EXPANDED);

    let size = (48_u32 << 20).to_le_bytes();
    while let Some(at) = bytes.windows(4).position(|it| it == size) {
        bytes[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    let heap = allocation_counter::measure(|| assert_eq!(unreadable(&options(), &bytes).kind(), ErrorKind::Syntax));
    assert!(heap.bytes_max < 1 << 20, "{heap:?}");
}

#[test]
fn merged_ranges_and_repeats_are_bounded() {
    let header = ods_cell("", "supplier_name");
    for bytes in [
        xlsx(&two_rows(), r#"<mergeCells><mergeCell ref="A2:XFD1048576"/></mergeCells>"#),
        ods(&[("", &header), (r#"table:number-rows-repeated="4000000000""#, &ods_cell("", "Mill"))]),
        ods(&[("", &header), (r#"table:number-rows-repeated="1000000""#, &ods_cell("", "M"))]),
        ods(&[("", &ods_cell("", r#"<text:s text:c="4000000000"/>"#))]),
    ] {
        let heap = allocation_counter::measure(|| assert_eq!(unreadable(&options(), &bytes).kind(), EXPANDED));
        assert!(heap.bytes_max < 64 << 20, "{heap:?}");
    }
}

#[test]
fn the_limits_on_a_file_apply_to_its_import() {
    let list = b"supplier_name,supplier_id,duns,risk_tier,business_unit\nA,1,081466849,low,x\nA long name,2,,,\n";
    for (limit, most) in
        [(Limit::Nodes, 2), (Limit::Edges, 1), (Limit::DecodedBytes, 20), (Limit::Identifiers, 1), (Limit::Labels, 1)]
    {
        let options = options().limits(Limits::new().with(limit, most));
        assert_eq!(unreadable(&options, list).kind(), ErrorKind::Limit(limit));
    }
    let endless = options().limits(Limits::new().with(Limit::DecodedBytes, 1 << 16)).from_reader(std::io::repeat(b'a'));
    assert_eq!(omtsf::Error::from(endless.unwrap_err()).kind(), ErrorKind::Limit(Limit::DecodedBytes));
}
