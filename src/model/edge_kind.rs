//! The types of edge. A new one is a struct in `edge_properties.rs` and a line in the list below.

use serde::de::MapAccess;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::edge_properties::*;
use super::vocabulary::vocabulary;
use super::{Conflict, DataQuality, Label, PropertySensitivity, Word};
use crate::error::Result;
use crate::record::deferred::DeferredEntries;
use crate::record::read::{Kind, read_entries, read_entry};
use crate::record::write::WriteFields;
use crate::value::{Date, Extra, Field, IntoField, Object, Value};

macro_rules! edge_kinds {
    ($($variant:ident = $word:literal,)*) => {
        vocabulary! {
            /// The `type` of an edge, without its properties.
            EdgeType { $($variant = $word,)* ..Extension }
        }

        /// The type of an edge, with its `properties`.
        ///
        /// Match on it for a type's own properties. Its methods reach those that all types have.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum EdgeKind {
            $(#[doc = concat!("`", $word, "`")] $variant(Box<$variant>),)*
            /// Any other type; see [`Edge::extension`](super::Edge::extension).
            Extension(Word<EdgeType>, Box<ExtensionProperties>),
        }

        $(impl From<$variant> for EdgeKind {
            fn from(properties: $variant) -> Self {
                Self::$variant(Box::new(properties))
            }
        })*

        impl From<EdgeType> for EdgeKind {
            /// The kind with all its properties absent.
            fn from(edge_type: EdgeType) -> Self {
                match edge_type {
                    $(EdgeType::$variant => Self::$variant(Box::default()),)*
                    EdgeType::Extension(name) => Self::Extension(name, Box::default()),
                }
            }
        }

        impl EdgeKind {
            /// The type without its properties.
            pub fn edge_type(&self) -> EdgeType {
                match self {
                    $(Self::$variant(_) => EdgeType::$variant,)*
                    Self::Extension(name, _) => EdgeType::Extension(name.clone()),
                }
            }

            /// The `type` on the wire.
            #[inline]
            pub fn type_name(&self) -> &str {
                match self {
                    $(Self::$variant(_) => $word,)*
                    Self::Extension(name, _) => name,
                }
            }

            /// The keys of this type's typed properties.
            pub(crate) fn keys(&self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant(_) => $variant::KEYS,)*
                    Self::Extension(..) => ExtensionProperties::KEYS,
                }
            }

            pub(super) fn read_properties<'de, A: MapAccess<'de>>(&mut self, map: &mut A) -> Result<(), A::Error> {
                match self {
                    $(Self::$variant(it) => read_entries::<$variant, A>(it, map),)*
                    Self::Extension(_, it) => read_entries::<ExtensionProperties, A>(it, map),
                }
            }

            pub(super) fn read_deferred(&mut self, deferred: &DeferredEntries<'_>) -> Result<()> {
                match self {
                    $(Self::$variant(it) => deferred.replay(|key, map| read_entry::<$variant, _>(it, key, map)),)*
                    Self::Extension(_, it) => deferred.replay(|key, map| read_entry::<ExtensionProperties, _>(it, key, map)),
                }
            }
        }

        /// Evaluates an expression on the properties of any type, or one each for core and extension types.
        macro_rules! on_properties {
            ($kind:expr, $it:ident => $any:expr) => {
                match $kind {
                    $(EdgeKind::$variant($it) => $any,)*
                    EdgeKind::Extension(_, $it) => $any,
                }
            };
            ($kind:expr, $it:ident => $core:expr, else $extension:expr) => {
                match $kind {
                    $(EdgeKind::$variant($it) => $core,)*
                    EdgeKind::Extension(..) => $extension,
                }
            };
        }
    };
}

edge_kinds! {
    Ownership = "ownership",
    OperationalControl = "operational_control",
    LegalParentage = "legal_parentage",
    FormerIdentity = "former_identity",
    BeneficialOwnership = "beneficial_ownership",
    Supplies = "supplies",
    Subcontracts = "subcontracts",
    Tolls = "tolls",
    Distributes = "distributes",
    Brokers = "brokers",
    SellsTo = "sells_to",
    Operates = "operates",
    Produces = "produces",
    ComposedOf = "composed_of",
    AttestedBy = "attested_by",
    SameAs = "same_as",
}

#[doc(hidden)]
impl Kind for EdgeKind {
    type Type = EdgeType;
}

impl EdgeType {
    /// The six types along which goods or services flow, from source to target.
    pub const SUPPLY: [Self; 6] =
        [Self::Supplies, Self::Subcontracts, Self::Tolls, Self::Distributes, Self::Brokers, Self::SellsTo];
}

impl EdgeKind {
    /// The kind that has this type and these properties.
    ///
    /// # Errors
    /// If a property does not fit its type.
    pub fn from_properties(edge_type: EdgeType, properties: &Object) -> Result<Self> {
        let mut kind = Self::from(edge_type);
        kind.read_properties(&mut properties.entries())?;
        Ok(kind)
    }

    /// All properties, typed and unknown, by their keys on the wire.
    ///
    /// # Errors
    /// If an unknown property collides with a typed one.
    pub fn to_properties(&self) -> Result<Object> {
        Object::from_serialize(&Properties(self))
    }

    /// The first day of the relationship. On an extension edge, a value that is not a date is absent here.
    pub fn valid_from(&self) -> Field<Date> {
        on_properties!(self, it => it.valid_from, else self.unknown_date("valid_from"))
    }

    /// The last day of the relationship. On an extension edge, a value that is not a date is absent here.
    pub fn valid_to(&self) -> Field<Date> {
        on_properties!(self, it => it.valid_to, else self.unknown_date("valid_to"))
    }

    /// Sets the first day of the relationship, on an edge of any type.
    pub fn set_valid_from(&mut self, date: impl IntoField<Date>) {
        let date = date.into_field();
        on_properties!(self, it => it.valid_from = date, else self.set_unknown_date("valid_from", date));
    }

    /// Sets the last day of the relationship, on an edge of any type. [`Field::Null`] means that it has no end.
    ///
    /// ```
    /// use omtsf::{Date, EdgeKind, Field, model::EdgeType};
    ///
    /// let mut charter = EdgeKind::from(EdgeType::from("com.example.charters"));
    /// charter.set_valid_to(Date::new(2026, 12, 31)?);
    /// assert_eq!(charter.valid_to(), Field::Present(Date::new(2026, 12, 31)?));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    pub fn set_valid_to(&mut self, date: impl IntoField<Date>) {
        let date = date.into_field();
        on_properties!(self, it => it.valid_to = date, else self.set_unknown_date("valid_to", date));
    }

    /// An extension edge keeps its dates among the unknown properties, where any value may stand.
    fn unknown_date(&self, key: &str) -> Field<Date> {
        self.extra().get_as::<Option<Date>>(key).unwrap_or_default().into()
    }

    fn set_unknown_date(&mut self, key: &str, date: Field<Date>) {
        match date {
            Field::Absent => self.extra_mut().remove(key),
            date => self.extra_mut().insert(key, date.map_or(Value::Null, Value::from)),
        };
    }

    /// The labels.
    pub fn labels(&self) -> &Field<Vec<Label>> {
        on_properties!(self, it => &it.labels)
    }

    /// The labels, to change.
    pub fn labels_mut(&mut self) -> &mut Field<Vec<Label>> {
        on_properties!(self, it => &mut it.labels)
    }

    /// Where the data comes from.
    pub fn data_quality(&self) -> &Field<Box<DataQuality>> {
        on_properties!(self, it => &it.data_quality)
    }

    /// Where the data comes from, to change.
    pub fn data_quality_mut(&mut self) -> &mut Field<Box<DataQuality>> {
        on_properties!(self, it => &mut it.data_quality)
    }

    /// `_conflicts`. On an extension edge it is an unknown property, and absent here.
    pub fn conflicts(&self) -> &Field<Vec<Conflict>> {
        on_properties!(self, it => &it.conflicts, else const { &Field::Absent })
    }

    /// `_conflicts`, to change. It is `None` for an extension edge.
    pub(crate) fn conflicts_mut(&mut self) -> Option<&mut Field<Vec<Conflict>>> {
        on_properties!(self, it => Some(&mut it.conflicts), else None)
    }

    /// `_property_sensitivity`. On an extension edge it is an unknown property, and absent here.
    pub fn property_sensitivity(&self) -> &Field<PropertySensitivity> {
        on_properties!(self, it => &it.property_sensitivity, else const { &Field::Absent })
    }

    /// The unknown properties.
    pub fn extra(&self) -> &Extra {
        on_properties!(self, it => &it.extra)
    }

    /// The unknown properties, to change.
    pub fn extra_mut(&mut self) -> &mut Extra {
        on_properties!(self, it => &mut it.extra)
    }

    /// Makes the typed property that has this key absent.
    pub(crate) fn clear_property(&mut self, key: &str) {
        on_properties!(self, it => it.clear_field(key));
    }

    pub(super) fn has_properties(&self) -> bool {
        on_properties!(self, it => it.field_count() + it.extra.len() > 0)
    }

    /// Takes over what was read before the type was known.
    pub(super) fn adopt(&mut self, shared: ExtensionProperties) {
        on_properties!(self, it => (it.labels, it.data_quality, it.extra) = (shared.labels, shared.data_quality, shared.extra));
    }
}

/// The `type` and `properties` of an edge.
impl Serialize for EdgeKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("type", self.type_name())?;
        map.serialize_entry("properties", &Properties(self))?;
        map.end()
    }
}

/// Serializes as the `properties` object.
pub(super) struct Properties<'a>(pub(super) &'a EdgeKind);

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        on_properties!(self.0, it => it.serialize(serializer))
    }
}
