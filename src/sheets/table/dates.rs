//! Reads dates from date cells and from text. A date that reads two ways is never guessed.

use super::column::Column;
use crate::sheets::options::DateOrder;
use crate::sheets::problems::Log;
use crate::sheets::read::{Cell, Row};
use crate::value::Date;
use crate::value::visit::FromText;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The numbers in a date as text. They need not make a real day.
#[derive(Clone, Copy)]
enum Written {
    Clear {
        year: u16,
        month: u8,
        day: u8,
    },
    /// With slashes or dashes and the year last, either of the first two may be the day.
    Open {
        first: u8,
        second: u8,
        year: u16,
    },
}

impl<'a> Column<'a> {
    pub(crate) fn date(&self, row: Row<'a>, log: &mut Log) -> Option<Date> {
        let text = match self.value(row, log)? {
            Cell::Date(date) => return Some(date),
            Cell::Number(..) => return self.refuse(row, "is a number, not a date; format the cell as a date", log),
            cell => cell.text(),
        };
        if let Some(date) = Date::from_known(text.as_bytes()) {
            return Some(date);
        }
        let (day, time) = without_time(&text);
        let (year, month, day) = match Written::parse(day) {
            None => return self.refuse(row, "is not a date with a four-digit year, such as 2026-12-31", log),
            Some(Written::Clear { year, month, day }) => (year, month, day),
            Some(open @ Written::Open { first, second, year }) => {
                let either = (first == second || first.min(second) > 12).then_some(DateOrder::DayFirst);
                match self.stated_date_order.or(open.order()).or(either).or_else(|| self.shown_date_order()) {
                    Some(DateOrder::DayFirst) => (year, second, first),
                    Some(DateOrder::MonthFirst) => (year, first, second),
                    None => return self.refuse(row, "is ambiguous; pass --date-order dmy or --date-order mdy", log),
                }
            }
        };
        let Ok(date) = Date::new(year, month, day) else {
            return self.refuse(row, format_args!("is no real date: {year} has no day {day} in month {month}"), log);
        };
        if time.contains(|it| matches!(it, '1'..='9')) {
            log.warn(self.problem(row, "has a time of day, which was left out"));
        }
        Some(date)
    }

    /// The order that the column's dates with a part over 12 show, if they agree.
    fn shown_date_order(&self) -> Option<DateOrder> {
        *self.shown_date_order.get_or_init(|| {
            let mut orders = self.texts().filter_map(|(_, text)| Written::parse(without_time(&text).0)?.order());
            let first = orders.next()?;
            orders.all(|order| order == first).then_some(first)
        })
    }
}

/// Splits `2026-04-03 14:30` or `2026-04-03T14:30:00Z` into its date and its time.
fn without_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let is_time = |time: &str| time.bytes().all(|it| it.is_ascii_digit() || b":.+- ZAPMapm".contains(&it));
    match text[..colon].rfind([' ', 'T']).map(|at| (&text[..at], &text[at + 1..])) {
        Some((day, time)) if is_time(time) => (day.trim_end_matches([' ', ',']), time),
        _ => (text, ""),
    }
}

impl Written {
    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split(['.', '/', '-', ' ', ',']).filter(|part| !part.is_empty());
        let (Some(a), Some(b), Some(c), None) = (parts.next(), parts.next(), parts.next(), parts.next()) else {
            return None;
        };
        if !text.starts_with(a) {
            return None;
        }
        if let Some(year) = four_digits(a) {
            return Some(Self::Clear { year, month: two_digits(b).or_else(|| month_named(b))?, day: two_digits(c)? });
        }
        let year = four_digits(c)?;
        let has_only =
            |mark: char| text.chars().all(|it| it.is_ascii_digit() || it == mark || it == ' ') && text.contains(mark);
        match (two_digits(a), two_digits(b)) {
            (Some(day), Some(month)) if has_only('.') => Some(Self::Clear { year, month, day }),
            (Some(first), Some(second)) => {
                (has_only('/') || has_only('-')).then_some(Self::Open { first, second, year })
            }
            (Some(day), None) => Some(Self::Clear { year, month: month_named(b)?, day }),
            (None, day) => Some(Self::Clear { year, month: month_named(a)?, day: day? }),
        }
    }

    /// The order of a date that could have had either, and has one part over 12.
    fn order(self) -> Option<DateOrder> {
        match self {
            Self::Open { first: 13..=31, second: ..=12, .. } => Some(DateOrder::DayFirst),
            Self::Open { first: ..=12, second: 13..=31, .. } => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
}

fn two_digits(part: &str) -> Option<u8> {
    (part.len() <= 2 && !part.starts_with('+')).then(|| part.parse().ok())?
}

fn four_digits(part: &str) -> Option<u16> {
    (part.len() == 4 && !part.starts_with('+')).then(|| part.parse().ok())?
}

/// The month whose English name starts with `part`, of three letters or more.
fn month_named(part: &str) -> Option<u8> {
    let is_start =
        |name: &&str| part.len() >= 3 && name.get(..part.len()).is_some_and(|it| it.eq_ignore_ascii_case(part));
    MONTHS.iter().position(is_start).map(|index| index as u8 + 1)
}
