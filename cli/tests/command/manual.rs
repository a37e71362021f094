//! The commands in the README and the manual run as they stand.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::Folder;
use crate::{ROOT, SAMPLE, finish};

/// A pipe would hide an exit code, and Graphviz need not be installed.
const PRELUDE: &str = r#"
omtsf() { "$OMTSF" "$@" || echo "exit code $?: omtsf $*" >>failures; }
dot() { grep digraph; }
: >failures
"#;

/// The lines of a page's `sh` blocks that call the command.
fn calls(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap().replace("cargo run -- ", "omtsf ");
    let blocks = text.split("```").skip(1).step_by(2).filter(|block| block.lines().next() == Some("sh"));
    let is_call = |line: &&str| line.split('|').any(|stage| stage.trim_start().starts_with("omtsf "));
    blocks.flat_map(str::lines).filter(is_call).map(str::to_owned).collect()
}

pub fn follow(page: &Path) -> Folder {
    let folder = Folder::new();
    let ran = finish(&mut folder.shell(&format!("{PRELUDE}{}", calls(page).join("\n"))), b"");
    let failures = String::from_utf8(folder.read("failures")).unwrap();
    assert_eq!((ran.code, failures.as_str()), (0, ""), "{}: {}", page.display(), ran.stderr);
    folder
}

#[test]
fn every_page_of_the_manual_runs() {
    let listed = |folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path());
    // The benchmark's commands need its large inputs.
    let is_manual = |page: &PathBuf| page.extension() == Some("md".as_ref()) && !page.ends_with("performance.md");
    let pages: Vec<_> = ["docs", "docs/formats"].into_iter().flat_map(listed).filter(is_manual).collect();
    assert!(pages.iter().any(|page| page.ends_with("command.md") && !calls(page).is_empty()));
    pages.iter().for_each(|page| drop(follow(page)));
}

#[test]
fn the_readme_leads_to_a_redacted_and_signed_file() {
    let folder = follow(&Path::new(ROOT).join("README.md"));

    let converted = folder.read("cocoa.cbor.omts");
    assert_eq!(omtsf::Format::detect(&converted).unwrap(), omtsf::Format::Zstd);
    assert_eq!(omtsf::from_slice(&converted).unwrap(), omtsf::from_path(folder.path(SAMPLE)).unwrap());

    let public = String::from_utf8(folder.read("public.omts")).unwrap();
    let key = omtsf::signature::PublicKey::from_path(folder.path("public.pem")).unwrap();
    omtsf::from_slice(public.as_bytes()).unwrap().verify_signature(&[key]).unwrap().into_result().unwrap();
    assert_eq!(
        public.matches(r#""name": "Beispiel Schokolade GmbH""#).count(),
        1,
        "the list's company joins the sample's"
    );
    for secret in ["trader", "Négoce", "K-2023-117", "Beneficial owner", "com.example.audit"] {
        assert!(!public.contains(secret), "{secret}");
    }
}
