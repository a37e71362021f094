//! The nine bytes before a grain's payload: how they are read, made from a payload, and checked against one.

use super::code::Code;
use super::departures::Departures;
use super::fields::known;
use super::found_fields::FoundFields;
use super::kind::out_of_range;
use super::token::Token;
use super::{Address, Encoding, GrainType, Sensitivity};
use crate::error::{Error, Result};

const VERSION: u8 = 0x01;

const SIGNED: u8 = 0x01;
const ENCRYPTED: u8 = 0x02;
const COMPRESSED: u8 = 0x04;
const CONTENT_REFS: u8 = 0x08;
const EMBEDDING_REFS: u8 = 0x10;
const CBOR: u8 = 0x20;
const SENSITIVITY_SHIFT: u8 = 6;

pub(super) const FLAGS_OFFSET: usize = 1;
const TYPE_OFFSET: usize = 2;
const NAMESPACE_OFFSET: usize = 3;
const SECONDS_OFFSET: usize = 5;

/// The hash of `shared`, the namespace of a grain that names none.
const DEFAULT_NAMESPACE_HASH: u16 = 0xa4d2;

/// The start of a grain, which is enough to route it without decoding the payload.
///
/// ```
/// use omtsf::formats::grain::{self, GrainType, Header, Sensitivity};
///
/// let event = serde_json::json!({
///     "type": "event", "content": "Ana called", "created_at": 5000, "structural_tags": ["pii:name"],
/// });
/// let header = Header::from_slice(&grain::to_vec(&event)?)?;
/// assert_eq!(header.grain_type(), Some(GrainType::Event));
/// assert_eq!(header.sensitivity(), Sensitivity::Pii);
/// assert_eq!(header.created_at_seconds(), 5);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Header {
    flags: u8,
    type_byte: u8,
    namespace_hash: u16,
    seconds: u32,
}

impl Header {
    pub(super) const LEN: usize = 9;

    /// Reads the header of `blob`. Only the readers check it against the payload.
    ///
    /// # Errors
    /// `ERR_TOO_SHORT` under 10 bytes, and `ERR_VERSION` if the first is not 1.
    pub fn from_slice(blob: &[u8]) -> Result<Self> {
        match *blob {
            [VERSION, flags, type_byte, n1, n2, s1, s2, s3, s4, _, ..] => {
                let (namespace_hash, seconds) = (u16::from_be_bytes([n1, n2]), u32::from_be_bytes([s1, s2, s3, s4]));
                Ok(Self { flags, type_byte, namespace_hash, seconds })
            }
            [version, ..] if blob.len() > Self::LEN => {
                Err(Code::VERSION.error(format_args!("a grain starts with the byte 0x01, found {version:#04x}")).at(0))
            }
            _ => {
                let len = blob.len();
                Err(Code::TOO_SHORT.error(format_args!("a grain has at least 10 bytes, found {len}")).at(len))
            }
        }
    }

    /// The type, unless the byte is reserved or belongs to an application.
    pub fn grain_type(self) -> Option<GrainType> {
        GrainType::from_byte(self.type_byte)
    }

    /// The type byte. Those from 0xF0 belong to applications.
    pub fn type_byte(self) -> u8 {
        self.type_byte
    }

    /// The first two bytes of the SHA-256 of the namespace, big-endian.
    pub fn namespace_hash(self) -> u16 {
        self.namespace_hash
    }

    /// `created_at` in whole seconds since the epoch.
    pub fn created_at_seconds(self) -> u32 {
        self.seconds
    }

    /// The encoding of the payload.
    pub fn encoding(self) -> Encoding {
        if self.has(CBOR) { Encoding::Cbor } else { Encoding::MessagePack }
    }

    /// The sensitivity, which may be higher than the tags require.
    pub fn sensitivity(self) -> Sensitivity {
        use Sensitivity::*;
        [Public, Internal, Pii, Phi][usize::from(self.flags >> SENSITIVITY_SHIFT)]
    }

    /// Whether `content_refs` has an entry.
    pub fn has_content_refs(self) -> bool {
        self.has(CONTENT_REFS)
    }

    /// Whether `embedding_refs` has an entry.
    pub fn has_embedding_refs(self) -> bool {
        self.has(EMBEDDING_REFS)
    }

    /// Whether the grain belongs inside a COSE signature.
    pub fn is_signed(self) -> bool {
        self.has(SIGNED)
    }

    /// Whether the payload is encrypted.
    pub fn is_encrypted(self) -> bool {
        self.has(ENCRYPTED)
    }

    /// Whether the payload is compressed.
    pub fn is_compressed(self) -> bool {
        self.has(COMPRESSED)
    }

    fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    /// The header for a payload.
    pub(super) fn describing(payload: FoundFields<'_>, type_byte: u8, seconds: u32) -> Self {
        let has_entries = |field| matches!(payload.get(field), Some(Token::Array(1..)));
        let flags = (u8::from(has_entries(known!("content_refs"))) * CONTENT_REFS)
            | (u8::from(has_entries(known!("embedding_refs"))) * EMBEDDING_REFS)
            | (u8::from(payload.encoding() == Encoding::Cbor) * CBOR)
            | (payload.sensitivity() as u8) << SENSITIVITY_SHIFT;
        let namespace_hash = match payload.text(known!("namespace")) {
            None | Some(b"shared") => DEFAULT_NAMESPACE_HASH,
            Some(namespace) => {
                let [first, second, ..] = *Address::of(namespace).as_bytes();
                u16::from_be_bytes([first, second])
            }
        };
        Self { flags, type_byte, namespace_hash, seconds }
    }

    pub(super) fn to_bytes(self) -> [u8; Self::LEN] {
        let ([n1, n2], [s1, s2, s3, s4]) = (self.namespace_hash.to_be_bytes(), self.seconds.to_be_bytes());
        [VERSION, self.flags, self.type_byte, n1, n2, s1, s2, s3, s4]
    }

    /// Refuses a payload that is wrapped in something that this module does not open.
    pub(super) fn check_plain(self) -> Result<()> {
        let error = match self.flags & (SIGNED | ENCRYPTED | COMPRESSED) {
            0 => return Ok(()),
            SIGNED => Code::SIGNED_MISMATCH.error("the grain is flagged as signed, and signatures are not supported"),
            _ if self.is_encrypted() => Error::unsupported("the payload is encrypted, which is not supported"),
            _ => Error::unsupported("the payload is compressed, which is not supported"),
        };
        Err(error.at(FLAGS_OFFSET))
    }

    /// Refuses a type byte that is not that of the payload's `type`.
    pub(super) fn check_type(self, name: &[u8]) -> Result<()> {
        if GrainType::from_name(name).ok() == self.grain_type() {
            return Ok(());
        }
        Err(contradiction(format_args!("type byte {:#04x}", self.type_byte), Token::Text(name), TYPE_OFFSET))
    }

    /// Refuses a header that says something else than the payload.
    pub(super) fn check_against(self, payload: FoundFields<'_>, departures: &mut Departures) -> Result<()> {
        let seconds = seconds_of(payload).or_else(|error| departures.add(error).map(|()| None))?;
        let expected = Self::describing(payload, self.type_byte, seconds.unwrap_or(self.seconds));
        if (self.flags ^ expected.flags) & (CONTENT_REFS | EMBEDDING_REFS) != 0 {
            departures.add(contradiction("flags", "`content_refs` or `embedding_refs`", FLAGS_OFFSET))?;
        }
        // The specification does not say what to hash for no namespace, and some writers put zeros.
        let is_unset = self.namespace_hash == 0 && matches!(payload.text(known!("namespace")), None | Some(b""));
        if self.namespace_hash != expected.namespace_hash && !is_unset {
            departures.add(contradiction("namespace hash", "`namespace`", NAMESPACE_OFFSET))?;
        }
        if self.seconds != expected.seconds {
            departures.add(contradiction("creation time", "`created_at`", SECONDS_OFFSET))?;
        }
        let (stated, required) = (self.sensitivity(), expected.sensitivity());
        if stated < required {
            let message = format_args!("the header's sensitivity is {stated:?}, but the tags require {required:?}");
            departures.add(Code::SENSITIVITY_MISMATCH.error(message).at(FLAGS_OFFSET))?;
        }
        Ok(())
    }
}

/// The payload's `created_at` as a header holds it, if that is there and an integer.
pub(super) fn seconds_of(payload: FoundFields<'_>) -> Result<Option<u32>> {
    match payload.get(known!("created_at")) {
        Some(Token::Unsigned(millis)) if millis / 1000 <= u32::MAX.into() => Ok(Some((millis / 1000) as u32)),
        Some(millis @ (Token::Unsigned(_) | Token::Negative(_))) => {
            let error = out_of_range("a time that the header can hold, from 1970 to 2106", millis);
            Err(payload.locate(error, known!("created_at")))
        }
        _ => Ok(None),
    }
}

#[cold]
fn contradiction(stated: impl std::fmt::Display, stored: impl std::fmt::Display, offset: usize) -> Error {
    Code::CORRUPT.error(format_args!("the header's {stated} and the payload's {stored} disagree")).at(offset)
}
