//! The conformance corpus beside the repository. Include it with `#[path = "../common/corpus.rs"] mod corpus;`,
//! and mark the tests that call it `#[ignore = "needs ../shared"]`.
#![allow(dead_code, reason = "each test binary uses its own part")]

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

/// A file that must be read into an `OmtsFile`.
pub struct Accepted {
    /// The path below the corpus, such as `cases/escapes.omts`.
    pub name: String,
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// Lowercase hex, from an independent implementation.
    pub content_hash: String,
}

/// A file of the corpus with its entry in `expected.json`.
pub struct Case {
    pub name: String,
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub expected: Value,
}

/// The corpus folder, from any package of the workspace.
pub fn root() -> PathBuf {
    let candidates = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().map(|folder| folder.join("shared/corpus"));
    candidates.into_iter().find(|folder| folder.is_dir()).expect("../shared/corpus is there")
}

/// The small files in `cases/`, accepted and refused.
pub fn cases() -> Vec<Case> {
    listed("cases", ".omts")
}

/// The files of the OMTS project: `upstream/valid`, `upstream/invalid` and `upstream/encodings`.
pub fn upstream() -> Vec<Case> {
    listed("upstream", "")
}

/// The accepted files of `cases/`, and all of `upstream/valid` and `upstream/encodings`.
pub fn accepted() -> Vec<Accepted> {
    let readable = |case: &Case| !case.name.starts_with("cases/model-") && !case.name.starts_with("upstream/invalid/");
    let with_hash = |Case { name, path, bytes, expected }| {
        Some(Accepted { name, path, bytes, content_hash: expected["content_hash"].as_str()?.to_owned() })
    };
    let files: Vec<_> = cases().into_iter().chain(upstream()).filter(readable).filter_map(with_hash).collect();
    assert!(!files.is_empty(), "the corpus lists no accepted file");
    files
}

fn listed(folder: &str, suffix: &str) -> Vec<Case> {
    let index = fs::read(root().join(folder).join("expected.json")).unwrap();
    let entries: Map<String, Value> = serde_json::from_slice(&index).unwrap();
    let case = |(key, expected)| {
        let name = format!("{folder}/{key}{suffix}");
        let path = root().join(&name);
        Case { bytes: fs::read(&path).unwrap(), name, path, expected }
    };
    entries.into_iter().map(case).collect()
}
