//! An export imports as the file that it was made from.

use omtsf::validate::{Level, Validator};

use crate::book::Book;
use crate::samples::{awkward, random};
use crate::{assert_gives, corpus, export};

#[test]
fn random_files_come_back_whole_however_their_rows_are_sorted() {
    let seeds = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
    let (mut nodes, mut edges) = (0, 0);
    for seed in 0..seeds {
        let file = random(seed);
        let xlsx = export(&file);
        assert_gives(&xlsx, &file, &format!("seed {seed}"));
        let (mut book, mut rng) = (Book::open(&xlsx), fastrand::Rng::with_seed(seed));
        book.0.iter_mut().for_each(|(_, rows)| rng.shuffle(&mut rows[1..]));
        rng.shuffle(&mut book.0);
        assert_gives(&book.save(), &file, &format!("seed {seed}, shuffled"));
        (nodes, edges) = (nodes + file.nodes.len() as u64, edges + file.edges.len() as u64);
    }
    assert!(nodes > 8 * seeds && edges > 8 * seeds, "mending left only {nodes} nodes and {edges} edges");
}

#[test]
fn what_a_cell_cannot_hold_comes_back() {
    let file = awkward();
    let xlsx = export(&file);
    assert_gives(&xlsx, &file, "as exported");
    assert_gives(&Book::open(&xlsx).save(), &file, "saved again");
}

#[test]
fn the_stored_workbook_of_awkward_values_comes_back() {
    assert_gives(&std::fs::read("tests/stored/awkward.xlsx").unwrap(), &awkward(), "stored");
}

#[test]
fn a_file_without_nodes_comes_back() {
    let file = omtsf::OmtsFile::new("2026-03-01".parse().unwrap()).unwrap();
    assert_gives(&export(&file), &file, "empty");
}

#[test]
#[ignore = "needs ../shared"]
fn every_valid_file_of_the_corpus_comes_back() {
    let mut count = 0;
    for case in corpus::accepted() {
        let file = omtsf::from_slice(&case.bytes).unwrap();
        if Validator::new().level(Level::L1).check(&file).is_valid() {
            let xlsx = export(&file);
            assert_gives(&xlsx, &file, &case.name);
            assert_eq!(crate::import(&xlsx).file.content_hash().unwrap().to_string(), case.content_hash);
            count += 1;
        }
    }
    assert!(count > 30, "{count}");
}
