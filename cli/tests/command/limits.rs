//! Input that asks for too much, under a cap on memory. `docs/limits.md` lists these trials.

use crate::folder::Folder;
use crate::pack::LOSSLESS;
use crate::{Ran, finish, pipe, sample, sample_with, sha256};

const READERS: [&str; 9] =
    ["convert", "hash", "canonical", "seal", "verify", "validate", "inspect", "draw", "pack --as objser"];
const NODE: &[u8] = br#"{"nodes":[{"id":"a","type":"good","x":"#;
const HUGE: u64 = 1 << 60;

/// With 256 MiB of address space. The cap on processor time only ends a hang.
fn capped(line: &str, input: impl AsRef<[u8]>) -> Ran {
    let script = format!("ulimit -v 262144; ulimit -t 300; exec \"$OMTSF\" {line} - --threads 1");
    finish(&mut Folder::new().shell(&script), input.as_ref())
}

/// zstd frames that give `start`, and then 16 GiB of `filler`.
fn endless(start: &[u8], filler: &[u8]) -> Vec<u8> {
    let frame = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    [frame(start), frame(&filler.repeat((4 << 20) / filler.len())).repeat(4096)].concat()
}

#[test]
fn zstd_without_end() {
    let in_element = endless(NODE, b" ");
    for reader in READERS {
        capped(reader, &in_element).assert_refused(&["nodes[0]", "33554432", "--max-element-bytes"]);
    }
    let nodes = endless(br#"{"nodes":["#, br#"{"id":"a","type":"good"},"#);
    capped("convert --max-nodes 10000", nodes).assert_refused(&["node count", "--max-nodes"]);
    capped("hash --max-decoded-bytes 16M", endless(b"{}", b" ")).assert_refused(&["16777216", "--max-decoded-bytes"]);
}

#[test]
fn small_values_without_end() {
    // Built before they are counted, these would take 256 MiB.
    for start in [&b"\xa1\x65nodes\x81\xa1\x61x\x9f"[..], b"\xa1\x61x\x9f"] {
        for reader in ["convert", "validate", "pack --as objser"] {
            let ran = capped(&format!("{reader} --max-element-bytes 8M"), endless(start, &[0]));
            ran.assert_refused(&["8388608", "--max-element-bytes"]);
        }
    }
}

#[test]
fn a_zstd_window_of_2_gib() {
    let frame = b"\x28\xb5\x2f\xfd\x00\xa8\x11\x00\x00{}";
    for reader in READERS {
        capped(reader, frame).assert_refused(&["134217728", "--max-zstd-window-bytes"]);
    }
    pipe("hash - --max-zstd-window-bytes 2G", frame).succeeded();
}

#[test]
fn header_fields_without_end() {
    let fields: String = (0..40).map(|key| format!(r#""k{key}":"{}","#, "a".repeat(60_000))).collect();
    let file = zstd::encode_all(sample_with("{", &format!("{{{fields}")).as_bytes(), 1).unwrap();
    let most = ((64 << 10) + (1 << 20)).to_string();
    for reader in READERS {
        let ran = capped(&format!("{reader} --max-element-bytes 64K"), &file);
        ran.assert_refused(&["all header fields", &most, "--max-element-bytes"]);
    }
    capped("hash --max-element-bytes 2M", file).succeeded();
}

#[test]
fn a_length_of_2_to_the_60() {
    for text_array_or_map in [0x7b, 0x9b, 0xbb] {
        let file = [&b"\xd9\xd9\xf7\xa1\x61x"[..], &[text_array_or_map], &HUGE.to_be_bytes()].concat();
        READERS.iter().for_each(|reader| capped(reader, &file).assert_refused(&["byte ", "truncated"]));
    }
    // ObjSer and MessagePack have no length past 32 bits.
    for (format, input) in [
        ("compact-binary", [&b"\x07\xff"[..], &HUGE.to_be_bytes()].concat()),
        ("nomad", b"@nomad:1\n@refs{}\n\x0b\x80\x80\x80\x80\x80\x80\x80\x80\x10".into()),
        ("objser", b"\xd3\xff\xff\xff\xff".into()),
        ("grain", b"\x01\0\x01\0\0\0\0\0\0\x81\xa1x\xdb\xff\xff\xff\xff".into()),
    ] {
        capped(&format!("unpack --as {format}"), input).assert_refused(&["byte ", "end of"]);
    }
}

#[test]
fn a_hundred_thousand_levels() {
    let levels = |start: &[u8], level: &[u8]| [start, &level.repeat(100_000)].concat();
    for file in [levels(NODE, b"["), levels(b"\xd9\xd9\xf7", b"\xa1\x61x")] {
        for reader in READERS {
            capped(reader, &file).assert_refused(&["nesting depth", "--max-depth"]);
            capped(&format!("{reader} --max-depth 1000"), &file).assert_refused(&["cannot be raised"]);
        }
    }
    let sized = |inside: u64| [&[0x04, 0xff][..], &(inside * 11 + 2).to_be_bytes(), &[1]].concat();
    for (format, input) in [
        ("compact-binary", (0..100_000).rev().flat_map(sized).chain([1]).collect()),
        ("nomad", levels(b"@nomad:1\n@refs{}\n", b"[")),
        ("objser", levels(b"", b"\xcd")),
        ("grain --profile unrestricted", levels(b"\x01\0\x01\0\0\0\0\0\0\x81\xa1x", b"\x91")),
    ] {
        capped(&format!("unpack --as {format}"), input).assert_refused(&["nesting depth", "--max-depth"]);
    }
}

#[test]
fn one_huge_string() {
    let string = endless(&[NODE, b"\""].concat(), b"a");
    capped("convert", string).assert_refused(&["nodes[0]", "33554432", "--max-element-bytes"]);
    capped("pack --as nomad", endless(b"\"", b"a")).assert_refused(&["33554432", "--max-element-bytes"]);
    for format in LOSSLESS {
        let packed = pipe(&format!("pack --as {format} -"), format!("\"{}\"", "a".repeat(2000))).stdout;
        for flag in ["--max-string-bytes", "--max-decoded-bytes"] {
            capped(&format!("unpack --as {format} {flag} 1K"), &packed).assert_refused(&["1024", flag]);
        }
    }
}

#[test]
fn an_object_with_a_million_keys() {
    let keys: Vec<_> = (1_000_000..2_000_000).map(|key| format!(r#""{key}":0"#)).collect();
    let canonical = format!(r#"{{"nodes":[{{{}}}]}}"#, keys.join(","));
    assert!(capped("hash", &canonical).succeeded().text().starts_with(&sha256(canonical.as_bytes())));
    capped("hash --max-element-bytes 1M", canonical).assert_refused(&["nodes[0]", "--max-element-bytes"]);
}

#[test]
fn objser_references_that_double() {
    let doubling = |levels: u8| {
        [0x80].into_iter().chain((0..levels).flat_map(|at| [0x42, 0x40, at, 0x40, at])).collect::<Vec<_>>()
    };
    for levels in [21, 22, 90] {
        capped("unpack --as objser", doubling(levels)).assert_refused(&["8388608", "--max-expanded-bytes"]);
    }
    assert_eq!(capped("unpack --as objser", doubling(10)).succeeded().text().matches('0').count(), 1 << 10);
}

#[test]
fn indentation_counts_for_no_limit() {
    // Indented, each number takes 1.8 KB, and all of them 36 MB.
    let numbers = format!("{}{}0{}", "[".repeat(900), "0,".repeat(20_000), "]".repeat(900));
    for file in [
        sample_with("{", &format!(r#"{{"x":{numbers},"#)),
        sample_with(r#""status": "active","#, &format!(r#""x":{numbers},"#)),
    ] {
        let flags = "- --threads 1 --max-depth 1000 --max-element-bytes 400K";
        let script = format!("ulimit -v 262144; \"$OMTSF\" convert {flags} | \"$OMTSF\" hash {flags}");
        let through_a_pipe = finish(&mut Folder::new().shell(&script), file.as_bytes()).succeeded();
        assert_eq!(through_a_pipe.text(), pipe(&format!("hash {flags}"), file).text());
    }
}

#[test]
fn each_flag_sets_its_limit() {
    let file = sample_with(r#""status": "active","#, r#""labels": [{"key": "a"}, {"key": "b"}],"#);
    for limit in ["depth", "element-bytes", "nodes", "edges", "decoded-bytes", "string-bytes", "identifiers", "labels"]
    {
        let flag = format!("--max-{limit}");
        pipe(&format!("convert - {flag} 1"), &file).assert_refused(&["limit of 1;", &format!("{flag}\n")]);
        pipe(&format!("convert - {flag} {}", if limit == "depth" { 1000 } else { 100_000 }), &file).succeeded();
    }
    pipe("hash - --max-element-bytes 1T", sample()).assert_refused(&["such as 65536"]);

    let long_name = sample_with("Beispiel Holding AG", &"a".repeat(10_001));
    pipe("hash - --advisory-limits", &long_name).assert_refused(&["10000", "--max-string-bytes"]);
    pipe("hash - --advisory-limits --max-string-bytes 10001", long_name).succeeded();
}
