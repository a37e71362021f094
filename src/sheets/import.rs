//! The ways of importing: from bytes to sheets, from sheets to a file by their layout, and what comes of it.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::options::ImportOptions;
use super::problems::{Log, Problem, Problems};
use super::read::{Sheet, read_sheets};
use super::table::same_header;
use super::{supplier_list, workbook};
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::model::OmtsFile;

/// What an import gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The graph. It passes level 1 of validation.
    pub file: OmtsFile,
    /// What was left out, or read in a way that a person should check.
    pub warnings: Problems,
}

/// Why an import gave no file.
#[derive(Debug)]
#[non_exhaustive]
pub enum ImportError {
    /// The input is no spreadsheet, is damaged, or passes a limit.
    Unreadable(Error),
    /// The input was read, and some of its cells need mending.
    #[non_exhaustive]
    Cells {
        /// What must be mended.
        errors: Problems,
        /// What would have been the warnings of the import. They often explain an error.
        warnings: Problems,
    },
}

impl ImportOptions {
    /// Imports a spreadsheet. Its format is told from its bytes, and its layout from its sheets and headers.
    ///
    /// # Errors
    /// If the bytes cannot be read within the limits, or any cell is bad.
    pub fn from_slice(&self, bytes: &[u8]) -> Result<Import, ImportError> {
        let mut log = Log::default();
        let name_header = self.header_of(supplier_list::NAME_COLUMN);
        let sheets = read_sheets(bytes, &|text| same_header(text, name_header), &self.limits, &mut log)?;
        let file = self.read_layout(&sheets, &mut log)?;
        let (errors, warnings) = log.finish();
        match file {
            Some(file) if errors.is_empty() => Ok(Import { file: self.within_limits(file)?, warnings }),
            _ => Err(ImportError::Cells { errors, warnings }),
        }
    }

    /// Imports all of `reader`, which needs no buffering.
    ///
    /// # Errors
    /// As [`from_slice`](Self::from_slice), or if `reader` fails.
    pub fn from_reader(&self, reader: impl Read) -> Result<Import, ImportError> {
        let mut bytes = Vec::new();
        let most = self.limits.get(Limit::DecodedBytes).saturating_add(1);
        reader.take(most).read_to_end(&mut bytes).map_err(|cause| Error::io("cannot read", cause))?;
        self.from_slice(&bytes)
    }

    /// Imports the file at `path`.
    ///
    /// # Errors
    /// As [`from_reader`](Self::from_reader). An [`ImportError::Unreadable`] names the file.
    pub fn from_path(&self, path: impl AsRef<Path>) -> Result<Import, ImportError> {
        let file = File::open(&path).map_err(|cause| Error::io("cannot open", cause).into());
        file.and_then(|file| self.from_reader(file)).map_err(|error| match error {
            ImportError::Unreadable(error) => error.in_file(path).into(),
            cells => cells,
        })
    }

    /// Checks the limits that count. Those on the size of an element or a string apply when the file is written.
    fn within_limits(&self, file: OmtsFile) -> Result<OmtsFile> {
        self.limits.check(Limit::Nodes, file.nodes.len())?;
        self.limits.check(Limit::Edges, file.edges.len())?;
        let of_nodes = file.nodes.iter().map(|node| (node.identifiers.items(), node.labels.items()));
        let of_edges = file.edges.iter().map(|edge| (edge.identifiers.items(), edge.kind.labels().items()));
        for (identifiers, labels) in of_nodes.chain(of_edges) {
            self.limits.check(Limit::Identifiers, identifiers.len())?;
            self.limits.check(Limit::Labels, labels.len())?;
        }
        Ok(file)
    }

    /// The file that `sheets` describe. There is none only if `log` has an error.
    fn read_layout(&self, sheets: &[Sheet], log: &mut Log) -> Result<Option<OmtsFile>> {
        let named = |name| sheets.iter().find(|sheet| sheet.name().is_some_and(|it| same_header(it, name)));
        if named(supplier_list::SHEET_NAME).is_none() && workbook::is_workbook(sheets) {
            return workbook::import(sheets, self, log);
        }
        let with_header = || sheets.iter().find(|sheet| supplier_list::header_row(sheet, self).is_some());
        let Some(list) = named(supplier_list::SHEET_NAME).or_else(with_header).or(sheets.first()) else {
            log.error(Problem::new("the spreadsheet has no sheets"));
            return Ok(None);
        };
        let others = sheets.iter().filter(|sheet| !std::ptr::eq(*sheet, list) && sheet.rows().next().is_some());
        for sheet in others {
            log.warn(Problem::new("the sheet was not read: a supplier list is one sheet").in_sheet(sheet.name()));
        }
        supplier_list::import(list, self, log)
    }
}

impl fmt::Display for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::Cells { errors, .. } => errors.fmt(f),
        }
    }
}

impl std::error::Error for ImportError {}

impl From<Error> for ImportError {
    fn from(error: Error) -> Self {
        Self::Unreadable(error)
    }
}

impl From<ImportError> for Error {
    /// Bad cells become one error of the kind [`Data`](crate::ErrorKind::Data), with a line for each.
    fn from(error: ImportError) -> Self {
        match error {
            ImportError::Unreadable(error) => error,
            ImportError::Cells { errors, .. } => Self::data(errors),
        }
    }
}
