//! `plain-convert FILE`: JSON to CBOR on standard output, through the plain model. Reads all, then writes all.

use std::io::Write;

use anyhow::Context;
use omtsf_bench::plain;

fn main() -> anyhow::Result<()> {
    let path = std::env::args_os().nth(1).context("usage: plain-convert FILE")?;
    let file: plain::File = serde_json::from_slice(&std::fs::read(path)?)?;
    let mut output = std::io::stdout().lock();
    output.write_all(&cbor4ii::serde::to_vec(Vec::new(), &file)?)?;
    Ok(output.flush()?)
}
