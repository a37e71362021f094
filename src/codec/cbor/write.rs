//! The target that writes CBOR, either with keys as they come or in the deterministic form.

use std::borrow::Cow;
use std::cmp::Ordering;

use half::f16;

use super::*;
use crate::codec::short::append_short;
use crate::codec::sorter::{KeyForm, Sorter, Sorting};
use crate::codec::{Scan, Syntax, Token};
use crate::record::write::rank;
use crate::value::mapping::Emit;
use crate::value::{Number, Repr};

#[derive(Default)]
pub(crate) struct CborTarget<const DETERMINISTIC: bool> {
    bytes: Vec<u8>,
    sorter: Sorter,
}

pub(crate) struct Head {
    start: usize,
    written_count: usize,
    may_rewrite: bool,
    sorting: Sorting,
}

impl<const DETERMINISTIC: bool> CborTarget<DETERMINISTIC> {
    pub(crate) fn tagged() -> Self {
        Self { bytes: TAG.into(), sorter: Sorter::default() }
    }

    #[inline]
    fn open(&mut self, major: u8, len: Option<usize>) -> Head {
        let may_rewrite = len.is_none() || (DETERMINISTIC && major == MAP);
        let head =
            Head { start: self.bytes.len(), written_count: len.unwrap_or(0), may_rewrite, sorting: self.sorter.open() };
        write_head(&mut self.bytes, major, head.written_count as u64);
        head
    }

    #[cold]
    fn correct_count(&mut self, major: u8, start: usize, written_count: usize, count: usize) {
        let [wrong, right] = [written_count, count].map(|count| {
            let mut head = Vec::new();
            write_head(&mut head, major, count as u64);
            head
        });
        self.bytes.splice(start..start + wrong.len(), right);
    }

    fn float(&mut self, value: f64) {
        if DETERMINISTIC && f16::from_f64(value).to_f64() == value {
            self.bytes.push(FLOAT_16);
            self.bytes.extend(f16::from_f64(value).to_be_bytes());
        } else if DETERMINISTIC && f64::from(value as f32) == value {
            self.bytes.push(FLOAT_32);
            self.bytes.extend((value as f32).to_be_bytes());
        } else {
            let mut float = [FLOAT_64; 9];
            float[1..].copy_from_slice(&value.to_be_bytes());
            self.bytes.extend_from_slice(&float);
        }
    }
}

#[inline]
pub(crate) fn write_head(out: &mut Vec<u8>, major: u8, argument: u64) {
    if argument < 24 { out.push(major | argument as u8) } else { write_long_head(out, major, argument) }
}

fn write_long_head(out: &mut Vec<u8>, major: u8, argument: u64) {
    let width = (argument.ilog2() / 8 + 1).next_power_of_two();
    out.push(major | (24 + width.ilog2() as u8));
    out.extend_from_slice(&argument.to_be_bytes()[8 - width as usize..]);
}

#[inline(always)]
fn write_text(out: &mut Vec<u8>, text: &str) {
    if text.len() >= 24 || !append_short(out, [&[TEXT | text.len() as u8], text.as_bytes(), &[]], |_, _| true) {
        write_any_text(out, text);
    }
}

#[inline(never)]
fn write_any_text(out: &mut Vec<u8>, text: &str) {
    write_head(out, TEXT, text.len() as u64);
    out.extend_from_slice(text.as_bytes());
}

struct LengthFirst;

impl LengthFirst {
    #[inline]
    fn rank(key: &str) -> u64 {
        const LONG: usize = 255;
        (key.len().min(LONG) as u64) << 56 | if key.len() < LONG { rank(key) >> 8 } else { 0 }
    }
}

impl KeyForm for LengthFirst {
    fn key_of(written: &[u8]) -> Cow<'_, [u8]> {
        match Cbor::window(written).token(&mut String::new()) {
            Ok(Token::Text(key)) => key.as_bytes().into(),
            _ => Cow::default(),
        }
    }

    fn compare(left: &[u8], right: &[u8]) -> Ordering {
        (left.len(), left).cmp(&(right.len(), right))
    }
}

impl<const DETERMINISTIC: bool> Target for CborTarget<DETERMINISTIC> {
    const SORTS: bool = DETERMINISTIC;

    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    fn may_rewrite(head: &Head) -> bool {
        head.may_rewrite
    }
}

impl<const DETERMINISTIC: bool> Emit for CborTarget<DETERMINISTIC> {
    type Ok = ();
    type Open = Head;
    const IS_BINARY: bool = true;

    #[inline]
    fn null(&mut self) {
        self.bytes.push(NULL);
    }

    #[inline]
    fn bool(&mut self, value: bool) {
        self.bytes.push(if value { TRUE } else { FALSE });
    }

    #[inline]
    fn number(&mut self, value: Number) {
        match value.repr() {
            Repr::Unsigned(value) => write_head(&mut self.bytes, UNSIGNED, value),
            Repr::Negative(value) => write_head(&mut self.bytes, NEGATIVE, !value as u64),
            Repr::Float(value) => self.float(value),
        }
    }

    #[inline(never)]
    fn text(&mut self, value: &str) {
        write_text(&mut self.bytes, value);
    }

    #[inline]
    fn open_array(&mut self, len: Option<usize>) -> Head {
        self.open(ARRAY, len)
    }

    #[inline]
    fn close_array(&mut self, head: Head, count: usize) -> Result<()> {
        if count != head.written_count {
            self.correct_count(ARRAY, head.start, head.written_count, count);
        }
        Ok(())
    }

    #[inline]
    fn open_object(&mut self, len: Option<usize>) -> Head {
        self.open(MAP, len)
    }

    #[inline(always)]
    fn key(&mut self, head: &mut Head, _: usize, key: &str) {
        if DETERMINISTIC {
            self.sorter.note(&mut head.sorting, LengthFirst::rank(key), self.bytes.len());
        }
        write_text(&mut self.bytes, key);
    }

    #[inline]
    fn close_object(&mut self, head: Head, count: usize) -> Result<()> {
        if DETERMINISTIC {
            self.sorter.close::<LengthFirst>(head.sorting, &mut self.bytes)?;
        }
        if count != head.written_count {
            self.correct_count(MAP, head.start, head.written_count, count);
        }
        Ok(())
    }
}
