//! Output that is not a file of its own: terminals, pipes and open descriptors. Also the progress bar.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use rustix::pty::{self, OpenptFlags};

use crate::folder::Folder;
use crate::{SAMPLE, finish, large_sample};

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
        "convert cbor --to cbor -o /dev/stdout",
        "seal cbor",
        "seal cbor -o /dev/fd/1",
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
        "canonical stale -o /dev/stdout",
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
fn a_named_pipe_whose_reader_leaves_is_quiet() {
    let folder = Folder::new();
    folder.write("large", large_sample(2000));
    for writer in ["convert", "convert --compact", "canonical"] {
        let script = format!("rm -f pipe; mkfifo pipe; head -c 1 pipe & \"$OMTSF\" {writer} large -o pipe; wait");
        assert_eq!(finish(&mut folder.shell(&script), b"").succeeded().text(), "{");
    }
}

#[test]
fn a_path_that_stands_for_a_descriptor_writes_to_that_descriptor() {
    let folder = Folder::new();
    folder.write("in", "{ }");
    finish(&mut folder.shell("ln -s /dev/stdout link; ln -s link chain; ln -s /dev/fd all"), b"").succeeded();
    let standard = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "/proc/thread-self/fd/1", "chain", "all/1"];
    let others = [("/dev/stderr", 2), ("/dev/fd/7", 7), ("/proc/self/fd/7", 7), ("/proc/$$/fd/7", 7)];
    for (out, number) in standard.map(|out| (out, 1)).into_iter().chain(others) {
        let call = format!("\"$OMTSF\" canonical in -o {out}");
        let script = format!("printf one >log; {{ {call}; {call}; printf two >&{number}; }} {number}>>log");
        finish(&mut folder.shell(&script), b"").succeeded();
        assert_eq!(folder.read("log"), b"one{}{}two", "{out}");
        if number <= 2 {
            let script = format!("{{ printf one >&{number}; {call}; printf two >&{number}; }} {number}>log");
            finish(&mut folder.shell(&script), b"").succeeded();
            assert_eq!(folder.read("log"), b"one{}two", "{out}");
        }
    }
    assert_eq!(folder.names(), ["all", "chain", "in", "link", "log"]);
}

#[test]
fn a_descriptor_may_be_a_file_without_a_name_or_a_socket() {
    let folder = Folder::new();
    folder.write("in", "{ }");
    let write_to = |stdout: OwnedFd| run_into(folder.command("canonical in -o /dev/stdout"), stdout);

    let mut unnamed = tempfile::tempfile_in(folder.path(".")).unwrap();
    assert_eq!(write_to(unnamed.try_clone().unwrap().into()), (0, String::new()));
    unnamed.rewind().unwrap();
    assert_eq!((io::read_to_string(unnamed).unwrap(), folder.names()), ("{}".into(), vec!["in".into()]));

    let (ours, theirs) = UnixStream::pair().unwrap();
    assert_eq!(write_to(theirs.into()), (0, String::new()));
    assert_eq!(io::read_to_string(ours).unwrap(), "{}");
}

#[test]
fn a_descriptor_that_is_closed_or_only_for_reading_is_refused() {
    let folder = Folder::new();
    folder.write("in", "{ }");
    for (out, words) in [("/dev/stdin <in", "not open for writing"), ("/dev/fd/9 9>&-", "No such file")] {
        finish(&mut folder.shell(&format!("\"$OMTSF\" init -o {out}")), b"").assert_refused(&[words]);
        assert_eq!(folder.read("in"), b"{ }");
    }
}

#[test]
fn the_report_of_redact_stays_out_of_a_copy_on_standard_output() {
    let ran = Folder::new().run(&format!("redact {SAMPLE} --scope public --hide trader -f json -o /dev/stdout"));
    assert!(omtsf::from_slice(&ran.stdout).is_ok() && ran.stderr.contains("trader"), "{}", ran.stderr);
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
