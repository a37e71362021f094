//! [`Cleaner`] does the work on one node, one edge or the header, and notes it for the report.
//!
//! This file has the steps that all three share: identifiers, references to nodes, unknown fields, and asking how near
//! a value comes to a removed one.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Serialize;
use smallvec::SmallVec;

use crate::Record;
use crate::disclose::conflicts::holds_conflicts;
use crate::disclose::fates::NodeFate;
use crate::disclose::plan::Plan;
use crate::disclose::report::{Removal, ReportBuilder, WarningKind};
use crate::disclose::search::{Likeness, Secrets};
use crate::disclose::secrets::stray_identifiers;
use crate::error::Segment;
use crate::model::*;
use crate::value::leaves::{Leaf, for_each_leaf};
use crate::value::{Extra, Field, Text, Value};

/// The keys of the model say nothing of a file, even where a hidden node has the id `source`. One that is missing
/// here is merely searched like any text.
static MODEL_KEYS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let of_nodes = NodeType::WORDS.iter().map(|&word| NodeKind::from(NodeType::from(word)).keys());
    let of_edges = EdgeType::WORDS.iter().map(|&word| EdgeKind::from(EdgeType::from(word)).keys());
    let of_records = [Identifier::FIELDS, Label::FIELDS, DataQuality::FIELDS, Geo::FIELDS, Conflict::FIELDS];
    let others = [Node::KEYS, Edge::KEYS, ConflictValue::FIELDS];
    of_nodes.chain(of_edges).chain(of_records).chain(others).flatten().copied().collect()
});

/// What cleaning made of a node or an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Kept,
    /// It stays under a new id.
    Renamed,
    Removed,
}

pub(super) struct Cleaner<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) report: &'a mut ReportBuilder,
    /// Values that are secret on this element only: others may well have the same volume.
    pub(super) own_secrets: Secrets,
    /// Whether this is an edge of a hidden node.
    pub(super) has_hidden_end: bool,
    /// The keys of the fields that name a node.
    pub(super) reference_keys: SmallVec<[&'static str; 1]>,
    /// The id that the element has in the input.
    id: Option<Text>,
    warnings: usize,
    /// The keys that lead to the record at hand.
    path: SmallVec<[&'static str; 4]>,
}

impl<'a> Cleaner<'a> {
    /// `element` is `None` for the header.
    pub(super) fn new(plan: &'a Plan<'a>, report: &'a mut ReportBuilder, element: Option<(Section, Text)>) -> Self {
        let (section, id) = element.unzip();
        let path = section.into_iter().map(Section::key).collect();
        let (own_secrets, reference_keys) = Default::default();
        Self { plan, report, own_secrets, has_hidden_end: false, reference_keys, id, warnings: 0, path }
    }

    pub(super) fn inside<T>(&mut self, key: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(key);
        let result = work(self);
        self.path.pop();
        result
    }

    /// The key of the record at hand. It is empty for the header.
    pub(super) fn parent_key(&self) -> &'static str {
        self.path.last().copied().unwrap_or_default()
    }

    pub(super) fn warn(&mut self, kind: WarningKind, key: &str) {
        self.warn_at(kind, Some(key));
    }

    /// Warns of a field of the record at hand, or of that record itself.
    pub(super) fn warn_at(&mut self, kind: WarningKind, key: Option<&str>) {
        // Each warning holds a copy of the id, so a long id is cut short where it has many.
        const FULL_COPIES: usize = 16;
        const SHORT_ID: usize = 100;
        self.warnings += 1;
        let id = self.id.as_ref().map(|id| match id.floor_char_boundary(SHORT_ID) {
            cut if cut < id.len() && self.warnings > FULL_COPIES => format!("{}...", &id[..cut]).into(),
            _ => id.clone(),
        });
        let field = self.path.iter().copied().chain(key).map(|key| Segment::Key(key.into())).collect();
        self.report.warn(kind, field, id);
    }

    pub(super) fn remove<T>(&mut self, removal: Removal, field: &mut Field<T>) {
        self.report.count(removal, field.take().is_present().into());
    }

    /// Keeps the items that pass. A list that this empties goes, or it would show that it had items.
    pub(super) fn retain<T>(&mut self, list: &mut Field<Vec<T>>, mut keep: impl FnMut(&mut Self, &mut T) -> bool) {
        if let Some(items) = list.get_mut().filter(|items| !items.is_empty()) {
            items.retain_mut(|item| keep(self, item));
            if items.is_empty() {
                *list = Field::Absent;
            }
        }
    }

    /// Makes a field that names a node follow that node.
    pub(super) fn reference(&mut self, key: &'static str, reference: &mut Field<Text>) {
        self.reference_keys.push(key);
        let Some(id) = reference.get_mut() else { return };
        match self.plan.fates.of_node(id) {
            NodeFate::Removed => self.remove(Removal::References, reference),
            // It names no node, so it is mere text.
            _ if !self.plan.fates.has_node(id) && self.likeness_of_text(id) == Likeness::Certain => {
                *reference = Field::Absent;
                self.note_removed_repeat(key);
            }
            _ => _ = self.plan.rename_node(id),
        }
    }

    /// Removes the identifiers that the audience may not see. `owner` is `None` for those of an edge.
    pub(super) fn identifiers(
        &mut self,
        identifiers: &mut Field<Vec<Identifier>>,
        extra: &mut Extra,
        owner: Option<&Node>,
    ) {
        let (audience, has_hidden_end) = (self.plan.options.audience, self.has_hidden_end);
        // An edge's identifiers are its names in other systems, and can tell as much as its id.
        let stays = |it: &Identifier| !has_hidden_end && audience.may_see(withheld::of_identifier(it, owner));
        self.retain(identifiers, |cleaner, identifier| {
            let stays = stays(identifier);
            match stays {
                true => cleaner.inside("identifiers", |cleaner| cleaner.unknown_fields(&mut identifier.extra)),
                false => cleaner.report.count(Removal::Identifiers, 1),
            }
            stays
        });
        extra.retain(|key, value| {
            let withheld = stray_identifiers(key, value).filter(|identifier| !stays(identifier)).count();
            self.report.count(Removal::Identifiers, withheld);
            withheld == 0
        });
    }

    pub(super) fn unknown_in_labels(&mut self, labels: &mut Field<Vec<Label>>) {
        for label in labels.get_mut().into_iter().flatten() {
            self.inside("labels", |cleaner| cleaner.unknown_fields(&mut label.extra));
        }
    }

    pub(super) fn unknown_in_data_quality(&mut self, data_quality: &mut Field<Box<DataQuality>>) {
        if let Some(data_quality) = data_quality.get_mut() {
            self.inside("data_quality", |cleaner| cleaner.unknown_fields(&mut data_quality.extra));
        }
    }

    pub(super) fn unknown_fields(&mut self, extra: &mut Extra) {
        extra.retain(|key, value| self.keep_unknown(key, value));
    }

    /// Says whether an unknown field stays.
    pub(super) fn keep_unknown(&mut self, key: &str, value: &Value) -> bool {
        if withheld::stated_by(key, value).is_some_and(|secrecy| !self.plan.options.audience.may_see(secrecy)) {
            self.warn(WarningKind::UnappliedMark, key);
        }
        if holds_conflicts(key) {
            // Out of place or out of shape, so there is no telling which field it is about.
            self.drop_conflicts(value);
        } else if self.plan.options.drops_unknown {
            self.report.count(Removal::UnknownFields, 1);
        } else if self.likeness_of_key(key).max(self.likeness(value)) == Likeness::Certain {
            self.note_removed_repeat(key);
        } else {
            self.warn(WarningKind::UnknownField, key);
            return true;
        }
        false
    }

    /// Counts conflicts that go without being looked at.
    pub(super) fn drop_conflicts(&mut self, list: &Value) {
        self.report.count(Removal::Conflicts, list.as_array().map_or(1, <[Value]>::len));
    }

    /// How near anything in `source` comes to a removed value.
    pub(super) fn likeness<T: Serialize + ?Sized>(&self, source: &T) -> Likeness {
        self.likeness_of_leaves(source, |_| true)
    }

    pub(super) fn likeness_of_text(&self, text: &str) -> Likeness {
        Secrets::in_text([&self.plan.secrets, &self.own_secrets], text)
    }

    /// As [`likeness`](Self::likeness), for a fact. It is chance if its `tier` or `quantity` is another short number.
    pub(super) fn likeness_of_fact<T: Serialize + ?Sized>(&self, source: &T) -> Likeness {
        self.likeness_of_leaves(source, |number| number.abs() >= 1e4 || (number * 100.0).fract() != 0.0)
    }

    fn likeness_of_leaves<T: Serialize + ?Sized>(&self, source: &T, counts: fn(f64) -> bool) -> Likeness {
        let sets = [&self.plan.secrets, &self.own_secrets];
        let mut likeness = Likeness::None;
        let walked = for_each_leaf(source, |leaf| {
            likeness = likeness.max(match leaf {
                Leaf::Key(key, _) if MODEL_KEYS.contains(key) => return,
                Leaf::Key(text, _) | Leaf::Text(text) => Secrets::in_text(sets, text),
                Leaf::Number(number) if counts(number.to_f64()) => {
                    sets[0].in_number(number).max(sets[1].in_number(number))
                }
                Leaf::Number(_) => return,
            });
        });
        // What cannot be searched is not trusted.
        if walked.is_ok() { likeness } else { Likeness::Certain }
    }

    pub(super) fn likeness_of_key(&self, key: &str) -> Likeness {
        if MODEL_KEYS.contains(key) { Likeness::None } else { self.likeness_of_text(key) }
    }

    /// Says whether something that can be spared stays.
    pub(super) fn keep_note<T: Serialize + ?Sized>(&mut self, key: &str, note: &T) -> bool {
        let likeness = self.likeness(note);
        match likeness {
            Likeness::Certain => self.note_removed_repeat(key),
            _ => self.warn_if_alike(likeness.max(self.likeness_of_key(key)), key),
        }
        likeness < Likeness::Certain
    }

    pub(super) fn note_removed_repeat(&mut self, key: &str) {
        self.report.count(Removal::Repeats, 1);
        self.warn(WarningKind::RepeatRemoved, key);
    }

    pub(super) fn warn_if_alike(&mut self, likeness: Likeness, key: &str) {
        if likeness >= Likeness::Possible {
            self.warn(WarningKind::RepeatKept, key);
        }
    }
}
