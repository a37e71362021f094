//! The terms in which the sheets and columns of the workbook are described.

use super::slot::{Draft, Slot};
use crate::sheets::xlsx_writer::{OutputColumn, Typing};
use crate::value::Object;

/// A sheet whose rows are nodes, edges or identifiers.
pub(super) struct SheetLayout {
    pub(super) name: &'static str,
    /// What the README sheet says of it.
    pub(super) help: &'static str,
    pub(super) record: RecordLayout,
    /// The `attested_by` edge that shares a row with its attestation.
    pub(super) attached_edge: Option<RecordLayout>,
}

/// What a record is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rows {
    /// A node of this type.
    Nodes(&'static str),
    /// An edge of one of these types. The first is the default.
    Edges(&'static [&'static str]),
    Identifiers,
    /// A node that no other sheet takes.
    OtherNodes,
    /// An edge that no other sheet takes.
    OtherEdges,
    Header,
}

impl Rows {
    /// The type of a node or edge whose row states none.
    pub(super) fn default_type(self) -> Option<&'static str> {
        match self {
            Self::Nodes(word) => Some(word),
            Self::Edges(words) => words.first().copied(),
            _ => None,
        }
    }

    pub(super) fn are_nodes(self) -> bool {
        matches!(self, Self::Nodes(_) | Self::OtherNodes)
    }

    pub(super) fn are_edges(self) -> bool {
        matches!(self, Self::Edges(_) | Self::OtherEdges)
    }
}

impl SheetLayout {
    /// Whether the sheet is our addition to the OMTS project's layout.
    pub(super) fn is_ours(&self) -> bool {
        matches!(self.record.rows, Rows::OtherNodes | Rows::OtherEdges)
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &RecordLayout> {
        std::iter::once(&self.record).chain(&self.attached_edge)
    }
}

/// The columns that together make one node, edge or identifier, or the header.
pub(super) struct RecordLayout {
    pub(super) rows: Rows,
    pub(super) groups: &'static [&'static [ColumnLayout]],
    /// The header of the column with the record's place in the file.
    pub(super) order: &'static str,
    /// The header of the column with the record's remainder.
    pub(super) remainder: &'static str,
}

impl RecordLayout {
    pub(super) const fn new(rows: Rows, groups: &'static [&'static [ColumnLayout]]) -> Self {
        Self { rows, groups, order: "omtsf_order", remainder: "omtsf_rest" }
    }

    /// `object` as a record of this layout.
    pub(super) fn draft(&self, object: Object) -> Draft {
        Draft { object, has_properties: self.rows.are_edges() || self.rows == Rows::Identifiers }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &'static ColumnLayout> + Clone + use<> {
        self.groups.iter().copied().flatten()
    }

    pub(super) fn technical_columns(&self) -> [OutputColumn<'static>; 2] {
        let order = "The place of this row in the file. Keep it with its row, and leave it blank in a new row.";
        let remainder =
            "What the other columns cannot hold, as JSON. Keep it with its row, and leave it blank in a new row.";
        [(self.order, Typing::Number, order), (self.remainder, Typing::Text, remainder)]
            .map(|(header, typing, help)| OutputColumn { header, help, typing, is_technical: true })
    }
}

/// A column, or a row of the Metadata sheet.
pub(super) struct ColumnLayout {
    pub(super) header: &'static str,
    pub(super) slot: Slot,
    pub(super) kind: Kind,
    pub(super) written: Written,
    /// Whether a row is an error without it.
    pub(super) is_required: bool,
    pub(super) help: &'static str,
}

/// When an export has a column. An import reads it whenever it is there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Written {
    Always,
    /// If some row has a value for it.
    IfUsed,
    Never,
}

/// How a cell is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Text,
    /// The id of a node.
    Reference,
    Country,
    Date,
    Number,
    Integer,
    Bool,
    /// A word of this vocabulary. Others are kept, with a warning.
    Word(&'static [&'static str]),
    /// One of these words and no other.
    OnlyWord(&'static [&'static str]),
    /// The value of an identifier, read as its scheme asks.
    Identifier,
    /// The authority of an identifier: a country for `vat`, else text.
    Authority,
    Json,
}

impl ColumnLayout {
    pub(super) const fn new(header: &'static str, slot: Slot, kind: Kind, help: &'static str) -> Self {
        Self { header, slot, kind, written: Written::Always, is_required: false, help }
    }

    pub(super) const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub(super) const fn if_used(self) -> Self {
        Self { written: Written::IfUsed, ..self }
    }

    pub(super) const fn never_written(self) -> Self {
        Self { written: Written::Never, ..self }
    }

    pub(super) fn head(&self) -> OutputColumn<'static> {
        let typing = match self.kind {
            Kind::Date => Typing::Date,
            Kind::Number | Kind::Integer => Typing::Number,
            Kind::Bool => Typing::Choice(&["TRUE", "FALSE"]),
            Kind::Word(words) | Kind::OnlyWord(words) => Typing::Choice(words),
            Kind::Text | Kind::Reference | Kind::Country | Kind::Identifier | Kind::Authority | Kind::Json => {
                Typing::Text
            }
        };
        OutputColumn::new(self.header, typing, self.help)
    }
}
