//! [`Cleaner`] does the work on one node, one edge or the header, and notes it for the report.
//!
//! This file has the steps that all three share: identifiers, references to nodes, and unknown fields.
//! `repeats` and `conflicts` add the last steps.

use smallvec::SmallVec;

use super::conflicts::holds_conflicts;
use super::plan::{NodeFate, Plan};
use super::report::Tally;
use super::search::{Likeness, Secrets};
use super::secrets::stray_identifiers;
use super::{Removal, WarningKind};
use crate::error::Segment;
use crate::model::{DataQuality, Identifier, Label, Node, Section, withheld};
use crate::value::{Extra, Field, Text, Value};

pub(super) struct Cleaner<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) tally: &'a mut Tally,
    /// Values that are secret on this element only: others may well have the same volume.
    pub(super) own_secrets: Secrets,
    /// Whether this is an edge of a hidden node.
    pub(super) has_hidden_end: bool,
    /// The keys of the fields that name a node.
    pub(super) reference_keys: SmallVec<[&'static str; 1]>,
    /// The id that the element has in the input.
    id: Option<&'a Text>,
    warnings: usize,
    /// The keys that lead to the record at hand.
    path: SmallVec<[&'static str; 4]>,
}

impl<'a> Cleaner<'a> {
    /// `element` is `None` for the header.
    pub(super) fn new(plan: &'a Plan<'a>, tally: &'a mut Tally, element: Option<(Section, &'a Text)>) -> Self {
        let (section, id) = element.unzip();
        let path = section.into_iter().map(Section::key).collect();
        let (own_secrets, reference_keys) = Default::default();
        Self { plan, tally, own_secrets, has_hidden_end: false, reference_keys, id, warnings: 0, path }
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
        let id = self.id.map(|id| match id.floor_char_boundary(SHORT_ID) {
            cut if cut < id.len() && self.warnings > FULL_COPIES => format!("{}...", &id[..cut]).into(),
            _ => id.clone(),
        });
        let field = self.path.iter().copied().chain(key).map(|key| Segment::Key(key.into())).collect();
        self.tally.warn(kind, field, id);
    }

    pub(super) fn remove<T>(&mut self, removal: Removal, field: &mut Field<T>) {
        self.tally.count(removal, field.take().is_present().into());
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
        let Some(id) = reference.get() else { return };
        match self.plan.node_fate(id) {
            NodeFate::Removed => self.remove(Removal::References, reference),
            // It names no node, so it is mere text.
            _ if !self.plan.has_node(id) && self.likeness(id) == Likeness::Certain => {
                *reference = Field::Absent;
                self.note_removed_repeat(key);
            }
            _ => *reference = Field::Present(self.plan.node_id(id)),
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
                false => cleaner.tally.count(Removal::Identifiers, 1),
            }
            stays
        });
        extra.retain(|key, value| {
            let withheld = stray_identifiers(key, value).filter(|identifier| !stays(identifier)).count();
            self.tally.count(Removal::Identifiers, withheld);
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
        if holds_conflicts(key) {
            // Out of place or out of shape, so there is no telling which field it is about.
            self.drop_conflicts(value);
        } else if self.plan.options.drops_unknown {
            self.tally.count(Removal::UnknownFields, 1);
        } else if self.likeness_of_key(key).max(self.likeness(value)) == Likeness::Certain {
            self.note_removed_repeat(key);
        } else {
            self.warn(WarningKind::UnknownField, key);
            return true;
        }
        false
    }
}
