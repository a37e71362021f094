//! The command, run as a user runs it.

mod conformance;
mod convert;
#[path = "../../../tests/common/corpus.rs"]
mod corpus;
mod diff;
mod folder;
mod graph;
mod help;
mod import;
mod init;
mod integrity;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
mod merge;
mod pack;
mod redact;
mod saved_files;
mod select;
mod signatures;
mod stored;
#[cfg(target_os = "linux")]
mod streams;
mod tables;
mod validate;
mod workbook;
#[cfg(target_os = "linux")]
mod write_access;
#[cfg(target_os = "linux")]
mod write_faults;

use std::io::Write;
use std::process::{Command, Stdio};

const SAMPLE: &str = "examples/cocoa.omts";
/// From an independent implementation.
const SAMPLE_HASH: &str = "553bd6610a2d154f3d39bc029d10b101df9469f36c164998ba58531557a67525";
/// The same with the version under `omts_version`.
const OMTS_KEY_HASH: &str = "d7faf484434ffd9f28d6b78e29f68bad7fa8554706e81d677fd4eb9009ede553";
/// The flags of `convert` for each encoding.
const ENCODINGS: [&str; 8] = [
    "--pretty",
    "--compact",
    "--to cbor",
    "--to cbor --deterministic",
    "--pretty --compress",
    "--compact --compress",
    "--to cbor --compress",
    "--to cbor --deterministic --compress",
];
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// How a run ended.
struct Ran {
    code: i32,
    stdout: Vec<u8>,
    stderr: String,
}

impl Ran {
    fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }

    #[track_caller]
    fn succeeded(self) -> Self {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""));
        self
    }

    /// Checks for exit code 2, no output, and one error that has all of `words`.
    #[track_caller]
    fn assert_refused(&self, words: &[&str]) {
        assert_eq!(
            (self.code, self.stdout.len(), self.stderr.matches("error: ").count()),
            (2, 0, 1),
            "{}",
            self.stderr
        );
        words.iter().for_each(|word| assert!(self.stderr.contains(word), "{word:?} is not in {}", self.stderr));
    }
}

fn sample() -> String {
    std::fs::read_to_string(format!("{ROOT}/{SAMPLE}")).unwrap()
}

/// The sample with its first `old` replaced.
fn sample_with(old: &str, new: &str) -> String {
    assert!(sample().contains(old), "{old}");
    sample().replacen(old, new, 1)
}

/// The sample with more nodes, of about 1 KB each.
fn large_sample(nodes: usize) -> String {
    let node = |index| format!(r#"{{"id":"n{index}","type":"good","name":"{}"}},"#, format!("{index:010}").repeat(100));
    sample_with(r#""nodes": ["#, &format!(r#""nodes": [{}"#, (0..nodes).map(node).collect::<String>()))
}

/// Runs the command with the words of `line` as its arguments.
fn pipe(line: &str, stdin: impl AsRef<[u8]>) -> Ran {
    run(&line.split(' ').collect::<Vec<_>>(), stdin.as_ref())
}

fn sha256(bytes: &[u8]) -> String {
    hex::encode(<sha2::Sha256 as sha2::Digest>::digest(bytes))
}

#[track_caller]
fn hash_of(file: impl AsRef<[u8]>) -> String {
    pipe("hash -", file).succeeded().text().strip_suffix("  -\n").unwrap().to_owned()
}

/// The command, in the top folder of the repository.
fn omtsf(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_omtsf"));
    command.args(arguments).current_dir(ROOT);
    command
}

fn run(arguments: &[&str], stdin: &[u8]) -> Ran {
    finish(&mut omtsf(arguments), stdin)
}

fn finish(command: &mut Command, stdin: &[u8]) -> Ran {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may end without reading all of it.
        scope.spawn(move || drop(pipe.write_all(stdin)));
        child.wait_with_output().unwrap()
    });
    let stderr = String::from_utf8(output.stderr).unwrap();
    Ran {
        code: output.status.code().unwrap_or_else(|| panic!("{command:?}: {}: {stderr}", output.status)),
        stdout: output.stdout,
        stderr,
    }
}

fn assert_snapshot(name: &str, report: &str) {
    insta::with_settings!({snapshot_path => "../../../snapshots", omit_expression => true}, {
        insta::assert_snapshot!(name, report);
    });
}
