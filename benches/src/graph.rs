//! The rows of the commands that answer questions about a file, each against `convert` of the same file.

use std::cell::LazyCell;

use anyhow::Result;
use omtsf::WriteOptions;

use crate::commands::Programs;
use crate::inputs::Inputs;
use crate::scoreboard::Target::Within;
use crate::scoreboard::{Cost, Row, Scoreboard, Unit};

#[rustfmt::skip]
pub(crate) fn run(board: &mut Scoreboard, programs: &Programs, inputs: &Inputs) -> Result<()> {
    let file = LazyCell::new(|| inputs.path().display().to_string());
    let edited = LazyCell::new(|| write_edited(inputs));
    // From the buyer on a `supplies` edge, a walk upstream reaches most organizations.
    let buyer = LazyCell::new(|| {
        let supply = inputs.file().edges.iter().find(|edge| edge.kind.type_name() == "supplies");
        supply.expect("the sample has suppliers").target.to_string()
    });
    let cost = |amount| Cost { amount, input_bytes: inputs.file_size() };
    let time = |arguments: &[&str]| programs.run_omtsf(arguments, inputs).map(|usage| cost(usage.seconds));
    let peak = |arguments: &[&str]| programs.run_omtsf(arguments, inputs).map(|usage| cost(usage.peak_bytes));

    board.compare("graph", "Whole process, two threads", Unit::Seconds, [
        Row::new("convert", "`convert`", || time(&["convert", &file, "--to=cbor"])),
        Row::new("inspect", "time of `inspect` over `convert`", || time(&["inspect", &file])).target(Within(1.0)),
        Row::new("reach", "time of `reach` over `convert`", || time(&["reach", &file, &buyer, "--direction=upstream"])).target(Within(1.3)),
        Row::new("diff", "time of `diff` over `convert`", || time(&["diff", &file, &edited])).target(Within(2.0)),
    ])?;
    board.compare("graph-memory", "Peak memory", Unit::Bytes, [
        Row::new("whole", "`subgraph`, which holds the whole file", || peak(&["subgraph", &file, &buyer])),
        Row::new("reach", "`reach` over that", || peak(&["reach", &file, &buyer, "--direction=upstream"])).target(Within(0.5)),
    ])
}

/// Writes the sample as it might be a month later, and gives its path: one node in 100 is renamed, and one edge gone.
fn write_edited(inputs: &Inputs) -> String {
    let (mut file, path) = (inputs.file().clone(), inputs.scratch("edited.omts"));
    file.nodes.iter_mut().step_by(100).for_each(|node| drop(node.name.replace("Renamed")));
    file.edges =
        file.edges.into_iter().zip(1..).filter(|(_, number)| number % 100 != 0).map(|(edge, _)| edge).collect();
    omtsf::to_path(&path, &file, &WriteOptions::json()).expect("the sample is written");
    path.display().to_string()
}
