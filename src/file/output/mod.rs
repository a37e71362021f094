//! Writes a file so that a failure leaves the old one whole, and so that nobody's access to it changes.
//!
//! The content first goes to a temporary file in the same folder (`temporary`). When it is complete, it gets the
//! owner and permissions of the old file (`access`) and takes its place (`replace`). Devices, pipes and open
//! descriptors (`descriptor`) cannot be replaced, so they are written directly.

mod access;
mod descriptor;
pub(crate) mod folder;
mod replace;
pub(crate) mod temporary;

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use self::temporary::{Readers, TemporaryFile, folder_of};
use crate::error::{Error, Result};

/// A file that appears only when it is complete.
///
/// Until [`commit`](OutputFile::commit), whatever is at the path stays as it is, so it can be the
/// input too. Dropping an `OutputFile` leaves nothing behind; on Linux, nor does a killed process.
/// Writes are not buffered.
///
/// A replaced file keeps its owner, group and permissions, and on Linux its ACL and extended attributes.
/// A symbolic link is followed. A device, a pipe, or an open descriptor such as `/dev/stdout` or `/dev/fd/3`
/// is written directly.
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
    /// The path as it was given, for messages.
    path: PathBuf,
    target: Target,
}

#[derive(Debug)]
enum Target {
    Direct(File),
    Temporary(TemporaryFile),
}

impl OutputFile {
    /// Starts a file that is to stand at `path`.
    ///
    /// # Errors
    /// If the folder cannot be written to, or the file that is there cannot.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self { path: path.to_owned(), target: open(path).map_err(|cause| cannot_write(path, cause))? })
    }

    /// Whether writes go straight to a device, pipe or descriptor, so that they cannot be taken back.
    ///
    /// If the reader of a pipe leaves, writing fails with [`io::ErrorKind::BrokenPipe`].
    pub fn is_direct(&self) -> bool {
        matches!(self.target, Target::Direct(_))
    }

    /// Puts the file in its place, in one step.
    ///
    /// There is one exception. If the system does not let a new file have the owner, group or permissions of the
    /// old one, the complete content is copied into the old file instead. Should that copy be interrupted, the
    /// content stays in a `.omtsf-*` file in the same folder.
    ///
    /// # Errors
    /// If the data cannot be stored or the file moved. The old file is then whole, unless the error names such a copy.
    pub fn commit(self) -> Result<()> {
        match self.target {
            Target::Direct(_) => Ok(()),
            Target::Temporary(new) => replace::put_in_place(new).map_err(|cause| cannot_write(&self.path, cause)),
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut file = match &self.target {
            Target::Direct(file) => file,
            Target::Temporary(temporary) => temporary.file(),
        };
        file.write(bytes).map_err(|cause| cannot_write(&self.path, cause).into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Makes a file with `content` at `path`, whole or not at all, unless anything is there already.
#[cfg(feature = "signatures")]
pub(crate) fn create_new(path: &Path, content: &[u8], readers: Readers) -> Result<()> {
    let create = || {
        if path.symlink_metadata().is_ok() {
            return Err(io::Error::new(io::ErrorKind::AlreadyExists, "it exists already, and is not replaced"));
        }
        let new = TemporaryFile::create(path.to_owned(), readers)?;
        new.file().write_all(content)?;
        replace::sync(new.file())?;
        // This also fails if something has appeared there meanwhile.
        Ok(new.into_named()?.1.persist_noclobber(path)?)
    };
    create().map_err(|cause| cannot_write(path, cause))
}

fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::io("cannot write", cause).in_file(path)
}

fn open(path: &Path) -> io::Result<Target> {
    if let Some(descriptor) = link_chain(path).find_map(|step| descriptor::open(&step)) {
        return descriptor.map(Target::Direct);
    }
    // Opening it refuses a folder, a write-protected file and a loop of links.
    let readers = match OpenOptions::new().write(true).open(path) {
        Ok(old) if !old.metadata()?.is_file() => return Ok(Target::Direct(old)),
        Ok(_) => Readers::OwnerOnly,
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Readers::AsForAnyNewFile,
        Err(cause) => return Err(cause),
    };
    TemporaryFile::create(link_chain(path).last().unwrap_or_default(), readers).map(Target::Temporary)
}

/// `path`, and then each path that its symbolic links lead to. Nothing needs to exist at the last one.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 64;
    let next = |link: &PathBuf| fs::read_link(link).ok().map(|target| folder_of(link).join(target));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}
