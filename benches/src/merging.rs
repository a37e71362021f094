//! The rows that show that a merge takes time in step with the size of its inputs.

use anyhow::Result;
use omtsf::OmtsFile;
use omtsf::merge::{MergeOptions, Source, merge};
use omtsf_bench::sample::overlapping::{one_identifier, supplier_files};

use crate::scoreboard::Target::Within;
use crate::scoreboard::{Row, Scoreboard, Unit};

/// Time that grows with the square would show as 10.
const IN_STEP: f64 = 2.0;

#[rustfmt::skip]
pub(crate) fn run(board: &mut Scoreboard) -> Result<()> {
    board.compare("scale-merge-files", "Time for a byte, merging small files", Unit::SecondsPerByte, [
        row("usual", "100 files", || supplier_files(100)),
        row("large", "1,000 files over 100", || supplier_files(1000)).target(Within(IN_STEP)),
    ])?;
    board.compare("scale-merge-group", "Time for a byte, merging nodes that have one identifier", Unit::SecondsPerByte, [
        row("usual", "10,000 nodes", || Ok(vec![one_identifier(10_000)?])),
        row("large", "100,000 nodes over 10,000", || Ok(vec![one_identifier(100_000)?])).target(Within(IN_STEP)),
    ])
}

fn row(name: &str, description: &str, files: fn() -> omtsf::Result<Vec<OmtsFile>>) -> Row<'static> {
    let sources = move || {
        let files = files().expect("the files are made");
        let bytes = files.iter().map(|file| omtsf::json::to_vec(file).expect("the file is written").len()).sum();
        (files.into_iter().zip(0..).map(|(file, at)| Source::new(format!("{at}.omts"), file)).collect(), bytes)
    };
    Row::timed(name, description, sources, |sources: Vec<Source>| merge(sources, &MergeOptions::new()))
}
