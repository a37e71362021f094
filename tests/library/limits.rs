//! Each limit at its bound, and just over it.

use std::io::Write;

use omtsf::stream::Rewrite;
use omtsf::{ErrorKind, Limit, Limits, ReadOptions, Value, WriteOptions};

use crate::support::io::Choppy;
use crate::support::*;

const NODE: &str = r#"{"id":"n","type":"good"}"#;
const EDGE: &str = r#"{"id":"e","type":"tolls","source":"n","target":"n"}"#;

/// `bytes` need exactly `needed` of `limit`, at `path`.
#[track_caller]
fn assert_bound(bytes: &[u8], limit: Limit, needed: usize, path: &str) {
    for most in [needed, needed - 1] {
        let options = ReadOptions::new().limits(Limits::new().with(limit, most as u64));
        let whole = outcome(options.from_slice(bytes)).err();
        let expected = (most < needed).then_some((ErrorKind::Limit(limit), path));
        assert_eq!(whole.as_ref().map(|fault| (fault.kind, fault.path.as_str())), expected, "{most}: {whole:?}");
        assert!(whole.iter().all(|fault| fault.message.contains(&format!("Limit::{limit:?}"))), "{whole:?}");
        assert_eq!(outcome(streamed(Choppy::new(bytes, 1), &options)).err(), whole);
        assert_eq!(outcome(rewritten(&Rewrite::new().read_options(options.clone()), bytes)).err(), whole);
        let is_typed_only = matches!(limit, Limit::Identifiers | Limit::Labels);
        assert_eq!(outcome(options.content_hash(bytes)).err(), whole.filter(|_| !is_typed_only));
    }
}

#[track_caller]
fn assert_bound_in_each_encoding(text: &str, limit: Limit, needed: usize, path: &str) {
    for bytes in json_and_cbor(text) {
        assert_bound(&bytes, limit, needed, path);
        assert_bound(&zstd(&bytes), limit, needed, path);
    }
}

fn with_node_entry(entry: &str) -> String {
    file_text(&format!(r#"{NODE},{{{entry},"id":"n","type":"facility"}}"#), "")
}

fn with_header_entry(entry: &str) -> String {
    format!(r#"{{{HEADER},{entry},"nodes":[],"edges":[]}}"#)
}

fn nested(levels: usize) -> String {
    "[".repeat(levels) + &"]".repeat(levels)
}

#[test]
fn depth() {
    let check = |text: &str, needed, path| assert_bound_in_each_encoding(text, Limit::Depth, needed, path);
    check(&file_text("", ""), 2, "nodes");
    check(&file_text("", EDGE), 3, "edges[0]");
    check(&with_header_entry(r#""x":[{"y":[]}]"#), 4, "x[0].y");
    check(&with_node_entry(r#""x":[[]]"#), 5, "nodes[1].x[0]");
    check(&with_node_entry(r#""geo":{"x":{}}"#), 5, "nodes[1].geo.x");
    check(&with_node_entry(r#""data_quality":{"source":[]}"#), 5, "nodes[1].data_quality.source");
}

#[test]
fn writers_keep_the_depth_that_readers_do() {
    for (text, path) in [(with_header_entry as fn(&str) -> String, 1), (with_node_entry, 3)].map(|(wrap, outer)| {
        (wrap(&format!(r#""x":{}"#, nested(101 - outer))), if outer == 1 { "x" } else { "nodes[1].x" })
    }) {
        let deeper = Limits::new().with(Limit::Depth, 101);
        assert_eq!(omtsf::from_slice(text.as_bytes()).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
        let file = ReadOptions::new().limits(deeper).from_slice(text.as_bytes()).unwrap();
        for options in encodings() {
            let fault = outcome(omtsf::to_vec(&file, &options)).unwrap_err();
            assert!(fault.kind == ErrorKind::Limit(Limit::Depth) && fault.path.starts_with(path), "{fault:?}");
            let bytes = omtsf::to_vec(&file, &options.limits(deeper)).unwrap();
            assert_eq!(ReadOptions::new().limits(deeper).from_slice(&bytes).unwrap(), file);
        }
    }
}

#[test]
fn the_ceiling_of_depth_fits_the_stack_of_a_main_thread() {
    let work = || {
        let limits = Limits::new().with(Limit::Depth, u64::MAX);
        let (options, levels) = (ReadOptions::new().limits(limits), Limits::DEPTH_CEILING as usize - 3);
        let objects = |levels| with_node_entry(&format!(r#""x":{}0{}"#, r#"{"k":"#.repeat(levels), "}".repeat(levels)));
        let file = options.from_slice(objects(levels).as_bytes()).unwrap();
        for encoding in encodings() {
            let bytes = omtsf::to_vec(&file, &encoding.limits(limits)).unwrap();
            assert_eq!(options.content_hash(&bytes[..]).unwrap(), file.content_hash().unwrap());
        }
        let error = options.from_slice(objects(levels + 1).as_bytes()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::Depth));
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn element_bytes() {
    for length in [100, 5000, 100_000] {
        let node = format!(r#"{{"id":"n","type":"good","name":"{}"}}"#, "x".repeat(length));
        let encoded = json_and_cbor(&node);
        let sizes = [encoded[0].len(), encoded[1].len() - TAG.len()];
        let places = [
            (file_text(&format!("{NODE}, {node} "), ""), "nodes[1]"),
            (with_header_entry(&format!(r#""x": {node} "#)), "x"),
        ];
        for (text, path) in places {
            for (bytes, needed) in json_and_cbor(&text).iter().zip(sizes) {
                assert_bound(bytes, Limit::ElementBytes, needed, path);
            }
        }
    }
}

#[test]
fn nodes_and_edges() {
    let text = file_text(&[NODE; 3].join(","), &[EDGE; 5].join(","));
    assert_bound_in_each_encoding(&text, Limit::Nodes, 3, "nodes[2]");
    assert_bound_in_each_encoding(&text, Limit::Edges, 5, "edges[4]");
}

#[test]
fn decoded_bytes() {
    for bytes in json_and_cbor(&file_text(NODE, EDGE)) {
        assert_bound(&bytes, Limit::DecodedBytes, bytes.len(), "");
        assert_bound(&zstd(&bytes), Limit::DecodedBytes, bytes.len(), "");
    }
}

#[test]
fn zstd_window_bytes() {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(20).unwrap();
    encoder.write_all(file_text(NODE, EDGE).as_bytes()).unwrap();
    assert_bound(&encoder.finish().unwrap(), Limit::ZstdWindowBytes, 1 << 20, "");
}

#[test]
fn string_bytes() {
    let check = |text: &str, path| assert_bound_in_each_encoding(text, Limit::StringBytes, 80, path);
    let (plain, escaped) = ("é".repeat(40), r"\u00e9".repeat(40));
    check(&with_node_entry(&format!(r#""name":"{plain}""#)), "nodes[1].name");
    check(&with_node_entry(&format!(r#""operator":"{escaped}""#)), "nodes[1].operator");
    check(&with_node_entry(&format!(r#""{plain}":0"#)), "nodes[1]");
    check(&with_header_entry(&format!(r#""x":["{escaped}"]"#)), "x[0]");
    check(&with_header_entry(&format!(r#""{plain}":0"#)), "");
}

#[test]
fn identifiers_and_labels() {
    let identifiers = format!(r#""identifiers":[{}]"#, [r#"{"scheme":"lei","value":"v"}"#; 3].join(","));
    let labels = format!(r#""labels":[{}]"#, [r#"{"key":"k"}"#; 3].join(","));
    let edge = |entry: &str| file_text("", &format!("{{{entry},{}", &EDGE[1..]));
    assert_bound_in_each_encoding(&with_node_entry(&identifiers), Limit::Identifiers, 3, "nodes[1].identifiers");
    assert_bound_in_each_encoding(&with_node_entry(&labels), Limit::Labels, 3, "nodes[1].labels");
    assert_bound_in_each_encoding(&edge(&identifiers), Limit::Identifiers, 3, "edges[0].identifiers");
    let properties = format!(r#""properties":{{{labels}}}"#);
    assert_bound_in_each_encoding(&edge(&properties), Limit::Labels, 3, "edges[0].properties.labels");
}

#[test]
fn the_presets_have_the_documented_values() {
    use Limit::*;
    let defaults = [Depth, ElementBytes, Nodes, Edges, DecodedBytes, ZstdWindowBytes].map(|it| Limits::new().get(it));
    assert_eq!(defaults, [100, 32 << 20, 10_000_000, 50_000_000, 8 << 30, 128 << 20]);
    let advisory = [Nodes, Edges, Identifiers, Labels, StringBytes].map(|limit| Limits::advisory().get(limit));
    assert_eq!(advisory, [1_000_000, 5_000_000, 50, 100, 10_000]);
}

#[test]
fn a_length_that_the_input_does_not_have_is_an_error() {
    for major in [0x7b, 0x9b, 0xbb] {
        for length in [1 << 31, 1 << 62, u64::MAX] {
            let claim = [&[major][..], &length.to_be_bytes()].concat();
            for before in [&b"\xa1\x61x"[..], b"\xa1\x65nodes", b"\xa1\x65nodes\x81\xa1\x66labels"] {
                assert!(omtsf::from_slice(&[before, &claim].concat()).is_err());
                assert!(ReadOptions::new().content_hash(&[before, &claim].concat()[..]).is_err());
            }
            assert_eq!(omtsf::cbor::from_slice::<Value>(&claim).unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
}

#[test]
fn a_value_is_written_under_the_depth_limit_too() {
    let (tree, limited) =
        (value(&nested(5)), |most| WriteOptions::cbor().limits(Limits::new().with(Limit::Depth, most)));
    let mut bytes = Vec::new();
    assert_eq!(limited(4).write_value(&mut bytes, &tree).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
    limited(5).write_value(&mut bytes, &tree).unwrap();
    assert_eq!(bytes, b"\xd9\xd9\xf7\x81\x81\x81\x81\x80");
}
