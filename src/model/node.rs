use super::{Conflict, DataQuality, Identifier, Label, NodeKind, NodeType, Operation};
use crate::error::Result;
use crate::record::Extension;
use crate::value::{Extra, Field, Object, Text};

/// A company, site, good, person, certificate or consignment.
///
/// ```
/// use omtsf::{Node, NodeKind, model::Facility};
///
/// let mill = Node::new("mill", Facility::new().with_operator("grinder")).with_name("Zaandam mill");
/// let NodeKind::Facility(facility) = &mill.kind else { unreachable!() };
/// assert_eq!(facility.operator.as_deref().unwrap(), "grinder");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The name that edges use for this node. It means nothing outside the file.
    pub id: Text,
    /// The type, with its own fields.
    pub kind: NodeKind,
    /// The name that people use.
    pub name: Field<Text>,
    /// Its names in registers.
    pub identifiers: Field<Vec<Identifier>>,
    /// Tags of the sender's choosing.
    pub labels: Field<Vec<Label>>,
    /// Where the data comes from.
    pub data_quality: Field<Box<DataQuality>>,
    /// `_operation`: what a delta file does with this node.
    pub operation: Field<Operation>,
    /// `_conflicts`: values that a merge could not reconcile.
    pub conflicts: Field<Vec<Conflict>>,
    /// Unknown fields, and a `data_quality` or `_conflicts` that did not fit its type.
    pub extra: Extra,
}

impl Node {
    /// The keys that nodes of every type have.
    pub(crate) const KEYS: &[&str] =
        &["id", "type", "name", "identifiers", "labels", "data_quality", "_operation", "_conflicts"];

    /// A node with nothing but its id and kind.
    #[inline]
    pub fn new(id: impl Into<Text>, kind: impl Into<NodeKind>) -> Self {
        Self {
            id: id.into(),
            kind: kind.into(),
            name: Field::Absent,
            identifiers: Field::Absent,
            labels: Field::Absent,
            data_quality: Field::Absent,
            operation: Field::Absent,
            conflicts: Field::Absent,
            extra: Extra::new(),
        }
    }

    /// Sets `name`.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<Text>) -> Self {
        self.name.replace(name);
        self
    }

    /// Appends an identifier.
    #[must_use]
    pub fn with_identifier(mut self, identifier: Identifier) -> Self {
        self.identifiers.push(identifier);
        self
    }

    /// Appends a label.
    #[must_use]
    pub fn with_label(mut self, label: Label) -> Self {
        self.labels.push(label);
        self
    }

    /// Sets `data_quality`.
    #[must_use]
    pub fn with_data_quality(mut self, data_quality: DataQuality) -> Self {
        self.data_quality.replace(data_quality);
        self
    }

    /// Sets `_operation`.
    #[must_use]
    pub fn with_operation(mut self, operation: Operation) -> Self {
        self.operation.replace(operation);
        self
    }

    /// A node of an extension type of your own.
    ///
    /// # Errors
    /// If `fields` holds what a file cannot, such as NaN.
    pub fn from_extension<T: Extension>(id: impl Into<Text>, fields: &T) -> Result<Self> {
        let mut node = Self::new(id, NodeType::from(T::TYPE));
        node.set_extension(fields)?;
        Ok(node)
    }

    /// The node's fields as your extension type, or `None` if the node has another type.
    ///
    /// ```
    /// use omtsf::{Extra, Field, Node, Record, Text};
    ///
    /// #[derive(Record)]
    /// #[record(extension = "com.example.vessel", builder)]
    /// struct Vessel {
    ///     imo: Text,
    ///     flag: Field<Text>,
    ///     extra: Extra,
    /// }
    ///
    /// let mut node = Node::from_extension("ship", &Vessel::new("9321483"))?;
    /// let vessel: Vessel = node.extension()?.expect("the node is a vessel");
    /// node.set_extension(&vessel.with_flag("DK"))?;
    /// assert_eq!(node.extra["flag"].as_str(), Some("DK"));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the fields do not fit `T`.
    pub fn extension<T: Extension>(&self) -> Result<Option<T>> {
        (self.kind.type_name() == T::TYPE).then(|| self.extra.read_as()).transpose()
    }

    /// Makes this a node of type `T`, with `fields` in place of its own and its unknown fields.
    ///
    /// # Errors
    /// If `fields` holds what a file cannot. The node is then unchanged.
    pub fn set_extension<T: Extension>(&mut self, fields: &T) -> Result<()> {
        self.extra = Object::from_serialize(fields)?;
        self.kind = NodeType::from(T::TYPE).into();
        Ok(())
    }
}
