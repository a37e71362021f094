//! What a release wrote opens whole, and with the same hash.

use std::fs;

use omtsf::OmtsFile;
use omtsf::formats::{compact_binary, grain, nomad, objser};
use serde_json::Value;

use crate::{ROOT, hash_of, pipe, sha256};

const MERGED: &str = "merged.omts";

fn stored(name: &str) -> Vec<u8> {
    fs::read(format!("{ROOT}/tests/stored/{name}")).unwrap()
}

fn stored_json(name: &str) -> Value {
    serde_json::from_slice(&stored(name)).unwrap()
}

/// The name, bytes and hash of each listed file with this ending.
fn listed(ending: &str) -> Vec<(String, Vec<u8>, String)> {
    let list = String::from_utf8(stored("hashes.txt")).unwrap();
    let rows = list.lines().map(|line| line.split_once("  ").unwrap()).filter(|(_, name)| name.ends_with(ending));
    let files: Vec<_> = rows.map(|(hash, name)| (name.to_owned(), stored(name), hash.to_owned())).collect();
    assert!(!files.is_empty(), "{ending}");
    files
}

#[test]
fn every_stored_file_is_listed() {
    let folder = fs::read_dir(format!("{ROOT}/tests/stored")).unwrap();
    let others = ["README.md", "hashes.txt", "grain.json", "jsonl"];
    assert_eq!(folder.count(), listed("").len() + others.len());
}

#[test]
fn every_encoding_opens() {
    let original = omtsf::from_slice(&stored("pretty.omts")).unwrap();
    for (name, bytes, hash) in listed(".omts").into_iter().filter(|(name, ..)| name != MERGED) {
        let file = omtsf::from_slice(&bytes).expect(&name);
        assert_eq!((&file.nodes, &file.edges), (&original.nodes, &original.edges), "{name}");
        assert_eq!(file.content_hash().unwrap().to_string(), hash, "{name}");
        assert_eq!(hash_of(&bytes), hash, "{name}");
        assert_eq!(hash_of(pipe("convert -", &bytes).succeeded().stdout), hash, "{name}");
        let is_sealed = name.starts_with("sealed") || name == "omts-key.omts";
        assert_eq!(pipe("verify -", &bytes).code, i32::from(!is_sealed), "{name}");
    }
}

#[test]
fn the_folder_of_json_lines_opens() {
    let imported = pipe("import tests/stored/jsonl", "").succeeded();
    assert_eq!(imported.json(), stored_json("sealed.omts"));
    assert_eq!(hash_of(imported.stdout), listed("sealed.omts")[0].2);
}

#[test]
fn every_lossless_format_opens() {
    type Read = fn(&[u8]) -> omtsf::Result<OmtsFile>;
    let formats: [(_, _, Read); 3] = [
        (".cb", "compact-binary", |bytes| compact_binary::from_slice(bytes)),
        (".objser", "objser", |bytes| objser::from_slice(bytes)),
        (".nomad", "nomad", |bytes| nomad::from_slice(bytes)),
    ];
    for (ending, format, read) in formats {
        for (name, bytes, hash) in listed(ending) {
            assert_eq!(read(&bytes).expect(&name).content_hash().unwrap().to_string(), hash, "{name}");
            let unpacked = pipe(&format!("unpack --as {format} -"), bytes).succeeded();
            assert_eq!(unpacked.json(), stored_json("pretty.omts"), "{name}");
        }
    }
}

#[test]
fn every_workbook_imports() {
    for (name, bytes, hash) in listed(".xlsx") {
        let imported = pipe("import -", bytes).succeeded();
        assert_eq!((hash_of(&imported.stdout), imported.stderr), (hash, String::new()), "{name}");
    }
}

#[test]
fn grains_open_and_keep_their_addresses() {
    for (name, bytes, address) in listed(".mg") {
        assert_eq!(sha256(&bytes), address, "{name}");
        let unpacked = pipe("unpack --as grain -", &bytes);
        assert_eq!((unpacked.code, unpacked.json()), (0, stored_json("grain.json")), "{name}");
        let encoding = if name == "cbor.mg" { grain::Encoding::Cbor } else { grain::Encoding::MessagePack };
        let typed: grain::Grain = grain::from_slice(&bytes).expect(&name);
        assert_eq!(grain::Options::new().encoding(encoding).to_vec(&typed).unwrap(), bytes, "{name}");
    }
}

#[test]
fn signatures_hold_and_keys_keep_their_fingerprints() {
    for (algorithm, file) in [("ed25519", "sealed.ed25519.omts"), ("p256", "sealed.p256.cbor.zstd.omts")] {
        let (key, _, fingerprint) = listed(&format!("{algorithm}.pem")).remove(0);
        let report = pipe(&format!("verify - -f json --key tests/stored/{key}"), stored(file)).succeeded().json();
        assert_eq!(report[0]["key"]["fingerprint"], fingerprint, "{file}");
    }
}

#[test]
fn a_merged_file_still_knows_its_sources() {
    let (_, bytes, hash) = listed(MERGED).remove(0);
    assert_eq!(hash_of(&bytes), hash);
    let (merged, again) = (stored_json(MERGED), pipe("merge - tests/stored/pretty.omts", &bytes).json());
    assert_eq!((&again["nodes"], &again["edges"]), (&merged["nodes"], &merged["edges"]));

    // The tiers wait in `_conflicts` for a merge that has the entity which they count from.
    let preferred = pipe("merge - tests/stored/pretty.omts --prefer pretty.omts", &bytes).json();
    assert_eq!(merged["edges"][0]["properties"]["_conflicts"][0]["values"][0]["reporting_entity"], "maker");
    assert_eq!(preferred["edges"][0], stored_json("pretty.omts")["edges"][0]);
}
