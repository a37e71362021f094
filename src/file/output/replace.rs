//! Puts a complete temporary file in the place of the old file.
//!
//! Renaming does that in one step, but only a file with the same owner, group and permissions may take the old
//! one's place. When the system refuses those, the content is copied into the old file, which keeps them.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;

use super::access;
use super::temporary::TemporaryFile;

pub(super) fn put_in_place(new: TemporaryFile) -> io::Result<()> {
    // It is opened anew, because it may have been changed or replaced while the content was written.
    let old = match OpenOptions::new().write(true).open(new.destination()) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return new.move_to_destination(),
        old => old?,
    };
    let has_same_access = match access::copy(&old, new.file()) {
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied || is_unsupported(&cause) => false,
        copied => copied.map(|()| true)?,
    };
    // Otherwise a power cut could leave neither the old content nor the new.
    sync(new.file())?;
    if !has_same_access {
        return overwrite(&old, new);
    }
    // Windows does not replace an open file.
    drop(old);
    new.move_to_destination()
}

fn overwrite(old: &File, new: TemporaryFile) -> io::Result<()> {
    // With a name, the new content outlives a process that is killed halfway.
    let (new, name) = new.into_named()?;
    let (old_length, new_length) = (old.metadata()?.len(), new.metadata()?.len());
    let shared_length = old_length.min(new_length);
    // The file grows first, so that a full disk shows while the old content can still be restored.
    if let Err(cause) = copy_range(&new, old, shared_length..new_length).and_then(|()| sync(old)) {
        return old.set_len(old_length).and(Err(cause));
    }
    let copied =
        copy_range(&new, old, 0..shared_length).and_then(|()| old.set_len(new_length)).and_then(|()| sync(old));
    copied.or_else(|cause| {
        let message = format!("{cause}; the file may be damaged, and its new content is in {}", name.keep()?.display());
        Err(io::Error::new(cause.kind(), message))
    })
}

fn copy_range(mut from: &File, mut to: &File, range: Range<u64>) -> io::Result<()> {
    from.seek(SeekFrom::Start(range.start))?;
    to.seek(SeekFrom::Start(range.start))?;
    io::copy(&mut from.take(range.end - range.start), &mut to).map(drop)
}

/// Waits until the content is on the disk, if the file system can tell.
pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

/// Whether the file system lacks an operation, as network shares often do. Some say that with `EINVAL`.
fn is_unsupported(cause: &io::Error) -> bool {
    const APPLE_ENOTSUP: i32 = 45;
    matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || (cfg!(target_vendor = "apple") && cause.raw_os_error() == Some(APPLE_ENOTSUP))
}
