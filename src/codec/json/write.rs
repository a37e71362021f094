//! The target that writes JSON, compact or indented, with keys as they come.

use std::io::{self, Write};

use super::text::write_between;
use crate::codec::Target;
use crate::error::Result;
use crate::value::mapping::Emit;

/// The [`Emit`] methods for scalars of a target with a `bytes` field. `$digits` prints its numbers.
macro_rules! emit_json_scalars {
    ($digits:ident) => {
        #[inline]
        fn null(&mut self) {
            self.bytes.extend_from_slice(b"null");
        }

        #[inline]
        fn bool(&mut self, value: bool) {
            self.bytes.extend_from_slice(if value { b"true" } else { b"false" });
        }

        fn number(&mut self, value: $crate::value::Number) {
            self.bytes.extend_from_slice($crate::value::Digits::new().$digits(value).as_bytes());
        }

        #[inline]
        fn text(&mut self, value: &str) {
            $crate::codec::json::text::write_text(&mut self.bytes, value);
        }
    };
}
pub(crate) use emit_json_scalars;

/// Indentation could make a value a hundred times its size. So where it is deep, or many bytes wait, the byte
/// `INDENT + n` stands for `n` levels until they are written out. Such a byte is never left unescaped otherwise.
const INDENT: u8 = 0x10;
const MOST_LEVELS_IN_BYTE: usize = 15;
const MANY_BYTES: usize = 1 << 20;

#[inline]
fn is_indent(byte: u8) -> bool {
    byte & 0xf0 == INDENT
}

#[derive(Default)]
pub(crate) struct JsonTarget<const PRETTY: bool> {
    bytes: Vec<u8>,
    level: usize,
}

impl<const PRETTY: bool> JsonTarget<PRETTY> {
    /// A target for values that stand inside `level` arrays and objects.
    pub(crate) fn inside(level: usize) -> Self {
        Self { bytes: Vec::new(), level }
    }

    #[inline]
    fn open(&mut self, bracket: u8) {
        self.bytes.push(bracket);
        self.level += usize::from(PRETTY);
    }

    #[inline]
    fn separate(&mut self, index: usize) {
        if index > 0 {
            self.bytes.push(b',');
        }
        self.new_line();
    }

    #[inline]
    fn close(&mut self, bracket: u8, count: usize) {
        self.level -= usize::from(PRETTY);
        if count > 0 {
            self.new_line();
        }
        self.bytes.push(bracket);
    }

    #[inline]
    fn new_line(&mut self) {
        if PRETTY {
            self.bytes.push(b'\n');
            if self.level <= MOST_LEVELS_IN_BYTE && self.bytes.len() < MANY_BYTES {
                return self.bytes.resize(self.bytes.len() + 2 * self.level, b' ');
            }
            self.bytes.resize(self.bytes.len() + self.level / MOST_LEVELS_IN_BYTE, INDENT + MOST_LEVELS_IN_BYTE as u8);
            self.bytes.push(INDENT + (self.level % MOST_LEVELS_IN_BYTE) as u8);
        }
    }
}

impl<const PRETTY: bool> Target for JsonTarget<PRETTY> {
    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    fn write_out(bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        // Unlike `any`, the fold looks at many bytes at once.
        if !PRETTY || !bytes.iter().fold(false, |found, &byte| found | is_indent(byte)) {
            return out.write_all(bytes);
        }
        let mut expanded = Vec::new();
        bytes.chunks(8 << 10).try_for_each(|chunk| {
            expanded.clear();
            for &byte in chunk {
                match is_indent(byte) {
                    true => expanded.resize(expanded.len() + 2 * usize::from(byte - INDENT), b' '),
                    false => expanded.push(byte),
                }
            }
            out.write_all(&expanded)
        })
    }
}

impl<const PRETTY: bool> Emit for JsonTarget<PRETTY> {
    type Ok = ();
    type Open = ();

    emit_json_scalars!(keeping_kind);

    #[inline]
    fn open_array(&mut self, _: Option<usize>) {
        self.open(b'[');
    }

    #[inline]
    fn item(&mut self, index: usize) -> Result<()> {
        self.separate(index);
        Ok(())
    }

    #[inline]
    fn close_array(&mut self, (): (), count: usize) -> Result<()> {
        self.close(b']', count);
        Ok(())
    }

    #[inline]
    fn open_object(&mut self, _: Option<usize>) {
        self.open(b'{');
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), index: usize, key: &str) {
        self.separate(index);
        write_between(&mut self.bytes, b"\"", key, if PRETTY { b"\": " } else { b"\":" });
    }

    #[inline]
    fn close_object(&mut self, (): (), count: usize) -> Result<()> {
        self.close(b'}', count);
        Ok(())
    }
}
