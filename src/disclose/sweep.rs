//! Clears the parts that the header, nodes and edges have in common.

use super::plan::{NodeFate, Plan};
use super::report::Tally;
use super::secrets::Secrets;
use super::sensitivity::of_identifier;
use super::{Removal, WarningKind};
use crate::error::{FieldPath, Segment};
use crate::model::{Conflict, DataQuality, Identifier, Label, Node};
use crate::value::{Extra, Field, Text, Value};

pub(super) const CONFLICTS: &str = "_conflicts";

/// The work on one node, one edge or the header.
pub(super) struct Sweep<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) tally: &'a mut Tally,
    /// Values that are secret on this element only: others may well have the same volume.
    pub(super) own_secrets: Secrets,
    element: Option<&'a Text>,
    /// The keys that lead to the record at hand.
    place: smallvec::SmallVec<[&'static str; 4]>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: &'a mut Tally, element: Option<(&'static str, &'a Text)>) -> Self {
        let (section, element) = element.unzip();
        Self { plan, tally, own_secrets: Secrets::default(), element, place: section.into_iter().collect() }
    }

    pub(super) fn inside<T>(&mut self, key: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.place.push(key);
        let result = work(self);
        self.place.pop();
        result
    }

    pub(super) fn warn(&mut self, kind: WarningKind, key: &str) {
        let keys = self.place.iter().copied().chain([key]);
        self.tally.warn(kind, keys.map(|key| Segment::Key(key.into())).collect::<FieldPath>(), self.element);
    }

    pub(super) fn repeats_secret(&self, text: &str) -> bool {
        self.plan.secrets.are_in(text) || self.own_secrets.are_in(text)
    }

    pub(super) fn holds_secret(&self, value: &Value) -> bool {
        match value {
            Value::Null | Value::Bool(_) => false,
            Value::Number(number) => self.repeats_secret(&number.to_string()),
            Value::Text(text) => self.repeats_secret(text),
            Value::Array(items) => items.iter().any(|item| self.holds_secret(item)),
            Value::Object(fields) => {
                fields.iter().any(|(key, field)| self.repeats_secret(key) || self.holds_secret(field))
            }
        }
    }

    /// Notes that `key` goes, if it repeats a secret, and says whether it stays.
    pub(super) fn keep_unless(&mut self, repeats_secret: bool, key: &str) -> bool {
        if repeats_secret {
            self.tally.count(Removal::Repeats, 1);
            self.warn(WarningKind::RepeatRemoved, key);
        }
        !repeats_secret
    }

    /// Removes free text that repeats a secret.
    pub(super) fn note(&mut self, key: &str, note: &mut Field<Text>) {
        *note = note.take().filter(|text| self.keep_unless(self.repeats_secret(text), key));
        self.fact(key, note.as_deref().into_option());
    }

    /// Warns of a fact that repeats a secret. It stays, since the sender chose to show it.
    pub(super) fn fact(&mut self, key: &str, fact: Option<&str>) {
        if fact.is_some_and(|text| self.plan.may_give_away(text)) {
            self.warn(WarningKind::RepeatKept, key);
        }
    }

    /// Makes a field that names a node follow that node.
    pub(super) fn reference(&mut self, key: &str, reference: &mut Field<Text>) {
        let Some(id) = reference.get() else { return };
        match self.plan.node_fate(id) {
            NodeFate::Shown if !self.plan.has_node(id) => self.note(key, reference),
            NodeFate::Removed => self.remove(Removal::References, reference),
            _ => *reference = Field::Present(self.plan.node_id(id)),
        }
    }

    pub(super) fn remove<T>(&mut self, removal: Removal, field: &mut Field<T>) {
        self.tally.count(removal, field.take().is_present().into());
    }

    /// Keeps the items that pass. A list that this empties goes, or it would show that it had items.
    fn retain<T>(&mut self, list: &mut Field<Vec<T>>, mut keep: impl FnMut(&mut Self, &mut T) -> bool) {
        if let Some(items) = list.get_mut().filter(|items| !items.is_empty()) {
            items.retain_mut(|item| keep(self, item));
            if items.is_empty() {
                *list = Field::Absent;
            }
        }
    }

    /// Says whether an unknown field stays.
    pub(super) fn keep_unknown(&mut self, key: &str, value: &Value) -> bool {
        if key.eq_ignore_ascii_case(CONFLICTS) {
            // Out of place or out of shape, so there is no telling which field it is about.
            self.tally.count(Removal::Conflicts, value.as_array().map_or(1, <[Value]>::len));
            return false;
        }
        if self.plan.options.drops_unknown {
            self.tally.count(Removal::UnknownFields, 1);
            return false;
        }
        let stays = self.keep_unless(self.repeats_secret(key) || self.holds_secret(value), key);
        if stays {
            self.warn(WarningKind::UnknownField, key);
        }
        stays
    }

    pub(super) fn unknown(&mut self, extra: &mut Extra) {
        extra.retain(|key, value| self.keep_unknown(key, value));
    }

    /// `owner` is `None` for the identifiers of an edge.
    pub(super) fn identifiers(&mut self, identifiers: &mut Field<Vec<Identifier>>, owner: Option<&Node>) {
        self.retain(identifiers, |sweep, identifier| {
            if !sweep.plan.options.audience.may_see(&of_identifier(identifier, owner)) {
                sweep.tally.count(Removal::Identifiers, 1);
                return false;
            }
            let texts = [Some(&identifier.value), identifier.authority.get()];
            let repeats_secret = texts.into_iter().flatten().any(|text| sweep.repeats_secret(text));
            if repeats_secret && owner.is_some() {
                sweep.warn(WarningKind::RepeatKept, "identifiers");
            } else if !sweep.keep_unless(repeats_secret, "identifiers") {
                return false;
            }
            sweep.inside("identifiers", |sweep| sweep.unknown(&mut identifier.extra));
            true
        });
    }

    pub(super) fn labels(&mut self, labels: &mut Field<Vec<Label>>) {
        self.retain(labels, |sweep, label| {
            let texts = || label.value.get().into_iter().chain([&label.key]);
            let stays = sweep.keep_unless(texts().any(|text| sweep.repeats_secret(text)), "labels");
            if stays {
                texts().for_each(|text| sweep.fact("labels", Some(text)));
                sweep.inside("labels", |sweep| sweep.unknown(&mut label.extra));
            }
            stays
        });
    }

    pub(super) fn data_quality(&mut self, data_quality: &mut Field<Box<DataQuality>>) {
        let Some(data_quality) = data_quality.get_mut() else { return };
        self.inside("data_quality", |sweep| {
            sweep.note("source", &mut data_quality.source);
            sweep.unknown(&mut data_quality.extra);
        });
    }

    /// A conflict holds other values of its field, so it stays only if that field is plainly shown.
    pub(super) fn conflicts(&mut self, conflicts: &mut Field<Vec<Conflict>>, is_shown: impl Fn(&str) -> bool) {
        // These are shown in part, or in another form.
        const FILTERED: [&str; 6] = ["id", "identifiers", "labels", "data_quality", "operator", "installation_id"];
        let is_plain = |field: &Text| !field.starts_with('_') && !FILTERED.contains(&field.as_str()) && is_shown(field);
        self.retain(conflicts, |sweep, conflict| {
            let sides = conflict.values.items();
            let stays = conflict.field.is_present_and(is_plain)
                && !conflict.extra.contains_key("values")
                && !sides.iter().any(|side| side.value.is_present_and(|value| sweep.holds_secret(value)));
            if !stays {
                sweep.tally.count(Removal::Conflicts, 1);
                return false;
            }
            sweep.inside(CONFLICTS, |sweep| {
                sweep.unknown(&mut conflict.extra);
                for side in conflict.values.get_mut().into_iter().flatten() {
                    sweep.inside("values", |sweep| {
                        sweep.note("source_file", &mut side.source_file);
                        sweep.unknown(&mut side.extra);
                    });
                }
            });
            true
        });
    }
}
