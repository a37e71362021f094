//! Sizes and allocations. They are a program of their own because counting replaces the allocator.

use std::io;

use allocation_counter::measure;
use omtsf::stream::{Reader, Rewrite};
use omtsf::validate::Validator;
use omtsf::{Date, Edge, Extra, Field, Node, OmtsFile, ReadOptions, Text, WriteOptions};

/// Three allocations: the fields of its type, its identifiers and its data quality.
const NODE: &str = r#"{"id":"org-1","type":"organization","name":"Zaanse Cacao B.V.","jurisdiction":"NL",
    "identifiers":[{"scheme":"lei","value":"0000EXAMPLEMAKER0037"}],"data_quality":{"confidence":"verified"}}"#;
/// One allocation: its properties.
const EDGE: &str = r#"{"id":"e-1","type":"supplies","source":"org-1","target":"org-2",
    "properties":{"valid_from":"2024-01-01","valid_to":null,"commodity":"1801.00","volume":500.5,"tier":1}}"#;

/// A file with `count` nodes and as many edges.
fn file(count: usize) -> OmtsFile {
    let mut file = OmtsFile::new(Date::new(2026, 3, 1).unwrap()).unwrap();
    file.nodes = vec![omtsf::json::from_slice(NODE.as_bytes()).unwrap(); count];
    file.edges = vec![omtsf::json::from_slice(EDGE.as_bytes()).unwrap(); count];
    file
}

/// Only the allocations of the calling thread are counted.
macro_rules! on_one_thread {
    ($options:expr) => {{
        let options = $options;
        #[cfg(feature = "threads")]
        let options = options.threads(std::num::NonZeroUsize::MIN);
        options
    }};
}

fn encodings() -> [WriteOptions; 3] {
    [WriteOptions::json(), WriteOptions::cbor(), WriteOptions::cbor().deterministic()].map(|it| on_one_thread!(it))
}

#[test]
#[cfg(target_pointer_width = "64")]
fn the_types_stay_small() {
    let sizes = [size_of::<Node>(), size_of::<Edge>()];
    assert!(sizes[0] <= 176 && sizes[1] <= 152, "{sizes:?}");
    assert_eq!([size_of::<Extra>(), size_of::<Date>(), size_of::<Field<Text>>()], [8, 4, 24]);
}

#[test]
fn reading_allocates_only_what_the_elements_keep() {
    const COUNT: u64 = 2000;
    for options in encodings() {
        let bytes = omtsf::to_vec(&file(COUNT as usize), &options).unwrap();
        let used = measure(|| drop(on_one_thread!(ReadOptions::new()).from_slice(&bytes).unwrap()));
        assert!(used.count_total < 4 * COUNT + COUNT / 5, "{options:?}: {used:?}");
    }
}

#[test]
fn writing_and_hashing_allocate_nothing_for_an_element() {
    const COUNT: u64 = 2000;
    let file = file(COUNT as usize);
    let used = measure(|| omtsf::canonical::to_writer(io::sink(), &file).unwrap());
    assert!(used.count_total < COUNT / 10 && used.bytes_max < 256 << 10, "canonical: {used:?}");
    for options in encodings() {
        let used = measure(|| omtsf::to_writer(io::sink(), &file, &options).unwrap());
        assert!(used.count_total < COUNT / 5, "{options:?}: {used:?}");
        let bytes = omtsf::to_vec(&file, &options).unwrap();
        let used = measure(|| on_one_thread!(ReadOptions::new()).write_canonical(&bytes[..], io::sink()).unwrap());
        assert!(used.count_total < COUNT / 5, "from {options:?}: {used:?}");
    }
}

#[test]
fn streams_take_no_more_memory_for_a_larger_file() {
    let options = on_one_thread!(ReadOptions::new());
    let [smaller, larger] = [64, 128].map(|count| {
        let mut file = file(count);
        file.nodes.iter_mut().for_each(|node| node.name = Text::from("n".repeat(100_000)).into());
        let bytes = omtsf::to_vec(&file, &WriteOptions::cbor()).unwrap();
        [
            measure(|| assert!(Reader::with_options(&bytes[..], &options).unwrap().all(|item| item.is_ok()))),
            measure(|| options.write_canonical(&bytes[..], io::sink()).unwrap()),
            measure(|| drop(Rewrite::new().read_options(options.clone()).run(&bytes[..], io::sink()).unwrap())),
        ]
        .map(|used| used.bytes_max)
    });
    assert!(
        smaller.iter().zip(larger).all(|(smaller, larger)| larger < smaller + (256 << 10)),
        "{smaller:?} {larger:?}"
    );
}

#[test]
fn a_claimed_length_is_not_allocated() {
    for claim in [b"\x7a\x01\0\0\0", b"\x9a\x01\0\0\0", b"\xba\x01\0\0\0"] {
        for before in [&b"\xa1\x61x"[..], b"\xa1\x65nodes", b"\xa1\x65nodes\x81\xa1\x66labels"] {
            let used = measure(|| assert!(omtsf::from_reader(&[before, claim].concat()[..]).is_err()));
            assert!(used.bytes_max < 1 << 20, "{used:?}");
        }
    }
}

#[test]
fn a_large_unknown_value_is_streamed_in_a_few_times_its_size() {
    // Large enough to outweigh the first MiB, which may be built as values before the size is known.
    const COUNT: usize = 5_000_000;
    let options = on_one_thread!(ReadOptions::new());
    let zeros = [&b"\x9a"[..], &(COUNT as u32).to_be_bytes(), &[0; COUNT]].concat();
    let header = format!(r#""omtsf_version":"0.1.0","snapshot_date":"2026-03-01","file_salt":"{}""#, "ab".repeat(32));
    for place in [
        r#""edges":[],"nodes":[{"id":"a","type":"good","x":"@"}]"#,
        r#""edges":[],"nodes":[{"x":"@","id":"a","type":"good"}]"#,
        r#""edges":[],"nodes":[{"x":"@","id":"a","type":"boundary_ref"}]"#,
        r#""edges":[],"nodes":[{"geo":{"x":"@"},"id":"a","type":"facility"}]"#,
        r#""edges":[],"nodes":[{"id":"a","type":"good","data_quality":"@"}]"#,
        r#""edges":[],"nodes":[{"id":"a","type":"good","_conflicts":"@"}]"#,
        r#""edges":[],"nodes":[{"id":"a","type":"good","identifiers":[{"scheme":"gtin","value":"1","x":"@"}]}]"#,
        r#""nodes":[],"edges":[{"id":"e","type":"tolls","source":"a","target":"a","properties":{"x":"@"}}]"#,
        r#""nodes":[],"edges":[],"x":"@""#,
        r#""nodes":[],"edges":[],"file_integrity":{"x":"@"}"#,
    ] {
        let file: omtsf::Value = omtsf::json::from_str(&format!("{{{header},{place}}}")).unwrap();
        let mut bytes = omtsf::cbor::to_vec(&file).unwrap();
        let at = memchr::memmem::find(&bytes, b"\x61@").unwrap();
        bytes.splice(at..at + 2, zeros.iter().copied());
        let rewrite = Rewrite::new().read_options(options.clone());
        let used = measure(|| drop(rewrite.run(&bytes[..], io::sink()).unwrap()));
        assert!(used.bytes_max < 8 * COUNT as u64, "{place}: {used:?}");
        let validator = Validator::new().read_options(options.clone());
        let used = measure(|| drop(validator.check_reader(&bytes[..]).unwrap()));
        // The fields of a stub are copied once more to be listed.
        let times = if place.contains("boundary_ref") { 10 } else { 8 };
        assert!(used.bytes_max < times * COUNT as u64, "validating {place}: {used:?}");
    }
}

#[test]
fn a_large_element_is_indented_in_little_memory_and_as_serde_json_does_it() {
    const COUNT: usize = 500_000;
    let (mut file, options) = (file(1), on_one_thread!(WriteOptions::json().pretty()));
    let nested = (0..32).fold(omtsf::Value::from("\u{11}\t"), |inner, _| vec![inner].into());
    file.nodes[0].extra.insert("x", vec![vec![vec![0; COUNT]]]);
    file.nodes[0].extra.insert("y", nested);
    let expected = serde_json::to_string_pretty(&file).unwrap() + "\n";
    assert!(omtsf::to_vec(&file, &options).unwrap() == expected.as_bytes());
    let used = measure(|| omtsf::to_writer(io::sink(), &file, &options).unwrap());
    assert!(used.bytes_max < expected.len() as u64, "{used:?}");
}

#[test]
fn indentation_is_not_held_in_memory() {
    let text = format!("{}{}0{}", "[".repeat(95), "0,".repeat(100_000), "]".repeat(95));
    let numbers: omtsf::Value = omtsf::json::from_slice(text.as_bytes()).unwrap();
    let (options, indented_bytes) = (on_one_thread!(WriteOptions::json().pretty()), 100_000 * 2 * 95);
    let used = measure(|| options.write_value(io::sink(), &numbers).unwrap());
    assert!(used.bytes_max < 1 << 20, "{used:?}");
    let mut file = file(1);
    file.nodes[0].extra.insert("x", numbers);
    let used = measure(|| omtsf::to_writer(io::sink(), &file, &options).unwrap());
    assert!(used.bytes_max < indented_bytes / 2, "{used:?}");
}
