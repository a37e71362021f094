//! Where data goes: standard output, or a file that appears only when it is whole.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use omtsf::{Limit, Limits, OutputFile, Value, WriteOptions};
use serde::Serialize;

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

    pub(crate) fn is_standard_output(&self) -> bool {
        self.path().is_none()
    }

    fn path(&self) -> Option<&PathBuf> {
        self.output.as_ref().filter(|path| path.as_os_str() != "-")
    }

    /// Lends the destination to `produce`. A file is put in place only if that succeeds.
    pub(crate) fn write<T>(&self, content: Content, produce: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
        let Some(path) = self.path() else {
            return buffered(&mut StandardOutput::open(content)?, produce);
        };
        let mut file = OutputFile::create(path)?;
        let done = buffered(&mut file, produce)?;
        file.commit()?;
        Ok(done)
    }
}

fn buffered<T>(sink: &mut dyn Write, produce: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    let mut sink = BufWriter::new(sink);
    let done = produce(&mut sink)?;
    sink.flush()?;
    Ok(done)
}

/// When the reader of a pipe has left, the rest is dropped quietly, and the exit code still gives the answer.
struct StandardOutput {
    stream: Option<io::StdoutLock<'static>>,
    must_start_as_json: bool,
}

impl StandardOutput {
    fn open(content: Content) -> Outcome<Self> {
        let is_terminal = io::stdout().is_terminal();
        if is_terminal && content == Content::Binary {
            return Err(Failure::new(NOT_FOR_TERMINALS));
        }
        Ok(Self { stream: Some(io::stdout().lock()), must_start_as_json: is_terminal && content == Content::LikeInput })
    }

    fn attempt(&mut self, work: impl FnOnce(&mut io::StdoutLock<'_>) -> io::Result<()>) -> io::Result<()> {
        let Some(Err(cause)) = self.stream.as_mut().map(work) else { return Ok(()) };
        self.stream = None;
        if cause.kind() == io::ErrorKind::BrokenPipe {
            return Ok(());
        }
        let cause = io::Error::new(cause.kind(), format!("cannot write: {cause}"));
        Err(omtsf::Error::from(cause).in_file("<stdout>").into())
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_refused = !bytes.is_empty() && std::mem::take(&mut self.must_start_as_json) && bytes[0] != b'{';
        self.attempt(
            |stream| if is_refused { Err(io::Error::other(NOT_FOR_TERMINALS)) } else { stream.write_all(bytes) },
        )?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|stream| stream.flush())
    }
}

#[derive(Args)]
pub(crate) struct ReportFormat {
    /// Write the report for people or for scripts
    #[arg(short, long, value_enum, default_value_t = Audience::Human, value_name = "FORMAT")]
    format: Audience,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Audience {
    #[value(alias = "text")]
    Human,
    Json,
}

impl ReportFormat {
    pub(crate) fn is_json(&self) -> bool {
        self.format == Audience::Json
    }

    /// Writes `report` to standard output.
    pub(crate) fn print(&self, report: &(impl Display + Serialize)) -> Outcome<()> {
        Destination::STANDARD_OUTPUT.write(Content::Text, |out| self.write(out, report))
    }

    /// Writes `report` and a line break, by `Display` or as JSON.
    pub(crate) fn write(&self, out: &mut dyn Write, report: &(impl Display + Serialize)) -> Outcome<()> {
        if self.is_json() { write_json(out, report) } else { Ok(writeln!(out, "{report}")?) }
    }
}

/// Writes `report` as indented JSON.
pub(crate) fn write_json(out: &mut dyn Write, report: &impl Serialize) -> Outcome<()> {
    // A report may quote a value that was itself at the limit.
    let limits = Limits::new().with(Limit::Depth, Limits::DEPTH_CEILING);
    Ok(WriteOptions::json().pretty().limits(limits).write_value(out, &Value::from_serialize(report)?)?)
}
