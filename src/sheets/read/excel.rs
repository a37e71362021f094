//! What xlsx and xls have in common: the values that calamine reads from both.

use calamine::{Dimensions, ExcelDateTime};

use super::cell::Cell;
use super::sheet::{Address, CellRange, SheetBuilder};
use crate::error::Result;
use crate::value::Date;

/// The serial number of 9999-12-31 is a little lower.
const SERIALS: std::ops::Range<f64> = 1.0..3_000_000.0;

impl SheetBuilder<'_> {
    /// Sets a cell that has a date or time format. Whatever is more or less than a day becomes text.
    pub(super) fn set_moment(&mut self, address: Address, moment: ExcelDateTime) -> Result<()> {
        if !moment.is_datetime() || !SERIALS.contains(&moment.as_f64()) {
            let minutes = (moment.as_f64() * 24.0 * 60.0).round();
            return self.set(address, Cell::Text(&format!("{}:{:02}", (minutes / 60.0).trunc(), minutes.abs() % 60.0)));
        }
        let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
        match Date::new(year, month, day) {
            Ok(date) if (hour, minute, second) == (0, 0, 0) => self.set(address, Cell::Date(date)),
            _ => {
                let text = format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
                self.set(address, Cell::Text(&text))
            }
        }
    }
}

impl From<Dimensions> for CellRange {
    fn from(range: Dimensions) -> Self {
        Self { first: range.start.into(), last: range.end.into() }
    }
}
