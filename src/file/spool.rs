//! Keeps encoded nodes and edges until the header, which goes before them, is known. The first few stay in memory,
//! and the rest go to temporary files.

use std::fs::File;
use std::io::{self, Read, Seek, Write};

use crate::error::{Error, Result};
use crate::file::elements::EncodedElements;
use crate::file::top_level::{BytesSink, Sections};
use crate::model::Section;

/// Both sections of one file, in one style.
#[derive(Default)]
pub(crate) struct SpooledSections([Option<Spool>; 2]);

#[derive(Default)]
struct Spool {
    /// The first bytes.
    memory: Vec<u8>,
    /// The rest.
    file: Option<File>,
    count: usize,
}

impl SpooledSections {
    const MEMORY_BYTES: usize = 2 << 20;
    const COPY_BYTES: usize = 128 << 10;

    /// For a file that has both sections, if only empty.
    pub(crate) fn both() -> Self {
        Self([Some(Spool::default()), Some(Spool::default())])
    }

    /// Notes that the file has `section`.
    pub(crate) fn include(&mut self, section: Section) {
        self.0[section as usize].get_or_insert_default();
    }

    /// Leaves the file an empty `section`.
    pub(crate) fn clear(&mut self, section: Section) {
        self.0[section as usize] = Some(Spool::default());
    }

    pub(crate) fn append(&mut self, section: Section, items: &mut EncodedElements) -> Result<()> {
        let spool = self.0[section as usize].get_or_insert_default();
        spool.count += items.count();
        let bytes = items.bytes();
        let file = match &mut spool.file {
            Some(file) => file,
            None if spool.memory.len() + bytes.len() <= Self::MEMORY_BYTES => {
                spool.memory.extend_from_slice(bytes);
                return Ok(());
            }
            None => spool.file.insert(tempfile::tempfile().map_err(temporary_file_failure)?),
        };
        file.write_all(bytes).map_err(temporary_file_failure)
    }
}

impl Sections for SpooledSections {
    fn count(&self, section: Section) -> Option<usize> {
        self.0[section as usize].as_ref().map(|spool| spool.count)
    }

    fn write(&mut self, section: Section, sink: BytesSink<'_>) -> Result<()> {
        let Some(spool) = &mut self.0[section as usize] else { return Ok(()) };
        sink(&spool.memory)?;
        let Some(file) = &mut spool.file else { return Ok(()) };
        file.rewind().map_err(temporary_file_failure)?;
        let mut block = vec![0; Self::COPY_BYTES];
        loop {
            match file.read(&mut block) {
                Ok(0) => return Ok(()),
                Ok(length) => sink(&block[..length])?,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(temporary_file_failure(cause)),
            }
        }
    }
}

pub(crate) fn temporary_file_failure(cause: io::Error) -> Error {
    Error::io("cannot use a temporary file (TMPDIR chooses the folder)", cause).in_file(tempfile::env::temp_dir())
}
