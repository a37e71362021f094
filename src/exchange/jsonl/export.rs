//! Writes the nodes and edges of a file as lines, while the file streams by.

use std::io::Read;
use std::path::Path;

use serde::Serialize;

use super::{EDGES_FILE, HEADER_FILE, NODES_FILE};
use crate::codec::{Decoder, Scan, Style};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::engine::{ElementHandler, Engine, ModelReader, StreamInput};
use crate::file::output::folder::OutputFolder;
use crate::limits::{Limit, Limits};
use crate::model::{Header, Section};

/// Reads a file in any encoding from `input`, writes it as the folder `folder`, and gives its header.
///
/// The folder appears only when it is complete. It takes the place of an empty folder or of an earlier export, and
/// keeps their owners and permissions. A folder that holds anything else is refused.
///
/// # Errors
/// As [`from_reader`](crate::from_reader), or if the folder cannot be written. Also if a line would be longer than
/// [`Limit::ElementBytes`], because [`import`](super::import()) would refuse it.
pub fn export(input: impl Read, folder: impl AsRef<Path>, options: &ReadOptions) -> Result<Header> {
    let mut output = OutputFolder::create(folder.as_ref(), &[HEADER_FILE, NODES_FILE, EDGES_FILE])?;
    let (mut input, mut engine) = (StreamInput::new(input, options)?, Engine::new(options));
    engine.run(&mut input, &WriteLines(options.limits), &mut |section, lines| match section {
        Section::Nodes => output.append(NODES_FILE, &lines),
        Section::Edges => output.append(EDGES_FILE, &lines),
    })?;
    let header = engine.take_header(&mut input)?;
    // On one line too, because that is what Spark expects of any JSON.
    output.append(HEADER_FILE, &line(&header, &options.limits)?)?;
    output.commit().map(|()| header)
}

fn line(record: &impl Serialize, limits: &Limits) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    Style::Compact.write(&mut line, record, limits)?;
    line.push(b'\n');
    Ok(line)
}

struct WriteLines(Limits);

impl ElementHandler for WriteLines {
    type Batch = Vec<u8>;
    const IS_TYPED: bool = true;

    fn batch(&self, input_bytes: usize) -> Vec<u8> {
        Vec::with_capacity(input_bytes)
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        lines: &mut Vec<u8>,
    ) -> Result<()> {
        let line = match section {
            Section::Nodes => line(&ModelReader(self.0).node(decoder)?, &self.0)?,
            Section::Edges => line(&ModelReader(self.0).edge(decoder)?, &self.0)?,
        };
        self.0.check(Limit::ElementBytes, line.len() - 1).map(|()| lines.extend(line))
    }
}
