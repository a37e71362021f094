//! Reads numbers from number cells and from text. A column has one decimal mark, which its own values must show.

use smallvec::SmallVec;

use super::column::Column;
use crate::sheets::problems::Log;
use crate::sheets::read::{Cell, Row};
use crate::value::{Integer, Number};

/// Any decimal of this many digits comes back from a double unchanged.
const EXACT_DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

/// A number as Rust parses it: an optional minus, digits, and perhaps a point and an exponent.
#[derive(PartialEq)]
struct Plain(SmallVec<[u8; 32]>);

/// The ways in which a text reads as a number.
enum Readings {
    None,
    /// The decimal mark makes no difference.
    Same(Plain),
    Only(DecimalMark, Plain),
    Two {
        with_point: Plain,
        with_comma: Plain,
    },
}

impl<'a> Column<'a> {
    /// The cell as a number. `51%` is 51.
    pub(crate) fn number(&self, row: Row<'a>, log: &mut Log) -> Option<Number> {
        let text = match self.value(row, log)? {
            Cell::Number(number, _) | Cell::Percent(number) => return Some(number),
            cell => cell.text(),
        };
        let plain = match Readings::of(&text) {
            Readings::None => return self.refuse(row, "is not a number; write only digits, without a unit", log),
            Readings::Same(plain) => plain,
            Readings::Only(mark, plain) => match self.shown_decimal_mark() {
                Some((shown, row_number)) if shown != mark => {
                    let shown = if shown == DecimalMark::Point { "point" } else { "comma" };
                    let message = format_args!("does not fit the decimal {shown} that row {row_number} shows");
                    return self.refuse(row, message, log);
                }
                _ => plain,
            },
            Readings::Two { with_point, with_comma } => match self.shown_decimal_mark() {
                Some((DecimalMark::Point, _)) => with_point,
                Some((DecimalMark::Comma, _)) => with_comma,
                None if self.is_in_comma_separated_file() => with_point,
                None => {
                    let (one, other) = (with_point.as_str(), with_comma.as_str());
                    let message =
                        format_args!("is ambiguous: {one} or {other}; write it with no mark or with two decimals");
                    return self.refuse(row, message, log);
                }
            },
        };
        let number = plain.number().or_else(|| self.refuse(row, "has more digits than a number can keep", log))?;
        if plain.0.contains(&b'e') {
            log.warn(self.problem(row, "is in scientific notation, so digits may have been lost"));
        } else if plain.is_rounded_to(number) {
            log.warn(self.problem(row, "has more decimals than a number can keep, and was rounded"));
        }
        Some(number)
    }

    pub(crate) fn integer(&self, row: Row<'a>, log: &mut Log) -> Option<Integer> {
        self.number(row, log)?.as_integer().or_else(|| self.refuse(row, "is not a whole number", log))
    }

    /// The mark of the first value that reads only one way, and its row.
    fn shown_decimal_mark(&self) -> Option<(DecimalMark, u32)> {
        *self.shown_decimal_mark.get_or_init(|| {
            self.texts().find_map(|(row_number, text)| match Readings::of(&text) {
                Readings::Only(mark, _) => Some((mark, row_number)),
                _ => None,
            })
        })
    }
}

impl Readings {
    fn of(text: &str) -> Self {
        let text = text.strip_suffix('%').map_or(text, str::trim_end);
        // Most numbers are plain already. Only three digits after a point could be a group of thousands.
        let (whole, rest) = text.as_bytes().split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        match rest {
            [] if !whole.is_empty() => return Self::Same(Plain(whole.into())),
            [b'.', b'0'..=b'9'] | [b'.', b'0'..=b'9', b'0'..=b'9'] => {
                return Self::Only(DecimalMark::Point, Plain(text.as_bytes().into()));
            }
            _ => {}
        }
        match (Plain::parse(text, '.', ','), Plain::parse(text, ',', '.')) {
            (None, None) => Self::None,
            (Some(plain), None) => Self::Only(DecimalMark::Point, plain),
            (None, Some(plain)) => Self::Only(DecimalMark::Comma, plain),
            (Some(with_point), Some(with_comma)) if with_point == with_comma => Self::Same(with_point),
            (Some(with_point), Some(with_comma)) => Self::Two { with_point, with_comma },
        }
    }
}

impl Plain {
    /// Reads `text` with this decimal mark. Digits are grouped by `group_mark`, by spaces or by apostrophes.
    fn parse(text: &str, decimal_mark: char, group_mark: char) -> Option<Self> {
        let is_digits = |part: &str| part.bytes().all(|it| it.is_ascii_digit());
        let mut plain = SmallVec::new();
        let unsigned = text.strip_prefix(['-', '−']).inspect(|_| plain.push(b'-'));
        let unsigned = unsigned.or_else(|| text.strip_prefix('+')).unwrap_or(text);
        let (digits, exponent) = unsigned.split_once(['e', 'E']).map_or((unsigned, None), |(a, b)| (a, Some(b)));
        let (whole, fraction) = digits.split_once(decimal_mark).map_or((digits, None), |(a, b)| (a, Some(b)));
        if let Some(mark) = whole.chars().find(|it| !it.is_ascii_digit()) {
            let is_mark = mark == group_mark || matches!(mark, ' ' | '\u{2009}' | '\'' | '’');
            (is_mark && exponent.is_none() && is_grouped(whole, mark)).then_some(())?;
        }
        plain.extend(whole.bytes().filter(u8::is_ascii_digit));
        match fraction {
            None if whole.is_empty() => return None,
            None => {}
            Some(fraction) if fraction.is_empty() || !is_digits(fraction) => return None,
            Some(fraction) => plain.extend([b'.'].into_iter().chain(fraction.bytes())),
        }
        if let Some(exponent) = exponent {
            exponent.parse::<i16>().ok()?;
            plain.extend([b'e'].into_iter().chain(exponent.bytes()));
        }
        Some(Self(plain))
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// `None` for a whole number past 64 bits, or an exponent past a double's.
    fn number(&self) -> Option<Number> {
        let text = self.as_str();
        let whole = text.split_once('.').filter(|(_, fraction)| fraction.bytes().all(|it| it == b'0'));
        match whole.map_or(text, |(whole, _)| whole) {
            "" | "-" => Some(0.into()),
            whole if !whole.contains(['.', 'e']) => whole.parse::<i128>().ok()?.try_into().ok(),
            _ => text.parse::<f64>().ok()?.try_into().ok(),
        }
    }

    fn is_rounded_to(&self, number: Number) -> bool {
        let significant = |text: &str| text.replace(['.', '-'], "").trim_matches('0').to_owned();
        self.0.len() > EXACT_DIGITS
            && number.is_float()
            && significant(self.as_str()) != significant(&number.to_f64().to_string())
    }
}

/// Whether `mark` cuts the digits `whole` into thousands, or in the Indian way, as in `12,50,000`.
fn is_grouped(whole: &str, mark: char) -> bool {
    let lengths: SmallVec<[usize; 8]> = whole.split(mark).map(str::len).collect();
    let all_are = |middle: &[usize], length| middle.iter().all(|&it| it == length);
    whole.chars().all(|it| it.is_ascii_digit() || it == mark)
        && !whole.starts_with('0')
        && match lengths.as_slice() {
            [first @ 1..=3, middle @ .., 3] => all_are(middle, 3) || (*first <= 2 && mark == ',' && all_are(middle, 2)),
            _ => false,
        }
}
