//! The one reader of the outermost object, for slices and streams, typed or not.
//!
//! Each step is tried on a window of the input. If it runs into the end of the window, it is tried
//! again on a longer one. So the scanners work on plain slices, and no result depends on how reads are cut.

use serde::de::Error as _;

use super::Feed;
use super::job::{Job, Typed};
use super::oversized;
use super::section::SectionReader;
use crate::codec::cbor::{Cbor, TAG};
use crate::codec::detect::{self, EXAMINED_BYTES, PREFIX_BYTES};
use crate::codec::json::Json;
use crate::codec::size::ContentSize;
use crate::codec::{Decoder, Open, Scan, Syntax, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{Limit, Limits};
use crate::model::{Header, Section, VersionKey};
use crate::read::ReadOptions;
use crate::threads::Threads;
use crate::value::{Object, Text, Value};

/// Takes the batches of a job in the order of the file.
pub(crate) type Sink<'a, J> = &'a mut dyn FnMut(Section, <J as Job>::Batch) -> Result<()>;

pub(crate) struct Engine {
    limits: Limits,
    threads: Threads,
    state: State,
    file: Open,
    /// The top-level entries so far. An empty array stands for a section.
    entries: Object,
    /// The content size of `entries`.
    header_bytes: usize,
    /// Whether the first key stands on a line of its own.
    pub(crate) is_indented: bool,
    /// A bad `omts_version` is no fault if there turns out to be an `omtsf_version`.
    version_fault: Option<Error>,
}

enum State {
    Start,
    BetweenEntries,
    InSection(SectionReader),
    Done,
}

/// A file without its nodes and edges.
pub(crate) struct Outline {
    /// In the order of the file. An empty array stands for a section.
    pub(crate) entries: Object,
}

impl Outline {
    /// Whether the file has an array under the key of `section`.
    pub(crate) fn has(&self, section: Section) -> bool {
        matches!(self.entries.get(section.key()), Some(Value::Array(_)))
    }

    /// The entries other than sections.
    pub(crate) fn into_fields(mut self) -> Object {
        for section in Section::ALL {
            if self.has(section) {
                self.entries.remove(section.key());
            }
        }
        self.entries
    }

    fn into_header(self) -> Result<Header> {
        let missing = Section::ALL.into_iter().find(|&section| !self.has(section));
        let fields = self.into_fields();
        let keys: Vec<_> = fields.keys().cloned().collect();
        let complete = |header| missing.map_or(Ok(header), |section| Err(Error::missing_field(section.key())));
        fields.read_as().and_then(complete).map_err(|error| error.with_other_case(keys.iter()))
    }
}

impl Engine {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        let ReadOptions { limits, threads, .. } = *options;
        Self {
            limits,
            threads,
            state: State::Start,
            file: Open::RUNNING,
            entries: Object::new(),
            header_bytes: 0,
            is_indented: false,
            version_fault: None,
        }
    }

    /// Reads up to the first key.
    pub(crate) fn start(&mut self, feed: &mut dyn Feed) -> Result<()> {
        self.step(feed, &Typed(self.limits), &mut |_, _| Ok(()))
    }

    /// Reads all that is left.
    pub(crate) fn run<J: Job>(&mut self, feed: &mut dyn Feed, job: &J, sink: Sink<'_, J>) -> Result<()> {
        while !self.is_done() {
            self.step(feed, job, sink)?;
        }
        Ok(())
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.state, State::Done)
    }

    pub(crate) fn is_in_section(&self) -> bool {
        matches!(self.state, State::InSection(_))
    }

    /// What has been read of the top level.
    pub(crate) fn outline(&self) -> Outline {
        Outline { entries: self.entries.clone() }
    }

    pub(crate) fn take_outline(&mut self) -> Outline {
        Outline { entries: std::mem::take(&mut self.entries) }
    }

    /// The header of a file that has been read to its end.
    pub(crate) fn take_header(&mut self, feed: &mut dyn Feed) -> Result<Header> {
        match self.version_fault.take() {
            Some(fault) if !self.entries.contains_key(VersionKey::Omtsf.as_str()) => Err(fault),
            _ => self.take_outline().into_header().map_err(|error| error.with_position(feed.position(0))),
        }
    }

    /// Reads one top-level entry, or some elements. After an error the engine is done.
    pub(crate) fn step<J: Job>(&mut self, feed: &mut dyn Feed, job: &J, sink: Sink<'_, J>) -> Result<()> {
        let state = std::mem::replace(&mut self.state, State::Done);
        let next = match feed.style().is_cbor() {
            true => self.advance::<Cbor, J>(state, feed, job, sink),
            false => self.advance::<Json, J>(state, feed, job, sink),
        };
        self.state = next.map_err(|error| match error.kind() {
            ErrorKind::Io | ErrorKind::Compression | ErrorKind::Limit(_) => error,
            _ => feed.damage().unwrap_or(error),
        })?;
        Ok(())
    }

    fn advance<E: Syntax, J: Job>(
        &mut self,
        state: State,
        feed: &mut dyn Feed,
        job: &J,
        sink: Sink<'_, J>,
    ) -> Result<State> {
        match state {
            State::Start => self.open::<E>(feed).map(|()| State::BetweenEntries),
            State::BetweenEntries => self.entry::<E>(feed, J::IS_TYPED),
            State::InSection(mut section) => {
                skip_space::<E>(feed);
                let is_closed = section.step::<E, J>(feed, job, sink)?;
                Ok(if is_closed { State::BetweenEntries } else { State::InSection(section) })
            }
            State::Done => Ok(State::Done),
        }
    }

    fn open<E: Syntax>(&mut self, feed: &mut dyn Feed) -> Result<()> {
        if feed.window(TAG.len()) == TAG {
            feed.consume(TAG.len());
        }
        skip_space::<E>(feed);
        let is_cbor = feed.style().is_cbor();
        let prefix = feed.window(PREFIX_BYTES);
        if !is_cbor && (prefix.first() != Some(&b'{') || detect::is_utf32(prefix)) {
            let (is_empty, error) = (prefix.is_empty(), detect::unrecognized(feed.window(EXAMINED_BYTES)));
            return Err(feed.failure().filter(|_| is_empty).unwrap_or(error));
        }
        let limits = self.limits;
        self.file = self.attempt::<E, _>(feed, |input| match input.token()? {
            Token::Object(file) => limits.check(Limit::Depth, 1).map(|()| file),
            Token::Array(_) => Err(detect::unrecognized(&[0x80])),
            _ => {
                Err(Error::new(ErrorKind::Detection, "the top level is a single CBOR value; an .omts file is one map"))
            }
        })?;
        let line = feed.position(0).line();
        skip_space::<E>(feed);
        self.is_indented = feed.position(0).line() != line;
        Ok(())
    }

    fn entry<E: Syntax>(&mut self, feed: &mut dyn Feed, is_typed: bool) -> Result<State> {
        let (file, key) = self.attempt::<E, _>(feed, |input| {
            let mut file = self.file;
            if !input.scan.next_key(&mut file)? {
                return Ok((file, None));
            }
            let offset = input.scan.offset();
            match input.key_here()? {
                key if self.entries.contains_key(&key) => Err(Error::duplicate_key(&key).at(offset)),
                key => Ok((file, Some(Text::from(key)))),
            }
        })?;
        self.file = file;
        let Some(key) = key else { return expect_end::<E>(feed).map(|()| State::Done) };
        let mut next = State::BetweenEntries;
        let value = match self.section::<E>(feed, &key, is_typed)? {
            Some(section) => {
                next = State::InSection(section);
                Value::Array(Vec::new())
            }
            None => self.field::<E>(feed, &key, is_typed)?,
        };
        self.header_bytes += 1 + key.len() + ContentSize::checked(&value, &Limits::DEEPEST)?;
        self.entries.insert(key, value);
        self.limits.check_header(self.header_bytes).map_err(|error| error.with_position(feed.position(0)))?;
        Ok(next)
    }

    /// Opens the value of `key` if it is the array of nodes or edges.
    fn section<E: Syntax>(&self, feed: &mut dyn Feed, key: &str, is_typed: bool) -> Result<Option<SectionReader>> {
        let Some(section) = Section::named(key.as_bytes()) else { return Ok(None) };
        let opened = self.attempt::<E, _>(feed, |input| {
            let start = input.scan.offset();
            if let Token::Array(array) = input.token()? {
                return self.limits.check(Limit::Depth, 2).map(|()| Some(array));
            }
            input.scan.seek(start);
            if is_typed { input.element::<Vec<()>>().map(|_| None) } else { Ok(None) }
        });
        let array = opened.map_err(|error| in_entry(error, key))?;
        Ok(array.map(|array| SectionReader::new(section, array, self.limits, self.threads)))
    }

    fn field<E: Syntax>(&mut self, feed: &mut dyn Feed, key: &str, is_typed: bool) -> Result<Value> {
        let may_be_unknown = key == VersionKey::Omts.as_str();
        skip_space::<E>(feed);
        let start = may_be_unknown.then(|| feed.position(0));
        let checked = |value| {
            if is_typed && !may_be_unknown { Header::check_field(key, &value).map(|()| value) } else { Ok(value) }
        };
        let read = match self.attempt::<E, _>(feed, |input| checked(input.element()?)) {
            Err(error) if error.kind() == ErrorKind::Limit(Limit::ElementBytes) => {
                oversized::read::<E, _>(feed, &self.limits, 1, |input| checked(input.element()?))
            }
            read => read,
        };
        let value = read.map_err(|error| in_entry(error, key))?;
        if let Some(start) = start {
            self.version_fault =
                Header::check_field(key, &value).err().map(|fault| fault.in_key(key).with_position(start));
        }
        Ok(value)
    }

    /// Runs `read` on a window that is long enough for it, and consumes what it has read.
    fn attempt<E: Syntax, T>(
        &self,
        feed: &mut dyn Feed,
        read: impl Fn(&mut Decoder<E::Scan<'_>>) -> Result<T>,
    ) -> Result<T> {
        skip_space::<E>(feed);
        let mut reach = 128;
        loop {
            let window = feed.window(reach);
            let is_full = window.len() == reach;
            let mut input = Decoder::new(E::window(window), &self.limits, 1);
            let (outcome, length) = (input.bounded(&read), input.scan.offset());
            drop(input);
            match outcome {
                Ok(value) => {
                    feed.consume(length);
                    return Ok(value);
                }
                Err(error) if is_full && error.kind() == ErrorKind::Truncated => reach = longer(reach, &self.limits),
                Err(error) => return Err(place(feed, 0, error)),
            }
        }
    }
}

/// A window that has proved too short grows fourfold, but hardly past what an element may take.
pub(super) fn longer(reach: usize, limits: &Limits) -> usize {
    const MARGIN: usize = 16;
    let most = usize::try_from(limits.get(Limit::ElementBytes)).unwrap_or(usize::MAX);
    reach.saturating_mul(4).min(most.max(reach).saturating_add(MARGIN))
}

/// Completes an error whose offset counts from `start` in the window.
pub(super) fn place(feed: &mut dyn Feed, start: usize, error: Error) -> Error {
    let failure = if error.kind() == ErrorKind::Truncated { feed.failure() } else { None };
    failure.unwrap_or_else(|| error.placed(|offset| feed.position(start + offset)))
}

/// A failure of the input as a whole belongs to no entry.
pub(super) fn is_of_input(error: &Error) -> bool {
    error.position().is_none() || error.kind() == ErrorKind::Limit(Limit::DecodedBytes)
}

fn in_entry(error: Error, key: &str) -> Error {
    if is_of_input(&error) { error } else { error.in_key(key) }
}

pub(super) fn skip_space<E: Syntax>(feed: &mut dyn Feed) {
    const LONGEST_STEP: usize = 64 << 10;
    let mut reach = 16;
    loop {
        let space = E::leading_space(feed.window(reach));
        feed.consume(space);
        if space < reach {
            return;
        }
        reach = LONGEST_STEP.min(4 * reach);
    }
}

fn expect_end<E: Syntax>(feed: &mut dyn Feed) -> Result<()> {
    skip_space::<E>(feed);
    if feed.window(1).is_empty() {
        return feed.failure().map_or(Ok(()), Err);
    }
    Err(Error::trailing().with_position(feed.position(0)))
}
