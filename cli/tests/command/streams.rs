//! Terminals, closed pipes and progress.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use rustix::pty::{self, OpenptFlags};

use crate::folder::Folder;
use crate::{SAMPLE, large_sample};

/// Lends `work` a terminal, and returns what it showed.
fn on_a_terminal<T>(work: impl FnOnce(Stdio) -> T) -> (T, String) {
    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let screen = pty::openpt(flags).unwrap();
    pty::unlockpt(&screen).unwrap();
    let terminal = pty::ioctl_tiocgptpeer(&screen, flags).unwrap();
    let watcher = thread::spawn(|| {
        let mut shown = Vec::new();
        // A terminal that nobody holds ends with an error.
        drop(File::from(screen).read_to_end(&mut shown));
        String::from_utf8(shown).unwrap()
    });
    (work(terminal.into()), watcher.join().unwrap())
}

/// The exit code and standard error.
fn run_into(mut command: Command, stdout: impl Into<Stdio>) -> (i32, String) {
    let output = command.stdout(stdout).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn binary_is_not_written_to_a_terminal() {
    let folder = Folder::new();
    folder.run(&format!("convert {SAMPLE} --to cbor -o cbor")).succeeded();
    let lines = [
        "convert cbor --to cbor",
        "convert cbor --compress",
        "seal cbor",
        "pack --as nomad cbor",
        "redact cbor --scope public",
    ];
    for line in lines {
        let ((code, stderr), shown) = on_a_terminal(|terminal| run_into(folder.command(line), terminal));
        assert_eq!((code, shown.as_str()), (2, ""), "{line}");
        assert!(stderr.contains("not written to a terminal; use -o"), "{stderr}");
    }
    for line in ["convert cbor", &format!("seal {SAMPLE}")] {
        let ((code, _), shown) = on_a_terminal(|terminal| run_into(folder.command(line), terminal));
        assert!(code == 0 && shown.contains("Schokolade"), "{line}");
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_code() {
    let folder = Folder::new();
    folder.write("stale", large_sample(100));
    folder.run("pack --as objser stale -o packed").succeeded();
    let quiet = [
        "convert stale",
        "convert stale --compress",
        "canonical stale",
        "hash stale",
        "unpack --as objser packed",
        "init",
        "completions zsh",
        "--help",
    ];
    for (line, code) in quiet.map(|line| (line, 0)).into_iter().chain([("verify stale", 1)]) {
        let (_, closed) = io::pipe().unwrap();
        assert_eq!(run_into(folder.command(line), closed), (code, String::new()), "{line}");
    }
}

#[test]
fn a_full_standard_output_is_an_error() {
    for line in [&format!("convert {SAMPLE}"), &format!("hash {SAMPLE}"), "init"] {
        let (code, stderr) = run_into(Folder::new().command(line), File::create("/dev/full").unwrap());
        assert!(code == 2 && stderr.starts_with("error: <stdout>: cannot write: No space"), "{line}: {stderr}");
    }
}

/// Hashes input that pauses for longer than a bar waits, and returns standard error if it is piped.
fn hash_slowly(stderr: Stdio) -> Vec<u8> {
    let (folder, file) = (Folder::new(), large_sample(1500));
    let mut command = folder.command("hash -");
    let mut child =
        command.env("TERM", "xterm").stdin(Stdio::piped()).stdout(Stdio::null()).stderr(stderr).spawn().unwrap();
    // More than a pipe holds, so the reading has begun before the pause.
    let (first, rest) = file.as_bytes().split_at(1_100_000);
    child.stdin.as_ref().unwrap().write_all(first).unwrap();
    thread::sleep(Duration::from_millis(500));
    child.stdin.take().unwrap().write_all(rest).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    output.stderr
}

#[test]
fn progress_shows_only_on_a_terminal() {
    assert_eq!(hash_slowly(Stdio::piped()), b"");
    let (_, shown) = on_a_terminal(hash_slowly);
    assert!(shown.contains("iB read"), "{shown:?}");
}
