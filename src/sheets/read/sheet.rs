//! One sheet in memory. Only filled cells take room, so a cell in the far corner costs no more than any other.

use super::allowance::Allowance;
use super::cell::Cell;
use super::number_format::Padding;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::value::{Date, Number, Text};

/// About what a row takes once it is an edge, in bytes. A row of a text file has at least two, and may grow 200 times.
const ROW_COST: u64 = 256;

/// The filled cells of a sheet. Every cell of a merged range has the value of its first.
#[derive(Debug, Default)]
pub(crate) struct Sheet {
    name: Option<Text>,
    /// Whether the sheet is a text file with commas between its cells.
    pub(crate) is_comma_separated: bool,
    /// The texts of all cells, one after the other.
    texts: String,
    /// By row, then column.
    entries: Vec<Entry>,
}

/// A row that has a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    texts: &'a str,
    entries: &'a [Entry],
}

/// The place of a cell, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Address {
    pub(super) row: u32,
    pub(super) column: u32,
}

/// A rectangle of cells, with both corners in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct CellRange {
    pub(super) first: Address,
    pub(super) last: Address,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    address: Address,
    value: Stored,
}

/// A filled [`Cell`] in 12 bytes.
#[derive(Clone, Copy, Debug)]
enum Stored {
    Text { start: u32, end: u32 },
    Error { start: u32, end: u32 },
    Number(Number, Padding),
    Percent(Number),
    Bool(bool),
    Date(Date),
    Uncalculated,
}

impl Sheet {
    /// A sheet with `cells` in its first row, for a writer to learn how they would be read.
    pub(crate) fn of_one_row<'c>(cells: impl Iterator<Item = Cell<'c>>) -> Result<Self> {
        let mut allowance = Allowance::new(0, &Limits::DEEPEST);
        let mut sheet = SheetBuilder::new(None, &mut allowance);
        (0..).zip(cells).try_for_each(|(column, cell)| sheet.set(Address { row: 0, column }, cell))?;
        sheet.finish()
    }

    /// The name on the sheet's tab. A text file has none.
    pub(crate) fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The rows that have a cell, from the top. Such a cell may be only spaces.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let rows = self.entries.chunk_by(|left, right| left.address.row == right.address.row);
        rows.map(|entries| Row { texts: &self.texts, entries })
    }
}

impl<'a> Row<'a> {
    /// The number that a spreadsheet program shows, from 1.
    pub(crate) fn number(self) -> u32 {
        self.entries.first().map_or(0, |entry| entry.address.row.saturating_add(1))
    }

    /// The cell in `column`, where column A is 0.
    #[inline]
    pub(crate) fn cell(self, column: u32) -> Cell<'a> {
        // Each blank to its left puts a cell one place earlier, so this looks at few entries.
        let candidates = self.entries.iter().take((column as usize).saturating_add(1));
        match candidates.rev().find(|entry| entry.address.column <= column) {
            Some(entry) if entry.address.column == column => entry.value.cell(self.texts),
            _ => Cell::Blank,
        }
    }

    /// The filled cells with their columns, from the left.
    pub(crate) fn cells(self) -> impl Iterator<Item = (u32, Cell<'a>)> + Clone {
        self.entries.iter().map(move |entry| (entry.address.column, entry.value.cell(self.texts)))
    }

    /// The columns that are filled, from the left.
    pub(crate) fn columns(self) -> impl Iterator<Item = u32> {
        self.entries.iter().map(|entry| entry.address.column)
    }

    /// Whether the row looks empty.
    pub(crate) fn is_blank(self) -> bool {
        self.cells().all(|(_, cell)| cell.is_blank())
    }
}

impl Stored {
    #[inline]
    fn cell(self, texts: &str) -> Cell<'_> {
        match self {
            Self::Text { start, end } => Cell::Text(&texts[start as usize..end as usize]),
            Self::Error { start, end } => Cell::Error(&texts[start as usize..end as usize]),
            Self::Number(number, padding) => Cell::Number(number, padding),
            Self::Percent(number) => Cell::Percent(number),
            Self::Bool(value) => Cell::Bool(value),
            Self::Date(date) => Cell::Date(date),
            Self::Uncalculated => Cell::Uncalculated,
        }
    }

    /// What one more cell with this value may cost in the end: its entry, and a copy of its text in the graph.
    fn cost(self) -> u64 {
        let text_bytes = if let Self::Text { start, end } = self { end - start } else { 0 };
        size_of::<Entry>() as u64 + u64::from(text_bytes)
    }
}

impl From<(u32, u32)> for Address {
    fn from((row, column): (u32, u32)) -> Self {
        Self { row, column }
    }
}

impl CellRange {
    fn addresses(self) -> impl Iterator<Item = Address> {
        let columns = self.first.column..=self.last.column;
        // Without a column, the rows would be counted through in vain.
        let rows = (self.first.row..=self.last.row).take(if columns.is_empty() { 0 } else { usize::MAX });
        rows.flat_map(move |row| columns.clone().map(move |column| Address { row, column }))
    }
}

/// Takes the cells of a sheet in any order, and charges each to the allowance.
pub(super) struct SheetBuilder<'a> {
    sheet: Sheet,
    merged: Vec<CellRange>,
    allowance: &'a mut Allowance,
}

impl<'a> SheetBuilder<'a> {
    pub(super) fn new(name: Option<&str>, allowance: &'a mut Allowance) -> Self {
        Self { sheet: Sheet { name: name.map(Text::from), ..Sheet::default() }, merged: Vec::new(), allowance }
    }

    #[inline]
    pub(super) fn set(&mut self, address: Address, cell: Cell<'_>) -> Result<()> {
        self.store(cell)?.map_or(Ok(()), |value| self.push(address, value))
    }

    /// Sets every cell of `range`.
    pub(super) fn fill(&mut self, range: CellRange, cell: Cell<'_>) -> Result<()> {
        let Some(value) = self.store(cell)? else { return Ok(()) };
        range.addresses().try_for_each(|address| self.push(address, value))
    }

    pub(super) fn merge(&mut self, range: CellRange) {
        self.merged.push(range);
    }

    pub(super) fn finish(mut self) -> Result<Sheet> {
        self.sort();
        let own_count = self.sheet.entries.len();
        for range in std::mem::take(&mut self.merged) {
            let own = &self.sheet.entries[..own_count];
            if let Ok(first) = own.binary_search_by_key(&range.first, |entry| entry.address) {
                let value = own[first].value;
                range.addresses().skip(1).try_for_each(|address| self.push(address, value))?;
            }
        }
        self.sort();
        Ok(self.sheet)
    }

    /// Orders the entries. Of two with one address, the later stays.
    fn sort(&mut self) {
        let entries = &mut self.sheet.entries;
        if !entries.is_sorted_by(|left, right| left.address < right.address) {
            entries.sort_by_key(|entry| entry.address);
            entries.dedup_by(|later, kept| {
                let is_same = later.address == kept.address;
                if is_same {
                    *kept = *later;
                }
                is_same
            });
        }
    }

    #[inline]
    fn push(&mut self, address: Address, value: Stored) -> Result<()> {
        let starts_row = self.sheet.entries.last().is_none_or(|last| last.address.row != address.row);
        self.allowance.spend(value.cost() + if starts_row { ROW_COST } else { 0 })?;
        self.sheet.entries.push(Entry { address, value });
        Ok(())
    }

    #[inline]
    fn store(&mut self, cell: Cell<'_>) -> Result<Option<Stored>> {
        Ok(Some(match cell {
            Cell::Blank | Cell::Text("") => return Ok(None),
            Cell::Text(text) => self.store_text(text).map(|(start, end)| Stored::Text { start, end })?,
            Cell::Error(text) => self.store_text(text).map(|(start, end)| Stored::Error { start, end })?,
            Cell::Number(number, padding) => Stored::Number(number, padding),
            Cell::Percent(number) => Stored::Percent(number),
            Cell::Bool(value) => Stored::Bool(value),
            Cell::Date(date) => Stored::Date(date),
            Cell::Uncalculated => Stored::Uncalculated,
        }))
    }

    #[inline]
    fn store_text(&mut self, text: &str) -> Result<(u32, u32)> {
        let start = self.sheet.texts.len();
        let end =
            u32::try_from(start + text.len()).map_err(|_| Error::unsupported("a sheet has over 4 GiB of text"))?;
        self.sheet.texts.push_str(text);
        Ok((start as u32, end))
    }
}
