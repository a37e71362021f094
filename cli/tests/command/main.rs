//! The command, run as a user runs it.

mod diff;
mod folder;
mod graph;
mod help;
#[cfg(unix)]
mod manual;
mod redact;
mod validate;

use std::io::Write;
use std::process::{Command, Stdio};

const SAMPLE: &str = "examples/cocoa.omts";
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
