//! The top-level fields of a file, with its seal and the record of a merge.

use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{DisclosureScope, Salt, Section, UpdateType, Version, VersionKey};
use crate::Record;
use crate::error::{Error, Result};
use crate::record::deferred::{DeferredValue, OneEntry};
use crate::record::read::{AllFields, ReadFields, deserialize_record};
use crate::record::write::{WriteFields, write_unknown};
use crate::value::packed::StoredValue;
use crate::value::{Date, Extra, Field, Integer, Object, Text, Value};

/// All the top-level fields of a file but its nodes and edges.
///
/// ```
/// use omtsf::model::{DisclosureScope, Salt};
///
/// let header = omtsf::Header::new(omtsf::Date::new(2026, 3, 1)?, Salt::random()?)
///     .with_disclosure_scope(DisclosureScope::Partner);
/// assert_eq!(header.version.as_str(), "0.1.0");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Record)]
#[record(builder, __part)]
#[non_exhaustive]
pub struct Header {
    /// The version of the specification.
    #[record(skip)]
    pub version: Version,
    /// The key that the version is written under.
    #[record(skip)]
    pub version_key: VersionKey,
    /// The day that the file describes.
    pub snapshot_date: Date,
    /// The salt for boundary references.
    pub file_salt: Salt,
    /// The audience that the file was prepared for.
    pub disclosure_scope: Field<DisclosureScope>,
    /// The content hash of the snapshot before this one.
    pub previous_snapshot_ref: Field<Text>,
    /// The place of this snapshot in its series, from 0.
    pub snapshot_sequence: Field<Integer>,
    /// The id of the organization from whose side the file is written.
    pub reporting_entity: Field<Text>,
    /// Whether the file is whole or a delta.
    pub update_type: Field<UpdateType>,
    /// The content hash of the snapshot that a delta applies to.
    pub base_snapshot_ref: Field<Text>,
    /// The record of the merge that made this file.
    #[record(lenient)]
    pub merge_metadata: Field<MergeMetadata>,
    /// The seal. Writing never changes it; [`OmtsFile::seal`](super::OmtsFile::seal) does.
    pub file_integrity: Field<FileIntegrity>,
    /// Unknown top-level fields.
    pub extra: Extra,
}

impl Header {
    /// The entries as they are written. Unlike [`Object::from_serialize`], it leaves packed values packed.
    pub(crate) fn to_fields(&self) -> Result<Object> {
        // Nulls stand in for the unknown values, which are then not copied. Their keys are still checked.
        let with_nulls = Self { extra: self.extra.keys().map(|key| (key, Value::Null)).collect(), ..self.clone() };
        let mut fields = Object::packed_from(&with_nulls)?;
        fields.retain_keys(|key| !self.extra.contains_key(key));
        self.extra.stored().iter().for_each(|(key, value)| fields.push_new(key.clone(), value.clone()));
        Ok(fields)
    }

    /// Checks one top-level field on its own, so that a stream can fail where the field stands.
    /// The path of an error starts inside the value.
    pub(crate) fn check_field(key: &str, value: &StoredValue) -> Result<()> {
        if key == VersionKey::Omtsf.as_str() || key == VersionKey::Omts.as_str() {
            return Version::deserialize(value).map(drop);
        }
        if !Self::KEYS.contains(&key) {
            return Ok(());
        }
        Self::start().read_field(key.as_bytes(), &mut OneEntry::unnamed(&DeferredValue::Other(value.clone()))).map(drop)
    }

    /// Moves the version out of the unknown fields. With both keys there, `omts_version` stays unknown.
    pub(super) fn resolve_version(mut self) -> Result<Self> {
        let mut keys = [VersionKey::Omtsf, VersionKey::Omts].into_iter();
        let (key, value) = keys
            .find_map(|key| Some((key, self.extra.remove(key.as_str())?)))
            .ok_or_else(|| Error::data(r#"missing field "omtsf_version" (or "omts_version")"#))?;
        self.version = Version::deserialize(&value).map_err(|error| error.in_key(key.as_str()))?;
        self.version_key = key;
        Ok(self)
    }
}

impl Serialize for Header {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1 + self.field_count() + self.extra.len()))?;
        map.serialize_entry(self.version_key.as_str(), &self.version)?;
        self.write_fields(&mut map)?;
        write_unknown(&self.extra, &mut map, |key| {
            let is_version = key == self.version_key.as_str() || key == VersionKey::Omtsf.as_str();
            is_version || Section::named(key.as_bytes()).is_some() || self.collides(key)
        })?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for Header {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserialize_record::<Self, D>(deserializer)?.resolve_version().map_err(Error::into_de::<D::Error>)
    }
}

/// A file's seal: its content hash, and perhaps a signature over it. It is not itself hashed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct FileIntegrity {
    /// The content hash, as the file states it.
    pub content_hash: Field<Text>,
    /// The hash function: `sha-256`.
    pub algorithm: Field<Text>,
    /// A signature over the content hash. This crate keeps it, and does not check it.
    pub signature: Field<Text>,
    /// Who signed.
    pub signer: Field<Text>,
    /// Unknown fields.
    pub extra: Extra,
}

/// The record of a merge. A value that does not fit its field is kept in `extra`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct MergeMetadata {
    /// The content hashes of the files that went in.
    #[record(lenient)]
    pub source_file_hashes: Field<Vec<Text>>,
    /// When the merge ran.
    #[record(lenient)]
    pub merge_timestamp: Field<Text>,
    /// How many nodes were merged.
    #[record(lenient)]
    pub nodes_merged: Field<Integer>,
    /// How many edges were merged.
    #[record(lenient)]
    pub edges_merged: Field<Integer>,
    /// How many conflicts were found.
    #[record(lenient)]
    pub conflicts_detected: Field<Integer>,
    /// Who ran the merge.
    #[record(lenient)]
    pub contributor_id: Field<Text>,
    /// The contributor's signature.
    #[record(lenient)]
    pub signature: Field<Text>,
    /// Unknown fields, and values that did not fit.
    pub extra: Extra,
}
