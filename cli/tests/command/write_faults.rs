//! Whatever goes wrong, the old output stays whole and no scrap is left.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::folder::Folder;
use crate::{SAMPLE, SAMPLE_HASH, finish, hash_of, large_sample, sample};

const WRITERS: [&str; 5] = ["convert", "convert --to cbor --compress", "seal", "canonical", "pack --as objser"];

fn with_old_output() -> Folder {
    let folder = Folder::new();
    folder.write("out", "old");
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!((folder.read("out"), folder.names()), (b"old".into(), vec!["out".into()]));
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_disk_that_fills_up() {
    let folder = with_old_output();
    for writer in WRITERS {
        for out in ["out", "new"] {
            let script = format!("trap '' XFSZ; ulimit -f 1; \"$OMTSF\" {writer} {SAMPLE} -o {out}");
            finish(&mut folder.shell(&script), b"").assert_refused(&[&format!("error: {out}: cannot write")]);
            assert_untouched(&folder);
        }
        folder.run(&format!("{writer} {SAMPLE} -o /dev/full")).assert_refused(&["/dev/full: cannot write: No space"]);
    }
}

#[test]
fn temporary_space_that_is_missing_or_fills_up() {
    let (folder, file) = (with_old_output(), large_sample(2500));
    for setup in ["export TMPDIR=absent", "export TMPDIR=.; trap '' XFSZ; ulimit -f 1"] {
        let ran = finish(&mut folder.shell(&format!("{setup}; \"$OMTSF\" convert - -o out")), file.as_bytes());
        ran.assert_refused(&["temporary file", "TMPDIR"]);
        assert_untouched(&folder);
    }
}

/// Where the file system has no unnamed files, a killed process cannot remove its draft.
#[track_caller]
fn assert_survived_a_kill(folder: &Folder) {
    use rustix::fs::{Mode, OFlags, open};
    assert_eq!(folder.read("out"), b"old");
    if open(folder.path("."), OFlags::TMPFILE | OFlags::WRONLY, Mode::RUSR).is_ok() {
        assert_untouched(folder);
    }
}

#[test]
fn a_process_killed_while_it_writes() {
    let folder = with_old_output();
    for writer in WRITERS {
        // The kernel sends its signal at the first write past the cap.
        let script = format!("ulimit -c 0; ulimit -f 1; exec \"$OMTSF\" {writer} {SAMPLE} -o out");
        assert_eq!(folder.shell(&script).status().unwrap().code(), None);
        assert_survived_a_kill(&folder);
    }
}

#[test]
fn a_process_killed_while_it_reads() {
    let folder = with_old_output();
    let mut child =
        folder.command("convert - -o out").env("TMPDIR", folder.path(".")).stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(large_sample(5000).as_bytes()).unwrap();
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None);
    assert_survived_a_kill(&folder);
}

#[test]
fn input_that_ends_or_fails_midway() {
    let (folder, half) = (with_old_output(), &sample().into_bytes()[..4000]);
    for writer in WRITERS {
        let line = format!("{writer} - -o out");
        finish(&mut folder.command(&line), half).assert_refused(&["<stdin>", "end of input"]);

        // A socket that is closed with bytes unread gives its peer an error in place of the end.
        let (mut ours, mut theirs) = UnixStream::pair().unwrap();
        ours.write_all(half).and_then(|()| theirs.write_all(b"unread")).unwrap();
        drop(ours);
        let output = folder.command(&line).stdin(OwnedFd::from(theirs)).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && stderr.contains("<stdin>: cannot read"), "{writer}: {stderr}");
        assert_untouched(&folder);
    }
}

#[test]
fn a_folder_or_file_that_may_not_be_written() {
    const NOBODY: u32 = 65534;
    let folder = with_old_output();
    // Root may write anywhere, so it runs as another user a copy that this user can reach.
    let is_root = fs::metadata(folder.path("out")).unwrap().uid() == 0;
    finish(&mut folder.shell("cp \"$OMTSF\" examples/omtsf; chmod 755 examples examples/omtsf"), b"").succeeded();
    for (folder_mode, file_mode, out) in [(0o555, 0o666, "out"), (0o555, 0o666, "new"), (0o777, 0o444, "out")] {
        set_mode(&folder, "out", file_mode);
        set_mode(&folder, ".", folder_mode);
        let mut command = Command::new(folder.path("examples/omtsf"));
        command.args(["init", "-o", out]).current_dir(folder.path("."));
        let ran = finish(if is_root { command.uid(NOBODY).gid(NOBODY) } else { &mut command }, b"");
        set_mode(&folder, ".", 0o700);
        ran.assert_refused(&[&format!("error: {out}: cannot "), "Permission denied"]);
        assert_eq!(ran.stderr.contains("folder"), folder_mode == 0o555, "{}", ran.stderr);
        assert!(!ran.stderr.contains(".omtsf-"), "{}", ran.stderr);
        assert_untouched(&folder);
    }
}

#[test]
fn a_path_that_cannot_be_a_file() {
    let folder = with_old_output();
    for out in ["absent/new", "examples", "out/new", "new/"] {
        let ran = folder.run(&format!("init -o {out}"));
        ran.assert_refused(&[&format!("error: {out}: cannot ")]);
        assert!(!ran.stderr.contains(".omtsf-"), "{}", ran.stderr);
        assert_untouched(&folder);
    }
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
    let folder = with_old_output();
    let mode_after_writing = |out| {
        finish(&mut folder.shell(&format!("umask 027; \"$OMTSF\" convert {SAMPLE} -o {out}")), b"").succeeded();
        assert_eq!(hash_of(folder.read(out)), SAMPLE_HASH);
        fs::metadata(folder.path(out)).unwrap().mode() & 0o777
    };
    symlink("out", folder.path("link")).unwrap();
    for (out, mode) in [("out", 0o600), ("out", 0o666), ("link", 0o604)] {
        set_mode(&folder, "out", mode);
        assert_eq!(mode_after_writing(out), mode);
    }
    assert!(folder.path("link").is_symlink());
    assert_eq!(mode_after_writing("new"), 0o640);
    assert_eq!(folder.names(), ["link", "new", "out"]);
}
