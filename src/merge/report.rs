//! What a merge or an update did, as data. [`report_text`](super::report_text) puts it in words.

use serde::Serialize;

use super::conflicts::Finding;
use crate::file::integrity::ContentHash;
use crate::model::{ConflictValue, Edge};
use crate::value::{Field, Text, Value};

/// All that is needed to review a merge or an update. It displays for people, and serializes for programs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The inputs, in the order that they were given.
    pub sources: Vec<SourceSummary>,
    /// What became of the nodes.
    pub nodes: Changes,
    /// What became of the edges.
    pub edges: Changes,
    /// The `same_as` edges that went because their ends were joined.
    pub removed_edges: Vec<RemovedEdge>,
    /// The top-level fields on which the inputs disagree.
    pub header_conflicts: Vec<Disagreement>,
    /// The entries in all `_conflicts` of the result. Earlier ones and moved tiers count too.
    pub conflict_count: usize,
    /// For an update, how the two files' nodes compare.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub update: Option<UpdateSummary>,
    /// What deserves a second look.
    pub warnings: Vec<Warning>,
}

impl Report {
    pub(super) fn warn(&mut self, kind: WarningKind, message: String) {
        self.warnings.push(Warning { kind, message });
    }
}

/// One input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SourceSummary {
    /// The name by which conflicts and this report know it.
    pub source_file: Text,
    /// Its content hash.
    pub content_hash: ContentHash,
    /// How many nodes it has.
    pub nodes: usize,
    /// How many edges it has.
    pub edges: usize,
}

/// What became of the nodes, or of the edges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// How many the result has.
    pub count: usize,
    /// How many fewer that is because some were joined.
    pub merged: usize,
    /// Those that were made from several, or had an identifier twice. One that an update or a repeated source leaves
    /// as it was is not here.
    pub joined: Vec<Joined>,
    /// Those that were not joined, but whose id was taken.
    pub renamed: Vec<Renamed>,
    /// The fields on which the members of a joined one disagree.
    pub conflicts: Vec<Disagreement>,
}

/// A node or edge of an input.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Origin {
    /// The input.
    pub source_file: Text,
    /// The id that it has there.
    pub id: Text,
}

/// A node or edge that was made from several.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Joined {
    /// Its id in the result.
    pub id: Text,
    /// What it was made from.
    pub members: Vec<Origin>,
    /// All that joined some of the members.
    pub reasons: Vec<Reason>,
}

/// Why nodes or edges were joined.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(tag = "by", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// They share an identifier.
    #[non_exhaustive]
    Identifier {
        /// Its [canonical string](crate::Identifier::canonical_string).
        identifier: Text,
    },
    /// A `same_as` edge says that they are one.
    #[non_exhaustive]
    SameAs {
        /// That edge.
        edge: Box<Origin>,
    },
    /// They are edges between the same nodes, and agree in the properties that tell such edges apart.
    Properties,
    /// They are two versions of one element: in an update, or in a merged file and one of its sources.
    Copy,
}

/// A node or edge that got a new id.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Renamed {
    /// Its id in the result.
    pub id: Text,
    /// What it was.
    pub from: Origin,
}

/// An edge that is not in the result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RemovedEdge {
    /// The input that has it.
    pub source_file: Text,
    /// The edge, as it is there.
    pub edge: Edge,
}

/// A field on which the inputs disagree. The result has the same values in `_conflicts`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Disagreement {
    /// The id of the node or edge in the result, or `None` for the header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Text>,
    /// The field, as `_conflicts` names it.
    pub field: Text,
    /// What the field holds in the result.
    #[serde(skip_serializing_if = "Field::is_absent")]
    pub kept: Field<Value>,
    /// What each input said.
    pub values: Vec<ConflictValue>,
}

impl Disagreement {
    pub(super) fn new(id: Option<Text>, (field, kept, values): Finding) -> Self {
        Self { id, field, kept, values }
    }
}

/// How the nodes of a new export compare with those of the base file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UpdateSummary {
    /// How many nodes of the base file the export has too.
    pub matched: usize,
    /// The ids of the nodes that only the export has.
    pub inserted: Vec<Text>,
    /// The ids of the nodes that only the base file has.
    pub unmatched: Vec<Text>,
}

/// Something that deserves a second look.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// Its class, for programs.
    pub kind: WarningKind,
    /// What happened and to what. Text from the files is safe for a terminal. The wording may change.
    pub message: String,
}

/// The class of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// Identifiers joined 4 to 9 nodes.
    LargeGroup,
    /// Identifiers joined 10 nodes or more.
    VeryLargeGroup,
    /// A joined node has two LEIs that are valid on the same day.
    DifferentLeis,
    /// Nodes that would match have different types, and stay apart.
    DifferentTypes,
    /// A `same_as` edge ties two `boundary_ref` stubs that have different identifiers, and they stay apart.
    DifferentStubs,
    /// Two nodes have one identifier, but only one gives it an authority, and they stay apart.
    MissingAuthority,
    /// A field such as `operator` names a node that its file lacks.
    DanglingReference,
    /// The inputs have different reporting entities, so the result has none.
    NoReportingEntity,
    /// An input's tiers count from another entity than the result's, and went into `_conflicts`.
    TiersMoved,
    /// An input is equal to another, or went into another before.
    RepeatedSource,
    /// An input was signed, and the result is not.
    SignatureDropped,
    /// In an update, several nodes of the base file match one of the export, so none does.
    AmbiguousMatch,
    /// In an update, the export has an earlier snapshot date than the base file.
    OlderExport,
    /// In an update, a node that has a `valid_to` in the base file has none in the export.
    StillExpired,
}
