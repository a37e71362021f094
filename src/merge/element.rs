//! Joins the members of one group into one node or edge.
//!
//! Identifiers, labels and earlier conflicts are lists, which are united. If the members differ in anything else,
//! they are written out as plain values for [`fields`] to join, and the result is read back.

use super::conflicts::{ConflictLog, Finding, Speaker, as_field};
use super::precedence::RecordKind;
use super::{fields, lists};
use crate::error::Result;
use crate::model::withheld::{MARKS, PropertyRules, Secrecy};
use crate::model::{CONFLICTS, Conflict, Edge, EdgeKind, EmptyProperties, Identifier, Label, Node};
use crate::value::{Extra, Field, Object, Text, Value};

/// Goes before the key in a conflict on a field that stands on the edge itself, and not in its properties.
const BESIDE_PROPERTIES: &str = "edge.";

/// A node or an edge.
pub(super) trait Element: PartialEq + Sized {
    fn id(&self) -> &Text;
    fn id_mut(&mut self) -> &mut Text;
    fn as_node(&self) -> Option<&Node>;
    fn identifiers_mut(&mut self) -> &mut Field<Vec<Identifier>>;
    fn labels_mut(&mut self) -> &mut Field<Vec<Label>>;
    /// The typed `_conflicts`, which an extension edge lacks.
    fn conflicts_mut(&mut self) -> Option<&mut Field<Vec<Conflict>>>;
    /// The unknown fields that stand beside `_conflicts`.
    fn unknown_mut(&mut self) -> &mut Extra;
    /// Joins members that differ in more than their lists.
    fn join_fields(members: &[(Speaker<'_>, Self)], log: &mut ConflictLog) -> Result<Self>;

    fn set_conflicts(&mut self, conflicts: Field<Vec<Conflict>>) -> Result<()> {
        match self.conflicts_mut() {
            Some(typed) => *typed = conflicts,
            None if conflicts.is_absent() => {}
            None => drop(self.unknown_mut().insert_as(CONFLICTS, &conflicts.get())?),
        }
        Ok(())
    }

    fn carry_conflicts(&mut self, speaker: Speaker<'_>, log: &mut ConflictLog) {
        let typed = self.conflicts_mut().map(Field::take).unwrap_or_default();
        log.carry(speaker, typed, self.unknown_mut());
    }

    fn conflict_count(&mut self) -> usize {
        let unknown = self.unknown_mut().get(CONFLICTS).and_then(Value::as_array).map_or(0, <[Value]>::len);
        unknown + self.conflicts_mut().map_or(0, |conflicts| conflicts.items().len())
    }
}

/// There is at least one member. All have their new id, and name nodes by theirs.
pub(super) fn join<T: Element>(mut members: Vec<(Speaker<'_>, T)>) -> Result<(T, Vec<Finding>)> {
    let mut log = ConflictLog::default();
    members.iter_mut().for_each(|(speaker, member)| member.carry_conflicts(*speaker, &mut log));
    let mut labels = lists::concatenated(members.iter_mut().map(|(_, member)| member.labels_mut().take()));
    labels.get_mut().into_iter().for_each(lists::unite_labels);
    let identifiers = lists::concatenated(members.iter_mut().map(|(speaker, member)| {
        member.identifiers_mut().take().map(|list| list.into_iter().map(|identifier| (*speaker, identifier)).collect())
    }));

    let mut joined = match members[1..].iter().all(|(_, member)| *member == members[0].1) {
        true => members.swap_remove(0).1,
        false => T::join_fields(&members, &mut log)?,
    };
    let united = lists::unite_identifiers(identifiers.items(), joined.as_node(), &mut log)?;
    *joined.identifiers_mut() = identifiers.map(|_| united);
    *joined.labels_mut() = labels;
    let (conflicts, findings) = log.finish();
    joined.set_conflicts(conflicts)?;
    Ok((joined, findings))
}

fn written<'a, T>(
    members: &[(Speaker<'a>, T)],
    write: impl Fn(&T) -> Result<Object>,
) -> Result<Vec<(Speaker<'a>, Object)>> {
    members.iter().map(|(speaker, member)| Ok((*speaker, write(member)?))).collect()
}

impl Element for Node {
    fn id(&self) -> &Text {
        &self.id
    }

    fn id_mut(&mut self) -> &mut Text {
        &mut self.id
    }

    fn as_node(&self) -> Option<&Node> {
        Some(self)
    }

    fn identifiers_mut(&mut self) -> &mut Field<Vec<Identifier>> {
        &mut self.identifiers
    }

    fn labels_mut(&mut self) -> &mut Field<Vec<Label>> {
        &mut self.labels
    }

    fn conflicts_mut(&mut self) -> Option<&mut Field<Vec<Conflict>>> {
        Some(&mut self.conflicts)
    }

    fn unknown_mut(&mut self) -> &mut Extra {
        &mut self.extra
    }

    fn join_fields(members: &[(Speaker<'_>, Self)], log: &mut ConflictLog) -> Result<Self> {
        fields::join(RecordKind::Node, "", written(members, Object::from_serialize)?, log).read_as()
    }
}

impl Element for Edge {
    fn id(&self) -> &Text {
        &self.id
    }

    fn id_mut(&mut self) -> &mut Text {
        &mut self.id
    }

    fn as_node(&self) -> Option<&Node> {
        None
    }

    fn identifiers_mut(&mut self) -> &mut Field<Vec<Identifier>> {
        &mut self.identifiers
    }

    fn labels_mut(&mut self) -> &mut Field<Vec<Label>> {
        self.kind.labels_mut()
    }

    fn conflicts_mut(&mut self) -> Option<&mut Field<Vec<Conflict>>> {
        self.kind.conflicts_mut()
    }

    fn unknown_mut(&mut self) -> &mut Extra {
        self.kind.extra_mut()
    }

    fn join_fields(members: &[(Speaker<'_>, Self)], log: &mut ConflictLog) -> Result<Self> {
        let mut outer = written(members, Object::from_serialize)?;
        let mut inner = Vec::new();
        for (speaker, edge) in &mut outer {
            let properties = edge.remove("properties");
            inner.push((
                *speaker,
                if let Some(Value::Object(properties)) = properties { properties } else { Object::new() },
            ));
        }
        let has_marks = inner.iter().any(|(_, properties)| properties.contains_key(MARKS));
        let stated = has_marks.then(|| inner.clone());
        let mut properties = fields::join(RecordKind::Edge, "", inner, log);
        if let Some((Value::Object(marks), stated)) = properties.get_mut(MARKS).zip(stated) {
            keep_default_secrecy(marks, members, &stated, log);
        }

        let mut edge: Self = fields::join(RecordKind::Edge, BESIDE_PROPERTIES, outer, log).read_as()?;
        edge.kind = EdgeKind::from_properties(edge.kind.edge_type(), &properties)?;
        let is_used = |form: &EmptyProperties| members.iter().any(|(_, member)| member.empty_properties == *form);
        let forms = [EmptyProperties::Object, EmptyProperties::Null];
        edge.empty_properties = forms.into_iter().find(is_used).unwrap_or(EmptyProperties::Absent);
        Ok(edge)
    }
}

/// Removes each mark that would publish what another member left at a stricter default, such as its `volume`.
fn keep_default_secrecy(
    marks: &mut Object,
    members: &[(Speaker<'_>, Edge)],
    properties: &[(Speaker<'_>, Object)],
    log: &mut ConflictLog,
) {
    let rules: Vec<_> = members.iter().map(|(_, edge)| PropertyRules::new(edge)).collect();
    marks.retain(|key, mark| {
        let Some(secrecy) = Secrecy::of_value(mark) else { return true };
        let is_overruled = secrecy < Secrecy::Confidential
            && (0..members.len()).any(|at| {
                let states_it = properties[at].1.contains_key(key) || members[at].1.extra.contains_key(key);
                (states_it || log.has_from(key, members[at].0.member)) && rules[at].of(key) > secrecy
            });
        let field = format!("{MARKS}.{key}");
        let statements =
            properties.iter().filter_map(|(speaker, all)| Some((*speaker, all.get(MARKS)?.get(key)?.clone())));
        if is_overruled || (log.has(&field) && statements.clone().count() < members.len()) {
            let kept = if is_overruled { Field::Absent } else { as_field(mark.clone()) };
            log.record(field.into(), statements.collect(), kept);
        }
        !is_overruled
    });
}
