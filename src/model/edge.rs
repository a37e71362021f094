use super::{EdgeKind, EdgeType, Identifier, Label, Operation};
use crate::error::Result;
use crate::record::Extension;
use crate::value::{Extra, Field, Object, Text};

/// A relationship from one node to another.
///
/// ```
/// use omtsf::{Edge, EdgeKind, model::Ownership};
///
/// let edge = Edge::new("o1", "holding", "grinder", Ownership::new().with_percentage(51));
/// let EdgeKind::Ownership(ownership) = &edge.kind else { unreachable!() };
/// assert_eq!(ownership.percentage.unwrap().to_f64(), 51.0);
/// ```
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The edge's name within the file.
    pub id: Text,
    /// The type, with the `properties`.
    pub kind: EdgeKind,
    /// The id of the node that it leaves.
    pub source: Text,
    /// The id of the node that it reaches.
    pub target: Text,
    /// Its names in other systems.
    pub identifiers: Field<Vec<Identifier>>,
    /// `_operation`: what a delta file does with this edge.
    pub operation: Field<Operation>,
    /// How `properties` is written while there are none.
    pub empty_properties: EmptyProperties,
    /// Unknown fields beside `properties`. Those inside it are in [`EdgeKind::extra`].
    pub extra: Extra,
}

/// The three ways to write an edge without properties. They hash differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum EmptyProperties {
    /// No `properties` key.
    Absent,
    /// `"properties": null`
    Null,
    /// `"properties": {}`
    #[default]
    Object,
}

impl Edge {
    /// The keys on the edge itself.
    pub(crate) const KEYS: &[&str] = &["id", "type", "source", "target", "identifiers", "_operation", "properties"];

    /// An edge from the node `source` to the node `target`.
    pub fn new(
        id: impl Into<Text>,
        source: impl Into<Text>,
        target: impl Into<Text>,
        kind: impl Into<EdgeKind>,
    ) -> Self {
        Self {
            id: id.into(),
            kind: kind.into(),
            source: source.into(),
            target: target.into(),
            identifiers: Field::Absent,
            operation: Field::Absent,
            empty_properties: EmptyProperties::Object,
            extra: Extra::new(),
        }
    }

    /// Appends an identifier.
    #[must_use]
    pub fn with_identifier(mut self, identifier: Identifier) -> Self {
        self.identifiers.push(identifier);
        self
    }

    /// Appends a label to the properties.
    #[must_use]
    pub fn with_label(mut self, label: Label) -> Self {
        self.kind.labels_mut().push(label);
        self
    }

    /// Sets `_operation`.
    #[must_use]
    pub fn with_operation(mut self, operation: Operation) -> Self {
        self.operation.replace(operation);
        self
    }

    /// An edge of an extension type of your own.
    ///
    /// # Errors
    /// If `properties` holds what a file cannot, such as NaN.
    pub fn from_extension<T: Extension>(
        id: impl Into<Text>,
        source: impl Into<Text>,
        target: impl Into<Text>,
        properties: &T,
    ) -> Result<Self> {
        let mut edge = Self::new(id, source, target, EdgeType::from(T::TYPE));
        edge.set_extension(properties)?;
        Ok(edge)
    }

    /// The edge's properties as your extension type, or `None` if the edge has another type.
    /// It works as [`Node::extension`](super::Node::extension) does.
    ///
    /// # Errors
    /// If the properties do not fit `T`.
    pub fn extension<T: Extension>(&self) -> Result<Option<T>> {
        let read = || self.kind.extra().read_as().map_err(|error| error.in_key("properties"));
        (self.kind.type_name() == T::TYPE).then(read).transpose()
    }

    /// Makes this an edge of type `T`, with `properties` in place of all but its labels and data quality.
    ///
    /// # Errors
    /// If `properties` holds what a file cannot. The edge is then unchanged.
    pub fn set_extension<T: Extension>(&mut self, properties: &T) -> Result<()> {
        let mut kind = EdgeKind::from(EdgeType::from(T::TYPE));
        *kind.extra_mut() = Object::from_serialize(properties)?;
        *kind.labels_mut() = self.kind.labels_mut().take();
        *kind.data_quality_mut() = self.kind.data_quality_mut().take();
        self.kind = kind;
        Ok(())
    }

    /// The form that `properties` takes on the wire.
    #[inline]
    pub(super) fn written_form(&self) -> EmptyProperties {
        match self.empty_properties {
            EmptyProperties::Object => EmptyProperties::Object,
            _ if self.kind.has_properties() => EmptyProperties::Object,
            form => form,
        }
    }
}

impl PartialEq for Edge {
    /// `empty_properties` counts only where it shows on the wire.
    fn eq(&self, other: &Self) -> bool {
        let Self { id, kind, source, target, identifiers, operation, empty_properties: _, extra } = self;
        (id, kind, source, target) == (&other.id, &other.kind, &other.source, &other.target)
            && (identifiers, operation, extra) == (&other.identifiers, &other.operation, &other.extra)
            && self.written_form() == other.written_form()
    }
}
