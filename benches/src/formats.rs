//! An `OmtsFile` in each of the crate's serde formats: size, writing and reading, on one thread.

use std::cell::OnceCell;

use anyhow::Result;
use omtsf::formats::{compact_binary, nomad, objser};
use omtsf::{OmtsFile, WriteOptions};

use crate::inputs::Inputs;
use crate::library::{ONE, form, read};
use crate::scoreboard::{Cost, Row, Scoreboard, Target, Unit};

struct Format {
    name: &'static str,
    write: fn(&OmtsFile) -> omtsf::Result<Vec<u8>>,
    read: fn(&[u8]) -> omtsf::Result<OmtsFile>,
}

/// A format gets its three rows by being listed here.
const FORMATS: &[Format] = &[
    Format { name: "json", write: |file| write(file, WriteOptions::json()), read: |bytes| read(ONE)(bytes) },
    Format { name: "cbor", write: |file| write(file, WriteOptions::cbor()), read: |bytes| read(ONE)(bytes) },
    Format { name: "compact_binary", write: compact_binary::to_vec, read: |bytes| compact_binary::from_slice(bytes) },
    Format { name: "objser", write: objser::to_vec, read: |bytes| objser::from_slice(bytes) },
    Format { name: "nomad", write: nomad::to_vec, read: |bytes| nomad::from_slice(bytes) },
];

fn write(file: &OmtsFile, options: WriteOptions) -> omtsf::Result<Vec<u8>> {
    omtsf::to_vec(file, &options.threads(ONE))
}

/// Holds the rows after JSON and CBOR to at least `speed` times that of JSON.
fn with_targets<'a>(rows: impl Iterator<Item = Row<'a>>, speed: f64) -> impl Iterator<Item = Row<'a>> {
    rows.enumerate().map(move |(index, row)| if index < 2 { row } else { row.target(Target::Faster(speed)) })
}

pub(crate) fn run(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    let cells: Vec<_> = FORMATS.iter().map(|format| (format, OnceCell::new())).collect();
    let formats = cells.iter().map(|(format, cell)| {
        let write = || (format.write)(inputs.file()).expect("every format holds the sample");
        (*format, move || (cell.get_or_init(write).as_slice(), inputs.json().len()))
    });

    let sizes = formats.clone().map(|(Format { name, .. }, encoded)| {
        Row::new(name, name, move || {
            let (bytes, input_bytes) = encoded();
            Ok(Cost { amount: bytes.len() as f64, input_bytes })
        })
    });
    board.compare("format-size", "Size", Unit::Bytes, sizes)?;

    let file = form(inputs, Inputs::file);
    let writers = FORMATS.iter().map(|Format { name, write, .. }| Row::timed(name, name, file, write));
    board.compare("format-write", "Write, against our JSON", Unit::Seconds, with_targets(writers, 0.5))?;

    let readers = formats.map(|(Format { name, read, .. }, encoded)| Row::timed(name, name, encoded, read));
    board.compare("format-read", "Read, against our JSON", Unit::Seconds, with_targets(readers, 1.0))
}
