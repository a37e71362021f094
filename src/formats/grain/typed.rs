//! [`Grain`], a ready-made struct for any grain, and the types of its fields.

use std::collections::BTreeMap;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Address, GrainType, Timestamp};
use crate::Record;
use crate::error::Result;
use crate::value::visit::{ValueVisitor, visit_as_value};
use crate::value::{Extra, Field, Number, Object, Text, Value};

/// A grain of any type, with the common fields and those that the types of OMS 1.2 require.
///
/// A grain that is read and written again keeps its payload. Fields that are not listed here, and
/// optional ones with a value of an unexpected kind, are kept in `extra`. Writing checks that the
/// type's required fields are there.
///
/// ```
/// use omtsf::formats::grain::{self, Grain, GrainType, Timestamp};
///
/// let belief = Grain::new(GrainType::Belief, "2026-01-15T10:00:00Z".parse::<Timestamp>()?)
///     .with_subject("Alice")
///     .with_relation("works_at")
///     .with_object("ACME Corp")
///     .with_confidence(0.95);
/// let read: Grain = grain::from_slice(&grain::to_vec(&belief)?)?;
/// assert_eq!(read, belief);
/// assert!(read.importance.is_absent());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Grain {
    /// The `type` as it is spelled. `fact` and `belief` are one [`GrainType`], but give different addresses.
    #[record(rename = "type")]
    pub type_name: Text,
    /// When the grain was made, from 1970 to 2106.
    pub created_at: Timestamp,
    /// The partition that it belongs to. Absent means `shared`.
    pub namespace: Field<Text>,
    /// What a belief is about.
    #[record(lenient)]
    pub subject: Field<Text>,
    /// How the subject relates to the object.
    #[record(lenient)]
    pub relation: Field<Text>,
    /// Text or a map.
    pub object: Field<Value>,
    /// How sure the author is, from 0 to 1.
    pub confidence: Field<f64>,
    /// How much it matters, from 0 to 1.
    pub importance: Field<f64>,
    /// How it was learned, such as `user_explicit`.
    #[record(lenient)]
    pub source_type: Field<Text>,
    /// When it began to be true.
    pub valid_from: Field<Timestamp>,
    /// When it stopped being true.
    pub valid_to: Field<Timestamp>,
    /// When the system began to hold it.
    pub system_valid_from: Field<Timestamp>,
    /// The decentralized identifier of the author.
    #[record(lenient)]
    pub author_did: Field<Text>,
    /// The person whose data it is.
    #[record(lenient)]
    pub user_id: Field<Text>,
    /// Labels. Some prefixes raise the header's [`Sensitivity`](super::Sensitivity).
    pub structural_tags: Field<Vec<Text>>,
    /// The addresses of the grains that it was made from.
    #[record(lenient)]
    pub derived_from: Field<Vec<Text>>,
    /// Content that is stored elsewhere.
    pub content_refs: Field<Vec<ContentRef>>,
    /// Vectors that are stored elsewhere.
    pub embedding_refs: Field<Vec<EmbeddingRef>>,
    /// Links to other grains.
    pub related_to: Field<Vec<Relation>>,
    /// A time-stamping authority's proof, which holds raw bytes.
    pub trusted_timestamp: Field<BTreeMap<Text, ValueOrBytes>>,
    /// Free-form surroundings, or the snapshot of a state.
    pub context: Field<Value>,
    /// The text of an event, or the result of an action.
    pub content: Field<Value>,
    /// The steps of a workflow, in order.
    #[record(lenient)]
    pub steps: Field<Vec<Text>>,
    /// What starts a workflow.
    #[record(lenient)]
    pub trigger: Field<Text>,
    /// `definition`, `call` or `result`. Absent means a whole call with its result.
    #[record(lenient)]
    pub action_phase: Field<Text>,
    /// The tool of an action.
    #[record(lenient)]
    pub tool_name: Field<Text>,
    /// What a defined tool does.
    #[record(lenient)]
    pub tool_description: Field<Text>,
    /// What ties a result to its call.
    #[record(lenient)]
    pub tool_call_id: Field<Text>,
    /// The arguments of an action.
    #[record(lenient)]
    pub input: Field<Object>,
    /// The arguments that a defined tool takes.
    #[record(lenient)]
    pub input_schema: Field<Object>,
    /// Whether an action failed.
    #[record(lenient)]
    pub is_error: Field<bool>,
    /// Who or what made an observation.
    #[record(lenient)]
    pub observer_id: Field<Text>,
    /// The kind of observer.
    #[record(lenient)]
    pub observer_type: Field<Text>,
    /// What a goal is.
    #[record(lenient)]
    pub description: Field<Text>,
    /// `active`, `satisfied`, `failed` or `suspended`.
    #[record(lenient)]
    pub goal_state: Field<Text>,
    /// Those who took part in a consensus.
    #[record(lenient)]
    pub participating_observers: Field<Vec<Text>>,
    /// How many had to agree.
    #[record(lenient)]
    pub threshold: Field<Number>,
    /// How many agreed.
    #[record(lenient)]
    pub agreement_count: Field<Number>,
    /// How many disagreed.
    #[record(lenient)]
    pub dissent_count: Field<Number>,
    /// Who gives a consent.
    #[record(lenient)]
    pub subject_did: Field<Text>,
    /// Who receives it.
    #[record(lenient)]
    pub grantee_did: Field<Text>,
    /// The operations that it covers.
    #[record(lenient)]
    pub scope: Field<Vec<Text>>,
    /// Whether it takes an earlier consent back.
    #[record(lenient)]
    pub is_withdrawal: Field<bool>,
    /// The address of the consent that is taken back.
    #[record(lenient)]
    pub prior_consent: Field<Text>,
    /// All other fields, under their long names.
    pub extra: Extra,
}

impl Grain {
    /// The type, if it is a standard one.
    pub fn grain_type(&self) -> Option<GrainType> {
        self.type_name.parse().ok()
    }

    /// The address of the bytes that [`to_vec`](super::to_vec) gives.
    ///
    /// # Errors
    /// As [`to_vec`](super::to_vec).
    pub fn address(&self) -> Result<Address> {
        super::to_vec(self).map(|blob| Address::of(&blob))
    }
}

impl From<GrainType> for Text {
    fn from(grain_type: GrainType) -> Self {
        grain_type.as_str().into()
    }
}

/// An entry of `content_refs`.
#[derive(Clone, Debug, PartialEq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct ContentRef {
    /// Where the content is.
    pub uri: Text,
    /// Its kind, such as `image`.
    pub modality: Text,
    /// Its media type.
    #[record(lenient)]
    pub mime_type: Field<Text>,
    /// Its size.
    #[record(lenient)]
    pub size_bytes: Field<Number>,
    /// Its digest, after the name of the algorithm.
    #[record(lenient)]
    pub checksum: Field<Text>,
    /// Anything else about it.
    #[record(lenient)]
    pub metadata: Field<Object>,
    /// All other fields, under their long names.
    pub extra: Extra,
}

/// An entry of `embedding_refs`.
#[derive(Clone, Debug, PartialEq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct EmbeddingRef {
    /// The vector's id in its store.
    pub vector_id: Text,
    /// The model that made it.
    pub model: Text,
    /// Its length.
    pub dimensions: Number,
    /// The kind of content that it was made from.
    #[record(lenient)]
    pub modality_source: Field<Text>,
    /// How vectors are compared, such as `cosine`.
    #[record(lenient)]
    pub distance_metric: Field<Text>,
    /// All other fields, under their long names.
    pub extra: Extra,
}

/// An entry of `related_to`.
#[derive(Clone, Debug, PartialEq, Record)]
#[record(builder)]
#[non_exhaustive]
pub struct Relation {
    /// The address of the other grain.
    #[record(lenient)]
    pub hash: Field<Text>,
    /// How it is related, such as `supports`.
    #[record(lenient)]
    pub relation_type: Field<Text>,
    /// How strongly.
    pub weight: Field<f64>,
    /// All other fields, under their long names.
    pub extra: Extra,
}

/// A [`Value`], or the byte string that a `Value` cannot hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueOrBytes {
    /// Anything but a byte string.
    Value(Value),
    /// A byte string.
    Bytes(Vec<u8>),
}

impl Serialize for ValueOrBytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Value(value) => value.serialize(serializer),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
        }
    }
}

impl<'de> Deserialize<'de> for ValueOrBytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct EitherVisitor;

        impl<'de> Visitor<'de> for EitherVisitor {
            type Value = ValueOrBytes;

            visit_as_value!(ValueOrBytes::Value);

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ValueOrBytes, A::Error> {
                ValueVisitor.visit_map(map).map(ValueOrBytes::Value)
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<ValueOrBytes, E> {
                Ok(ValueOrBytes::Bytes(bytes.into()))
            }
        }

        deserializer.deserialize_any(EitherVisitor)
    }
}
