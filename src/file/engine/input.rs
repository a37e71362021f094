//! Shows the engine a slice or a reader as a window: the next so many bytes of JSON or CBOR, after decompression.

use std::io::Read;

use super::wrappers::{Payload, has_no_wrapper};
use crate::codec::detect::{self, PREFIX_BYTES};
use crate::codec::{Style, Syntax};
use crate::error::{Error, ErrorKind, Position, Result};
use crate::file::ReadOptions;
use crate::limits::{Limit, Limits};

pub(crate) trait Input {
    /// The style that the input seems to be written in.
    fn style(&self) -> Style;
    fn is_compressed(&self) -> bool;

    /// The next `length` bytes. There are fewer only if the input ends or fails before that.
    fn window(&mut self, length: usize) -> &[u8];
    fn consume(&mut self, length: usize);
    /// The place of an offset into the window.
    fn position(&mut self, offset: usize) -> Position;

    /// Why a window was short, if not for the end of the input. It waits until then so that faults
    /// are reported in the order of the file, however far ahead the input has been read.
    fn failure(&mut self) -> Option<Error>;
    /// A fault of the zstd layer further on, which would explain why the bytes here make no sense.
    fn later_zstd_fault(&mut self) -> Option<Error>;
}

/// A window that has proved too short grows fourfold, but hardly past what an element may take.
pub(super) fn longer(reach: usize, limits: &Limits) -> usize {
    const MARGIN: usize = 16;
    let most = usize::try_from(limits.get(Limit::ElementBytes)).unwrap_or(usize::MAX);
    reach.saturating_mul(4).min(most.max(reach).saturating_add(MARGIN))
}

/// Completes an error whose offset counts from the start of the window.
pub(super) fn in_input(input: &mut dyn Input, error: Error) -> Error {
    let failure = if error.kind() == ErrorKind::Truncated { input.failure() } else { None };
    failure.unwrap_or_else(|| error.map_position(|offset| input.position(offset)))
}

/// A failure of the input as a whole belongs to no entry.
pub(super) fn is_of_input(error: &Error) -> bool {
    error.position().is_none() || error.kind() == ErrorKind::Limit(Limit::DecodedBytes)
}

pub(crate) fn skip_space<E: Syntax>(input: &mut dyn Input) {
    const LONGEST_STEP: usize = 64 << 10;
    let mut reach = 16;
    loop {
        let space = E::leading_space(input.window(reach));
        input.consume(space);
        if space < reach {
            return;
        }
        reach = LONGEST_STEP.min(4 * reach);
    }
}

fn start_of(style: Style) -> Position {
    if style.is_cbor() { Position::binary(0) } else { Position::TEXT_START }
}

/// The place after `bytes`, which start at `origin`. Counting goes on from the `last` answer where it can.
fn position_after(origin: Position, bytes: &[u8], last: &mut Position) -> Position {
    let counted = last.offset().checked_sub(origin.offset()).filter(|&counted| counted > 0);
    let rest = counted.and_then(|counted| bytes.get(counted as usize..));
    *last = rest.map_or_else(|| origin.after(bytes), |rest| last.after(rest));
    *last
}

/// Input that is in memory and needs no decoding, so it is not copied.
pub(crate) struct SliceInput<'a> {
    bytes: &'a [u8],
    consumed: usize,
    last_position: Position,
    style: Style,
}

impl<'a> SliceInput<'a> {
    /// `None` if the bytes are a case for a [`StreamInput`].
    pub(crate) fn new(bytes: &'a [u8], options: &ReadOptions) -> Option<Self> {
        let style = detect::style(&bytes[..bytes.len().min(PREFIX_BYTES)]);
        let is_within_limit = bytes.len() as u64 <= options.limits.get(Limit::DecodedBytes);
        (has_no_wrapper(bytes) && is_within_limit).then_some(Self {
            bytes,
            consumed: 0,
            last_position: start_of(style),
            style,
        })
    }
}

impl Input for SliceInput<'_> {
    fn style(&self) -> Style {
        self.style
    }

    fn is_compressed(&self) -> bool {
        false
    }

    fn window(&mut self, length: usize) -> &[u8] {
        let rest = &self.bytes[self.consumed..];
        &rest[..length.min(rest.len())]
    }

    fn consume(&mut self, length: usize) {
        self.consumed += length;
    }

    fn position(&mut self, offset: usize) -> Position {
        position_after(start_of(self.style), &self.bytes[..self.consumed + offset], &mut self.last_position)
    }

    fn failure(&mut self) -> Option<Error> {
        None
    }

    fn later_zstd_fault(&mut self) -> Option<Error> {
        None
    }
}

pub(crate) struct StreamInput<R> {
    /// `None` once it has ended or failed.
    payload: Option<Payload<R>>,
    failure: Option<Error>,
    buffer: Vec<u8>,
    /// The unconsumed bytes are `buffer[start..end]`.
    start: usize,
    end: usize,
    /// The place of `buffer[0]`.
    origin: Position,
    last_position: Position,
    most_bytes: u64,
    style: Style,
    is_compressed: bool,
}

impl<R: Read> StreamInput<R> {
    const FIRST_BUFFER: usize = 8 << 10;

    pub(crate) fn new(reader: R, options: &ReadOptions) -> Result<Self> {
        let payload = Payload::new(reader, options)?;
        let mut input = Self {
            is_compressed: payload.is_compressed,
            payload: Some(payload),
            failure: None,
            buffer: vec![0; Self::FIRST_BUFFER],
            start: 0,
            end: 0,
            origin: Position::TEXT_START,
            last_position: Position::TEXT_START,
            most_bytes: options.limits.get(Limit::DecodedBytes),
            style: Style::Compact,
        };
        input.style = detect::style(input.window(PREFIX_BYTES));
        input.origin = start_of(input.style);
        Ok(input)
    }

    fn fill(&mut self, length: usize) {
        self.origin = self.position(0);
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while let Some(payload) = self.payload.as_mut().filter(|_| self.end < length) {
            // It grows with the bytes that do come, not with a length that they claim.
            if self.end == self.buffer.len() {
                self.buffer.reserve_exact(self.end.min(length - self.end));
                self.buffer.resize(length.min(2 * self.end), 0);
            }
            match payload.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.stop(None),
                Ok(read) => self.end += read,
                Err(failure) => self.stop(Some(failure)),
            }
            let room = self.most_bytes - self.origin.offset();
            if self.end as u64 > room {
                self.end = room as usize;
                self.stop(Some(Limit::DecodedBytes.exceeded(self.most_bytes)));
            }
        }
    }

    fn stop(&mut self, failure: Option<Error>) {
        (self.payload, self.failure) = (None, failure);
    }
}

impl<R: Read> Input for StreamInput<R> {
    fn style(&self) -> Style {
        self.style
    }

    fn is_compressed(&self) -> bool {
        self.is_compressed
    }

    fn window(&mut self, length: usize) -> &[u8] {
        if self.end - self.start < length && self.payload.is_some() {
            self.fill(length);
        }
        &self.buffer[self.start..self.end.min(self.start.saturating_add(length))]
    }

    fn consume(&mut self, length: usize) {
        self.start += length;
    }

    fn position(&mut self, offset: usize) -> Position {
        position_after(self.origin, &self.buffer[..self.start + offset], &mut self.last_position)
    }

    fn failure(&mut self) -> Option<Error> {
        // How far a damaged frame decodes depends on how it was read, so that is no position.
        self.failure.take().map(|failure| match failure.kind() {
            ErrorKind::Io | ErrorKind::Compression | ErrorKind::Limit(Limit::ZstdWindowBytes) => failure,
            _ => failure.with_position(self.position(self.end - self.start)),
        })
    }

    fn later_zstd_fault(&mut self) -> Option<Error> {
        /// The checksum is at the end, but a refusal should be quick too.
        const MOST_SEARCHED: usize = 256 << 20;
        const STEP: usize = 128 << 10;
        if !self.is_compressed {
            return None;
        }
        for _ in 0..MOST_SEARCHED / STEP {
            let length = self.window(STEP).len();
            self.consume(length);
            if length < STEP {
                return self.failure.take().filter(|failure| failure.kind() == ErrorKind::Compression);
            }
        }
        None
    }
}
