//! The lists of the conformance corpus.

use crate::*;

#[test]
#[ignore = "needs ../shared"]
fn one_list_saved_in_many_ways_gives_its_expected_result() {
    let folder = corpus::root().join("sheets/saved");
    let clean = graph(&omtsf::from_path(folder.join("clean.omts")).unwrap());
    let mut cases: Value = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    cases["clean.csv"] = "same".into();
    let options = options().reporting_entity("Velmora Outdoor GmbH");
    for (name, expected) in cases.as_object().unwrap() {
        match (options.from_path(folder.join(name)), expected.as_array()) {
            (Ok(import), None) => assert_eq!(graph(&import.file), clean, "{name}"),
            (Err(error), Some(words)) => {
                assert!(words.iter().all(|word| error.to_string().contains(word.as_str().unwrap())), "{name}: {error}");
            }
            (result, _) => panic!("{name}: {result:?}"),
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_example_of_the_omts_project_gives_the_file_beside_it() {
    let example = corpus::root().join("sheets/omts-supplier-list-example.xlsx");
    let import = ImportOptions::new().from_path(&example).unwrap();
    assert_eq!(graph(&import.file), graph(&omtsf::from_path(example.with_extension("omts")).unwrap()));
    assert_lines(import.warnings, &[]);
}
