//! The zip archive around an xlsx or ods file. No part of it is unpacked past the size that it declares.

use std::io::{self, Cursor, Read};

use memchr::memmem;
use zip::ZipArchive;

use super::allowance::Allowance;
use super::{damaged, locked, not_a_spreadsheet};
use crate::error::Result;

pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

/// The format of the spreadsheet in an archive.
pub(super) enum Contents {
    Xlsx,
    Ods,
}

impl<'a> Archive<'a> {
    /// Refuses an archive whose parts declare more than `allowance`.
    pub(super) fn open(bytes: &'a [u8], mut allowance: Allowance) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(locked());
            }
            allowance.spend(part.size())?;
        }
        Ok(Self(zip))
    }

    pub(super) fn contents(&self) -> Result<Contents> {
        let has = |name| self.0.index_for_name(name).is_some();
        if has("content.xml") {
            Ok(Contents::Ods)
        } else if has("xl/workbook.bin") {
            Err(not_a_spreadsheet("a binary workbook (xlsb); save it as xlsx"))
        } else if has("encrypted-package") {
            Err(locked())
        } else if has("word/document.xml") || !(has("[Content_Types].xml") || has("xl/workbook.xml")) {
            Err(not_a_spreadsheet("a zip archive of something else"))
        } else {
            Ok(Contents::Xlsx)
        }
    }

    pub(super) fn part(&mut self, name: &str) -> Result<impl Read> {
        let part = self.0.by_name(name).map_err(damaged)?;
        Ok(DeclaredSize { left: part.size(), part })
    }

    /// Which of `marks` occur in any part. It also proves that every part has the size that it declares.
    pub(super) fn find<const COUNT: usize>(&mut self, marks: [&str; COUNT]) -> Result<[bool; COUNT]> {
        const BLOCK_BYTES: u64 = 64 << 10;
        let overlap = marks.iter().map(|mark| mark.len()).max().unwrap_or(0);
        let mut found = [false; COUNT];
        let mut block = Vec::new();
        for index in 0..self.0.len() {
            let part = self.0.by_index(index).map_err(damaged)?;
            let mut part = DeclaredSize { left: part.size(), part };
            while part.by_ref().take(BLOCK_BYTES).read_to_end(&mut block).map_err(damaged)? > 0 {
                for (found, mark) in found.iter_mut().zip(marks) {
                    *found = *found || memmem::find(&block, mark.as_bytes()).is_some();
                }
                block.drain(..block.len().saturating_sub(overlap));
            }
        }
        Ok(found)
    }
}

/// Fails as soon as a part gives more bytes than it declared.
struct DeclaredSize<R> {
    part: R,
    left: u64,
}

impl<R: Read> Read for DeclaredSize<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.part.read(buffer)?;
        let left = self.left.checked_sub(count as u64);
        self.left = left.ok_or_else(|| io::Error::other("a part is larger than it declares"))?;
        Ok(count)
    }
}
