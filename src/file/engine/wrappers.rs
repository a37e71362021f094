//! Takes off what is around the JSON or CBOR: zstd, and in lenient reading UTF-16 or a byte order mark.

use std::io::{self, Chain, Cursor, Read};

use crate::codec::compression::Decompressor;
use crate::codec::detect::{self, PREFIX_BYTES, UTF8_MARK};
use crate::codec::magic::is_zstd;
use crate::codec::utf16::Utf16Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::file::ReadOptions;

/// A reader with the bytes that were read to identify it put back.
type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

fn peek<R: Read>(mut source: R) -> Result<Peeked<R>> {
    let mut prefix = Vec::with_capacity(PREFIX_BYTES);
    source.by_ref().take(PREFIX_BYTES as u64).read_to_end(&mut prefix)?;
    Ok(Cursor::new(prefix).chain(source))
}

fn prefix<R>(peeked: &Peeked<R>) -> &[u8] {
    peeked.get_ref().0.get_ref()
}

/// The caller's reader. Its errors become ours, and it is not asked again after its end: a terminal would wait.
struct Source<R>(Option<R>);

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(reader) = &mut self.0 {
            match reader.read(buffer) {
                Ok(0) if !buffer.is_empty() => self.0 = None,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                read => return read.map_err(|cause| Error::io("cannot read", cause).into()),
            }
        }
        Ok(0)
    }
}

enum Layer<R, Decoding> {
    Absent(Peeked<R>),
    Present(Box<Decoding>),
}

impl<R: Read, Decoding: Read> Read for Layer<R, Decoding> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Absent(source) => source.read(buffer),
            Self::Present(source) => source.read(buffer),
        }
    }
}

type Decompressed<R> = Layer<Source<R>, Decompressor<Peeked<Source<R>>>>;

/// The bytes of the JSON or CBOR itself.
pub(super) struct Payload<R> {
    bytes: Layer<Decompressed<R>, Utf16Reader<Peeked<Decompressed<R>>>>,
    pub(super) is_compressed: bool,
}

impl<R: Read> Payload<R> {
    pub(super) fn new(reader: R, options: &ReadOptions) -> Result<Self> {
        let outer = peek(Source(Some(reader)))?;
        let is_compressed = is_zstd(prefix(&outer));
        let mut inner = peek(match is_compressed {
            true => Layer::Present(Box::new(Decompressor::new(outer, &options.limits)?)),
            false => Layer::Absent(outer),
        })?;
        if is_zstd(prefix(&inner)) {
            let message = "the file is compressed with zstd twice, and .omts allows one layer; decompress it once";
            return Err(Error::new(ErrorKind::Compression, message));
        }
        let utf16 = detect::utf16(prefix(&inner));
        let utf8_mark = prefix(&inner).starts_with(&UTF8_MARK).then_some(UTF8_MARK.len());
        if let Some(mark_length) = utf16.map(|(_, length)| length).or(utf8_mark) {
            if !options.is_lenient {
                return Err(detect::unrecognized(prefix(&inner)));
            }
            inner.get_mut().0.set_position(mark_length as u64);
        }
        let bytes = match utf16 {
            Some((order, _)) => Layer::Present(Box::new(Utf16Reader::new(inner, order))),
            None => Layer::Absent(inner),
        };
        Ok(Self { bytes, is_compressed })
    }

    pub(super) fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        Ok(self.bytes.read(buffer)?)
    }
}

/// Whether a file that starts with these bytes has nothing to take off.
pub(super) fn has_no_wrapper(prefix: &[u8]) -> bool {
    !is_zstd(prefix) && detect::utf16(prefix).is_none() && !prefix.starts_with(&UTF8_MARK)
}
