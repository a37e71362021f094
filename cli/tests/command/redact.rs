//! `redact`.

use crate::{SAMPLE, assert_snapshot, run};

#[test]
fn a_public_copy_is_valid_sealed_and_has_no_secret() {
    let ran = run(&["redact", SAMPLE, "--scope", "public", "--hide", "trader"], b"");
    assert_eq!(ran.code, 0);
    assert_snapshot("redact_text", &ran.stderr);
    for secret in ["trader", "Négoce", "000000202", "placeholder", "UBO-1", "V-20417", "K-2023-117", "DE000000000"] {
        assert!(!ran.text().contains(secret), "{secret}");
    }
    assert_eq!(run(&["validate", "-", "--level", "1"], &ran.stdout).code, 0);
    assert_eq!(run(&["verify", "-"], &ran.stdout).code, 0);
}

#[test]
fn unknown_fields_go_on_request() {
    let ran = run(&["redact", SAMPLE, "--scope", "partner", "--drop-unknown"], b"");
    assert!(!ran.text().contains("com.example.audit") && ran.text().contains("K-2023-117"));
    let warning = r#"warning: edges: beneficial ownership is kept; check that this partner may see it (on "e6")"#;
    assert_eq!(ran.stderr, format!("removed: 1 identifier, 1 edge property, 2 unknown fields\n{warning}\n"));
}

#[test]
fn the_json_report_never_mixes_with_the_copy() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("public.omts");
    let arguments = ["redact", SAMPLE, "--scope", "public", "-f", "json"];
    let to_file = run(&[&arguments[..], &["-o", path.to_str().unwrap()]].concat(), b"");
    assert_snapshot("redact_json", to_file.text());
    assert!(omtsf::from_path(path).unwrap().verify().unwrap().is_intact());

    let to_pipe = run(&arguments, b"");
    assert_eq!((to_pipe.stderr.as_str(), &to_pipe.json()["disclosure_scope"]), (to_file.text(), &"public".into()));
}

#[test]
fn the_copy_keeps_the_encoding() {
    for flags in [&["--to", "cbor"][..], &["--compress"], &["--to", "cbor", "--compress"]] {
        let input = run(&[&["convert", SAMPLE], flags].concat(), b"").stdout;
        let copy = run(&["redact", "-", "--scope", "partner"], &input).stdout;
        let [input, copy] = [input, copy].map(|bytes| run(&["inspect", "-", "-f", "json"], &bytes).json());
        assert_eq!([&copy["encoding"], &copy["compressed"]], [&input["encoding"], &input["compressed"]]);
    }
}

#[test]
fn a_refusal_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.omts");
    let public = run(&["redact", SAMPLE, "--scope", "public"], b"").stdout;
    for (flags, cause) in [(["partner", "--drop-unknown"], "narrower"), (["public", "--hide=tradr"], "cannot hide")] {
        let ran = run(&[&["redact", "-", "-o", path.to_str().unwrap(), "--scope"], &flags[..]].concat(), &public);
        assert!(ran.code == 2 && ran.stderr.contains(cause) && !path.exists(), "{}", ran.stderr);
    }
}
