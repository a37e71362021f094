//! Opens paths such as `/dev/fd/3` and `/proc/self/fd/1`, which stand for a descriptor that is open already.
//!
//! On Linux they look like symbolic links, but their target is only a description, such as `log (deleted)`.
//! Whoever passes one means the open file itself, at its current position. `/dev/stdout` is a link to such a path.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::Path;

use super::temporary::folder_of;

/// The descriptor that `path` stands for, ready for writing, or `None` for any other path.
pub(super) fn open(path: &Path) -> Option<io::Result<File>> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let is_own = match folder.to_str()?.split('/').collect::<Vec<_>>()[..] {
        ["", "dev", "fd"] => true,
        ["", "proc", process, "fd"] | ["", "proc", process, "task", _, "fd"] => {
            Path::new("/proc/self/task").join(process).exists()
        }
        _ => return None,
    };
    Some(check_writable(path).and_then(|()| match is_own.then(|| duplicate(number)) {
        Some(Ok(file)) => Ok(file),
        // On Linux this has a position of its own, so only appending is sure to erase nothing.
        _ => OpenOptions::new().append(true).open(path),
    }))
}

/// The permissions of the link itself show how the descriptor was opened.
fn check_writable(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the descriptor is not open for writing"));
    }
    Ok(())
}

/// A second descriptor that shares its position with the first.
fn duplicate(number: i32) -> io::Result<File> {
    #[cfg(unix)]
    use std::{io::Write, os::fd::AsFd};

    match number {
        #[cfg(unix)]
        1 => io::stdout().flush().and_then(|()| io::stdout().as_fd().try_clone_to_owned()).map(File::from),
        #[cfg(unix)]
        2 => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        // Safe Rust cannot call `dup` on a bare number. This does the same, though a sandbox may forbid it.
        #[cfg(target_os = "linux")]
        0.. => {
            use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
            let this_process = pidfd_open(getpid(), PidfdFlags::empty())?;
            Ok(pidfd_getfd(this_process, number, PidfdGetfdFlags::empty())?.into())
        }
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}
