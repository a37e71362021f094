//! `heap MODEL FILE`: prints the bytes of heap that a JSON file takes once it is read.
//!
//! It is a program of its own, so that counting allocations slows nothing that is timed.

use std::alloc::System;
use std::hint::black_box;

use anyhow::bail;
use cap::Cap;
use omtsf_bench::plain;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [model, path] = &arguments[..] else { bail!("usage: heap omtsf|plain|value FILE") };
    let json = std::fs::read(path)?;
    let before = ALLOCATOR.allocated();
    let file: Box<dyn std::any::Any> = match model.as_str() {
        "omtsf" => Box::new(omtsf::from_slice(&json)?),
        "plain" => Box::new(serde_json::from_slice::<plain::File>(&json)?),
        "value" => Box::new(serde_json::from_slice::<serde_json::Value>(&json)?),
        _ => bail!("unknown model {model:?}"),
    };
    let held = ALLOCATOR.allocated() - before;
    black_box(file);
    println!("{held}");
    Ok(())
}
