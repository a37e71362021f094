//! The pieces that reports for people are made of: quoted text, counts and tables.
//!
//! Text from a file goes into a report only through these, so that it cannot steer a terminal or hide in a line.

use std::fmt::{self, Write};
use std::iter;
use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

/// Text that is safe for a terminal: what would move the cursor, reorder the line or not show is spelled out.
pub(crate) struct Printable<'a>(pub(crate) &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.contains(is_unprintable) {
            return f.write_str(self.0);
        }
        self.0.chars().try_for_each(|character| match is_unprintable(character) {
            true => write!(f, "{}", character.escape_default()),
            false => f.write_char(character),
        })
    }
}

pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || !character.is_ascii()
            && matches!(character,
            '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{fffe}' | '\u{ffff}'
            | '\u{e0000}'..='\u{e007f}')
}

/// Whether `character` only chooses the shape of its neighbours. Persian and Indic names need these, so they stay.
pub(crate) fn is_shaping_control(character: char) -> bool {
    matches!(character,
        '\u{34f}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180d}' | '\u{180f}' | '\u{200c}' | '\u{200d}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}')
}

/// Text in quotes, with the escapes of a Rust string. Accents and vowel signs stay on their letters.
pub(crate) struct InQuotes<'a>(pub(crate) &'a str);

impl fmt::Display for InQuotes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        let mut follows_letter = false;
        for character in self.0.chars() {
            let is_part_of_letter = follows_letter && (is_combining_mark(character) || is_shaping_control(character));
            match is_part_of_letter || character == '\'' {
                true => f.write_char(character)?,
                false => write!(f, "{}", character.escape_debug())?,
            }
            follows_letter = is_part_of_letter || character.is_alphanumeric();
        }
        f.write_char('"')
    }
}

/// An id or a word of a vocabulary: as it is, or in quotes if it would not read as one word.
pub(crate) struct Name<'a>(pub(crate) &'a str);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_odd = |character: char| character.is_whitespace() || character == '"' || is_unprintable(character);
        if self.0.is_empty() || self.0.contains(is_odd) { InQuotes(self.0).fmt(f) } else { f.write_str(self.0) }
    }
}

/// Those of some remarks that apply, in brackets after a space, or nothing if none does.
pub(crate) struct Remarks<const COUNT: usize>(pub(crate) [Option<String>; COUNT]);

impl<const COUNT: usize> fmt::Display for Remarks<COUNT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remarks: Vec<_> = self.0.iter().flatten().map(String::as_str).collect();
        if remarks.is_empty() { Ok(()) } else { write!(f, " ({})", remarks.join(", ")) }
    }
}

/// A number and a noun that takes an s in the plural.
pub(crate) struct Count(pub(crate) u64, pub(crate) &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// The widths of the columns of a table.
#[derive(Clone)]
pub(crate) struct Columns<const COUNT: usize> {
    widths: [usize; COUNT],
    right_aligned: Range<usize>,
}

impl<const COUNT: usize> Columns<COUNT> {
    /// A longer cell sticks out, so that it does not widen every row.
    const WIDEST: usize = 72;

    pub(crate) fn new() -> Self {
        Self { widths: [0; COUNT], right_aligned: 0..0 }
    }

    /// Widens one column to hold `cell`.
    pub(crate) fn fit(&mut self, column: usize, cell: &str) {
        let length = cell.chars().count();
        if length <= Self::WIDEST {
            self.widths[column] = length.max(self.widths[column]);
        }
    }

    pub(crate) fn fit_row(&mut self, row: [impl AsRef<str>; COUNT]) {
        row.iter().enumerate().for_each(|(column, cell)| self.fit(column, cell.as_ref()));
    }

    /// Widens the columns to hold all that `other` does.
    pub(crate) fn fit_all(&mut self, other: &Self) {
        iter::zip(&mut self.widths, other.widths).for_each(|(width, other)| *width = other.max(*width));
    }

    /// Makes `line` the row with these cells, without a line break.
    pub(crate) fn lay_out<'c>(&self, cells: impl Iterator<Item = &'c str>, line: &mut String) {
        line.clear();
        for (column, (width, cell)) in iter::zip(self.widths, cells).enumerate() {
            let padding = width.saturating_sub(cell.chars().count());
            let before = if self.right_aligned.contains(&column) { padding } else { 0 };
            line.extend(iter::repeat_n(' ', before));
            line.push_str(cell);
            line.extend(iter::repeat_n(' ', padding - before + 2));
        }
        line.truncate(line.trim_end().len());
    }
}

/// Rows in columns, without a final line break. The rows are made twice, and never all held.
pub(crate) struct Table<const COLUMNS: usize, Rows> {
    heading: [&'static str; COLUMNS],
    rows: Rows,
    columns: Columns<COLUMNS>,
}

impl<const COLUMNS: usize, Rows: Iterator<Item = [String; COLUMNS]> + Clone> Table<COLUMNS, Rows> {
    pub(crate) fn new(heading: [&'static str; COLUMNS], rows: Rows) -> Self {
        Self { heading, rows, columns: Columns::new() }
    }

    pub(crate) fn right_aligned(mut self, columns: Range<usize>) -> Self {
        self.columns.right_aligned = columns;
        self
    }
}

impl<const COLUMNS: usize, Rows: Iterator<Item = [String; COLUMNS]> + Clone> fmt::Display for Table<COLUMNS, Rows> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = iter::once(self.heading.map(String::from)).chain(self.rows.clone());
        let (mut columns, mut line) = (self.columns.clone(), String::new());
        rows.clone().for_each(|row| columns.fit_row(row));
        rows.enumerate().try_for_each(|(at, row)| {
            columns.lay_out(row.iter().map(String::as_str), &mut line);
            write!(f, "{}{line}", if at == 0 { "" } else { "\n" })
        })
    }
}
