//! The workbook layout: export, import, and what people do to a workbook in between.

mod book;
#[path = "../common/corpus.rs"]
mod corpus;
mod edits;
#[path = "../common/generate.rs"]
mod generate;
mod looks;
mod own_workbooks;
mod round_trips;
mod samples;
mod saved_again;

use omtsf::OmtsFile;
use omtsf::sheets::{Import, ImportOptions};
use serde_json::Value as Json;

fn export(file: &OmtsFile) -> Vec<u8> {
    let mut xlsx = Vec::new();
    omtsf::sheets::write_workbook(&mut xlsx, file).unwrap();
    xlsx
}

#[track_caller]
fn import(xlsx: &[u8]) -> Import {
    ImportOptions::new().from_slice(xlsx).unwrap_or_else(|error| panic!("{error}"))
}

fn json(file: &OmtsFile) -> Json {
    serde_json::from_slice(&omtsf::canonical::to_vec(file).unwrap()).unwrap()
}

fn file_of(json: &Json) -> OmtsFile {
    omtsf::from_slice(json.to_string().as_bytes()).unwrap()
}

/// Compares element by element first, so that a failure shows little.
#[track_caller]
fn assert_same(actual: &OmtsFile, expected: &OmtsFile, context: &str) {
    actual.nodes.iter().zip(&expected.nodes).for_each(|(actual, expected)| assert_eq!(actual, expected, "{context}"));
    actual.edges.iter().zip(&expected.edges).for_each(|(actual, expected)| assert_eq!(actual, expected, "{context}"));
    assert_eq!(actual.header, expected.header, "{context}");
    assert_eq!(actual.content_hash().unwrap(), expected.content_hash().unwrap(), "{context}");
}

/// The workbook gives `file`, with no warning.
#[track_caller]
fn assert_gives(xlsx: &[u8], file: &OmtsFile, context: &str) {
    let Import { file: imported, warnings, .. } =
        ImportOptions::new().from_slice(xlsx).unwrap_or_else(|error| panic!("{context}: {error}"));
    assert_same(&imported, file, context);
    assert!(warnings.is_empty(), "{context}: {warnings}");
}
