//! The temporary file that holds new content until it is complete.
//!
//! It is made in the folder of its destination, so that moving it there is one step. Where Linux allows, it has no
//! name until then, and so vanishes with a killed process.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Who may open a temporary file, from its first moment.
#[derive(Clone, Copy)]
pub(crate) enum Readers {
    /// This also switches off the entries that a folder's default ACL adds.
    OwnerOnly,
    /// The umask or the folder's default ACL decides.
    AsForAnyNewFile,
}

impl Readers {
    #[cfg(unix)]
    fn mode(self) -> u32 {
        match self {
            Self::OwnerOnly => 0o600,
            Self::AsForAnyNewFile => 0o666,
        }
    }
}

/// Dropping it removes the file.
#[derive(Debug)]
pub(super) struct TemporaryFile {
    file: File,
    /// `None` while the file has no name.
    name: Option<TempPath>,
    destination: PathBuf,
}

impl TemporaryFile {
    pub(super) fn create(destination: PathBuf, readers: Readers) -> io::Result<Self> {
        let folder = folder_of(&destination);
        if let Some(file) = unnamed::create(folder, readers) {
            return Ok(Self { file, name: None, destination });
        }
        let mut options = OpenOptions::new();
        options.read(true).write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, readers.mode());
        // The old file may well be writable, so say that it is the folder.
        let (file, name) = with_free_name(folder, |name| options.open(name))
            .map_err(|cause| io::Error::new(cause.kind(), format!("no file can be made in its folder: {cause}")))?;
        Ok(Self { file, name: Some(name), destination })
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn destination(&self) -> &Path {
        &self.destination
    }

    /// Moves the file to its destination, and replaces whatever is there.
    pub(super) fn move_to_destination(self) -> io::Result<()> {
        let destination = self.destination.clone();
        self.move_to(&destination)
    }

    /// Moves the file to another path on the same file system, and replaces whatever is there.
    pub(super) fn move_to(self, path: &Path) -> io::Result<()> {
        if self.name.is_none() && unnamed::link(&self.file, path).is_ok() {
            return Ok(());
        }
        Ok(self.into_named()?.1.persist(path)?)
    }

    /// The file and its temporary name, which it gets now if it had none.
    pub(super) fn into_named(self) -> io::Result<(File, TempPath)> {
        let name = match self.name {
            Some(name) => name,
            None => with_free_name(folder_of(&self.destination), |name| unnamed::link(&self.file, name))?.1,
        };
        Ok((self.file, name))
    }
}

/// Calls `create` with random names in `folder` until one is not taken.
fn with_free_name<T>(folder: &Path, create: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    Ok(tempfile::Builder::new().prefix(".omtsf-").make_in(folder, create)?.into_parts())
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    fn descriptor_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// `None` where the file system has no such files, or there would be no way to name it later.
    pub(super) fn create(folder: &Path, readers: Readers) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(readers.mode())).ok()?);
        descriptor_path(&file).exists().then_some(file)
    }

    /// Gives the file a name, which must not be taken.
    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, descriptor_path(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::*;

    pub(super) fn create(_: &Path, _: Readers) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
