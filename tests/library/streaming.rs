//! Streams give what whole files give, however the reads are cut.

use std::io::Read;

use fastrand::Rng;
use omtsf::model::{Good, VersionKey};
use omtsf::stream::{Item, Reader, Rewrite, Writer};
use omtsf::{ErrorKind, Format, Node, OmtsFile, ReadOptions, Value, WriteOptions};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::generate;
use crate::support::io::Choppy;
use crate::support::*;

/// Holds every way to read to what `from_slice` and `read_value` give.
fn assert_streams_agree(bytes: &[u8], seed: u64) {
    let (options, source) = (ReadOptions::new(), || Choppy::new(bytes, seed));
    let context = format!("seed {seed}, {}", bytes[..bytes.len().min(3000)].escape_ascii());
    let whole = outcome(options.from_slice(bytes));
    assert_same(&outcome(options.from_reader(source())), &whole, &context);
    assert_same(&outcome(streamed(source(), &options)), &whole, &context);

    let target = &encodings()[seed as usize % 4];
    let converted = whole.clone().map(|file| omtsf::to_vec(&file, target).unwrap());
    let rewrite = Rewrite::new().write_options(target.clone());
    assert_same(&outcome(rewritten(&rewrite, source())), &converted, &context);

    let canonical = outcome(canonicalized(source(), &options));
    match outcome(options.read_value(bytes)) {
        // `read_value` takes any JSON value, and a file is an object.
        _ if canonical.as_ref().is_err_and(|fault| fault.kind == ErrorKind::Detection) => assert!(whole.is_err()),
        tree => assert_same(&canonical, &tree.map(|tree| oracle::canonical(&tree).into_bytes()), &context),
    }
    let integrity = outcome(options.verify(source()));
    assert_eq!(integrity.as_ref().err(), canonical.as_ref().err(), "{context}");
    match whole {
        Ok(file) => assert_eq!(integrity, outcome(file.verify()), "{context}"),
        Err(fault) if fault.kind == ErrorKind::Data => {}
        Err(fault) => assert_eq!(integrity, Err(fault), "{context}"),
    }
}

/// Reads all of `bytes` at once, with none of the windows that the file readers use.
fn unwindowed<T: DeserializeOwned>(bytes: &[u8], is_cbor: bool) -> Result<T, Fault> {
    outcome(if is_cbor { omtsf::cbor::from_slice(bytes) } else { omtsf::json::from_slice(bytes) })
}

#[test]
fn sound_files_stream_as_they_read() {
    for seed in 0..60 {
        assert_streams_agree(&spelling::any(&generate::file(seed), seed), seed);
    }
}

#[test]
fn damaged_files_fail_alike_in_every_reader() {
    for seed in 0..120 {
        let (whole, rng) = (spelling::any(&generate::sized_file(seed, 2, 2), seed), &mut Rng::with_seed(seed));
        (0..12).for_each(|round| assert_streams_agree(&damaged(&whole, rng), seed + round));
    }
}

#[test]
fn faults_stand_where_a_reader_without_windows_finds_them() {
    for seed in 0..120 {
        let (tree, rng, is_cbor) = (generate::sized_file(seed, 2, 2), &mut Rng::with_seed(seed), seed % 2 == 1);
        let whole = if is_cbor { spelling::cbor(&tree, rng) } else { spelling::json(&tree, rng) };
        for bytes in (0..20).map(|_| damaged(&whole, rng)) {
            let (typed, context) = (outcome(omtsf::from_slice(&bytes)), bytes.escape_ascii().to_string());
            if typed.as_ref().is_err_and(|fault| fault.kind == ErrorKind::Detection) {
                continue;
            }
            let hash = outcome(ReadOptions::new().content_hash(&bytes[..])).map(|hash| hash.to_string());
            assert_same(&hash, &unwindowed(&bytes, is_cbor).map(|tree| oracle::content_hash(&tree)), &context);
            match (&typed, &unwindowed::<OmtsFile>(&bytes, is_cbor)) {
                // A file reader stops at the first element that does not fit, and the other checks all bytes first.
                (Err(fault), Err(_)) if fault.kind == ErrorKind::Data && hash.is_err() => {}
                // It misses a top-level field at the end of the file, and the other at the start.
                (Err(fault), Err(other)) if fault.kind == ErrorKind::Data && fault.path.is_empty() => {
                    assert_eq!(fault.message, other.message, "{context}");
                }
                (typed, expected) => assert_same(typed, expected, &context),
            }
        }
    }
}

#[test]
fn a_file_cut_at_any_byte_is_truncated() {
    let (tree, rng) = (generate::sized_file(3, 2, 2), &mut Rng::with_seed(3));
    for whole in [spelling::json(&tree, rng).trim_ascii().to_vec(), spelling::cbor(&tree, rng)] {
        for cut in (TAG.len()..whole.len()).map(|length| &whole[..length]) {
            let fault = outcome(omtsf::from_slice(cut)).unwrap_err();
            assert_eq!(fault.kind, ErrorKind::Truncated, "{}: {fault:?}", cut.escape_ascii());
        }
    }
    let whole = omtsf::to_vec(&sample(), &WriteOptions::json().compressed()).unwrap();
    for length in 4..whole.len() {
        assert_eq!(ReadOptions::new().content_hash(&whole[..length]).unwrap_err().kind(), ErrorKind::Compression);
    }
}

#[test]
fn every_kind_of_token_may_straddle_the_end_of_a_window() {
    const TOKENS: &str = r#"-12.5e+10,100000000000000000000,"é🍫\ud83c\udf6b\n",true,null,{"k":false}"#;
    // Windows end at powers of two, and 8 KiB after 64 KiB.
    for padding in [128, 512, 8 << 10, 72 << 10].into_iter().flat_map(|end: usize| end - 120..end) {
        let list = format!(r#"["{}",{TOKENS}]"#, "p".repeat(padding));
        let text = match padding {
            ..512 => format!(r#"{{"x":{list},{HEADER},"nodes":[],"edges":[]}}"#),
            _ => file_text(&format!(r#"{{"id":"n","type":"good","x":{list}}}"#), ""),
        };
        let expected: OmtsFile = omtsf::json::from_slice(text.as_bytes()).unwrap();
        for bytes in json_and_cbor(&text) {
            assert!(omtsf::from_reader(&bytes[..]).unwrap() == expected, "{padding}");
        }
    }
    for digits in 100..140 {
        let text = format!(r#"{{"x":1{}e-{digits},{HEADER},"nodes":[],"edges":[]}}"#, "0".repeat(digits));
        assert_eq!(omtsf::from_slice(text.as_bytes()).unwrap().header.extra["x"], Value::from(1), "{digits}");
    }
}

#[test]
fn a_long_number_may_straddle_the_end_of_a_window() {
    for padding in 60..130 {
        let list = format!(r#"["{}",123456789012345678901234567890.5,1{}e-400]"#, "p".repeat(padding), "0".repeat(400));
        let text = format!(r#"{{"x":{list},{HEADER},"nodes":[],"edges":[]}}"#);
        assert_eq!(omtsf::from_slice(text.as_bytes()).unwrap().header.extra["x"], value(&list), "{padding}");
    }
}

#[test]
fn the_writer_writes_the_bytes_of_to_vec_from_any_mix() {
    for seed in 0..48 {
        let tree = if seed < 42 { generate::file(seed) } else { generate::sized_file(seed, 400, 400) };
        let (mut file, rng) = (OmtsFile::deserialize(&tree).unwrap(), &mut Rng::with_seed(seed));
        let (options, is_sealing) = (&encodings()[seed as usize % 6], rng.bool());
        let writer = Writer::new(Choppy::new(Vec::new(), seed), options).unwrap();
        let mut writer = if is_sealing { writer.sealing() } else { writer };
        let (mut nodes, mut edges) = (file.nodes.iter(), file.edges.iter());
        while nodes.len() + edges.len() > 0 {
            nodes.by_ref().take(rng.usize(..3)).for_each(|node| writer.write_node(node).unwrap());
            edges.by_ref().take(rng.usize(..3)).for_each(|edge| writer.write_edge(edge).unwrap());
        }
        let bytes = writer.finish(&file.header).unwrap().inner;
        if is_sealing {
            file.seal().unwrap();
        }
        assert!(bytes == omtsf::to_vec(&file, options).unwrap(), "seed {seed}");
    }
}

#[test]
fn the_writer_goes_on_after_an_element_that_it_refuses() {
    let (good, mut bad) = (Node::new("good", Good::new()), Node::new("bad", Good::new()));
    bad.extra.insert("id", "again");
    for options in encodings() {
        let (mut writer, mut file) = (Writer::new(Vec::new(), &options).unwrap().sealing(), file("", ""));
        for _ in 0..2 {
            let expected = outcome(omtsf::to_vec(&file.clone().with_node(bad.clone()), &options)).unwrap_err();
            assert_eq!(outcome(writer.write_node(&bad)).unwrap_err(), expected);
            writer.write_node(&good).unwrap();
            file.nodes.push(good.clone());
        }
        let bytes = writer.finish(&file.header).unwrap();
        file.seal().unwrap();
        assert_eq!(bytes, omtsf::to_vec(&file, &options).unwrap());
    }
}

#[test]
fn sealing_cannot_start_after_the_first_element() {
    let (file, mut writer) = (sample(), Writer::new(Vec::new(), &WriteOptions::json()).unwrap());
    writer.write_node(&file.nodes[0]).unwrap();
    assert_eq!(writer.sealing().finish(&file.header).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn a_rewrite_keeps_the_encoding_and_seals_as_the_model_does() {
    for seed in 0..60 {
        let mut file = OmtsFile::deserialize(&generate::file(seed)).unwrap();
        let options = &encodings()[seed as usize % 6];
        let bytes = omtsf::to_vec(&file, options).unwrap();
        assert!(rewritten(&Rewrite::new(), &bytes[..]).unwrap() == bytes, "seed {seed}");

        let mut sealed = Vec::new();
        let report = Rewrite::new().sealing().run(Choppy::new(&bytes[..], seed), &mut sealed).unwrap();
        assert_eq!(report.input_integrity, Some(file.verify().unwrap()), "seed {seed}");
        file.seal().unwrap();
        assert_eq!(report.header, file.header, "seed {seed}");
        assert!(sealed == omtsf::to_vec(&file, options).unwrap(), "seed {seed}");
    }
}

#[test]
fn a_new_version_key_renews_only_a_seal_that_matched() {
    let (intact, mut stale) = (sample(), sample());
    stale.edges.pop();
    for (file, stays_intact) in [(intact, true), (stale, false)] {
        let bytes = omtsf::to_vec(&file, &WriteOptions::json()).unwrap();
        let bytes = rewritten(&Rewrite::new().version_key(VersionKey::Omts), &bytes[..]).unwrap();
        assert!(bytes.starts_with(br#"{"omts_version":"0.1.0","#));
        let switched = omtsf::from_slice(&bytes).unwrap();
        assert_eq!(switched.verify().unwrap().is_intact(), stays_intact);
        assert_eq!(switched.header.file_integrity != file.header.file_integrity, stays_intact);
    }
}

#[test]
fn the_reader_says_what_it_knows_before_the_first_element() {
    let file = sample();
    for (at, options) in encodings().iter().enumerate() {
        let bytes = omtsf::to_vec(&file, options).unwrap();
        let (mut reader, is_sorted) = (Reader::new(&bytes[..]).unwrap(), at == 3);
        assert_eq!(reader.format(), if [2, 3, 5].contains(&at) { Format::Cbor } else { Format::Json });
        assert_eq!(reader.is_compressed(), at > 3);
        assert_eq!(
            reader.leading_header().map(|header| header.file_salt),
            (!is_sorted).then_some(file.header.file_salt)
        );
        let first = if is_sorted { Item::Edge(file.edges[0].clone()) } else { Item::Node(file.nodes[0].clone()) };
        assert_eq!(reader.next().unwrap().unwrap(), first);
    }
}

#[test]
fn the_reader_yields_all_that_comes_before_a_fault_and_reads_no_further_than_it_must() {
    let node = r#"{"id":"n","type":"good"},"#;
    let text = file_text(&format!("{}7", node.repeat(3)), "");
    let items: Vec<_> = Reader::new(text.as_bytes()).unwrap().map(|item| item.is_ok()).collect();
    assert_eq!(items, [true, true, true, false]);

    let text = file_text(&node.repeat(200_000), "");
    let mut source = text.as_bytes();
    assert_eq!(Reader::new(source.by_ref()).unwrap().take(10).flatten().count(), 10);
    assert!(text.len() - source.len() < 1 << 20);
}
