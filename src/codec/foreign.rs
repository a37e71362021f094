//! What the [`Decoder`] does in addition for a type from another crate.
//!
//! The model's types refuse a key that comes twice, skip nothing, and take `100.0` for `100`. Other types may do
//! none of this, and may be wrapped by crates such as serde_path_to_error, which need to see keys as text.

use std::borrow::Cow;

use serde::de::DeserializeSeed;
use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};

use super::key_hashes::ObjectKeys;
use super::{Decoder, Open, PlainKey, Scan, Token};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::value::Number;
use crate::value::mapping::key::KeyDeserializer;
use crate::value::visit::checked_utf8;

impl<'de, S: Scan<'de>> Decoder<S> {
    /// The next key, given to `seed` as text, and its offset.
    #[inline(never)]
    pub(super) fn noted_key<K: DeserializeSeed<'de>>(
        &mut self,
        object: &mut Open,
        keys: &mut ObjectKeys,
        seed: K,
    ) -> Result<Option<(usize, K::Value)>> {
        let Some((offset, bytes)) = self.noted_key_bytes(object, keys)? else { return Ok(None) };
        let key = match bytes {
            Cow::Borrowed(bytes) => {
                let text = self.scan.key_text(offset, bytes).map_or_else(|| checked_utf8(bytes), Ok)?;
                seed.deserialize(KeyDeserializer(BorrowedStrDeserializer::new(text)))?
            }
            Cow::Owned(bytes) => seed.deserialize(KeyDeserializer(StrDeserializer::new(checked_utf8(&bytes)?)))?,
        };
        Ok(Some((offset, key)))
    }

    #[inline(always)]
    fn noted_key_bytes(&mut self, object: &mut Open, keys: &mut ObjectKeys) -> Result<Option<(usize, Cow<'de, [u8]>)>> {
        let key = match self.scan.plain_key(object) {
            PlainKey::Key { offset, bytes } => Some((offset, bytes.into())),
            PlainKey::End => None,
            PlainKey::Other => self.other_key_bytes(object)?,
        };
        match &key {
            Some((_, bytes)) => self.check_length(bytes.len()).map(|()| self.key_hashes.note(keys, bytes))?,
            None => self.key_hashes.close(keys),
        }
        Ok(key)
    }

    #[inline(never)]
    fn other_key_bytes(&mut self, object: &mut Open) -> Result<Option<(usize, Cow<'de, [u8]>)>> {
        match self.scan.indented_key(object) {
            PlainKey::Key { offset, bytes } => return Ok(Some((offset, bytes.into()))),
            PlainKey::Other if self.scan.next_key(object)? => {}
            _ => return Ok(None),
        }
        let offset = self.scan.offset();
        Ok(Some(match self.key_here()? {
            Cow::Borrowed(key) => (offset, key.as_bytes().into()),
            Cow::Owned(key) => (offset, key.into_bytes().into()),
        }))
    }

    /// Passes over the next value. It is faster than [`Decoder::check`], but its errors have no path, and a key that
    /// comes twice is only noted.
    #[inline]
    pub(super) fn skip(&mut self) -> Result<()> {
        match self.scan.plain_bytes() {
            Some(text) => self.check_length(text.len()).and_then(|()| Self::check_utf8(text)),
            None => self.skip_any(),
        }
    }

    fn skip_any(&mut self) -> Result<()> {
        match self.scan.open_object().map_or_else(|| self.token(), |open| Ok(Token::Object(open)))? {
            Token::Array(mut open) => {
                self.depth.enter()?;
                while self.scan.next_item(&mut open)? {
                    self.skip()?;
                }
            }
            Token::Object(mut open) => {
                self.depth.enter()?;
                let mut keys = ObjectKeys::default();
                while let Some((_, key)) = self.noted_key_bytes(&mut open, &mut keys)? {
                    Self::check_utf8(&key)?;
                    self.skip()?;
                }
            }
            _ => return Ok(()),
        }
        self.depth.leave();
        Ok(())
    }

    /// The JSON scanner has checked all of its text already.
    #[inline]
    fn check_utf8(text: &[u8]) -> Result<()> {
        if !S::IS_BINARY || text.is_ascii() { Ok(()) } else { checked_utf8(text).map(drop) }
    }

    /// The form in which a visitor that makes a `T` gets `number`.
    ///
    /// For a tagged or untagged enum and for `flatten`, serde reads values into a buffer before it knows their
    /// types, and from there a `u64` does not take `100.0`. A float does take `100`, so that is the form that fits both.
    pub(super) fn number_for<T>(&mut self, number: Number) -> Number {
        let is_negative_zero = number.to_f64() == 0.0 && number.to_f64().is_sign_negative();
        if !number.is_float() || is_negative_zero || !is_serde_buffer::<T>() {
            return number;
        }
        let Some(integer) = number.as_exact_integer() else { return number };
        let buffers_integers =
            self.buffers_integers.unwrap_or_else(|| S::IS_BINARY && self.is_in_file().unwrap_or(false));
        self.buffers_integers = Some(buffers_integers);
        if buffers_integers { integer.into() } else { number }
    }

    /// Whether the document is an `.omts` file. Only there does CBOR hold as `100.0` what JSON holds as `100`.
    #[cold]
    fn is_in_file(&self) -> Result<bool, Error> {
        let mut decoder = Decoder::new(self.scan.clone(), &Limits::new(), 0);
        decoder.scan.seek(self.document_start.unwrap_or(0));
        let Token::Object(mut open) = decoder.token()? else { return Ok(false) };
        while let Some(key) = decoder.key(&mut open)? {
            if key == "omtsf_version" || key == "omts_version" {
                return Ok(true);
            }
            decoder.skip()?;
        }
        Ok(false)
    }
}

/// serde keeps the type of its buffer private, so it is known by its name. serde_with has a copy of it.
fn is_serde_buffer<T>() -> bool {
    let name = std::any::type_name::<T>();
    name.starts_with("serde") && name.split('<').next().is_some_and(|path| path.ends_with("::Content"))
}
