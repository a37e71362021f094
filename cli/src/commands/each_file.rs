//! Runs a command such as `hash` or `verify` on each of several files, and joins the answers into one report.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use crate::input::Input;
use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination, ReportFormat};

/// One entry of the JSON report.
#[derive(Serialize)]
struct Entry<'a, T> {
    file: Cow<'a, str>,
    #[serde(flatten)]
    answer: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// Examines every file, whatever becomes of the others, and exits as the worst of them asks.
/// The JSON report is an array with an object for each file.
pub(super) fn report_on_each<T: Serialize>(
    files: &[Input],
    format: &ReportFormat,
    examine: impl Fn(&Input) -> Outcome<(T, Exit)>,
    describe: impl Fn(&mut dyn Write, &Input, &T) -> io::Result<()>,
) -> Outcome {
    Destination::STANDARD_OUTPUT.write(Content::Text, |out| {
        let (mut worst, mut entries) = (Exit::Success, Vec::new());
        for input in files {
            let (answer, error, exit) = match examine(input) {
                Ok((answer, exit)) => (Some(answer), None, exit),
                Err(failure) => (None, Some(failure.message().to_owned()), failure.report()),
            };
            worst = worst.max(exit);
            if format.is_json() {
                entries.push(Entry { file: input.path().to_string_lossy(), answer, error });
            } else if let Some(answer) = answer {
                describe(out, input, &answer)?;
                out.flush()?;
            }
        }
        if format.is_json() {
            // Written as it is made: there may be millions of findings.
            serde_json::to_writer_pretty(&mut *out, &entries).map_err(io::Error::from)?;
            writeln!(out)?;
        }
        Ok(worst)
    })
}
