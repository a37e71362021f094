//! `diff`.

use crate::{ROOT, SAMPLE, assert_snapshot, run};

fn next_snapshot() -> Vec<u8> {
    let mut file: serde_json::Value =
        serde_json::from_slice(&std::fs::read(format!("{ROOT}/{SAMPLE}")).unwrap()).unwrap();
    file["snapshot_date"] = "2026-04-01".into();
    file["nodes"].as_array_mut().unwrap().pop();
    file["nodes"].as_array_mut().unwrap().swap(0, 1);
    file["nodes"][3]["com.example.audit"]["score"] = 88.into();
    file["edges"].as_array_mut().unwrap().remove(3);
    file["edges"][0]["properties"]["valid_to"] = "2026-12-31".into();
    file["edges"][0]["properties"]["volume"] = 1200.0.into();
    file["edges"][2]["properties"]["valid_to"] = serde_json::Value::Null;
    file.to_string().into_bytes()
}

#[test]
fn different_files_exit_1_with_a_report() {
    for format in ["text", "json"] {
        let ran = run(&["diff", SAMPLE, "-", "-f", format], &next_snapshot());
        assert_eq!(ran.code, 1);
        assert_snapshot(&format!("diff_{format}"), ran.text());
    }
}

#[test]
fn the_same_content_in_another_encoding_exits_0() {
    let packed = run(&["convert", SAMPLE, "--to", "cbor", "--deterministic", "--compress"], b"").stdout;
    let ran = run(&["diff", "-", SAMPLE], &packed);
    assert_eq!((ran.code, ran.text()), (0, "same content\n"));
}

#[test]
fn what_cannot_be_read_exits_2() {
    for (arguments, cause) in [(["diff", SAMPLE, "-"], "<stdin>"), (["diff", "-", "-"], "only one")] {
        let ran = run(&arguments, b"{");
        assert_eq!((ran.code, ran.text()), (2, ""));
        assert!(ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn a_file_that_does_not_fit_the_model_is_compared_all_the_same() {
    let local = std::fs::read_to_string(format!("{ROOT}/{SAMPLE}")).unwrap().replace("2027-09-30", "30.09.2027");
    let ran = run(&["diff", SAMPLE, "-"], local.as_bytes());
    let report = r#"edges: 1 changed
  ~ e2 (trader supplies grinder)
      ~ properties.valid_to: "2027-09-30" -> "30.09.2027"
the content differs
"#;
    assert_eq!((ran.code, ran.text()), (1, report));
    assert!(ran.stderr.starts_with("warning: <stdin> does not fit the model"), "{}", ran.stderr);
}
