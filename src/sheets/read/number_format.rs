//! The two ways in which a cell's format changes what its number means to a reader: percentages and added zeros.

use super::cell::Cell;
use crate::value::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NumberFormat {
    Plain(Padding),
    Percent,
}

/// The least digits that a format shows. With `0000.00`, the number 901.1 is the commodity code `0901.10`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Padding {
    whole: u8,
    fraction: u8,
}

impl NumberFormat {
    pub(super) const GENERAL: Self = Self::Plain(Padding { whole: 0, fraction: 0 });

    /// The format that Excel writes as `code`.
    pub(super) fn from_code(code: &str) -> Self {
        // Literal text, and colours or conditions in brackets, only decorate the number.
        let mut symbols = String::new();
        let mut characters = code.chars();
        while let Some(character) = characters.next() {
            match character {
                ';' => break,
                '"' => _ = characters.find(|&it| it == '"'),
                '[' => _ = characters.find(|&it| it == ']'),
                '\\' | '_' | '*' => _ = characters.next(),
                symbol => symbols.push(symbol),
            }
        }
        match symbols.contains('%') {
            true => Self::Percent,
            false if symbols.bytes().all(|it| matches!(it, b'0' | b'.')) => Self::Plain(Padding::of(&symbols)),
            false => Self::GENERAL,
        }
    }

    /// The format that Excel knows by `id` alone.
    pub(super) fn built_in(id: u16) -> Self {
        match id {
            2 => Self::from_code("0.00"),
            9 | 10 => Self::Percent,
            _ => Self::GENERAL,
        }
    }

    /// The cell that stores `value` in this format.
    pub(super) fn cell(self, value: f64) -> Cell<'static> {
        let cell = match self {
            Self::Plain(padding) => Number::try_from(value).ok().map(|number| Cell::Number(number, padding)),
            // Multiplying would turn 0.07 into 7.000000000000001, so the decimal point is moved instead.
            Self::Percent => {
                format!("{value}e2").parse::<f64>().ok().and_then(|it| it.try_into().ok()).map(Cell::Percent)
            }
        };
        cell.unwrap_or(Cell::Error("#NUM!"))
    }
}

impl Padding {
    /// The padding that shows as many digits as `sample`, if that is only digits and a point.
    pub(super) fn of(sample: &str) -> Self {
        let (whole, fraction) = sample.split_once('.').unwrap_or((sample, ""));
        let count =
            |digits: &str| digits.bytes().all(|it| it.is_ascii_digit()).then(|| digits.len().try_into().ok())?;
        count(whole).zip(count(fraction)).map(|(whole, fraction)| Self { whole, fraction }).unwrap_or_default()
    }

    /// `number` with the added zeros. It is never rounded.
    pub(super) fn apply(self, number: Number) -> String {
        let text = number.to_string();
        if self == Self::default() || text.contains(['-', 'e']) {
            return text;
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let point = if fraction.is_empty() && self.fraction == 0 { "" } else { "." };
        format!("{whole:0>0$}{point}{fraction:0<1$}", usize::from(self.whole), usize::from(self.fraction))
    }
}
