//! What the tests share.

pub mod io;
pub mod oracle;
pub mod spelling;

use std::io::Read;

use fastrand::Rng;
use omtsf::stream::{Item, Reader, Rewrite};
use omtsf::{ErrorKind, OmtsFile, Position, ReadOptions, Result, Value, WriteOptions};
use serde::Serialize;

pub const TAG: &[u8] = b"\xd9\xd9\xf7";

/// The required header fields, as JSON entries.
pub const HEADER: &str = concat!(
    r#""omtsf_version":"0.1.0","snapshot_date":"2026-03-01","#,
    r#""file_salt":"00112233445566778899aabbccddeeff00112233445566778899aabbccddeeff""#
);

/// A JSON file whose two arrays have these contents.
pub fn file_text(nodes: &str, edges: &str) -> String {
    format!(r#"{{{HEADER},"nodes":[{nodes}],"edges":[{edges}]}}"#)
}

pub fn file(nodes: &str, edges: &str) -> OmtsFile {
    omtsf::from_slice(file_text(nodes, edges).as_bytes()).unwrap()
}

pub fn sample() -> OmtsFile {
    omtsf::from_path("examples/cocoa.omts").unwrap()
}

pub fn value(json: &str) -> Value {
    omtsf::json::from_slice(json.as_bytes()).unwrap()
}

/// Every way to write, the four plain ones first.
pub fn encodings() -> [WriteOptions; 6] {
    let (json, cbor) = (WriteOptions::json, WriteOptions::cbor);
    [json(), json().pretty(), cbor(), cbor().deterministic(), json().compressed(), cbor().compressed()]
}

/// Tagged CBOR, as ciborium writes it.
pub fn ciborium_bytes(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = TAG.to_vec();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

/// A JSON text, and the same content as CBOR.
pub fn json_and_cbor(json: &str) -> [Vec<u8>; 2] {
    [json.into(), ciborium_bytes(&value(json))]
}

pub fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

/// All that an error says, in a form that can be compared.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub path: String,
    pub position: Option<Position>,
    pub message: String,
}

pub fn outcome<T>(result: Result<T>) -> Result<T, Fault> {
    result.map_err(|error| Fault {
        kind: error.kind(),
        path: error.path().to_string(),
        position: error.position(),
        message: error.message().to_owned(),
    })
}

/// Compares without printing whole files.
#[track_caller]
pub fn assert_same<T: PartialEq>(actual: &Result<T, Fault>, expected: &Result<T, Fault>, context: &str) {
    assert_eq!(actual.as_ref().err(), expected.as_ref().err(), "{context}");
    assert!(actual == expected, "{context}: the results differ");
}

/// The file that the items of a `Reader` add up to.
pub fn streamed(source: impl Read, options: &ReadOptions) -> Result<OmtsFile> {
    let (mut reader, mut nodes, mut edges) = (Reader::with_options(source, options)?, Vec::new(), Vec::new());
    let last = loop {
        match reader.next().expect("a reader ends with a header or an error") {
            Ok(Item::Node(node)) => nodes.push(node),
            Ok(Item::Edge(edge)) => edges.push(edge),
            Ok(Item::Header(header)) => break Ok(header),
            Err(error) => break Err(error),
        }
    };
    assert!(reader.next().is_none(), "nothing follows the header or an error");
    let mut file = OmtsFile::from(last?);
    (file.nodes, file.edges) = (nodes, edges);
    Ok(file)
}

pub fn rewritten(rewrite: &Rewrite, source: impl Read) -> Result<Vec<u8>> {
    all_or_nothing(|output| rewrite.run(source, output).map(drop))
}

pub fn canonicalized(source: impl Read, options: &ReadOptions) -> Result<Vec<u8>> {
    all_or_nothing(|output| options.write_canonical(source, output))
}

fn all_or_nothing(write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<Vec<u8>> {
    let mut output = Vec::new();
    let result = write(&mut output);
    assert!(result.is_ok() || output.is_empty(), "bad input wrote {} bytes", output.len());
    result.map(|()| output)
}

/// `bytes` with one small fault, or now and then a harmless change.
pub fn damaged(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    const TELLING: &[u8] = b"{}[]\",:\\u0019-+.eE tn\n\0\x7f\x80\xc3\xed\xff\x9f\xbf\xa1\x61\x41\xf7\xf9\x1b\x3b\xc0";
    let (mut bytes, at) = (bytes.to_vec(), rng.usize(..bytes.len()));
    let (byte, end) = (TELLING[rng.usize(..TELLING.len())], bytes.len().min(at + rng.usize(1..24)));
    match rng.u8(..8) {
        0 => bytes.truncate(at),
        1 => drop(bytes.remove(at)),
        2 => bytes.insert(at, byte),
        3 => bytes[at] ^= 1 << rng.u8(..8),
        4 => drop(bytes.drain(at..end)),
        5 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        _ => bytes[at] = byte,
    }
    bytes
}

pub fn text(bytes: Result<Vec<u8>>) -> String {
    String::from_utf8(bytes.unwrap()).unwrap()
}

pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../../snapshots", omit_expression => true, prepend_module_to_snapshot => false}, {
        insta::assert_snapshot!(format!("library__{name}"), text);
    });
}
