//! Makes and reads the CBOR of a [`PackedValue`].

use std::cell::Cell;

use serde::de::DeserializeSeed;
use serde::ser::{self, SerializeMap, SerializeSeq};
use serde::{Deserialize, Serialize, Serializer};

use super::scan::CborScan;
use super::{Cbor, CborTarget};
use crate::codec::{Decoder, Open, Scan, Syntax, Target, Token};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::value::mapping::Encoder;
use crate::value::packed::{PackedValue, Unpack};
use crate::value::{Object, Value};

impl<'de, S: Scan<'de>> Decoder<S> {
    /// The next value as CBOR with definite lengths, if it is an array or object. It must have been checked.
    #[cold]
    pub(in crate::codec) fn pack(&mut self) -> Result<Option<Vec<u8>>> {
        if !matches!(self.scan.clone().token(&mut self.scratch)?, Token::Array(_) | Token::Object(_)) {
            return Ok(None);
        }
        let mut target = CborTarget::<false>::default();
        self.transcode(&mut target)?;
        Ok(Some(std::mem::take(target.bytes())))
    }
}

impl Object {
    /// As [`Object::from_serialize`], but the arrays and objects of a very large record come out packed.
    pub(crate) fn packed_from<T: Serialize>(record: &T) -> Result<Self> {
        let mut encoder = Encoder::new(CborTarget::<false>::default(), Limits::DEEPEST.depth());
        record.serialize(&mut encoder)?;
        Decoder::new(Cbor::window(encoder.target.bytes()), &Limits::DEEPEST, 0).element()
    }
}

impl Unpack for PackedValue {
    fn unpack(&self) -> Value {
        let mut decoder = Decoder::new(Cbor::window(&self.cbor), &Limits::DEEPEST, 0);
        Value::deserialize(&mut decoder).expect("a packed value was checked when it was read")
    }

    #[cold]
    fn read<'de, T: DeserializeSeed<'de>>(&'de self, seed: T) -> Result<T::Value> {
        let mut decoder = Decoder::new(Cbor::window(&self.cbor), &Limits::DEEPEST, 0);
        decoder.packs = true;
        seed.deserialize(&mut decoder)
    }
}

impl Serialize for PackedValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ValueAt::new(Cbor::window(&self.cbor)).serialize(serializer)
    }
}

/// Serializes as the value that a scanner stands at.
struct ValueAt<'a> {
    start: CborScan<'a>,
    /// Known once the value has been serialized.
    end: Cell<Option<usize>>,
}

impl<'a> ValueAt<'a> {
    fn new(start: CborScan<'a>) -> Self {
        Self { start, end: Cell::new(None) }
    }

    /// Lends the next value to `write`, and moves `scan` past it, even if `write` leaves it out.
    fn pass<E: ser::Error>(scan: &mut CborScan<'a>, write: impl FnOnce(&Self) -> Result<(), E>) -> Result<(), E> {
        let value = Self::new(scan.clone());
        write(&value)?;
        let skip = || {
            let mut decoder = Decoder::new(value.start, &Limits::DEEPEST, 0);
            decoder.check().map(|()| decoder.scan.offset()).map_err(Error::into_ser)
        };
        value.end.get().map_or_else(skip, Ok).map(|end| scan.seek(end))
    }
}

impl Serialize for ValueAt<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut scan, mut scratch) = (self.start.clone(), String::new());
        let written = match scan.token(&mut scratch).map_err(Error::into_ser)? {
            Token::Null => serializer.serialize_unit(),
            Token::Bool(value) => serializer.serialize_bool(value),
            Token::Number(number) => number.serialize_keeping_kind(serializer),
            Token::Text(text) => serializer.serialize_str(text),
            Token::CopiedText => serializer.serialize_str(&scratch),
            Token::Array(Open(count)) => {
                let mut array = serializer.serialize_seq(Some(count as usize))?;
                for _ in 0..count {
                    Self::pass(&mut scan, |item| array.serialize_element(item))?;
                }
                array.end()
            }
            Token::Object(Open(count)) => {
                let mut object = serializer.serialize_map(Some(count as usize))?;
                for _ in 0..count {
                    let key = Self::new(scan.clone());
                    scan.token(&mut scratch).map_err(Error::into_ser)?;
                    Self::pass(&mut scan, |value| object.serialize_entry(&key, value))?;
                }
                object.end()
            }
        };
        self.end.set(Some(scan.offset()));
        written
    }
}
