//! The commands in the README run as they stand.

use std::fs;
use std::path::Path;

use super::{ROOT, SAMPLE, finish, omtsf};

/// The arguments of each line that starts with `prefix`.
fn lines_after<'a>(readme: &'a str, prefix: &str) -> Vec<Vec<&'a str>> {
    let arguments = |line: &'a str| line.split_whitespace().take_while(|&word| word != "#").collect();
    readme.lines().filter_map(|line| line.strip_prefix(prefix)).map(arguments).collect()
}

#[test]
fn the_readme_leads_to_a_redacted_and_sealed_file() {
    let readme = fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("examples")).unwrap();
    fs::copy(Path::new(ROOT).join(SAMPLE), folder.path().join(SAMPLE)).unwrap();
    for arguments in [lines_after(&readme, "cargo run -- "), lines_after(&readme, "omtsf ")].concat() {
        let ran = finish(omtsf(&arguments).current_dir(&folder), b"");
        assert_eq!(ran.code, 0, "{arguments:?}: {}", ran.stderr);
    }

    let converted = fs::read(folder.path().join("cocoa.cbor.omts")).unwrap();
    assert_eq!(omtsf::Format::detect(&converted).unwrap(), omtsf::Format::Zstd);
    assert_eq!(omtsf::from_slice(&converted).unwrap(), omtsf::from_path(folder.path().join(SAMPLE)).unwrap());

    let public = fs::read_to_string(folder.path().join("public.omts")).unwrap();
    assert!(omtsf::from_slice(public.as_bytes()).unwrap().verify().unwrap().is_intact());
    for secret in ["trader", "Négoce", "K-2023-117", "Beneficial owner", "com.example.audit"] {
        assert!(!public.contains(secret), "{secret}");
    }
}
