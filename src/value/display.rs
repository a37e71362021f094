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

/// Rows in columns under a heading. It displays without a final line break.
pub(crate) struct Table<const COLUMNS: usize> {
    /// One row on each line, with tabs between the cells. A printable cell has no tab or line break.
    rows: String,
    widths: [usize; COLUMNS],
    right_aligned: Range<usize>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    /// A longer cell sticks out, so that it does not widen every row.
    const WIDEST: usize = 72;

    pub(crate) fn new(heading: [&str; COLUMNS]) -> Self {
        let mut table = Self::without_heading();
        table.push(heading.each_ref().map(|title| title as _));
        table
    }

    pub(crate) fn without_heading() -> Self {
        Self { rows: String::new(), widths: [0; COLUMNS], right_aligned: 0..0 }
    }

    pub(crate) fn right_aligned(self, columns: Range<usize>) -> Self {
        Self { right_aligned: columns, ..self }
    }

    pub(crate) fn push(&mut self, cells: [&dyn fmt::Display; COLUMNS]) {
        for (column, cell) in cells.into_iter().enumerate() {
            let start = self.rows.len();
            write!(self.rows, "{cell}").expect("a string takes any text");
            let length = self.rows[start..].chars().count();
            if length <= Self::WIDEST {
                self.widths[column] = length.max(self.widths[column]);
            }
            self.rows.push(if column + 1 < COLUMNS { '\t' } else { '\n' });
        }
    }

    /// The rows so far, one on each line, for a caller that keeps them elsewhere until it [lays them out](Self::lay_out).
    pub(crate) fn rows(&self) -> &str {
        &self.rows
    }

    /// Widens the columns to hold all that `other` does.
    pub(crate) fn widen_for(&mut self, other: &Self) {
        iter::zip(&mut self.widths, other.widths).for_each(|(width, other)| *width = other.max(*width));
    }

    /// Makes `line` one of the [rows](Self::rows) with its cells in their columns, and without a line break.
    pub(crate) fn lay_out(&self, row: &str, line: &mut String) {
        line.clear();
        for (column, (width, cell)) in iter::zip(self.widths, row.split('\t')).enumerate() {
            let padding = width.saturating_sub(cell.chars().count());
            let before = if self.right_aligned.contains(&column) { padding } else { 0 };
            line.extend(iter::repeat_n(' ', before));
            line.push_str(cell);
            line.extend(iter::repeat_n(' ', padding - before + 2));
        }
        line.truncate(line.trim_end().len());
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        self.rows.lines().enumerate().try_for_each(|(at, row)| {
            self.lay_out(row, &mut line);
            write!(f, "{}{line}", if at == 0 { "" } else { "\n" })
        })
    }
}
