//! Files that are replaced whole or not at all.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};

/// A file that appears only when it is complete.
///
/// Until [`commit`](OutputFile::commit), whatever is at the path stays as it is, so it can be the
/// input too. Dropping an `OutputFile` leaves nothing behind; on Linux, nor does a killed process.
/// A replaced file keeps its permissions, a symbolic link is followed, and a device or pipe is written directly.
/// Writes are not buffered.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("report.txt");
/// let mut output = omtsf::OutputFile::create(&path)?;
/// output.write_all(b"done")?;
/// assert!(!path.exists());
/// output.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"done");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The path as it was given, for messages.
    path: PathBuf,
    draft: Option<Draft>,
}

#[derive(Debug)]
struct Draft {
    destination: PathBuf,
    /// `None` while the file has no name.
    name: Option<TempPath>,
    replaces: bool,
}

impl OutputFile {
    /// Starts a file that is to stand at `path`.
    ///
    /// # Errors
    /// If the folder cannot be written to, or the file that is there cannot.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (file, draft) = open(path).map_err(|cause| failure(path, cause))?;
        Ok(Self { file, path: path.to_owned(), draft })
    }

    /// Puts the file in its place, in one step.
    ///
    /// # Errors
    /// If the data cannot be stored or the file moved. The old file is then whole.
    pub fn commit(self) -> Result<()> {
        let Some(draft) = self.draft else { return Ok(()) };
        draft.install(&self.file).map_err(|cause| failure(&self.path, cause))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|cause| failure(&self.path, cause).into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn failure(path: &Path, cause: io::Error) -> Error {
    Error::io("cannot write", cause).in_file(path)
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    // Opening it first refuses a folder, and a file that is write-protected.
    let old = match OpenOptions::new().write(true).open(path) {
        Ok(old) if !old.metadata()?.is_file() => return Ok((old, None)),
        Ok(old) => Some(old.metadata()?),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let destination = follow_links(path);
    let permissions = old.as_ref().map(fs::Metadata::permissions);
    let (file, name) = match unnamed::create(folder_of(&destination)) {
        Some(file) => (file, None),
        None => {
            // The old file may well be writable, so say that it is the folder.
            let explain =
                |cause: io::Error| io::Error::new(cause.kind(), format!("no file can be made in its folder: {cause}"));
            let (file, name) = named(folder_of(&destination), permissions.as_ref()).map_err(explain)?;
            (file, Some(name))
        }
    };
    #[cfg(unix)]
    if let Some(old) = &old {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away. Anyone else may still be able to keep its group.
        drop(fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid()))));
    }
    permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
    Ok((file, Some(Draft { destination, name, replaces: old.is_some() })))
}

impl Draft {
    fn install(self, file: &File) -> io::Result<()> {
        if self.replaces {
            // Otherwise a power cut could leave neither the old content nor the new.
            file.sync_data()?;
        }
        let name = match self.name {
            Some(name) => name,
            None if !self.replaces && unnamed::link(file, &self.destination).is_ok() => return Ok(()),
            None => {
                draft_names().make_in(folder_of(&self.destination), |name| unnamed::link(file, name))?.into_temp_path()
            }
        };
        Ok(name.persist(&self.destination)?)
    }
}

fn draft_names() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix(".omtsf-");
    names
}

/// A new file gets the permissions that `File::create` gives, and one that replaces another never has more than that one.
fn named(folder: &Path, permissions: Option<&Permissions>) -> io::Result<(File, TempPath)> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if permissions.is_some() {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    Ok(draft_names().make_in(folder, |name| options.open(name))?.into_parts())
}

/// Where a chain of symbolic links ends, even if nothing is there yet. Opening the path has ruled out a loop.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let next = |link: &PathBuf| fs::read_link(link).ok().map(|target| folder_of(link).join(target));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file without a name vanishes with its process.
#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }

    /// `None` where the file system has no such files, or there would be no way to name it later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::*;

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
