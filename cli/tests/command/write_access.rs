//! Nobody gains or loses access to a file that is replaced.
//!
//! A test ends early if the file system has no ACLs, or if it needs other users and does not run as root.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::folder::Folder;
use crate::{Ran, SAMPLE, SAMPLE_HASH, finish, hash_of, sample};

const ACL: &str = "system.posix_acl_access";
const DEFAULT_ACL: &str = "system.posix_acl_default";
const NOTE: &str = "user.origin";

/// The ACL `user::rw-, user:4321:rw-, group::---, mask::rw-, other::---`, as Linux stores it.
fn acl_with_a_guest() -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] = [(0x01, 6, !0), (0x02, 6, 4321), (0x04, 0, !0), (0x10, 6, !0), (0x20, 0, !0)];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat()
}

/// Whether the file system took it.
fn set_attribute(path: &Path, name: &str, value: &[u8]) -> bool {
    setxattr(path, name, value, XattrFlags::empty()).is_ok()
}

#[derive(Debug, PartialEq)]
struct Access {
    owner_and_group: (u32, u32),
    mode: u32,
    acl: Option<Vec<u8>>,
    note: Option<Vec<u8>>,
}

fn access(path: &Path) -> Access {
    let attribute = |name| {
        let mut value = [0; 256];
        getxattr(path, name, &mut value).ok().map(|length| value[..length].to_vec())
    };
    let metadata = fs::metadata(path).unwrap();
    let owner_and_group = (metadata.uid(), metadata.gid());
    Access { owner_and_group, mode: metadata.mode() & 0o7777, acl: attribute(ACL), note: attribute(NOTE) }
}

fn with_old_output(content: &str, mode: u32) -> Folder {
    let folder = Folder::new();
    folder.write("out", content);
    fs::set_permissions(folder.path("out"), Permissions::from_mode(mode)).unwrap();
    folder
}

/// Runs `command`, which must write the sample to `out`.
#[track_caller]
fn assert_access_is_kept(folder: &Folder, command: &mut Command) {
    let before = access(&folder.path("out"));
    finish(command, sample().as_bytes()).succeeded();
    assert_eq!(access(&folder.path("out")), before);
    assert_eq!((hash_of(folder.read("out")), folder.names()), (SAMPLE_HASH.into(), vec!["out".into()]));
}

#[test]
fn an_acl_and_other_attributes_are_kept() {
    let folder = with_old_output("old", 0o600);
    set_attribute(&folder.path("out"), ACL, &acl_with_a_guest());
    set_attribute(&folder.path("out"), NOTE, b"audit");
    fs::hard_link(folder.path("out"), folder.path("examples/old")).unwrap();
    assert_access_is_kept(&folder, &mut folder.command("seal - -o out"));
    assert_eq!(folder.read("examples/old"), b"old", "it is replaced in one step, not overwritten");
}

#[test]
fn the_default_acl_of_a_folder_reaches_only_new_files() {
    let folder = with_old_output("old", 0o640);
    if set_attribute(&folder.path("."), DEFAULT_ACL, &acl_with_a_guest()) {
        assert_access_is_kept(&folder, &mut folder.command("seal - -o out"));
        folder.run(&format!("seal {SAMPLE} -o new")).succeeded();
        assert_eq!(access(&folder.path("new")).acl, Some(acl_with_a_guest()));
    }
}

#[test]
fn the_temporary_file_is_private_and_the_latest_permissions_count() {
    let folder = with_old_output("old", 0o666);
    set_attribute(&folder.path("."), DEFAULT_ACL, &acl_with_a_guest());
    let mut output = omtsf::OutputFile::create(folder.path("out")).unwrap();
    output.write_all(b"new").unwrap();

    let place = folder.path(".").canonicalize().unwrap();
    let descriptors = fs::read_dir("/proc/self/fd").unwrap().map(|entry| entry.unwrap().path());
    let is_temporary = |link: &_| fs::read_link(link).is_ok_and(|to| to.starts_with(&place) && !to.ends_with("out"));
    let modes: Vec<_> = descriptors.filter(is_temporary).map(|link| access(&link).mode).collect();
    assert_eq!(modes, [0o600]);

    fs::set_permissions(folder.path("out"), Permissions::from_mode(0o640)).unwrap();
    output.commit().unwrap();
    assert_eq!((access(&folder.path("out")).mode, folder.read("out")), (0o640, b"new".into()));
}

#[test]
fn the_owner_and_group_are_kept_whoever_writes() {
    const WRITER: u32 = 4001;
    const OTHER: u32 = 4002;
    let (shorter, longer) = ("old", &*"old".repeat(100_000));
    for (writer, owner, group, mode, old) in [
        (0, OTHER, OTHER, 0o640, shorter),
        (WRITER, WRITER, OTHER, 0o640, shorter),
        (WRITER, WRITER, OTHER, 0o604, longer),
        (WRITER, OTHER, WRITER, 0o660, longer),
        (WRITER, OTHER, OTHER, 0o622, ""),
    ] {
        let folder = with_old_output(old, mode);
        if chown(folder.path("out"), Some(owner), Some(group)).is_err() {
            return;
        }
        set_attribute(&folder.path("out"), NOTE, b"audit");
        // The writer needs a copy of the command that it can reach.
        let setup = "cp \"$OMTSF\" examples/omtsf; chmod 755 examples examples/omtsf; chmod 777 .";
        finish(&mut folder.shell(setup), b"").succeeded();
        let mut command = Command::new(folder.path("examples/omtsf"));
        command.args(["seal", "-", "-o", "out"]).current_dir(folder.path(".")).uid(writer).gid(writer);
        assert_access_is_kept(&folder, &mut command);
    }
}

/// The command, with system calls that fail as `faults` say, in the notation of strace's `inject`.
fn seal_with_faults(folder: &Folder, faults: &[&str]) -> Command {
    let flags: String = faults.iter().map(|fault| format!(" -e inject={fault}")).collect();
    folder.shell(&format!("strace -f -o /dev/null{flags} \"$OMTSF\" seal - -o out"))
}

#[test]
#[ignore = "needs strace"]
fn an_operation_that_the_file_system_lacks_is_no_failure() {
    for fault in [
        "fdatasync:error=EOPNOTSUPP",
        "fdatasync:error=EINVAL",
        "fdatasync:error=ENOSYS",
        "fchmod:error=EPERM",
        "fchmod:error=EOPNOTSUPP",
        "fchmod:retval=0",
        "fsetxattr:error=EOPNOTSUPP",
        "fgetxattr:error=EACCES",
    ] {
        let folder = with_old_output("old", 0o664);
        set_attribute(&folder.path("out"), NOTE, b"audit");
        assert_access_is_kept(&folder, &mut seal_with_faults(&folder, &[fault]));
    }
    let folder = with_old_output("old", 0o664);
    assert_access_is_kept(&folder, &mut seal_with_faults(&folder, &["flistxattr:error=EOPNOTSUPP"]));
}

#[test]
#[ignore = "needs strace"]
fn a_real_error_is_a_failure_and_loses_nothing() {
    let run = |folder: &Folder, faults: &[&str]| -> Ran {
        finish(&mut seal_with_faults(folder, faults), sample().as_bytes())
    };
    for faults in [
        &["fdatasync:error=EIO"][..],
        &["fchmod:error=EIO"],
        &["write:error=EPIPE:when=1"],
        &["fchmod:error=EPERM", "fdatasync:error=ENOSPC:when=2"],
    ] {
        let folder = with_old_output("old", 0o664);
        run(&folder, faults).assert_refused(&["out: cannot write"]);
        assert_eq!((folder.read("out"), folder.names()), (b"old".into(), vec!["out".into()]), "{faults:?}");
    }

    let folder = with_old_output("old", 0o664);
    let ran = run(&folder, &["fchmod:error=EPERM", "fdatasync:error=EIO:when=3"]);
    let copy = &folder.names()[0];
    ran.assert_refused(&["its new content is in", copy]);
    assert_eq!((hash_of(folder.read(copy)), access(&folder.path(copy)).mode), (SAMPLE_HASH.into(), 0o600));
}
