//! Reads a folder of JSON Lines, and writes it as one `.omts` file.

use std::io::Write;
use std::path::Path;

use super::{EDGES_FILE, HEADER_FILE, NODES_FILE};
use crate::codec::json::Json;
use crate::codec::{Decoder, Scan, Syntax};
use crate::error::{Error, ErrorKind, Result};
use crate::file::ReadOptions;
use crate::file::engine::{Input, StreamInput, skip_space};
use crate::file::read::with_file;
use crate::file::stream::{PiecewiseRewrite, Rewrite, Rewritten};
use crate::limits::Limit;
use crate::model::{Header, Section};

/// Writes the folder `folder` to `output` as one `.omts` file. Bad input writes nothing.
///
/// `rewrite` has the limits, and says how to write: by default as compact JSON. Blank lines are passed over, and so are
/// other files in the folder. A seal stays as it is, and [`Rewritten::input_integrity`] tells whether it still matches.
///
/// # Errors
/// If one of the three files is missing, or a line is not one node or edge. The error names the file and the line.
/// Otherwise as [`Rewrite::run`].
pub fn import(folder: impl AsRef<Path>, mut output: impl Write, rewrite: &Rewrite) -> Result<Rewritten> {
    let (folder, options) = (folder.as_ref(), rewrite.reads_with());
    let header = with_file(&folder.join(HEADER_FILE), |file| read_header(file, options))?;
    let mut pieces = rewrite.start_with(header)?;
    for (section, name) in [(Section::Nodes, NODES_FILE), (Section::Edges, EDGES_FILE)] {
        with_file(&folder.join(name), |file| {
            read_lines(&mut StreamInput::new(file, options)?, section, options, &mut pieces)
        })?;
    }
    pieces.finish(&mut output)
}

fn read_header(file: std::fs::File, options: &ReadOptions) -> Result<Header> {
    let fields = options.read_value(file)?;
    let fields = fields.as_object().ok_or_else(|| Error::data("expected an object with the top-level fields"))?;
    match Section::ALL.into_iter().map(Section::key).find(|key| fields.contains_key(key)) {
        Some(key) => {
            Err(Error::data(format_args!("the header must not have these; they go in {key}.jsonl")).in_key(key))
        }
        None => fields.read_as(),
    }
}

fn read_lines(
    input: &mut dyn Input,
    section: Section,
    options: &ReadOptions,
    to: &mut PiecewiseRewrite<'_>,
) -> Result<()> {
    let mut count = 0;
    loop {
        skip_space::<Json>(input);
        let length = line_length(input, options.limits.get(Limit::ElementBytes))?;
        if length == 0 {
            return to.end_run(section);
        }
        count += 1;
        // An element stands two levels deep in a file.
        let mut decoder = Decoder::new(Json::document(input.window(length)), &options.limits, 2);
        let read = options.limits.check(section.limit(), count).and_then(|()| to.read_element(section, &mut decoder));
        decoder.scan.skip_space();
        let end = decoder.scan.offset();
        drop(decoder);
        let fault = match read {
            Ok(()) if end == length => None,
            Ok(()) => Some(Error::syntax("expected the end of the line; each line holds one element").at(end)),
            Err(error) if error.kind() == ErrorKind::Truncated => {
                let message = "the line ends in the middle of an element; each line holds a whole one";
                Some(Error::new(ErrorKind::Truncated, message).at(length))
            }
            Err(error) => Some(error.at(0)),
        };
        fault.map_or(Ok(()), |fault| Err(fault.map_position(|offset| input.position(offset))))?;
        input.consume(length);
    }
}

/// The number of bytes before the next line break, or before the end of the input.
fn line_length(input: &mut dyn Input, most: u64) -> Result<usize> {
    let mut reach = 1 << 10;
    loop {
        let window = input.window(reach);
        let line_break = memchr::memchr(b'\n', window);
        match line_break.unwrap_or(window.len()) {
            length if length as u64 > most => {
                return Err(Limit::ElementBytes.exceeded(most).with_position(input.position(0)));
            }
            length if line_break.is_some() => return Ok(length),
            length if length < reach => return input.failure().map_or(Ok(length), Err),
            _ => reach = reach.saturating_mul(2),
        }
    }
}
