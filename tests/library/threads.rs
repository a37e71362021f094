//! The number of threads changes no result, no byte and no error.

use std::num::NonZeroUsize;

use fastrand::Rng;
use omtsf::stream::{Reader, Rewrite};
use omtsf::{ErrorKind, Limit, Limits, OmtsFile, ReadOptions, Value, WriteOptions};

use crate::generate;
use crate::support::io::{Choppy, breaking};
use crate::support::*;

const DECOY: &str = r#"{"id":"decoy","type":"good"}"#;

fn counts() -> [NonZeroUsize; 3] {
    [1, 2, 5].map(|count| NonZeroUsize::new(count).unwrap())
}

/// Reads `bytes` typed and untyped with each number of threads, and gives the one typed result.
fn read_alike(bytes: &[u8], limits: Limits) -> Result<OmtsFile, Fault> {
    let [one, two, five] = counts().map(|count| ReadOptions::new().limits(limits).threads(count));
    let (file, hash) = (outcome(one.from_slice(bytes)), outcome(one.content_hash(bytes)));
    assert_same(&outcome(two.from_slice(bytes)), &file, "two threads");
    assert_same(&outcome(streamed(Choppy::new(bytes, 3), &five)), &file, "five threads");
    assert_same(&outcome(five.content_hash(bytes)), &hash, "hashing");
    file
}

/// Nodes of about 400 bytes, of which the one at `special.0` ends with the entries `special.1`.
fn nodes_with(count: usize, special: (usize, &str)) -> String {
    let name = "ü".repeat(180);
    let node = |at| {
        let more = if at == special.0 { special.1 } else { "" };
        format!("{{\"id\":\"n{at}\",\"type\":\"good\",\"name\":\"{name}\"{more}}}")
    };
    (0..count).map(node).collect::<Vec<_>>().join(",\n")
}

#[test]
fn generated_files_read_alike() {
    for seed in 0..2 {
        let (tree, rng) = (generate::sized_file(seed, 1800, 1800), &mut Rng::with_seed(seed));
        let bytes = if seed == 0 { spelling::json(&tree, rng) } else { spelling::cbor(&tree, rng) };
        assert!(bytes.len() > 1 << 20, "{} bytes", bytes.len());
        let file = read_alike(&bytes, Limits::new()).unwrap();
        assert_eq!(file.content_hash().unwrap().to_string(), oracle::content_hash(&tree));
        assert!(read_alike(&damaged(&bytes, rng), Limits::new()) != Ok(file));
    }
}

#[test]
fn decoys_are_never_taken_for_elements() {
    let decoys = |count| vec![DECOY; count].join(",");
    // The bytes of this text are a CBOR map with an id and a type, from the second byte of the first letter on.
    let as_cbor = "\u{a2}bidaxdtypedgood";
    let fillings = [
        format!("[{}]", decoys(12)),
        format!(r#"{{"nodes":[{}]}}"#, decoys(3500)),
        serde_json::to_string(&format!("}},{},", decoys(3000))).unwrap(),
        format!(r#""{}""#, as_cbor.repeat(6000)),
        format!(r#"["{}",{DECOY}]"#, "},{".repeat(1500)),
    ];
    for filling in fillings {
        let count = 650_000 / filling.len();
        let node = |at| format!(r#"{{"a":{filling},"id":"n{at}","type":"good"}}"#);
        let nodes = (0..count).map(node).collect::<Vec<_>>().join(",");
        // What follows the array looks like more of it.
        let text = format!(r#"{{{HEADER},"nodes":[{nodes}],"more":[{}],"edges":[]}}"#, nodes_with(400, (0, "")));
        for bytes in json_and_cbor(&text) {
            let file = read_alike(&bytes, Limits::new()).unwrap();
            assert!(file.nodes.iter().map(|node| node.id.to_string()).eq((0..count).map(|at| format!("n{at}"))));
            assert_eq!(file.header.extra["more"].as_array().unwrap().len(), 400);
        }
    }
}

#[test]
fn faults_deep_in_a_file_keep_their_place() {
    let limits = Limits::advisory().with(Limit::Depth, 5).with(Limit::ElementBytes, 20_000);
    let faults = [
        (r#","unit":7"#.to_owned(), ErrorKind::Data),
        (r#","x":[[[]]]"#.to_owned(), ErrorKind::Limit(Limit::Depth)),
        (format!(r#","x":"{}""#, "s".repeat(10_001)), ErrorKind::Limit(Limit::StringBytes)),
        (format!(r#","x":[{}0]"#, "1001,".repeat(7000)), ErrorKind::Limit(Limit::ElementBytes)),
        (format!(r#","labels":[{}]"#, [r#"{"key":""}"#; 101].join(",")), ErrorKind::Limit(Limit::Labels)),
        (r#","name":null"#.to_owned(), ErrorKind::DuplicateKey),
        (r#","x":tru"#.to_owned(), ErrorKind::Syntax),
    ];
    for (round, (entries, kind)) in faults.into_iter().enumerate() {
        let at = 1000 + 97 * round;
        let text = file_text(&nodes_with(2200, (at, &entries)), "");
        let cbor = omtsf::json::from_slice::<Value>(text.as_bytes()).map(|tree| ciborium_bytes(&tree));
        for bytes in cbor.into_iter().chain([text.into_bytes()]) {
            let fault = read_alike(&bytes, limits).map(drop).unwrap_err();
            assert!(fault.kind == kind && fault.path.starts_with(&format!("nodes[{at}]")), "{fault:?}");
            assert!(fault.position.unwrap().line().is_none_or(|line| line == at as u64 + 1), "{fault:?}");
        }
    }
}

#[test]
fn counts_and_ends_deep_in_a_file_are_exact() {
    for bytes in json_and_cbor(&file_text(&nodes_with(2000, (0, "")), "")) {
        assert_eq!(read_alike(&bytes, Limits::new().with(Limit::Nodes, 2000)).unwrap().nodes.len(), 2000);
        for most in [1500, 1999] {
            let fault = read_alike(&bytes, Limits::new().with(Limit::Nodes, most)).map(drop).unwrap_err();
            assert_eq!((fault.kind, fault.path), (ErrorKind::Limit(Limit::Nodes), format!("nodes[{most}]")));
        }
        let kind = |bytes, limits| read_alike(bytes, limits).map(drop).unwrap_err().kind;
        assert_eq!(kind(&bytes[..700_000], Limits::new()), ErrorKind::Truncated);
        assert_eq!(
            kind(&bytes, Limits::new().with(Limit::DecodedBytes, 700_000)),
            ErrorKind::Limit(Limit::DecodedBytes)
        );

        let yielded = counts().map(|count| {
            let source = breaking(&bytes[..700_000], std::io::ErrorKind::ConnectionReset);
            let items: Vec<_> = Reader::with_options(source, &ReadOptions::new().threads(count)).unwrap().collect();
            (items.len(), items.last().unwrap().as_ref().unwrap_err().kind())
        });
        assert_eq!(yielded, [(yielded[0].0, ErrorKind::Io); 3]);
    }
}

#[test]
fn a_cbor_array_ends_where_its_length_says() {
    let bytes = ciborium_bytes(&value(&file_text(&nodes_with(2000, (0, "")), "")));
    let length_at = memchr::memmem::find(&bytes, b"nodes\x99").unwrap() + 6;
    for (stated, path) in [(1500u16, ""), (1999, ""), (2001, "nodes[2000]")] {
        let mut bytes = bytes.clone();
        bytes[length_at..length_at + 2].copy_from_slice(&stated.to_be_bytes());
        assert_eq!(read_alike(&bytes, Limits::new()).map(drop).unwrap_err().path, path);
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    // Large enough for temporary files, and for several zstd jobs and rounds of reading.
    let text = file_text(&nodes_with(14_000, (0, "")), "");
    let mut file = read_alike(text.as_bytes(), Limits::new()).unwrap();
    file.seal().unwrap();
    for options in [WriteOptions::json().pretty(), WriteOptions::cbor().compressed()] {
        let [one, two, five] = counts().map(|count| omtsf::to_vec(&file, &options.clone().threads(count)).unwrap());
        assert!(one == two && one == five, "{options:?}");
        let rewrite = Rewrite::new().read_options(ReadOptions::new().threads(counts()[2])).sealing();
        let rewrite = rewrite.write_options(options.clone().threads(counts()[1]));
        assert!(rewritten(&rewrite, text.as_bytes()).unwrap() == one, "{options:?}");
    }
}

#[test]
fn the_first_element_that_cannot_be_written_is_named() {
    let mut file = file(&nodes_with(5000, (0, "")), "");
    for at in [1300, 1600, 2999] {
        file.nodes[at].extra.insert("name", "again");
    }
    let mut errors = vec![file.content_hash().unwrap_err()];
    errors.extend(counts().map(|count| omtsf::to_vec(&file, &WriteOptions::cbor().threads(count)).unwrap_err()));
    for error in errors {
        assert!(error.path().to_string().starts_with("nodes[1300]"), "{error}");
    }
}
