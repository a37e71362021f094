//! The array of nodes or edges, read a chunk at a time and on several threads.
//!
//! Neither JSON nor CBOR says where an element starts without reading all before it. So a thread
//! guesses where one starts in its chunk, and reads on from there. Its work is used only if the
//! true reading arrives at exactly that byte. A wrong guess costs time, and changes nothing.

use std::ops::ControlFlow;

use super::Feed;
use super::engine::{Sink, is_of_input, longer, place};
use super::job::Job;
use super::oversized;
use crate::codec::{Decoder, Open, Scan, Syntax, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::model::Section;
use crate::threads::Threads;

/// The input for one batch. With its results, it stays in the cache of one core.
/// A fuzzer makes short inputs, and should reach the edges of chunks too.
const CHUNK: usize = if cfg!(fuzzing) { 256 } else { 64 << 10 };
/// Room for the element that starts in a chunk and ends after it.
const OVERHANG: usize = if cfg!(fuzzing) { 200 } else { 8 << 10 };
/// The input that threads share out at one time.
const ROUND: usize = 64 * CHUNK;
/// Threads are not worth starting for less than this, and the first elements should come at once.
const SHARED_FROM: usize = 4 * CHUNK;

pub(super) struct SectionReader {
    section: Section,
    place: Place,
    /// Bytes read without threads, since they last failed to help.
    read_alone: usize,
    limits: Limits,
    threads: Threads,
}

#[derive(Clone, Copy)]
struct Place {
    array: Open,
    /// Whether an element comes next, rather than a comma or the end.
    is_at_element: bool,
    /// The number of elements before this place.
    index: usize,
}

/// Neighbouring elements, and why there are no more.
struct Run<B> {
    batch: B,
    count: usize,
    /// Where the last element ends.
    elements_end: usize,
    /// Where to go on.
    end: usize,
    place: Place,
    stop: Stop,
}

enum Stop {
    Paused,
    Closed,
    Failed(Error),
}

impl SectionReader {
    pub(super) fn new(section: Section, array: Open, limits: Limits, threads: Threads) -> Self {
        Self { section, place: Place { array, is_at_element: false, index: 0 }, read_alone: 0, limits, threads }
    }

    /// Reads some elements, and says whether the array has closed.
    pub(super) fn step<E: Syntax, J: Job>(&mut self, feed: &mut dyn Feed, job: &J, sink: Sink<'_, J>) -> Result<bool> {
        let mut pause_at = CHUNK;
        if self.read_alone >= SHARED_FROM && self.threads.count() > 1 {
            let window = feed.window(ROUND);
            if window.len() >= SHARED_FROM {
                let (length, is_closed) = self.round::<E, J>(window, job, sink)?;
                feed.consume(length);
                if is_closed {
                    return Ok(true);
                }
                // The code below deals with whatever stopped the round. If no guess was any use, it reads on alone for a while.
                if length < CHUNK { self.read_alone = 0 } else { pause_at = OVERHANG }
            }
        }
        let mut reach = pause_at + OVERHANG;
        loop {
            let window = feed.window(reach);
            let is_full = window.len() == reach;
            let run = self.run::<E, J>(window, self.place, pause_at, job);
            self.place = run.place;
            self.read_alone = self.read_alone.saturating_add(run.end);
            if run.count > 0 {
                sink(self.section, run.batch)?;
            }
            match run.stop {
                Stop::Failed(error) if error.kind() == ErrorKind::Limit(Limit::ElementBytes) => {
                    feed.consume(run.end);
                    return self.oversized::<E, J>(feed, job, sink).map(|()| false);
                }
                Stop::Failed(error) if !is_full || error.kind() != ErrorKind::Truncated => {
                    return Err(place(feed, 0, error.in_key(self.section.key())));
                }
                Stop::Failed(_) if run.end == 0 => reach = longer(reach, &self.limits),
                stop => {
                    feed.consume(run.end);
                    return Ok(matches!(stop, Stop::Closed));
                }
            }
        }
    }

    #[cold]
    fn oversized<E: Syntax, J: Job>(&mut self, feed: &mut dyn Feed, job: &J, sink: Sink<'_, J>) -> Result<()> {
        let (mut batch, index) = (job.batch(0), self.place.index);
        oversized::read::<E, _>(feed, &self.limits, 2, |input| job.element(self.section, input, &mut batch)).map_err(
            |error| if is_of_input(&error) { error } else { error.in_index(index).in_key(self.section.key()) },
        )?;
        self.place = Place { is_at_element: false, index: index + 1, ..self.place };
        sink(self.section, batch)
    }

    /// Reads from `place`, at the start of `window`, up to the first element that starts at `pause_at` or later.
    fn run<E: Syntax, J: Job>(&self, window: &[u8], place: Place, pause_at: usize, job: &J) -> Run<J::Batch> {
        let batch = job.batch(pause_at.min(window.len()));
        let mut run = Run { batch, count: 0, elements_end: 0, end: 0, place, stop: Stop::Paused };
        let mut input = Decoder::new(E::window(window), &self.limits, 2);
        let mut read = || loop {
            input.scan.skip_space();
            run.end = input.scan.offset();
            if !run.place.is_at_element {
                let mut array = run.place.array;
                let has_element = input.scan.next_item(&mut array)?;
                input.scan.skip_space();
                (run.place.array, run.place.is_at_element, run.end) = (array, has_element, input.scan.offset());
                if !has_element {
                    return Ok(Stop::Closed);
                }
            }
            if run.end >= pause_at {
                return Ok(Stop::Paused);
            }
            let added = self.limits.check(self.section.limit(), run.place.index + 1);
            if let Err(error) = added.and_then(|()| job.element(self.section, &mut input, &mut run.batch)) {
                input.scan.seek(run.end);
                return Err(input.locate(error).in_index(run.place.index));
            }
            run.place = Place { is_at_element: false, index: run.place.index + 1, ..run.place };
            (run.count, run.elements_end) = (run.count + 1, input.scan.offset());
        };
        run.stop = read().unwrap_or_else(Stop::Failed);
        run
    }

    /// Reads as much of `window` as can be read without trouble, and says how much that is and whether the array closed.
    fn round<E: Syntax, J: Job>(&mut self, window: &[u8], job: &J, sink: Sink<'_, J>) -> Result<(usize, bool)> {
        let (this, mut place, mut offset) = (&*self, self.place, 0);
        let guess = |chunk: usize| {
            let end = window.len().min((chunk + 1) * CHUNK);
            let rest = &window[..window.len().min(end + OVERHANG)];
            let start = chunk * CHUNK + likely_element::<E>(&rest[chunk * CHUNK..], &this.limits)?;
            let place = Place { array: Open::RUNNING, is_at_element: true, index: 0 };
            Some((start, this.run::<E, J>(&rest[start..], place, end.checked_sub(start)?, job)))
        };
        let mut pass_on = |batch| {
            sink(this.section, batch).map_or_else(|error| ControlFlow::Break(Err(error)), ControlFlow::Continue)
        };
        let stopped = this.threads.in_order(window.len().div_ceil(CHUNK), guess, |guessed| {
            let Some((start, guessed)) = guessed.filter(|(_, run)| run.count > 0) else {
                return ControlFlow::Continue(());
            };
            let mut overhang = 16;
            while offset < start || !place.is_at_element {
                let pause_at = start.saturating_sub(offset).min(CHUNK);
                let end = window.len().min(offset + pause_at + overhang);
                let run = this.run::<E, J>(&window[offset..end], place, pause_at, job);
                if run.count > 0 {
                    pass_on(run.batch)?;
                }
                (offset, place) = (offset + run.end, run.place);
                match run.stop {
                    Stop::Paused => {}
                    Stop::Failed(error) if error.kind() == ErrorKind::Truncated && end < window.len() => {
                        overhang = ROUND.min(overhang * 16);
                    }
                    Stop::Failed(_) => return ControlFlow::Break(Ok(false)),
                    Stop::Closed => return ControlFlow::Break(Ok(true)),
                }
            }
            let is_within_limit = |place: &Place| this.limits.check(this.section.limit(), place.index).is_ok();
            if let Some(after) = place.after(guessed.count).filter(|after| offset == start && is_within_limit(after)) {
                (offset, place) = (start + guessed.elements_end, after);
                pass_on(guessed.batch)?;
            }
            ControlFlow::Continue(())
        });
        self.place = place;
        stopped.break_value().unwrap_or(Ok(false)).map(|is_closed| (offset, is_closed))
    }
}

impl Place {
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
        let mut input = Decoder::new(E::window(&bytes[start..bytes.len().min(start + OVERHANG / 2)]), limits, 2);
        let Token::Object(mut object) = input.token()? else { return Ok(false) };
        let mut found = 0;
        while let Some(key) = input.key(&mut object)? {
            found += usize::from(key == "id" || key == "type");
            if found == 2 {
                return Ok(true);
            }
            input.check()?;
        }
        Ok(false)
    };
    E::object_starts(bytes).take(MOST_TRIES).find(|&start| has_id_and_type(start).unwrap_or(false))
}
