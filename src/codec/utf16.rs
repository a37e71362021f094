//! Turns UTF-16 input into UTF-8 as it is read. Only lenient reading uses it.

use std::io::{self, Read};

use crate::error::Error;

#[derive(Clone, Copy)]
pub(crate) enum ByteOrder {
    Little,
    Big,
}

pub(crate) struct Utf16Reader<R> {
    source: R,
    order: ByteOrder,
    /// Less than a character, or what follows a fault.
    undecoded: Vec<u8>,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: Read> Utf16Reader<R> {
    pub(crate) fn new(source: R, order: ByteOrder) -> Self {
        Self { source, order, undecoded: Vec::new(), decoded: io::Cursor::default() }
    }

    /// Decodes up to the first unit that is no character by itself or with the next one.
    fn decode(&mut self) -> String {
        let units = self.undecoded.as_chunks().0.iter().map(|&unit| match self.order {
            ByteOrder::Little => u16::from_le_bytes(unit),
            ByteOrder::Big => u16::from_be_bytes(unit),
        });
        let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
        self.undecoded.drain(..2 * text.encode_utf16().count());
        text
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const SURROGATE_PAIR_BYTES: usize = 4;
        while self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let mut block = [0; 16 << 10];
            let length = self.source.read(&mut block)?;
            self.undecoded.extend_from_slice(&block[..length]);
            let text = self.decode();
            if text.is_empty() && self.undecoded.len() >= if length == 0 { 1 } else { SURROGATE_PAIR_BYTES } {
                return Err(Error::syntax("the UTF-16 text has a lone surrogate or half a character").into());
            }
            self.decoded = io::Cursor::new(text.into_bytes());
            if length == 0 {
                break;
            }
        }
        self.decoded.read(buffer)
    }
}
