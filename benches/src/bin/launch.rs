//! `launch OUT PIPED PROGRAM ARGUMENT...`: runs a program, and prints its seconds and its peak memory in bytes.
//!
//! Its output goes to the file `OUT`. Unless `PIPED` is empty, that file is fed to it through a pipe.
//! Linux counts a parent's peak memory as its child's too, so the parent has to be this small program.

use std::fs::File;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{bail, ensure};
use wait4::Wait4;

fn main() -> anyhow::Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [output, piped, program, arguments @ ..] = &arguments[..] else {
        bail!("usage: launch OUT PIPED PROGRAM ARGUMENT...");
    };
    let mut command = Command::new(program);
    command.args(arguments).stdout(File::create(output)?);
    command.stdin(if piped.is_empty() { Stdio::null() } else { Stdio::piped() });

    let start = Instant::now();
    let mut child = command.spawn()?;
    let fed = child.stdin.take().map(|mut pipe| std::io::copy(&mut File::open(piped)?, &mut pipe));
    let usage = child.wait4()?;
    let elapsed = start.elapsed();

    let found_differences = usage.status.code() == Some(1) && arguments.first().is_some_and(|word| word == "diff");
    ensure!(usage.status.success() || found_differences, "{command:?} ended with {}", usage.status);
    fed.transpose()?;
    println!("{} {}", elapsed.as_secs_f64(), usage.rusage.maxrss);
    Ok(())
}
