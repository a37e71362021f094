//! Opens and reads a file that is named on the command line, and puts its name into errors and warnings.

use std::ffi::OsString;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use omtsf::graph::SlimFile;
use omtsf::model::Version;
use omtsf::{Header, OmtsFile, ReadOptions};

use crate::outcome::{Failure, Outcome, warn};
use crate::progress::Progress;
use crate::settings::Settings;

/// A path, or `-` for standard input.
#[derive(Clone)]
pub(crate) struct Input(PathBuf);

impl From<OsString> for Input {
    fn from(path: OsString) -> Self {
        Self(path.into())
    }
}

impl Input {
    /// As it was given.
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> &Path {
        if self.is_standard_input() { Path::new("<stdin>") } else { &self.0 }
    }

    pub(crate) fn is_standard_input(&self) -> bool {
        self.0.as_os_str() == "-"
    }

    /// Whether it can be read twice, as a pipe cannot. Some systems share the position in `/dev/stdin` with others.
    pub(crate) fn is_regular_file(&self) -> bool {
        !self.is_standard_input() && !self.0.starts_with("/dev") && self.0.is_file()
    }

    /// Lends the bytes to `work`, with a progress bar if it takes long. An error that names no file gets this one.
    pub(crate) fn read<T>(&self, work: impl FnOnce(&mut dyn Read) -> omtsf::Result<T>) -> Outcome<T> {
        let done = match self.is_standard_input() {
            true => work(&mut Progress::new(io::stdin().lock(), None)),
            false => self.open().and_then(|(file, length)| work(&mut Progress::new(file, length))),
        };
        Ok(done.map_err(|error| error.in_file(self.name()))?)
    }

    fn open(&self) -> omtsf::Result<(File, Option<u64>)> {
        let file =
            File::open(&self.0).map_err(|cause| io::Error::new(cause.kind(), format!("cannot read: {cause}")))?;
        let length = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok((file, length))
    }

    /// The whole file, through the typed model.
    pub(crate) fn load(&self, settings: &Settings) -> Outcome<OmtsFile> {
        self.read(|bytes| settings.read_options().from_reader(bytes)).inspect(|file| self.check_version(&file.header))
    }

    /// What walks and pictures need of the file. `names` are those of the nodes that will be looked up.
    pub(crate) fn load_slim(&self, options: &ReadOptions, names: &[&str]) -> Outcome<SlimFile> {
        self.read(|bytes| SlimFile::read(bytes, options, names)).inspect(|file| self.check_version(&file.header))
    }

    pub(crate) fn check_version(&self, header: &Header) {
        self.warn_if_newer(&header.version);
    }

    pub(crate) fn warn_if_newer(&self, version: &Version) {
        if version.is_newer_major() {
            self.warn(format_args!(
                "version {version} is a NEWER MAJOR VERSION than omtsf knows; all is kept, but fields may mean something else"
            ));
        }
    }

    /// Every command that changes the content of a signed input calls this, once it has written its output.
    pub(crate) fn warn_of_dropped_signature(&self) {
        self.warn("the signature is dropped, because it was over another hash");
    }

    /// Prints a warning about this input.
    pub(crate) fn warn(&self, message: impl Display) {
        warn(format_args!("{}: {message}", self.name().display()));
    }
}

/// Refuses to take both a key and a file from standard input, which can be read only once.
pub(crate) fn check_standard_input<'a>(
    keys: impl IntoIterator<Item = &'a Input>,
    files: impl IntoIterator<Item = &'a Input>,
) -> Outcome<()> {
    if keys.into_iter().any(Input::is_standard_input) && files.into_iter().any(Input::is_standard_input) {
        return Err(Failure::new("the key and the file cannot both come from standard input"));
    }
    Ok(())
}
