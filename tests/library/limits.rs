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
fn element_bytes_count_the_same_content_in_every_encoding() {
    for length in [104, 5000, 100_000] {
        let name = r#"wxyz \"\u0001\n"#.repeat(length / 8);
        let numbers = "[7,255,0.1,1e9,0.333251953125,3.141592653589793,null,false]";
        let node = format!(r#"{{"id":"n","type":"good","name":"{name}","x":{numbers}}}"#);
        // The object, four keys, three texts, and the array with its items.
        let needed = 1 + (3 + 5 + 5 + 2) + (2 + 5 + 1 + length) + (1 + 1 + 2 + 1 + 1 + 3 + 9 + 1 + 1);
        let places = [
            (file_text(&format!("{NODE}, {node} ,{NODE}"), ""), "nodes[1]"),
            (with_header_entry(&format!(r#""x": {node} "#)), "x"),
        ];
        for (text, path) in places {
            assert_bound(text.as_bytes(), Limit::ElementBytes, needed, path);
            let file = omtsf::from_slice(text.as_bytes()).unwrap();
            for options in encodings() {
                assert_bound(&omtsf::to_vec(&file, &options).unwrap(), Limit::ElementBytes, needed, path);
            }
        }
    }
}

#[test]
fn a_fault_in_an_element_longer_than_its_content_is_found() {
    let options = ReadOptions::new().limits(Limits::new().with(Limit::ElementBytes, 100));
    let padded = |entry: &str| with_node_entry(&format!(r#""x":{}0,{entry}"#, " ".repeat(200)));
    for (entry, kind, path) in [
        (r#""y":[1 2]"#, ErrorKind::Syntax, "nodes[1]"),
        (r#""y":{"k":1,"k":2}"#, ErrorKind::DuplicateKey, "nodes[1].y"),
        (r#""name":5"#, ErrorKind::Data, "nodes[1].name"),
        (&format!(r#""y":{}"#, "[".repeat(98)), ErrorKind::Limit(Limit::ElementBytes), "nodes[1]"),
    ] {
        let fault = outcome(options.from_slice(padded(entry).as_bytes())).unwrap_err();
        assert_eq!((fault.kind, fault.path.as_str()), (kind, path));
    }
    let cut_short = &padded(r#""y":1"#)[..HEADER.len() + 280];
    assert_eq!(options.from_slice(cut_short.as_bytes()).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn a_file_is_written_exactly_if_it_can_be_read_under_the_same_limits() {
    use Limit::*;
    let lists = r#""identifiers":[{"scheme":"a","value":"b"},{"scheme":"a","value":"c"}],"labels":[{"key":"k"}]"#;
    let node = format!(r#"{{"id":"n","type":"good","name":"{}",{lists}}}"#, "x".repeat(3000));
    let file = file(&[NODE, &node].join(","), EDGE);
    for (options, limit) in encodings().iter().flat_map(|options| {
        [Depth, ElementBytes, Nodes, Edges, DecodedBytes, StringBytes, Identifiers, Labels]
            .map(|limit| (options, limit))
    }) {
        let whole = omtsf::to_vec(&file, options).unwrap();
        let under = |most: usize| Limits::new().with(limit, most as u64);
        let reads = |most| ReadOptions::new().limits(under(most)).from_slice(&whole).is_ok();
        let needed = (0..5000).collect::<Vec<_>>().partition_point(|&most| !reads(most));
        let written = |most| omtsf::to_vec(&file, &options.clone().limits(under(most))).map_err(|error| error.kind());
        assert_eq!(written(needed).as_ref(), Ok(&whole), "{limit:?}, {options:?}");
        assert_eq!(written(needed - 1), Err(ErrorKind::Limit(limit)), "{options:?}");
    }
    let narrow = Limits::new().with(ZstdWindowBytes, 1024);
    let bytes = omtsf::to_vec(&file, &WriteOptions::json().compressed().limits(narrow)).unwrap();
    assert_eq!(ReadOptions::new().limits(narrow).from_slice(&bytes).unwrap(), file);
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
fn a_zstd_window_is_judged_wherever_its_frame_starts_and_the_limit_is_named_as_applied() {
    let content = file_text(NODE, EDGE);
    let (size, raw_block) = (content.len() as u32, (content.len() as u32) << 3 | 1);
    // 0x89 is a window of 2^27 + 2^24 bytes.
    let frame =
        [b"\x28\xb5\x2f\xfd\x80\x89", &size.to_le_bytes()[..], &raw_block.to_le_bytes()[..3], content.as_bytes()];
    for skipped in [0_u32, 100_000, 131_000, 131_066, 131_067] {
        let skippable = [b"\x50\x2a\x4d\x18", &skipped.to_le_bytes()[..], &vec![0; skipped as usize]];
        let bytes = [skippable.concat(), frame.concat()].concat();
        let read =
            |most| ReadOptions::new().limits(Limits::new().with(Limit::ZstdWindowBytes, most)).from_slice(&bytes);
        assert!(read(200 << 20).unwrap_err().message().contains("limit of 134217728"), "{skipped}");
        assert_eq!(read(256 << 20).unwrap(), file(NODE, EDGE));
    }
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
