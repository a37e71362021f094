//! `hash`, `canonical`, `seal` and `verify`.

use serde_json::{Value, json};

use crate::folder::Folder;
use crate::{ENCODINGS, SAMPLE, SAMPLE_HASH, pipe, sample, sample_with, sha256};

/// The sample with another value of `file_integrity`.
fn sealed_with(seal: Value) -> String {
    let mut file: Value = serde_json::from_str(&sample()).unwrap();
    file["file_integrity"] = seal;
    file.to_string()
}

#[test]
fn hash_goes_on_after_a_bad_file() {
    let ran = pipe(&format!("hash {SAMPLE} absent -"), "{ }");
    assert_eq!((ran.code, ran.text()), (2, &*format!("{SAMPLE_HASH}  {SAMPLE}\n{}  -\n", sha256(b"{}"))));
    assert!(ran.stderr.starts_with("error: absent: cannot read"), "{}", ran.stderr);

    let ran = pipe(&format!("hash -f json - {SAMPLE}"), "");
    let report =
        json!([{"file": "-", "error": "<stdin>: the input is empty"}, {"file": SAMPLE, "content_hash": SAMPLE_HASH}]);
    assert_eq!((ran.code, ran.json()), (2, report));
}

#[cfg(unix)]
#[test]
fn hash_escapes_a_path_as_sha256sum_does() {
    let folder = Folder::new();
    folder.write("a\nb\\c", sample());
    assert_eq!(folder.run("hash a\nb\\c").succeeded().text(), format!("\\{SAMPLE_HASH}  a\\nb\\\\c\n"));
}

#[test]
fn canonical_prints_the_hashed_bytes_of_any_object() {
    assert_eq!(sha256(&pipe("canonical -", sample()).succeeded().stdout), SAMPLE_HASH);
    let unfit = r#"{"z": 1.0, "file_integrity": 7, "nodes": [{"b": null, "a": "\u00e9"}]}"#;
    assert_eq!(pipe("canonical -", unfit).succeeded().text(), r#"{"nodes":[{"a":"é","b":null}],"z":1}"#);
    pipe("seal -", unfit).assert_refused(&["file_integrity"]);
}

#[test]
fn broken_input_gets_an_error_with_its_place_and_no_output() {
    for command in ["convert", "hash", "canonical", "seal", "verify", "pack --as objser"] {
        let ran = pipe(&format!("{command} -"), "{\"a\": 1,\n \"a\": 2}");
        ran.assert_refused(&["<stdin>:2:2", "duplicate"]);
    }
}

#[test]
fn seal_keeps_every_encoding() {
    let (unsealed, sealed) =
        (sealed_with(Value::Null), sealed_with(json!({"content_hash": SAMPLE_HASH, "algorithm": "sha-256"})));
    for flags in ENCODINGS {
        let [unsealed, sealed] =
            [&unsealed, &sealed].map(|file| pipe(&format!("convert - {flags}"), file).succeeded().stdout);
        assert!(pipe("seal -", unsealed).succeeded().stdout == sealed, "{flags}");
    }
}

#[test]
fn seal_drops_a_signature_only_if_it_is_over_another_hash() {
    let signed = |hash| sealed_with(json!({"content_hash": hash, "signature": "c2ln"}));
    assert_eq!(pipe("seal -", signed(SAMPLE_HASH)).succeeded().json()["file_integrity"]["signature"], "c2ln");

    let ran = pipe("seal -", signed("00"));
    assert_eq!(
        (ran.code, &ran.json()["file_integrity"]),
        (0, &json!({"content_hash": SAMPLE_HASH, "algorithm": "sha-256"}))
    );
    assert!(ran.stderr.contains("signature is dropped") && ran.stderr.contains("old seal is replaced"));
}

#[test]
fn verify_says_what_is_wrong() {
    for (file, code, state, words) in [
        (sample(), 0, "intact", "-: OK\n"),
        (sample_with("Schokolade", "Kakao"), 1, "mismatch", "-: FAILED: content hash mismatch"),
        (sealed_with(Value::Null), 1, "missing", "-: FAILED: missing content hash"),
        (sample_with("sha-256", "md5"), 1, "unknown_algorithm", "-: FAILED: the content hash cannot be checked"),
    ] {
        let (text, report) = (pipe("verify -", &file), pipe("verify - -f json", &file));
        assert!(text.text().starts_with(words), "{}", text.text());
        assert_eq!((text.code, report.code, &report.json()[0]["state"]), (code, code, &state.into()));
    }
}

#[test]
fn verify_exits_as_the_worst_file_asks() {
    let folder = Folder::new();
    folder.write("unsealed", "{}");
    let codes = ["unsealed", "absent unsealed"].map(|others| folder.run(&format!("verify {others} {SAMPLE}")).code);
    assert_eq!(codes, [1, 2]);
}
