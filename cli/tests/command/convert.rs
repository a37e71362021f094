//! `convert`.

use crate::folder::Folder;
use crate::{ENCODINGS, OMTS_KEY_HASH, SAMPLE, SAMPLE_HASH, hash_of, large_sample, pipe, sample, sample_with};

fn converted(flags: &str) -> Vec<u8> {
    pipe(&format!("convert {SAMPLE} {flags}"), "").succeeded().stdout
}

#[test]
fn every_encoding_keeps_the_hash_there_and_back() {
    for flags in ENCODINGS {
        let there = converted(flags);
        assert_eq!(hash_of(&there), SAMPLE_HASH, "{flags}");
        assert_eq!(hash_of(pipe("convert -", there).succeeded().stdout), SAMPLE_HASH, "{flags}");
    }
}

#[test]
fn json_is_indented_unless_it_is_to_be_compact() {
    assert_eq!(converted("-o -"), converted("--to json --pretty"));
    assert!(converted("--pretty").starts_with(b"{\n  \"omtsf_version\": \"0.1.0\",\n"));
    assert!(converted("--compact").starts_with(br#"{"omtsf_version":"0.1.0","#));
    assert!(!converted("--compact").trim_ascii_end().contains(&b'\n'));
}

#[test]
fn cbor_is_tagged_and_sorted_on_request() {
    let keys = |flags| {
        let file: ciborium::Value = ciborium::from_reader(&converted(flags)[..]).unwrap();
        let (tag, map) = file.into_tag().unwrap();
        assert_eq!(tag, 55799);
        map.into_map().unwrap().into_iter().map(|(key, _)| key.into_text().unwrap()).collect::<Vec<_>>()
    };
    let mut plain = keys("--to cbor");
    assert_eq!(plain[0], "omtsf_version");
    plain.sort_by_key(|key| (key.len(), key.clone()));
    assert_eq!(keys("--to cbor --deterministic"), plain);
}

#[test]
fn compression_wraps_the_same_bytes() {
    for flags in &ENCODINGS[..4] {
        assert_eq!(zstd::decode_all(&converted(&format!("{flags} --compress"))[..]).unwrap(), converted(flags));
    }
}

#[test]
fn the_version_key_changes_the_hash_and_renews_a_seal_that_matched() {
    let renamed = converted("--version-key omts");
    assert_eq!(hash_of(&renamed), OMTS_KEY_HASH);
    pipe("verify -", &renamed).succeeded();
    assert_eq!(pipe("convert - --version-key omtsf", renamed).succeeded().stdout, converted("--pretty"));

    let stale = pipe("convert - --version-key omts", sample_with("Schokolade", "Kakao"));
    assert_eq!((stale.code, &stale.json()["file_integrity"]["content_hash"]), (0, &SAMPLE_HASH.into()));
    assert!(stale.stderr.starts_with("warning: <stdin>: the seal is left as it was"), "{}", stale.stderr);
}

#[test]
fn a_newer_major_version_is_converted_with_a_warning() {
    let ran = pipe("convert -", sample_with("0.1.0", "2.0.0"));
    assert_eq!((ran.code, &ran.json()["omtsf_version"]), (0, &"2.0.0".into()));
    assert!(ran.stderr.contains("NEWER MAJOR VERSION"), "{}", ran.stderr);
}

#[test]
fn wrong_usage_and_missing_input_exit_2() {
    for (line, cause) in [
        ("convert - --deterministic", "needs --to cbor"),
        ("convert - --pretty --compact", "cannot be used with"),
        ("convert - --to yaml", "possible values"),
        ("convert - --threads 0", "--threads"),
        ("convert absent.omts", "absent.omts: cannot read"),
        ("convert examples", "examples: cannot read"),
    ] {
        pipe(line, sample()).assert_refused(&[cause]);
    }
}

#[test]
fn the_output_may_be_the_input() {
    let folder = Folder::new();
    folder.write("file", sample());
    let lines = ["convert --to cbor --compress", "seal", "pack --as nomad", "unpack --as nomad", "canonical"];
    for line in lines {
        assert_eq!(folder.run(&format!("{line} file -o file")).succeeded().text(), "");
    }
    assert_eq!((crate::sha256(&folder.read("file")), folder.names()), (SAMPLE_HASH.into(), vec!["file".into()]));
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    // Enough for several zstd jobs and a temporary file.
    let file = large_sample(2500);
    for line in ["convert - --compact --compress", "convert - --to cbor", "seal -", "canonical -"] {
        let [one, many] = [1, 5].map(|threads| pipe(&format!("{line} --threads {threads}"), &file));
        assert_eq!((one.code, many.code), (0, 0), "{line}: {}", one.stderr);
        assert!(one.stdout == many.stdout, "{line}");
    }
}
