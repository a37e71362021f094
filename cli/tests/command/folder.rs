//! A temporary folder to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{ROOT, Ran, SAMPLE, finish, omtsf};

/// It starts with the samples at their usual paths.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.path("examples")).unwrap();
        for name in [SAMPLE, "examples/grinder.omts", "examples/exporter.omts", "examples/suppliers.csv"] {
            folder.write(name, fs::read(Path::new(ROOT).join(name)).unwrap());
        }
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// What the folder has gained, in order.
    pub fn names(&self) -> Vec<String> {
        let names = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.filter(|name| name != "examples").collect();
        names.sort();
        names
    }

    /// The command with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = omtsf(&line.split(' ').collect::<Vec<_>>());
        command.current_dir(&self.0);
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        finish(&mut self.command(line), b"")
    }

    /// A shell that runs `script`, in which `$OMTSF` is the command.
    pub fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).env("OMTSF", env!("CARGO_BIN_EXE_omtsf")).current_dir(&self.0);
        shell
    }
}
