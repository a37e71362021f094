//! Makes a malformed node, edge or header readable, so that the rest of it can be checked.
//!
//! Each value that does not fit is reported and taken out, and a required one gets a stand-in.

use std::collections::HashSet;

use serde::de::{Deserialize, DeserializeOwned, Error as _};

use super::Rule;
use super::note::{KnownPath, Note};
use crate::error::{Error, FieldPath, Result, Segment};
use crate::model::{Edge, Header, Identifier, Label, Node, Salt, Scheme, Section, Version, VersionKey};
use crate::value::{Object, Value};

/// Past this many malformed items, the rest of a list is passed over: each costs far more than its two bytes.
const MOST_MALFORMED_ITEMS: usize = 1000;

/// The paths of the values that were taken out or replaced.
#[derive(Default)]
pub(super) struct RepairedPaths(HashSet<Vec<Segment>, foldhash::fast::FixedState>);

impl RepairedPaths {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn covers(&self, path: &FieldPath) -> bool {
        let segments = path.segments();
        (0..=segments.len()).any(|length| self.0.contains(&segments[..length]))
    }
}

/// What was wrong with one subject.
#[derive(Default)]
pub(super) struct Faults {
    pub(super) notes: Vec<(Rule, Note)>,
    pub(super) repaired_paths: RepairedPaths,
}

/// A record that can be repaired.
pub(super) trait Repair: DeserializeOwned {
    /// The keys that reading needs, each with the rule that asks for it.
    const REQUIRED: &[(&str, Rule)];

    /// The rule for a value of any other key that does not fit.
    fn rule_for(_key: &str, _record: &Object) -> Rule {
        Rule::Malformed
    }

    /// A readable value for a required key.
    fn stand_in(key: &str, record: &Object) -> Value {
        if !["id", "source", "target"].contains(&key) {
            return "".into();
        }
        // The id that was meant keeps the element's edges from being reported too.
        match record.iter().find(|(other, _)| other.eq_ignore_ascii_case(key)) {
            Some((_, Value::Number(number))) => number.to_string().into(),
            Some((_, text @ Value::Text(_))) => text.clone(),
            _ => "".into(),
        }
    }

    fn repair_lists(_record: &mut Object, _faults: &mut Faults) -> Result<()> {
        Ok(())
    }
}

impl Repair for Node {
    const REQUIRED: &[(&str, Rule)] = &[("id", Rule::NodeId), ("type", Rule::Malformed)];

    fn repair_lists(node: &mut Object, faults: &mut Faults) -> Result<()> {
        faults.repair_list::<Identifier>(node.get_mut("identifiers"), KnownPath::under("identifiers"))?;
        faults.repair_list::<Label>(node.get_mut("labels"), KnownPath::under("labels"))
    }
}

impl Repair for Edge {
    const REQUIRED: &[(&str, Rule)] =
        &[("id", Rule::EdgeId), ("type", Rule::EdgeType), ("source", Rule::EdgeEnds), ("target", Rule::EdgeEnds)];

    fn repair_lists(edge: &mut Object, faults: &mut Faults) -> Result<()> {
        faults.repair_list::<Identifier>(edge.get_mut("identifiers"), KnownPath::under("identifiers"))?;
        let Some(Value::Object(properties)) = edge.get_mut("properties") else { return Ok(()) };
        faults.repair_list::<Label>(properties.get_mut("labels"), KnownPath::under("properties.labels"))
    }
}

impl Repair for Identifier {
    const REQUIRED: &[(&str, Rule)] = &[("scheme", Rule::IdentifierScheme), ("value", Rule::IdentifierValue)];

    fn rule_for(key: &str, identifier: &Object) -> Rule {
        let scheme = identifier.get("scheme").and_then(Value::as_str).map(Scheme::from);
        match key {
            "valid_from" | "valid_to" | "verification_date" => Rule::IdentifierDate,
            "sensitivity" => Rule::IdentifierSensitivity,
            "authority" if scheme.is_some_and(|scheme| scheme.needs_authority()) => Rule::IdentifierAuthority,
            _ => Rule::Malformed,
        }
    }
}

impl Repair for Label {
    const REQUIRED: &[(&str, Rule)] = &[("key", Rule::Malformed)];
}

impl Repair for Header {
    const REQUIRED: &[(&str, Rule)] = &[("snapshot_date", Rule::Malformed), ("file_salt", Rule::Malformed)];

    fn rule_for(key: &str, _: &Object) -> Rule {
        if key == "reporting_entity" { Rule::ReportingEntity } else { Rule::Malformed }
    }

    fn stand_in(key: &str, _: &Object) -> Value {
        if key == "file_salt" { "00".repeat(size_of::<Salt>()).into() } else { "2000-01-01".into() }
    }
}

/// The record that is left of `value` without its faults.
pub(super) fn repair<R: Repair>(mut value: Value, faults: &mut Faults) -> Result<R> {
    faults.repair(&mut value, KnownPath::TOP)
}

/// As [`repair`], for the top level of a file, in which an empty array stands for a section.
pub(super) fn repair_header(mut fields: Object) -> Result<(Header, Faults)> {
    let mut faults = Faults::default();
    for key in Section::ALL.map(Section::key) {
        let error = match fields.remove(key) {
            Some(Value::Array(_)) => continue,
            Some(other) => Error::invalid_type((&other).into(), &"an array"),
            None => Error::missing_field(key),
        };
        faults.add(Rule::Malformed, KnownPath::TOP.key(key), &[], &error);
    }
    let [usual, other] = [VersionKey::Omtsf, VersionKey::Omts].map(VersionKey::as_str);
    let key = if fields.contains_key(other) && !fields.contains_key(usual) { other } else { usual };
    let version = fields.get(key).ok_or_else(|| Error::missing_field(key));
    if let Err(error) = version.and_then(Version::deserialize) {
        faults.add(Rule::Malformed, KnownPath::TOP.key(key), &[], &error);
        fields.insert(key, Version::default().as_str());
    }
    Ok((faults.repair(&mut fields.into(), KnownPath::TOP)?, faults))
}

impl Faults {
    /// Reports `error`, and marks as repaired the value that `taken` leads to from `place`.
    fn add(&mut self, rule: Rule, place: KnownPath, taken: &[Segment], error: &Error) {
        self.repaired_paths.0.insert([place.path().segments(), taken].concat());
        self.notes.push((rule, Note::new(place, error.message().to_owned()).further(error.path().clone())));
    }

    fn repair<R: Repair>(&mut self, value: &mut Value, place: KnownPath) -> Result<R> {
        let (mut record, is_object) = match std::mem::take(value) {
            Value::Object(record) => (record, true),
            other => {
                self.add(Rule::Malformed, place, &[], &Error::invalid_type((&other).into(), &"an object"));
                (Object::new(), false)
            }
        };
        for &(key, rule) in R::REQUIRED {
            if !record.contains_key(key) {
                if is_object {
                    self.add(rule, place.key(key), &[], &Error::missing_field(key));
                }
                record.insert(key, R::stand_in(key, &record));
            }
        }
        R::repair_lists(&mut record, self)?;
        *value = record.into();
        // Each round settles one typed field, and a record has only so many.
        loop {
            match R::deserialize(&*value) {
                Ok(repaired) => return Ok(repaired),
                Err(error) => self.take_out::<R>(value, place, error)?,
            }
        }
    }

    /// Takes out the field that `error` is about. An error that no field explains is given back.
    fn take_out<R: Repair>(&mut self, value: &mut Value, place: KnownPath, error: Error) -> Result<()> {
        let segments = error.path().segments();
        let (Value::Object(record), [Segment::Key(key), deeper @ ..]) = (value, segments) else { return Err(error) };
        let required = R::REQUIRED.iter().find(|(required, _)| required == key).map(|&(_, rule)| rule);
        let rule = required.unwrap_or_else(|| R::rule_for(key, record));
        let (before, depth) = match (record.get_mut(key), deeper) {
            _ if required.is_some() => {
                let stand_in = R::stand_in(key, record);
                (record.insert(key.as_str(), stand_in.clone()).filter(|before| *before != stand_in), 1)
            }
            (Some(Value::Object(inner)), [Segment::Key(inner_key), ..]) => (inner.remove(inner_key), 2),
            _ => (record.remove(key), 1),
        };
        if before.is_none() {
            return Err(error);
        }
        self.add(rule, place, &segments[..depth], &error);
        Ok(())
    }

    fn repair_list<R: Repair>(&mut self, list: Option<&mut Value>, place: KnownPath) -> Result<()> {
        let Some(Value::Array(items)) = list else { return Ok(()) };
        let mut malformed = 0;
        for index in 0..items.len() {
            if malformed == MOST_MALFORMED_ITEMS {
                let error = Error::data(format_args!("has {malformed} malformed items; the rest were not checked"));
                self.add(Rule::Malformed, place, &[], &error);
                items.truncate(index);
                break;
            }
            let known = self.notes.len();
            self.repair::<R>(&mut items[index], place.item(index))?;
            malformed += usize::from(self.notes.len() > known);
        }
        Ok(())
    }
}
