//! Counts what a list does not show.
//!
//! The export takes each value that it writes out of a copy of its record. Whatever is still in the copy is then
//! counted here by its key, so a field that the export does not know cannot be missed.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde::Serialize;

use crate::error::Result;
use crate::sheets::problems::{Log, Problem, Problems};
use crate::value::display::Name;
use crate::value::{Object, Value};

/// What is counted: its name in the singular and in the plural.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Noun(&'static str, &'static str);

pub(super) const NODE: Noun = Noun("node", "nodes");
pub(super) const EDGE: Noun = Noun("edge", "edges");
pub(super) const SUPPLIER: Noun = Noun("supplier", "suppliers");
pub(super) const SUPPLY: Noun = Noun("supply", "supplies");
pub(super) const IDENTIFIER: Noun = Noun("identifier", "identifiers");

#[derive(Default)]
pub(super) struct LeftOut {
    log: Log,
    /// Whole elements, by the words that follow their count.
    elements: BTreeMap<(Noun, String), u64>,
    /// Fields of what is written, by key.
    fields: BTreeMap<(Noun, String), u64>,
}

impl LeftOut {
    pub(super) fn remark(&mut self, message: impl Display) {
        self.log.warn(Problem::new(message));
    }

    pub(super) fn element(&mut self, noun: Noun, description: impl Display) {
        *self.elements.entry((noun, description.to_string())).or_default() += 1;
    }

    pub(super) fn field(&mut self, noun: Noun, key: impl Display) {
        *self.fields.entry((noun, key.to_string())).or_default() += 1;
    }

    /// Counts the fields of `record`, except those `written`.
    pub(super) fn rest_of(&mut self, noun: Noun, record: &impl Serialize, written: &[&str]) -> Result<()> {
        remaining_keys(record, written)?.iter().for_each(|key| self.field(noun, key));
        Ok(())
    }

    /// Names the fields of the one `record` that is called `name`, except those `written`.
    pub(super) fn rest_of_one(&mut self, name: &str, record: &impl Serialize, written: &[&str]) -> Result<()> {
        let keys = remaining_keys(record, written)?;
        if !keys.is_empty() {
            self.remark(format_args!("left out {} of {name}", keys.join(", ")));
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Problems {
        let counted = |Noun(one, many), count| format!("{count} {}", if count == 1 { one } else { many });
        for ((noun, description), count) in self.elements {
            self.log.warn(Problem::new(format_args!("left out {} {description}", counted(noun, count))));
        }
        for ((noun, key), count) in self.fields {
            self.log.warn(Problem::new(format_args!("left out {key} of {}", counted(noun, count))));
        }
        self.log.finish().1
    }
}

/// An empty list is not among them: it says no more than a missing one.
fn remaining_keys(record: &impl Serialize, written: &[&str]) -> Result<Vec<String>> {
    let fields = Object::from_serialize(record)?;
    let remaining = fields.iter().filter(|(key, value)| {
        !written.contains(&key.as_str()) && !matches!(value, Value::Array(items) if items.is_empty())
    });
    Ok(remaining.map(|(key, _)| Name(key).to_string()).collect())
}
