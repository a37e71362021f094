//! Writes a folder of files so that it appears whole or not at all.
//!
//! Each file is first a temporary file beside the folder. When all are complete, they are moved into a hidden folder,
//! which then takes the place of the old one, with its owner and permissions.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::temporary::{Readers, TemporaryFile, folder_of};
use super::{access, cannot_write, link_chain, replace};
use crate::error::Result;

/// A folder that appears only when it is complete. Dropping it leaves nothing behind.
pub(crate) struct OutputFolder {
    /// The path as it was given, for messages.
    path: PathBuf,
    /// The same, after following symbolic links.
    destination: PathBuf,
    names: &'static [&'static str],
    files: Vec<TemporaryFile>,
}

impl OutputFolder {
    /// Starts a folder of files with these names. One that is already at `path` must hold no others.
    pub(crate) fn create(path: &Path, names: &'static [&'static str]) -> Result<Self> {
        let create = || {
            let unresolved = || link_chain(path.components().as_path()).last().unwrap_or_default();
            let destination = path.canonicalize().unwrap_or_else(|_| unresolved());
            let is_replacing = check_old_folder(&destination, names)?;
            let readers = if is_replacing { Readers::OwnerOnly } else { Readers::AsForAnyNewFile };
            let files = names.iter().map(|_| TemporaryFile::create(destination.clone(), readers));
            Ok(Self { path: path.to_owned(), names, files: files.collect::<io::Result<_>>()?, destination })
        };
        create().map_err(|cause| cannot_write(path, cause))
    }

    /// Appends to the file `name`, which must be one of those that the folder was created with.
    pub(crate) fn append(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let at = self.names.iter().position(|known| *known == name).expect("the folder has a file of this name");
        self.files[at].file().write_all(bytes).map_err(|cause| cannot_write(&self.path, cause))
    }

    /// Puts the folder in its place.
    pub(crate) fn commit(self) -> Result<()> {
        let path = self.path.clone();
        self.put_in_place().map_err(|cause| cannot_write(&path, cause))
    }

    fn put_in_place(self) -> io::Result<()> {
        let Self { destination, names, files, .. } = self;
        files.iter().try_for_each(|file| replace::sync(file.file()))?;
        // It is checked anew, because it may have changed while the content was written.
        let is_replacing = check_old_folder(&destination, names)?;
        let hidden_folder = || tempfile::Builder::new().prefix(".omtsf-").tempdir_in(folder_of(&destination));
        let mut new = hidden_folder()?;
        if is_replacing && cfg!(unix) {
            copy_access(&File::open(&destination)?, &File::open(new.path())?)?;
        }
        for (name, file) in names.iter().zip(files) {
            let (old_path, new_path) = (destination.join(name), new.path().join(name));
            match File::open(old_path) {
                Ok(old) => copy_access(&old, file.file())?,
                // An empty file tells which access a new one gets in this folder.
                Err(cause) if cause.kind() == ErrorKind::NotFound => {
                    copy_access(&File::create_new(&new_path)?, file.file())?;
                }
                Err(cause) => return Err(cause),
            }
            file.move_to(&new_path)?;
        }
        if !is_replacing {
            return fs::rename(new.path(), &destination).map(|()| new.disable_cleanup(true));
        }
        let old = match exchange(new.path(), &destination) {
            Ok(()) => new.keep(),
            Err(_) => {
                let aside = hidden_folder()?.path().to_owned();
                fs::rename(&destination, &aside)?;
                fs::rename(new.path(), &destination).inspect_err(|_| drop(fs::rename(&aside, &destination)))?;
                aside
            }
        };
        // Only the known files are removed, so that one which has just been added is not lost.
        names.iter().for_each(|name| drop(fs::remove_file(old.join(name))));
        drop(fs::remove_dir(old));
        Ok(())
    }
}

/// Says whether there is a folder at `path`, and refuses one that must not be replaced.
fn check_old_folder(path: &Path, names: &[&str]) -> io::Result<bool> {
    let entries = match fs::read_dir(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(false),
        entries => entries?,
    };
    if Path::new(".").canonicalize().is_ok_and(|current| current == path) {
        return Err(io::Error::other("the current folder cannot be replaced; name a new folder in it"));
    }
    for entry in entries {
        let entry = entry?;
        if !entry.file_type()?.is_file() || names.iter().all(|name| entry.file_name() != *name) {
            let message = format!("the folder holds {:?}, which would be lost; name a new folder", entry.file_name());
            return Err(io::Error::new(ErrorKind::DirectoryNotEmpty, message));
        }
        // This refuses a write-protected file.
        File::options().write(true).open(entry.path())?;
    }
    Ok(true)
}

fn copy_access(old: &File, new: &File) -> io::Result<()> {
    let explain = |cause| format!("the owner and permissions cannot be kept ({cause}); name a new folder");
    access::copy(old, new).map_err(|cause| io::Error::new(cause.kind(), explain(cause)))
}

/// Swaps two folders in one step, where the system can.
fn exchange(_one: &Path, _other: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        Ok(renameat_with(CWD, _one, CWD, _other, RenameFlags::EXCHANGE)?)
    }
    #[cfg(not(target_os = "linux"))]
    Err(ErrorKind::Unsupported.into())
}
