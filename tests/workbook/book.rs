//! A workbook as plain rows of cells, to look at and to edit as a person would.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use omtsf::sheets::{Import, ImportError, ImportOptions};
use rust_xlsxwriter::{Format, Workbook};

#[derive(Clone, Default)]
pub struct Book(pub Vec<(String, Vec<Vec<Data>>)>);

impl Book {
    pub fn open(xlsx: &[u8]) -> Self {
        let sheets = Xlsx::new(Cursor::new(xlsx)).unwrap().worksheets().into_iter();
        Self(sheets.map(|(name, range)| (name, range.rows().map(<[Data]>::to_vec).collect())).collect())
    }

    /// Adds a sheet of text cells, which `rows` has with bars between.
    pub fn with(mut self, name: &str, rows: &[&str]) -> Self {
        self.0.push((name.into(), rows.iter().map(|row| row.split('|').map(text).collect()).collect()));
        self
    }

    pub fn rows(&mut self, sheet: &str) -> &mut Vec<Vec<Data>> {
        &mut self.0.iter_mut().find(|(name, _)| name == sheet).unwrap_or_else(|| panic!("no sheet {sheet}")).1
    }

    pub fn column(&mut self, sheet: &str, header: &str) -> usize {
        self.rows(sheet)[0].iter().position(|cell| cell == header).unwrap_or_else(|| panic!("no column {header}"))
    }

    /// The first row that has `key` in any cell.
    pub fn row(&mut self, sheet: &str, key: &str) -> usize {
        let has_key = |row: &Vec<Data>| row.iter().any(|cell| cell == key);
        self.rows(sheet).iter().position(has_key).unwrap_or_else(|| panic!("no row {key}"))
    }

    pub fn cell(&mut self, sheet: &str, key: &str, header: &str) -> &mut Data {
        let (row, column) = (self.row(sheet, key), self.column(sheet, header));
        &mut self.rows(sheet)[row][column]
    }

    pub fn set(&mut self, sheet: &str, key: &str, header: &str, value: &str) {
        *self.cell(sheet, key, header) = text(value);
    }

    pub fn delete(&mut self, sheet: &str, key: &str) {
        let row = self.row(sheet, key);
        self.rows(sheet).remove(row);
    }

    pub fn append(&mut self, sheet: &str, cells: &[(&str, &str)]) {
        let mut row = vec![Data::Empty; self.rows(sheet)[0].len()];
        cells.iter().for_each(|(header, value)| row[self.column(sheet, header)] = text(value));
        self.rows(sheet).push(row);
    }

    /// Numbers keep 15 digits, as they do in a spreadsheet program.
    pub fn save(&self) -> Vec<u8> {
        let (mut workbook, date) = (Workbook::new(), Format::new().set_num_format("dd.mm.yyyy"));
        for (name, rows) in &self.0 {
            let sheet = workbook.add_worksheet().set_name(name).unwrap();
            for (row, cells) in (0..).zip(rows) {
                for (column, cell) in (0..).zip(cells) {
                    match cell {
                        Data::Empty => continue,
                        Data::String(text) => sheet.write_string(row, column, text),
                        Data::Float(number) => {
                            sheet.write(row, column, format!("{number:.14e}").parse::<f64>().unwrap())
                        }
                        Data::Bool(truth) => sheet.write(row, column, *truth),
                        Data::DateTime(day) => sheet.write_with_format(row, column, day.as_f64(), &date),
                        other => panic!("an export has no {other:?}"),
                    }
                    .unwrap();
                }
            }
        }
        workbook.save_to_buffer().unwrap()
    }

    #[track_caller]
    pub fn import(&self) -> Import {
        crate::import(&self.save())
    }

    #[track_caller]
    pub fn errors(&self) -> String {
        match ImportOptions::new().from_slice(&self.save()) {
            Err(ImportError::Cells { errors, .. }) => errors.to_string(),
            other => panic!("expected bad cells, got {other:?}"),
        }
    }
}

pub fn text(text: &str) -> Data {
    if text.is_empty() { Data::Empty } else { Data::String(text.into()) }
}
