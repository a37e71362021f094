//! The report tells the sender what a redaction removed, and what to look at before the copy is sent.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::{FieldPath, Quoted};
use crate::value::Text;

/// What [`redact`](super::redact) did. It names hidden nodes, so it is for the sender alone.
///
/// `Display` gives a few lines for people, and `Serialize` gives all of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// How much went, by kind. A kind of which nothing went is left out.
    pub removed: BTreeMap<Removal, usize>,
    /// From old id to new, for each stub and each node whose id repeated a removed value.
    pub new_node_ids: BTreeMap<Text, Text>,
    /// From old id to new, for the edges of those nodes and each edge whose id repeated a removed value.
    pub new_edge_ids: BTreeMap<Text, Text>,
    /// What to look at before the file is sent, by kind and then by field.
    pub warnings: Vec<Warning>,
}

/// A kind of thing that a redaction removes. What goes along with a node or an edge is not counted again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Removal {
    /// Nodes that became stubs.
    HiddenNodes,
    /// Persons, of whom no stub stays.
    Persons,
    /// Edges.
    Edges,
    /// Identifiers of nodes and edges.
    Identifiers,
    /// Edge properties.
    Properties,
    /// Entries of `_conflicts`.
    Conflicts,
    /// An `operator`, `installation_id` or `reporting_entity` whose node went.
    References,
    /// `merge_metadata` and the references to other snapshots.
    Provenance,
    /// Labels, notes and other fields that repeated a removed value.
    Repeats,
    /// Unknown fields, under [`drop_unknown`](super::RedactOptions::drop_unknown).
    UnknownFields,
    /// The name and other fields that a stub of the input should not have had.
    StubFields,
}

impl Removal {
    /// The singular and the plural.
    fn nouns(self) -> [&'static str; 2] {
        match self {
            Self::HiddenNodes => ["hidden node", "hidden nodes"],
            Self::Persons => ["person", "persons"],
            Self::Edges => ["edge", "edges"],
            Self::Identifiers => ["identifier", "identifiers"],
            Self::Properties => ["edge property", "edge properties"],
            Self::Conflicts => ["conflict", "conflicts"],
            Self::References => ["reference to a node", "references to nodes"],
            Self::Provenance => ["provenance field", "provenance fields"],
            Self::Repeats => ["repeat of a removed value", "repeats of removed values"],
            Self::UnknownFields => ["unknown field", "unknown fields"],
            Self::StubFields => ["field of a stub", "fields of stubs"],
        }
    }
}

/// One thing to look at, for all the places where one field has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// What is the matter.
    pub kind: WarningKind,
    /// The field, without array indexes: `nodes.identifiers.note`.
    pub field: FieldPath,
    /// How often it was met.
    pub count: usize,
    /// The nodes or edges that have it, by their ids in the input. It is empty for the header.
    /// An id of over 100 bytes is cut short after its element's first 16 warnings.
    pub elements: Vec<Text>,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// A name, identifier or other fact of an element that is shown repeats a removed value, or any text may
    /// repeat one, as a surname alone does. It stays.
    RepeatKept,
    /// A `same_as` or `former_identity` edge ties a hidden or removed node to one that is shown.
    OtherIdentity,
    /// An unknown field stays, and may hold anything.
    UnknownField,
    /// A field went because it repeated a removed value.
    RepeatRemoved,
    /// The file is a delta, and its base is an unredacted file.
    Delta,
    /// The signature was over the unredacted content, and went.
    SignatureRemoved,
    /// An edge between two stubs went, so the copy may show no path where there is one.
    ChainCut,
    /// A `beneficial_ownership` edge stays for a partner, though it is confidential by default.
    BeneficialOwnership,
    /// A sensitivity stands where the specification has none, as on a node or a label. What it marks stays.
    UnappliedMark,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_ELEMENTS: usize = 3;
        let matter = match self.kind {
            WarningKind::RepeatKept => "kept, though it repeats a removed value",
            WarningKind::OtherIdentity => "this node is shown, and is or was one that is not",
            WarningKind::UnknownField => "unknown field, kept without being judged",
            WarningKind::RepeatRemoved => "removed, as it repeats a removed value",
            WarningKind::Delta => "a delta applies to its unredacted base, not to a redacted copy of it",
            WarningKind::SignatureRemoved => "the signature is removed, as it covers the unredacted content",
            WarningKind::ChainCut => "removed between two stubs, which cuts the chain there",
            WarningKind::BeneficialOwnership => "beneficial ownership is kept; check that this partner may see it",
            WarningKind::UnappliedMark => "a sensitivity has no effect here, so what it marks is kept",
        };
        write!(f, "{}: {matter}", self.field.abridged())?;
        for (at, id) in self.elements.iter().take(SHOWN_ELEMENTS).enumerate() {
            write!(f, "{}{}", if at == 0 { " (on " } else { ", " }, Quoted(id))?;
        }
        match self.elements.len() {
            0 => Ok(()),
            1..=SHOWN_ELEMENTS => f.write_str(")"),
            all => write!(f, " and {} more)", all - SHOWN_ELEMENTS),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_OF_A_KIND: usize = 20;
        let counted = |count: usize, nouns: [&str; 2]| format!("{count} {}", nouns[usize::from(count != 1)]);
        let removed: Vec<_> = self.removed.iter().map(|(removal, &count)| counted(count, removal.nouns())).collect();
        write!(f, "removed: {}", if removed.is_empty() { "nothing".to_owned() } else { removed.join(", ") })?;
        if self.new_node_ids.len() + self.new_edge_ids.len() > 0 {
            let nodes = counted(self.new_node_ids.len(), ["node", "nodes"]);
            write!(f, "\nnew ids: {nodes}, {}", counted(self.new_edge_ids.len(), Removal::Edges.nouns()))?;
        }
        for alike in self.warnings.chunk_by(|a, b| a.kind == b.kind) {
            alike.iter().take(SHOWN_OF_A_KIND).try_for_each(|warning| write!(f, "\nwarning: {warning}"))?;
            if alike.len() > SHOWN_OF_A_KIND {
                write!(f, "\nwarning: and {} more of this kind", alike.len() - SHOWN_OF_A_KIND)?;
            }
        }
        Ok(())
    }
}

/// A report while it is being made.
#[derive(Default)]
pub(super) struct ReportBuilder {
    removed: BTreeMap<Removal, usize>,
    warnings: BTreeMap<(WarningKind, FieldPath), (usize, Vec<Text>)>,
}

impl ReportBuilder {
    pub(super) fn count(&mut self, removal: Removal, count: usize) {
        if count > 0 {
            *self.removed.entry(removal).or_default() += count;
        }
    }

    pub(super) fn warn(&mut self, kind: WarningKind, field: FieldPath, element: Option<Text>) {
        let (count, elements) = self.warnings.entry((kind, field)).or_default();
        *count += 1;
        if elements.last() != element.as_ref() {
            elements.extend(element);
        }
    }

    /// Takes over what was noted of the elements that follow.
    pub(super) fn append(&mut self, later: Self) {
        later.removed.into_iter().for_each(|(removal, count)| self.count(removal, count));
        for (key, (more, more_elements)) in later.warnings {
            let (count, elements) = self.warnings.entry(key).or_default();
            *count += more;
            elements.extend(more_elements);
        }
    }

    pub(super) fn finish(self, new_node_ids: BTreeMap<Text, Text>, new_edge_ids: BTreeMap<Text, Text>) -> Report {
        let warnings = self.warnings.into_iter();
        let warnings = warnings.map(|((kind, field), (count, elements))| Warning { kind, field, count, elements });
        Report { removed: self.removed, new_node_ids, new_edge_ids, warnings: warnings.collect() }
    }
}
