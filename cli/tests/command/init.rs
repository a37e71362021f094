//! `init`.

use crate::pipe;

#[test]
fn a_new_file_is_valid() {
    for (line, sizes) in [("init", [0, 0]), ("init --example", [4, 3])] {
        let ran = pipe(line, "").succeeded();
        assert_eq!(["nodes", "edges"].map(|section| ran.json()[section].as_array().unwrap().len()), sizes);
        let report = pipe("validate -", &ran.stdout).succeeded();
        assert_eq!(report.text().lines().count(), 1, "{}", report.text());
    }
}

#[test]
fn a_new_file_has_the_date_and_a_salt_of_its_own() {
    let today = || jiff::Timestamp::now().strftime("%F").to_string();
    let (before, [first, second], after) = (today(), [(); 2].map(|()| pipe("init", "").succeeded().json()), today());
    assert!(first["snapshot_date"] == before || first["snapshot_date"] == after);
    assert_ne!(first["file_salt"], second["file_salt"]);
}
