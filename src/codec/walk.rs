//! Goes through an encoded value without building it: to check it, to copy it to a target, or to find the place of an
//! error.

use std::borrow::Cow;
use std::collections::HashSet;

use smallvec::SmallVec;

use super::{Decoder, Open, PlainEntry, PlainKey, Scan, Target, Token};
use crate::error::{Error, ErrorKind, Result, Segment};
use crate::value::mapping::Emit;

impl<'de, S: Scan<'de>> Decoder<S> {
    /// Reads the next key of `object`, up to its value.
    #[inline(always)]
    pub(crate) fn key(&mut self, object: &mut Open) -> Result<Option<Cow<'de, str>>> {
        self.quick_key_or(object, S::plain_key, Self::indented_key)
    }

    #[inline(never)]
    fn indented_key(&mut self, object: &mut Open) -> Result<Option<Cow<'de, str>>> {
        self.quick_key_or(object, S::indented_key, Self::other_key)
    }

    #[inline(always)]
    fn quick_key_or(
        &mut self,
        object: &mut Open,
        quick: impl FnOnce(&mut S, &mut Open) -> PlainKey<'de>,
        slow: impl FnOnce(&mut Self, &mut Open) -> Result<Option<Cow<'de, str>>>,
    ) -> Result<Option<Cow<'de, str>>> {
        let (start, before) = (self.scan.offset(), *object);
        match quick(&mut self.scan, object) {
            PlainKey::Key { offset, bytes } if let Some(key) = self.scan.key_text(offset, bytes) => {
                self.check_length(key.len()).map(|()| Some(key.into()))
            }
            PlainKey::End => Ok(None),
            _ => {
                self.scan.seek(start);
                *object = before;
                slow(self, object)
            }
        }
    }

    #[inline(never)]
    fn other_key(&mut self, object: &mut Open) -> Result<Option<Cow<'de, str>>> {
        if !self.scan.next_key(object)? {
            return Ok(None);
        }
        self.key_here().map(Some)
    }

    #[inline]
    pub(crate) fn key_here(&mut self) -> Result<Cow<'de, str>> {
        let key = match self.scan.plain_text() {
            Some(key) => self.check_length(key.len()).map(|()| Cow::Borrowed(key))?,
            None => match self.token()? {
                Token::Text(key) => Cow::Borrowed(key),
                _ => Cow::Owned(self.scratch.clone()),
            },
        };
        self.scan.end_key().map(|()| key)
    }

    /// Passes over the next value, holding it to the rules of the encoding.
    pub(crate) fn check(&mut self) -> Result<()> {
        match self.token()? {
            Token::Array(open) => self.each_item(open, |decoder, _| decoder.check()).map(drop),
            Token::Object(mut open) => {
                self.depth.enter()?;
                let mut seen = SeenKeys::default();
                while self.scan.next_key(&mut open)? {
                    let offset = self.scan.offset();
                    let key = self.key_here()?;
                    if !seen.insert(key.clone()) {
                        return Err(Error::duplicate_key(&key).at(offset));
                    }
                    self.check().map_err(|error| error.in_key(&key))?;
                }
                self.depth.leave();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Copies the next value to `target`. It is for the target to refuse a key that comes twice.
    #[inline(always)]
    pub(crate) fn transcode<E: Target>(&mut self, target: &mut E) -> Result<()> {
        if let Some(open) = self.scan.open_object() {
            return self.transcode_object(open, target);
        }
        match self.scan.plain_text() {
            Some(text) => self.check_length(text.len()).map(|()| target.text(text)),
            None => self.transcode_any(target),
        }
    }

    fn transcode_any<E: Target>(&mut self, target: &mut E) -> Result<()> {
        match self.token()? {
            Token::Array(open) => {
                let array = target.open_array(None);
                let count = self.each_item(open, |decoder, index| {
                    target.item(index)?;
                    decoder.transcode(target)
                })?;
                target.close_array(array, count)?;
            }
            Token::Object(open) => self.transcode_object(open, target)?,
            scalar => self.emit_scalar(&scalar, target),
        }
        Ok(())
    }

    fn transcode_object<E: Target>(&mut self, mut open: Open, target: &mut E) -> Result<()> {
        self.depth.enter()?;
        let (mut object, mut count) = (target.open_object(None), 0);
        let copies = E::COPIES_JSON && self.longest_text >= PlainEntry::BLOCK as u64;
        loop {
            if copies && let Some(entry) = self.scan.plain_entry(&mut open) {
                target.copy_entry(&mut object, &entry);
                if !entry.has_value {
                    self.transcode_any(target).map_err(|error| error.in_key(&String::from_utf8_lossy(entry.key())))?;
                }
            } else if let Some(key) = self.key(&mut open)? {
                target.key(&mut object, count, &key);
                self.transcode(target).map_err(|error| error.in_key(&key))?;
            } else {
                break;
            }
            count += 1;
        }
        self.depth.leave();
        target.close_object(object, count)
    }

    /// Gives `target` the token that was just read, unless it opens an array or object.
    #[inline]
    pub(crate) fn emit_scalar<E: Emit>(&self, token: &Token<'_>, target: &mut E) {
        match *token {
            Token::Null => target.null(),
            Token::Bool(value) => target.bool(value),
            Token::Number(number) => target.number(number),
            Token::Text(text) => target.text(text),
            Token::CopiedText => target.text(&self.scratch),
            Token::Array(_) | Token::Object(_) => {}
        }
    }

    #[inline]
    fn each_item(&mut self, mut array: Open, mut read: impl FnMut(&mut Self, usize) -> Result<()>) -> Result<usize> {
        self.depth.enter()?;
        let mut count = 0;
        while self.scan.next_item(&mut array)? {
            read(self, count).map_err(|error| error.in_index(count))?;
            count += 1;
        }
        self.depth.leave();
        Ok(count)
    }

    #[cold]
    pub(super) fn in_key_at(&self, key_offset: usize, error: Error) -> Error {
        let (mut scan, mut scratch) = (self.scan.clone(), String::new());
        scan.seek(key_offset);
        match scan.token(&mut scratch) {
            Ok(Token::Text(key)) => error.in_key(key),
            Ok(_) => error.in_key(&scratch),
            Err(bad_key) => bad_key,
        }
    }

    /// Gives an error about the next value an offset, if it has none, by following its path.
    #[cold]
    pub(crate) fn locate(&mut self, mut error: Error) -> Error {
        if error.position().is_some() {
            return error;
        }
        let (start, depth) = (self.scan.offset(), self.depth);
        let mut offset = start;
        for segment in error.path().segments() {
            let Ok(true) = self.enter(segment) else { break };
            self.scan.skip_space();
            offset = self.scan.offset();
        }
        if error.kind() == ErrorKind::DuplicateKey
            && let Some(repeat) = self.check().err().filter(|found| found.message() == error.message())
        {
            offset = repeat.position().map_or(offset, |position| position.offset() as usize);
        } else if error.is_missing_field()
            && let Ok(Token::Object(mut open)) = self.token()
        {
            let next_key = || self.key(&mut open).ok()?.filter(|_| self.check().is_ok());
            error = error.with_other_case(std::iter::from_fn(next_key));
        }
        self.depth = depth;
        self.scan.seek(start);
        error.at(offset)
    }

    /// Moves into the next value, to the part that `segment` names.
    fn enter(&mut self, segment: &Segment) -> Result<bool> {
        match (self.token()?, segment) {
            (Token::Array(mut open), Segment::Index(index)) => {
                for _ in 0..*index {
                    if !self.scan.next_item(&mut open)? {
                        return Ok(false);
                    }
                    self.check()?;
                }
                self.scan.next_item(&mut open)
            }
            (Token::Object(mut open), Segment::Key(wanted)) => {
                while let Some(key) = self.key(&mut open)? {
                    if key == *wanted {
                        return Ok(true);
                    }
                    self.check()?;
                }
                Ok(false)
            }
            _ => Ok(false),
        }
    }
}

/// Most objects are small enough that comparing their keys beats hashing them.
#[derive(Default)]
struct SeenKeys<'de> {
    first: SmallVec<[Cow<'de, str>; 8]>,
    rest: Option<HashSet<Cow<'de, str>>>,
}

impl<'de> SeenKeys<'de> {
    const COMPARED: usize = 16;

    fn insert(&mut self, key: Cow<'de, str>) -> bool {
        if self.first.contains(&key) {
            return false;
        }
        if self.first.len() < Self::COMPARED {
            self.first.push(key);
            return true;
        }
        self.rest.get_or_insert_default().insert(key)
    }
}
