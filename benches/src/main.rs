//! The benchmark: `cargo run --release -p omtsf-bench`. It prints Markdown tables.

mod commands;
mod formats;
mod grains;
mod graph;
mod inputs;
mod library;
mod merging;
mod scoreboard;
mod sheets;

use std::fs::File;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Parser, Subcommand};
use omtsf_bench::sample::{Keys, Sample};

use crate::commands::Programs;
use crate::inputs::{Inputs, MEGABYTE};
use crate::scoreboard::Scoreboard;

/// Measures omtsf beside a plain serde model and other crates.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Runs only the rows whose name starts with one of these, such as `hash` or `read-json/omtsf-1`
    ///
    /// The groups are read-json, read-cbor, own-json, own-cbor, sorted-json, sorted-cbor, write-json, write-cbor,
    /// hash-file, hash-json, format-size, format-write, format-read, heap, convert, validate, grain, memory,
    /// import-csv, import-xlsx, import-scale, import-memory, merge, merge-memory, scale-merge,
    /// query, graph, graph-memory, scale-convert, scale-hash, scale-read and read-small.
    filters: Vec<String>,
    /// The sizes of the files, in MB. The targets are set for 50
    #[arg(long, value_delimiter = ',', default_values_t = [1.0, 50.0])]
    size: Vec<f64>,
    /// The size in MB for peak memory, and for the time of a byte against that at the last --size
    #[arg(long, default_value_t = 500.0)]
    large: f64,
    /// How often each row runs; the best time counts. Files under 20 MB get more rounds
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The seed of the files
    #[arg(long, default_value_t = 1, global = true)]
    seed: u64,
    /// The omtsf command to measure, instead of a release build of this workspace's
    #[arg(long)]
    omtsf: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Writes a sample file as compact JSON
    Generate {
        /// The size in MB
        size: f64,
        /// Where it goes
        path: PathBuf,
        /// Sorts the keys of every object
        #[arg(long)]
        sorted: bool,
    },
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let sample = |megabytes: f64| Sample::new(arguments.seed, (megabytes * MEGABYTE) as u64);
    if let Some(Command::Generate { size, path, sorted }) = arguments.command {
        return Ok(sample(size).write(if sorted { Keys::Sorted } else { Keys::Usual }, File::create(path)?)?);
    }

    let programs = Programs::new(arguments.omtsf)?;
    let mut board = Scoreboard::new(arguments.filters, arguments.rounds);
    let mut printed = false;
    for &size in &arguments.size {
        let inputs = Inputs::new(sample(size))?;
        library::run(&mut board, &inputs)?;
        formats::run(&mut board, &inputs)?;
        commands::run(&mut board, &programs, &inputs)?;
        graph::run(&mut board, &programs, &inputs)?;
        printed |=
            board.print(&format!("{size} MB, {} elements (the targets are set for 50 MB)", inputs.element_count()));
    }
    library::run_small(&mut board, &Inputs::new(sample(0.02))?)?;
    printed |= board.print("20 KB");
    merging::run(&mut board)?;
    printed |= board.print("Merging at scale");
    grains::run(&mut board)?;
    printed |= board.print("Memory grains");
    sheets::run(&mut board, &programs)?;
    printed |= board.print("Supplier lists (speeds count the bytes of the CSV)");
    if let Some(&size) = arguments.size.last() {
        let (usual, large) = (Inputs::new(sample(size))?, Inputs::new(sample(arguments.large))?);
        commands::run_large(&mut board, &programs, &usual, &large)?;
        printed |= board.print(&format!("{} MB, {} elements", arguments.large, large.element_count()));
    }
    ensure!(printed, "no row has such a name; --help lists the groups");
    Ok(())
}
