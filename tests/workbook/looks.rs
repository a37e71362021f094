//! What a person, or the OMTS project's tool, finds in our workbooks.

use std::io::{Cursor, Read};

use calamine::Data;

use crate::book::{Book, text};
use crate::samples::awkward;
use crate::{corpus, export};

fn cocoa() -> Vec<u8> {
    export(&omtsf::from_path("examples/cocoa.omts").unwrap())
}

fn template() -> Vec<u8> {
    let mut xlsx = Vec::new();
    omtsf::sheets::write_workbook_template(&mut xlsx).unwrap();
    xlsx
}

/// The XML of each sheet, in the order of the archive.
fn sheets_as_xml(xlsx: &[u8]) -> Vec<String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(xlsx)).unwrap();
    let read = |number| {
        let mut xml = String::new();
        archive.by_name(&format!("xl/worksheets/sheet{number}.xml")).ok()?.read_to_string(&mut xml).unwrap();
        Some(xml)
    };
    (1..).map_while(read).collect()
}

#[test]
fn the_same_file_gives_the_same_bytes() {
    assert!(cocoa() == cocoa() && template() == template());
}

#[test]
fn cells_have_their_own_types_and_text_is_never_a_formula() {
    let xlsx = export(&awkward());
    assert!(sheets_as_xml(&xlsx).iter().all(|xml| !xml.contains("<f>") && !xml.contains("<f ")));
    let mut book = Book::open(&xlsx);
    assert_eq!(*book.cell("Organizations", "=1+1", "name"), text("=1+1"));
    assert_eq!(*book.cell("Organizations", "007", "vat_value"), text("007"));
    assert_eq!(*book.cell("Supply Relationships", "n2", "volume"), Data::Float(0.1));
    assert_eq!(*book.cell("Supply Relationships", "n8", "volume"), text("9007199254740993"));
    assert!(
        matches!(book.cell("Attestations", "1900-03-01", "valid_from"), Data::DateTime(day) if day.as_f64() == 61.0)
    );
    assert_eq!(*book.cell("Attestations", "1900-02-28", "valid_from"), text("1900-02-28"));
}

#[test]
fn headers_are_frozen_and_filtered_and_vocabularies_are_lists() {
    for sheets in [cocoa(), template()].map(|xlsx| sheets_as_xml(&xlsx)) {
        assert!(sheets.iter().all(|xml| xml.contains(r#"state="frozen""#) && xml.contains("<autoFilter")));
        assert!(sheets[2].contains("active,dissolved,merged,suspended") && sheets[2].contains("<legacyDrawing"));
    }
}

#[test]
fn the_workbook_imports_without_all_that_is_ours() {
    let mut book = Book::open(&cocoa());
    book.0.retain(|(name, _)| !name.starts_with("omtsf"));
    for (_, rows) in &mut book.0 {
        let theirs = rows[0].iter().take_while(|header| !header.to_string().starts_with("omtsf_")).count();
        rows.iter_mut().for_each(|row| row.truncate(theirs));
    }
    let (file, whole) = (book.import().file, omtsf::from_path("examples/cocoa.omts").unwrap());
    for node in whole.nodes.iter().filter(|node| node.kind.node_type().is_known() && node.name.is_present()) {
        let found = file.nodes.iter().find(|found| found.id == node.id).unwrap();
        assert_eq!((&found.name, found.identifiers.items().len()), (&node.name, node.identifiers.items().len()));
    }
}

#[test]
fn the_template_can_be_filled_in() {
    let mut book = Book::open(&template());
    book.set("Metadata", "snapshot_date", "Value", "2026-03-01");
    book.append("Organizations", &[("id", "a"), ("name", "Alpha")]);
    let import = book.import();
    assert_eq!((import.file.nodes.len(), import.warnings.to_string()), (1, String::new()));
}

#[test]
#[ignore = "needs ../shared"]
fn the_template_has_the_sheets_and_headers_of_the_omts_project() {
    let outline = |book: Book| -> Vec<_> {
        let sheets = book.0.into_iter().filter(|(name, _)| name != "README");
        sheets.map(|(name, rows)| (name, rows[0].clone())).collect()
    };
    let theirs = std::fs::read(corpus::root().join("sheets/omts-import-template.xlsx")).unwrap();
    assert_eq!(outline(Book::open(&template())), outline(Book::open(&theirs)));
}
