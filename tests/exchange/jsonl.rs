use std::fs;
use std::path::{Path, PathBuf};

use omtsf::model::VersionKey;
use omtsf::stream::{Rewrite, Rewritten};
use omtsf::{ErrorKind, Integrity, Limit, Limits, OmtsFile, ReadOptions, WriteOptions, jsonl};
use serde::Deserialize;
use serde_json::Value;
use tempfile::TempDir;

const FILES: [&str; 3] = ["edges.jsonl", "header.json", "nodes.jsonl"];

fn sample() -> Vec<u8> {
    fs::read("examples/cocoa.omts").unwrap()
}

/// A scratch folder, and the export of `bytes` in it.
fn exported(bytes: &[u8]) -> (TempDir, PathBuf) {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("out");
    jsonl::export(bytes, &folder, &ReadOptions::new()).unwrap();
    (scratch, folder)
}

fn imported(folder: &Path, rewrite: &Rewrite) -> omtsf::Result<(OmtsFile, Rewritten)> {
    let mut bytes = Vec::new();
    let rewritten = jsonl::import(folder, &mut bytes, rewrite).inspect_err(|_| assert!(bytes.is_empty()))?;
    Ok((omtsf::from_slice(&bytes).unwrap(), rewritten))
}

fn names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn edit(path: PathBuf, change: impl FnOnce(String) -> String) {
    fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
}

#[test]
fn another_parser_finds_the_whole_file_in_the_lines() {
    let (_scratch, folder) = exported(&sample());
    let lines = |name| -> Vec<Value> {
        fs::read_to_string(folder.join(name)).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let [mut file] = lines("header.json").try_into().unwrap();
    (file["nodes"], file["edges"]) = (lines("nodes.jsonl").into(), lines("edges.jsonl").into());
    assert_eq!(file, serde_json::from_slice::<Value>(&sample()).unwrap());
}

#[test]
fn any_file_comes_back_with_its_hash() {
    for seed in 0..60 {
        let mut file = OmtsFile::deserialize(&crate::generate::file(seed)).unwrap();
        if seed == 0 {
            // Enough for many batches and for threads.
            let sample = omtsf::from_slice(&sample()).unwrap();
            file.nodes.extend(sample.nodes.iter().cycle().take(3000).cloned());
            file.edges.extend(sample.edges.iter().cycle().take(3000).cloned());
        }
        let encoding = if seed % 2 == 0 { WriteOptions::json().pretty() } else { WriteOptions::cbor().deterministic() };
        let (_scratch, folder) = exported(&omtsf::to_vec(&file, &encoding).unwrap());
        let (back, _) = imported(&folder, &Rewrite::new()).unwrap();
        assert_eq!(back.content_hash().unwrap(), file.content_hash().unwrap(), "seed {seed}");
        assert_eq!(back.header, file.header, "seed {seed}");
    }
}

#[test]
fn line_ends_and_blank_lines_make_no_difference() {
    let (_scratch, folder) = exported(&sample());
    edit(folder.join("nodes.jsonl"), |text| text.replace('\n', " \r\n\r\n  "));
    edit(folder.join("edges.jsonl"), |text| format!("\u{feff}{}", text.trim_end()));
    assert!(imported(&folder, &Rewrite::new()).is_err());
    let (file, _) = imported(&folder, &Rewrite::new().read_options(ReadOptions::new().lenient())).unwrap();
    assert_eq!(file, omtsf::from_slice(&sample()).unwrap());
}

#[test]
fn a_bad_line_is_named() {
    for (line, place, words) in [
        (r#"{"id":"é","type":"good"},"#, (3, 25), "end of the line"),
        (r#"{"id":"a","type":"good"}{"id":"b","type":"good"}"#, (3, 25), "end of the line"),
        ("{\"id\":\"a\",\n\"type\":\"good\"}", (3, 11), "middle of an element"),
        (r#"{"id":"a","type":"attestation","valid_to":"soon"}"#, (3, 43), "valid_to: expected a date"),
        (r#"{"id":"a","id":"b","type":"good"}"#, (3, 11), "duplicate key"),
        ("[]", (3, 1), "object"),
    ] {
        let (_scratch, folder) = exported(&sample());
        edit(folder.join("nodes.jsonl"), |text| text.replacen('\n', &format!("\n\n{line}\n"), 1));
        let error = imported(&folder, &Rewrite::new()).unwrap_err().to_string();
        assert!(error.contains(&format!("nodes.jsonl:{}:{}: ", place.0, place.1)) && error.contains(words), "{error}");
    }
}

#[test]
fn a_missing_file_or_a_misplaced_section_is_refused() {
    for name in FILES {
        let (_scratch, folder) = exported(&sample());
        fs::remove_file(folder.join(name)).unwrap();
        assert_eq!(imported(&folder, &Rewrite::new()).unwrap_err().file(), Some(&*folder.join(name)));
    }
    let (_scratch, folder) = exported(&sample());
    edit(folder.join("header.json"), |text| text.replacen('{', r#"{"edges":[],"#, 1));
    assert!(imported(&folder, &Rewrite::new()).unwrap_err().to_string().contains("edges.jsonl"));
}

#[test]
fn a_lost_line_shows_in_the_seal() {
    let (_scratch, folder) = exported(&sample());
    let other_key = Rewrite::new().version_key(VersionKey::Omts);
    assert!(imported(&folder, &Rewrite::new()).unwrap().1.input_integrity.unwrap().is_intact());
    assert!(imported(&folder, &other_key).unwrap().0.verify().unwrap().is_intact());

    edit(folder.join("edges.jsonl"), |text| text.split_once('\n').unwrap().1.to_owned());
    for rewrite in [Rewrite::new(), other_key] {
        let (file, rewritten) = imported(&folder, &rewrite).unwrap();
        assert!(matches!(rewritten.input_integrity, Some(Integrity::Mismatch { .. })));
        assert!(!file.verify().unwrap().is_intact());
    }
}

#[test]
fn the_limits_hold_both_ways() {
    let (scratch, folder) = exported(&sample());
    for (limit, most) in [(Limit::Nodes, 3), (Limit::Edges, 3), (Limit::ElementBytes, 300), (Limit::Identifiers, 1)] {
        let options = ReadOptions::new().limits(Limits::new().with(limit, most));
        let error = jsonl::export(&sample()[..], scratch.path().join("other"), &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(limit));
        assert_eq!(imported(&folder, &Rewrite::new().read_options(options)).unwrap_err().kind(), error.kind());
    }
}

#[test]
fn a_folder_is_replaced_whole_or_not_at_all() {
    let (scratch, folder) = exported(&sample());
    let export = |bytes: &[u8], name: &str| jsonl::export(bytes, scratch.path().join(name), &ReadOptions::new());
    let other = fs::read("examples/grinder.omts").unwrap();
    let content = || imported(&folder, &Rewrite::new()).unwrap().0;

    assert!(["out", "new"].iter().all(|name| export(&other[..other.len() - 9], name).is_err()));
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    assert!(export(&other, "out").unwrap_err().to_string().contains("notes.txt"));
    assert!(export(&other, "out/notes.txt").is_err());
    assert_eq!(content(), omtsf::from_slice(&sample()).unwrap());

    fs::remove_file(folder.join("notes.txt")).unwrap();
    export(&other, "out/").unwrap();
    assert_eq!(content(), omtsf::from_slice(&other).unwrap());
    assert_eq!(names(scratch.path()), ["out"]);
    assert_eq!(names(&folder), FILES);
}

#[cfg(unix)]
#[test]
fn a_replaced_folder_keeps_its_permissions_and_the_links_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (scratch, folder) = exported(&sample());
    let (nodes, edges, link) = (folder.join("nodes.jsonl"), folder.join("edges.jsonl"), scratch.path().join("link"));
    let modes = || [&folder, &nodes, &edges].map(|path| path.metadata().unwrap().permissions().mode());
    fs::set_permissions(&folder, fs::Permissions::from_mode(0o750)).unwrap();
    fs::set_permissions(&nodes, fs::Permissions::from_mode(0o640)).unwrap();
    let before = modes();
    fs::remove_file(&edges).unwrap();
    symlink("out", &link).unwrap();

    jsonl::export(&sample()[..], &link, &ReadOptions::new()).unwrap();
    assert!(link.is_symlink());
    assert_eq!(modes(), before);
}
