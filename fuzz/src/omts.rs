//! `.omts` files: all readers agree, and what is accepted writes back and keeps its hash.

use std::io::{self, Read};

use omtsf::stream::{Item, Reader, Rewrite};
use omtsf::{ErrorKind, Limit, Limits, OmtsFile, ReadOptions, Result, Value, WriteOptions};

use crate::{on_threads, shown};

pub fn json(bytes: &[u8]) {
    if !bytes.is_ascii() || bytes.contains(&0) {
        readers_agree(bytes, &on_threads(1).lenient());
    }
    check(bytes);
    // serde_json takes more: a key twice, any depth up to 128, and integers that it rounds.
    match (omtsf::json::from_slice::<Value>(bytes), serde_json::from_slice::<serde_json::Value>(bytes)) {
        (Ok(ours), theirs) => assert_eq!(ours, Value::from_serialize(&theirs.unwrap()).unwrap()),
        (Err(error), Ok(_)) => assert!(!matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Truncated), "{error}"),
        (Err(_), Err(_)) => {}
    }
}

pub fn cbor(bytes: &[u8]) {
    check(bytes);
    if let Ok(ours) = omtsf::cbor::from_slice::<Value>(bytes) {
        let untagged = bytes.strip_prefix(b"\xd9\xd9\xf7").unwrap_or(bytes);
        let theirs: ciborium::Value = ciborium::from_reader(untagged).unwrap();
        assert_eq!(ours, Value::from_serialize(&theirs).unwrap());
    }
}

pub fn zstd(bytes: &[u8]) {
    let limits = Limits::new().with(Limit::DecodedBytes, 1 << 16).with(Limit::ZstdWindowBytes, 1 << 21);
    let options = on_threads(1).limits(limits);
    if let Some(file) = readers_agree(bytes, &options) {
        keeps_hash(&file, &WriteOptions::cbor().compressed());
    }
}

/// A fuzzing build has tiny chunks, so that even a short input is shared out.
pub fn threads(bytes: &[u8]) {
    let limits = Limits::new().with(Limit::ElementBytes, 700).with(Limit::Nodes, 40);
    let [one, three] = [1, 3].map(|count| on_threads(count).limits(limits));
    assert_eq!(shown(one.from_slice(bytes)), shown(three.from_slice(bytes)));
    assert_eq!(shown(one.content_hash(bytes)), shown(three.content_hash(bytes)));
}

fn check(bytes: &[u8]) {
    let Some(file) = readers_agree(bytes, &on_threads(1)) else { return };
    let (json, cbor) = (WriteOptions::json(), WriteOptions::cbor());
    for options in [json.clone(), json.pretty(), cbor.clone(), cbor.deterministic()] {
        let mut streamed = Vec::new();
        Rewrite::new().read_options(on_threads(1)).write_options(options.clone()).run(bytes, &mut streamed).unwrap();
        assert_eq!(streamed, keeps_hash(&file, &options));
    }
}

fn keeps_hash(file: &OmtsFile, options: &WriteOptions) -> Vec<u8> {
    let written = omtsf::to_vec(file, options).unwrap();
    assert_eq!(on_threads(1).from_slice(&written).unwrap(), *file);
    assert_eq!(on_threads(1).content_hash(&written[..]).unwrap(), file.content_hash().unwrap());
    written
}

fn readers_agree(bytes: &[u8], options: &ReadOptions) -> Option<OmtsFile> {
    let whole = shown(options.from_slice(bytes));
    assert_eq!(whole, shown(streamed(Trickle(bytes), options)));

    let mut canonical = Vec::new();
    let untyped = shown(options.write_canonical(Trickle(bytes), &mut canonical));
    if untyped.is_ok() {
        assert_eq!(canonical, omtsf::canonical::to_vec(&options.read_value(bytes).unwrap()).unwrap());
    }
    let file = whole.ok()?;
    untyped.unwrap();
    assert_eq!(canonical, omtsf::canonical::to_vec(&file).unwrap());
    Some(file)
}

fn streamed(source: impl Read, options: &ReadOptions) -> Result<OmtsFile> {
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for item in Reader::with_options(source, options)? {
        match item? {
            Item::Node(node) => nodes.push(node),
            Item::Edge(edge) => edges.push(edge),
            Item::Header(header) => {
                let mut file = OmtsFile::from(header);
                (file.nodes, file.edges) = (nodes, edges);
                return Ok(file);
            }
        }
    }
    panic!("the reader ended without a header or an error")
}

/// Cuts reads where the bytes themselves say.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.first().map_or(0, |&byte| 1 + usize::from(byte) % 61).min(buffer.len());
        self.0.read(&mut buffer[..length])
    }
}
