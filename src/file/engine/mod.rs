//! The engine reads every `.omts` file, from a slice or a reader. It reads the header fields itself, and passes each
//! node and edge to an [`ElementHandler`].
//!
//! Each step is tried on a window of the input. If it runs into the end of the window, it is tried
//! again on a longer one. So the scanners work on plain slices, and no result depends on how reads are cut.

mod handler;
mod input;
mod oversized;
mod section;
mod wrappers;

use serde::de::Error as _;

use self::handler::BatchSink;
pub(crate) use self::handler::{ElementHandler, ModelReader};
pub(crate) use self::input::{Input, SliceInput, StreamInput, skip_space};
use self::input::{in_input, is_of_input, longer};
use self::section::SectionReader;
use crate::codec::cbor::{Cbor, TAG};
use crate::codec::detect::{self, EXAMINED_BYTES, PREFIX_BYTES};
use crate::codec::json::Json;
use crate::codec::size::ContentSize;
use crate::codec::{Decoder, Open, Scan, Syntax, Token};
use crate::error::{Error, ErrorKind, Result};
use crate::file::ReadOptions;
use crate::file::threads::Threads;
use crate::limits::{Limit, Limits};
use crate::model::{Header, Section, VersionKey};
use crate::record::write::WriteFields;
use crate::value::packed::StoredValue;
use crate::value::{Object, Text, Value};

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
            file: Open::UNCOUNTED,
            entries: Object::new(),
            header_bytes: 0,
            is_indented: false,
            version_fault: None,
        }
    }

    /// Reads up to the first key.
    pub(crate) fn start(&mut self, input: &mut dyn Input) -> Result<()> {
        self.step(input, &ModelReader(self.limits), &mut |_, _| Ok(()))
    }

    /// Reads all that is left.
    pub(crate) fn run<H: ElementHandler>(
        &mut self,
        input: &mut dyn Input,
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<()> {
        while !self.is_done() {
            self.step(input, handler, sink)?;
        }
        Ok(())
    }

    pub(crate) fn is_done(&self) -> bool {
        matches!(self.state, State::Done)
    }

    pub(crate) fn is_in_section(&self) -> bool {
        matches!(self.state, State::InSection(_))
    }

    pub(crate) fn is_in(&self, section: Section) -> bool {
        matches!(&self.state, State::InSection(reader) if reader.section == section)
    }

    /// What has been read of the top level.
    pub(crate) fn outline(&self) -> Outline {
        Outline { entries: self.entries.clone() }
    }

    pub(crate) fn take_outline(&mut self) -> Outline {
        Outline { entries: std::mem::take(&mut self.entries) }
    }

    /// The header of a file that has been read to its end.
    pub(crate) fn take_header(&mut self, input: &mut dyn Input) -> Result<Header> {
        match self.version_fault.take() {
            Some(fault) if !self.entries.contains_key(VersionKey::Omtsf.as_str()) => Err(fault),
            _ => self.take_outline().into_header().map_err(|error| error.with_position(input.position(0))),
        }
    }

    /// Reads one top-level entry, or some elements. After an error the engine is done.
    pub(crate) fn step<H: ElementHandler>(
        &mut self,
        input: &mut dyn Input,
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<()> {
        let state = std::mem::replace(&mut self.state, State::Done);
        let next = match input.style().is_cbor() {
            true => self.advance::<Cbor, H>(state, input, handler, sink),
            false => self.advance::<Json, H>(state, input, handler, sink),
        };
        self.state = next.map_err(|error| match error.kind() {
            ErrorKind::Io | ErrorKind::Compression | ErrorKind::Limit(_) => error,
            _ => input.later_zstd_fault().unwrap_or(error),
        })?;
        Ok(())
    }

    fn advance<E: Syntax, H: ElementHandler>(
        &mut self,
        state: State,
        input: &mut dyn Input,
        handler: &H,
        sink: BatchSink<'_, H>,
    ) -> Result<State> {
        match state {
            State::Start => self.open::<E>(input).map(|()| State::BetweenEntries),
            State::BetweenEntries => self.entry::<E>(input, H::IS_TYPED),
            State::InSection(mut section) => {
                skip_space::<E>(input);
                let is_closed = section.step::<E, H>(input, handler, sink)?;
                Ok(if is_closed { State::BetweenEntries } else { State::InSection(section) })
            }
            State::Done => Ok(State::Done),
        }
    }

    fn open<E: Syntax>(&mut self, input: &mut dyn Input) -> Result<()> {
        if input.window(TAG.len()) == TAG {
            input.consume(TAG.len());
        }
        skip_space::<E>(input);
        let is_cbor = input.style().is_cbor();
        let prefix = input.window(PREFIX_BYTES);
        if !is_cbor && (prefix.first() != Some(&b'{') || detect::is_utf32(prefix)) {
            let (is_empty, error) = (prefix.is_empty(), detect::unrecognized(input.window(EXAMINED_BYTES)));
            return Err(input.failure().filter(|_| is_empty).unwrap_or(error));
        }
        let limits = self.limits;
        self.file = self.attempt::<E, _>(input, |decoder| match decoder.token()? {
            Token::Object(file) => limits.check(Limit::Depth, 1).map(|()| file),
            Token::Array(_) => Err(detect::unrecognized(&[0x80])),
            _ => {
                Err(Error::new(ErrorKind::Detection, "the top level is a single CBOR value; an .omts file is one map"))
            }
        })?;
        let line = input.position(0).line();
        skip_space::<E>(input);
        self.is_indented = input.position(0).line() != line;
        Ok(())
    }

    fn entry<E: Syntax>(&mut self, input: &mut dyn Input, is_typed: bool) -> Result<State> {
        let (file, key) = self.attempt::<E, _>(input, |decoder| {
            let mut file = self.file;
            if !decoder.scan.next_key(&mut file)? {
                return Ok((file, None));
            }
            let offset = decoder.scan.offset();
            match decoder.key_here()? {
                key if self.entries.contains_key(&key) => Err(Error::duplicate_key(&key).at(offset)),
                key => Ok((file, Some(Text::from(key)))),
            }
        })?;
        self.file = file;
        let Some(key) = key else { return expect_end::<E>(input).map(|()| State::Done) };
        let mut next = State::BetweenEntries;
        let value = match self.section::<E>(input, &key, is_typed)? {
            Some(section) => {
                next = State::InSection(section);
                Value::Array(Vec::new()).into()
            }
            None => self.field::<E>(input, &key, is_typed)?,
        };
        self.header_bytes += 1 + key.len() + ContentSize::checked(&value, &Limits::DEEPEST)?;
        self.entries.push_new(key, value);
        self.limits.check_header(self.header_bytes).map_err(|error| error.with_position(input.position(0)))?;
        Ok(next)
    }

    /// Opens the value of `key` if it is the array of nodes or edges.
    fn section<E: Syntax>(&self, input: &mut dyn Input, key: &str, is_typed: bool) -> Result<Option<SectionReader>> {
        let Some(section) = Section::named(key.as_bytes()) else { return Ok(None) };
        let opened = self.attempt::<E, _>(input, |decoder| {
            let start = decoder.scan.offset();
            if let Token::Array(array) = decoder.token()? {
                return self.limits.check(Limit::Depth, 2).map(|()| Some(array));
            }
            decoder.scan.seek(start);
            if is_typed { decoder.element::<Vec<()>>().map(|_| None) } else { Ok(None) }
        });
        let array = opened.map_err(|error| in_entry(error, key))?;
        Ok(array.map(|array| SectionReader::new(section, array, self.limits, self.threads)))
    }

    fn field<E: Syntax>(&mut self, input: &mut dyn Input, key: &str, is_typed: bool) -> Result<StoredValue> {
        let may_be_unknown = key == VersionKey::Omts.as_str();
        skip_space::<E>(input);
        let start = may_be_unknown.then(|| input.position(0));
        let checked = |value| {
            if is_typed && !may_be_unknown { Header::check_field(key, &value).map(|()| value) } else { Ok(value) }
        };
        let read = match self.attempt::<E, _>(input, |decoder| checked(field_value(decoder, key)?)) {
            Err(error) if error.kind() == ErrorKind::Limit(Limit::ElementBytes) => {
                oversized::read::<E, _>(input, &self.limits, 1, |decoder| checked(field_value(decoder, key)?))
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
        input: &mut dyn Input,
        read: impl Fn(&mut Decoder<E::Scan<'_>>) -> Result<T>,
    ) -> Result<T> {
        skip_space::<E>(input);
        let mut reach = 128;
        loop {
            let window = input.window(reach);
            let is_full = window.len() == reach;
            let mut decoder = Decoder::new(E::window(window), &self.limits, 1);
            let (outcome, length) = (decoder.bounded(&read), decoder.scan.offset());
            drop(decoder);
            match outcome {
                Ok(value) => {
                    input.consume(length);
                    return Ok(value);
                }
                Err(error) if is_full && error.kind() == ErrorKind::Truncated => reach = longer(reach, &self.limits),
                Err(error) => return Err(in_input(input, error)),
            }
        }
    }
}

fn in_entry(error: Error, key: &str) -> Error {
    if is_of_input(&error) { error } else { error.in_key(key) }
}

fn expect_end<E: Syntax>(input: &mut dyn Input) -> Result<()> {
    skip_space::<E>(input);
    if input.window(1).is_empty() {
        return input.failure().map_or(Ok(()), Err);
    }
    Err(Error::trailing().with_position(input.position(0)))
}

/// A known field is not packed as a whole, so that it can be looked into. The unknown values inside it are.
fn field_value<'de, S: Scan<'de>>(decoder: &mut Decoder<S>, key: &str) -> Result<StoredValue> {
    if Header::KEYS.contains(&key) { decoder.element::<Value>().map(StoredValue::from) } else { decoder.element() }
}
