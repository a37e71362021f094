//! Reads a section, which is the array of nodes or that of edges, a chunk at a time and on several threads.
//!
//! Neither JSON nor CBOR says where an element starts without reading all before it. So a thread
//! guesses where one starts in its chunk, and reads on from there. Its work is used only if the
//! true reading arrives at exactly that byte. A wrong guess costs time, and changes nothing.

use std::ops::ControlFlow;

use super::handler::{BatchSink, ElementHandler};
use super::input::{Input, in_input, is_of_input, longer};
use super::oversized;
use crate::codec::{Decoder, Open, Scan, Syntax, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::file::threads::Threads;
use crate::limits::{Limit, Limits};
use crate::model::Section;

/// The input for one batch. With its results, it stays in the cache of one core.
/// A fuzzer makes short inputs, and should reach the edges of chunks too.
const CHUNK: usize = if cfg!(fuzzing) { 256 } else { 64 << 10 };
/// Room for the element that starts in a chunk and ends after it.
const OVERHANG: usize = if cfg!(fuzzing) { 200 } else { 8 << 10 };
/// The input that threads share out at one time.
const ROUND: usize = 64 * CHUNK;
/// Threads are not worth starting for less than this, and the first elements should come at once.
/// Tests should reach the threads with smaller files.
const SHARED_FROM: usize = if cfg!(debug_assertions) { 4 } else { 8 } * CHUNK;

pub(super) struct SectionReader {
    pub(super) section: Section,
    cursor: Cursor,
    /// Bytes read without threads, since they last failed to help.
    read_alone: usize,
    limits: Limits,
    threads: Threads,
}

#[derive(Clone, Copy)]
struct Cursor {
    array: Open,
    /// Whether an element comes next, rather than a comma or the end.
    is_at_element: bool,
    /// The number of elements before here.
    index: usize,
}

/// Neighbouring elements, and why there are no more.
struct ElementsRead<B> {
    batch: B,
    count: usize,
    /// Where the last element ends.
    elements_end: usize,
    /// Where to go on.
    end: usize,
    cursor: Cursor,
    stop: Stop,
}

enum Stop {
    Paused,
    Closed,
    Failed(Error),
}

impl SectionReader {
    pub(super) fn new(section: Section, array: Open, limits: Limits, threads: Threads) -> Self {
        Self { section, cursor: Cursor { array, is_at_element: false, index: 0 }, read_alone: 0, limits, threads }
    }

    /// Reads some elements, and says whether the array has closed.
    pub(super) fn step<E: Syntax, H: ElementHandler>(
        &mut self,
        input: &mut dyn Input,
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<bool> {
        let mut pause_at = CHUNK;
        if self.read_alone >= SHARED_FROM && self.threads.count() > 1 {
            let window = input.window(ROUND);
            if window.len() >= SHARED_FROM {
                let (length, is_closed) = self.round::<E, H>(window, handler, sink)?;
                input.consume(length);
                if is_closed {
                    return Ok(true);
                }
                // The code below deals with whatever stopped the round. If no guess was any use, it reads on alone for a while.
                if length < CHUNK { self.read_alone = 0 } else { pause_at = OVERHANG }
            }
        }
        let mut reach = pause_at + OVERHANG;
        loop {
            let window = input.window(reach);
            let is_full = window.len() == reach;
            let reading = self.read_from::<E, H>(window, self.cursor, pause_at, handler);
            self.cursor = reading.cursor;
            self.read_alone = self.read_alone.saturating_add(reading.end);
            if reading.count > 0 {
                sink(self.section, reading.batch)?;
            }
            match reading.stop {
                Stop::Failed(error) if error.kind() == ErrorKind::Limit(Limit::ElementBytes) => {
                    input.consume(reading.end);
                    return self.oversized::<E, H>(input, handler, sink).map(|()| false);
                }
                Stop::Failed(error) if !is_full || error.kind() != ErrorKind::Truncated => {
                    return Err(in_input(input, error.in_key(self.section.key())));
                }
                Stop::Failed(_) if reading.end == 0 => reach = longer(reach, &self.limits),
                stop => {
                    input.consume(reading.end);
                    return Ok(matches!(stop, Stop::Closed));
                }
            }
        }
    }

    #[cold]
    fn oversized<E: Syntax, H: ElementHandler>(
        &mut self,
        input: &mut dyn Input,
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<()> {
        let (mut batch, index) = (handler.batch(0), self.cursor.index);
        oversized::read::<E, _>(input, &self.limits, 2, |decoder| handler.element(self.section, decoder, &mut batch)).map_err(
            |error| if is_of_input(&error) { error } else { error.in_index(index).in_key(self.section.key()) },
        )?;
        self.cursor = Cursor { is_at_element: false, index: index + 1, ..self.cursor };
        sink(self.section, batch)
    }

    /// Reads from `cursor`, at the start of `window`, up to the first element that starts at `pause_at` or later.
    fn read_from<E: Syntax, H: ElementHandler>(
        &self,
        window: &[u8],
        cursor: Cursor,
        pause_at: usize,
        handler: &H,
    ) -> ElementsRead<H::Batch> {
        let batch = handler.batch(pause_at.min(window.len()));
        let mut reading = ElementsRead { batch, count: 0, elements_end: 0, end: 0, cursor, stop: Stop::Paused };
        let mut decoder = Decoder::new(E::window(window), &self.limits, 2);
        let mut read = || loop {
            decoder.scan.skip_space();
            reading.end = decoder.scan.offset();
            if !reading.cursor.is_at_element {
                let mut array = reading.cursor.array;
                let has_element = decoder.scan.next_item(&mut array)?;
                decoder.scan.skip_space();
                (reading.cursor.array, reading.cursor.is_at_element, reading.end) =
                    (array, has_element, decoder.scan.offset());
                if !has_element {
                    return Ok(Stop::Closed);
                }
            }
            if reading.end >= pause_at {
                return Ok(Stop::Paused);
            }
            let added = self.limits.check(self.section.limit(), reading.cursor.index + 1);
            if let Err(error) = added.and_then(|()| handler.element(self.section, &mut decoder, &mut reading.batch)) {
                decoder.scan.seek(reading.end);
                return Err(decoder.locate(error).in_index(reading.cursor.index));
            }
            reading.cursor = Cursor { is_at_element: false, index: reading.cursor.index + 1, ..reading.cursor };
            (reading.count, reading.elements_end) = (reading.count + 1, decoder.scan.offset());
        };
        reading.stop = read().unwrap_or_else(Stop::Failed);
        reading
    }

    /// Reads as much of `window` as can be read without trouble, and says how much that is and whether the array closed.
    fn round<E: Syntax, H: ElementHandler>(
        &mut self,
        window: &[u8],
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<(usize, bool)> {
        let (this, mut cursor, mut offset) = (&*self, self.cursor, 0);
        let guess = |chunk: usize| {
            let end = window.len().min((chunk + 1) * CHUNK);
            let rest = &window[..window.len().min(end + OVERHANG)];
            let start = chunk * CHUNK + likely_element::<E>(&rest[chunk * CHUNK..], &this.limits)?;
            let cursor = Cursor { array: Open::UNCOUNTED, is_at_element: true, index: 0 };
            Some((start, this.read_from::<E, H>(&rest[start..], cursor, end.checked_sub(start)?, handler)))
        };
        let mut pass_on = |batch| {
            sink(this.section, batch).map_or_else(|error| ControlFlow::Break(Err(error)), ControlFlow::Continue)
        };
        let stopped = this.threads.in_order(window.len().div_ceil(CHUNK), guess, |guessed| {
            let Some((start, guessed)) = guessed.filter(|(_, reading)| reading.count > 0) else {
                return ControlFlow::Continue(());
            };
            let mut overhang = 16;
            while offset < start || !cursor.is_at_element {
                let pause_at = start.saturating_sub(offset).min(CHUNK);
                let end = window.len().min(offset + pause_at + overhang);
                let reading = this.read_from::<E, H>(&window[offset..end], cursor, pause_at, handler);
                if reading.count > 0 {
                    pass_on(reading.batch)?;
                }
                (offset, cursor) = (offset + reading.end, reading.cursor);
                match reading.stop {
                    Stop::Paused => {}
                    Stop::Failed(error) if error.kind() == ErrorKind::Truncated && end < window.len() => {
                        overhang = ROUND.min(overhang * 16);
                    }
                    Stop::Failed(_) => return ControlFlow::Break(Ok(false)),
                    Stop::Closed => return ControlFlow::Break(Ok(true)),
                }
            }
            let is_within_limit = |cursor: &Cursor| this.limits.check(this.section.limit(), cursor.index).is_ok();
            if let Some(after) = cursor.after(guessed.count).filter(|after| offset == start && is_within_limit(after)) {
                (offset, cursor) = (start + guessed.elements_end, after);
                pass_on(guessed.batch)?;
            }
            ControlFlow::Continue(())
        });
        self.cursor = cursor;
        stopped.break_value().unwrap_or(Ok(false)).map(|is_closed| (offset, is_closed))
    }
}

impl Cursor {
    /// From the start of an element, the place just after `count` of them, if the array has that many.
    fn after(self, count: usize) -> Option<Self> {
        let array = self.array.after(count - 1)?;
        Some(Self { array, is_at_element: false, index: self.index + count })
    }
}

/// The offset of the first object in `bytes` that has an `id` and a `type`, if one is soon found.
fn likely_element<E: Syntax>(bytes: &[u8], limits: &Limits) -> Option<usize> {
    const MOST_TRIES: usize = 64;
    let has_id_and_type = |start: usize| -> Result<bool> {
        let mut decoder = Decoder::new(E::window(&bytes[start..bytes.len().min(start + OVERHANG / 2)]), limits, 2);
        let Token::Object(mut object) = decoder.token()? else { return Ok(false) };
        let mut found = 0;
        while let Some(key) = decoder.key(&mut object)? {
            found += usize::from(key == "id" || key == "type");
            if found == 2 {
                return Ok(true);
            }
            decoder.check()?;
        }
        Ok(false)
    };
    E::object_starts(bytes).take(MOST_TRIES).find(|&start| has_id_and_type(start).unwrap_or(false))
}
