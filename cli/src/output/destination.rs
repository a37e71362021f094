//! The `-o` flag, which sends data to a file instead of standard output.
//!
//! A file appears only when it is complete. Binary data is kept off a terminal. When the reader of a pipe leaves,
//! the rest is dropped quietly, so that the exit code still gives the command's answer.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use omtsf::OutputFile;

use crate::outcome::{Failure, Outcome};

const NOT_FOR_TERMINALS: &str = "binary output is not written to a terminal; use -o OUT or a pipe";

#[derive(Args)]
pub(crate) struct Destination {
    /// Write to OUT instead of standard output; it is replaced whole or not at all, and may be the input
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

/// What is about to be written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Text,
    Binary,
    /// An `.omts` file in the encoding of its input. The first byte will tell.
    LikeInput,
}

impl Destination {
    pub(crate) const STANDARD_OUTPUT: Self = Self { output: None };

    /// This also holds for another name of standard output, such as `/dev/stdout`.
    pub(crate) fn is_standard_output(&self) -> bool {
        self.path().is_none_or(|path| leads_to_standard_output(path).unwrap_or(false))
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| path.as_os_str() != "-")
    }

    /// Lends the destination to `produce`. A file is put in place only if that succeeds.
    pub(crate) fn write<T>(&self, content: Content, produce: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
        let is_terminal = io::stdout().is_terminal() && self.is_standard_output();
        if is_terminal && content == Content::Binary {
            return Err(Failure::new(NOT_FOR_TERMINALS));
        }
        let mut file = self.path().map(OutputFile::create).transpose()?;
        let mut sink = BufWriter::new(Sink {
            file: file.as_mut(),
            must_start_as_json: is_terminal && content == Content::LikeInput,
            has_ended: false,
        });
        let done = produce(&mut sink)?;
        sink.flush()?;
        drop(sink);
        file.map_or(Ok(()), OutputFile::commit)?;
        Ok(done)
    }
}

#[cfg(unix)]
fn leads_to_standard_output(path: &Path) -> io::Result<bool> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let standard = std::fs::File::from(io::stdout().as_fd().try_clone_to_owned()?).metadata()?;
    path.metadata().map(|named| (named.dev(), named.ino()) == (standard.dev(), standard.ino()))
}

#[cfg(not(unix))]
fn leads_to_standard_output(_: &Path) -> io::Result<bool> {
    Ok(false)
}

/// Writes to `file`, or without one to standard output.
struct Sink<'a> {
    file: Option<&'a mut OutputFile>,
    must_start_as_json: bool,
    /// Whether a write has failed or the reader has left. Nothing is written after that.
    has_ended: bool,
}

impl Sink<'_> {
    fn attempt(&mut self, work: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let done = match &mut self.file {
            _ if self.has_ended => return Ok(()),
            Some(file) => work(file),
            None => work(&mut io::stdout()).map_err(|cause| {
                let cause = io::Error::new(cause.kind(), format!("cannot write: {cause}"));
                omtsf::Error::from(cause).in_file("<stdout>").into()
            }),
        };
        self.has_ended = done.is_err();
        // A file system can report a broken pipe too, and a file that lacks its end must never be put in place.
        let is_replacing = self.file.as_ref().is_some_and(|file| !file.is_direct());
        done.or_else(
            |cause| if cause.kind() == io::ErrorKind::BrokenPipe && !is_replacing { Ok(()) } else { Err(cause) },
        )
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !bytes.is_empty() && std::mem::take(&mut self.must_start_as_json) && bytes[0] != b'{' {
            self.has_ended = true;
            return Err(omtsf::Error::from(io::Error::other(NOT_FOR_TERMINALS)).in_file("<stdout>").into());
        }
        self.attempt(|out| out.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|out| out.flush())
    }
}
