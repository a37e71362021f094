//! Writes the report of a diff: as text for people, and as JSON for programs.

use std::{fmt, slice};

use serde::Serialize;

use super::elements::{Changes, Element, Moved};
use super::fields::{Change, FieldChange};
use super::literal::LookAlikes;
use crate::model::Section;
use crate::value::display::{Count, Name};

/// Sorting a file moves nearly everything, and a list of it all would bury the real changes.
const SHOWN_MOVES: usize = 10;

#[derive(Serialize)]
#[serde(rename = "Diff")]
pub(super) struct Report<'r, N, E> {
    pub(super) equal: bool,
    pub(super) header: &'r [FieldChange],
    pub(super) nodes: &'r Changes<'r, N>,
    pub(super) edges: &'r Changes<'r, E>,
    pub(super) seal_differs: bool,
    #[serde(skip)]
    pub(super) ignores_ids: bool,
}

impl<N: Element, E: Element> fmt::Display for Report<'_, N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.equal && self.ignores_ids {
            return f.write_str("same content, apart from ids, order and salt");
        }
        if self.equal {
            f.write_str("same content")?;
            return f.write_str(if self.seal_differs { "; only the seal (file_integrity) differs" } else { "" });
        }
        if !self.header.is_empty() {
            writeln!(f, "header: {}", Count(self.header.len() as u64, "change"))?;
            write_fields(f, "  ", self.header, "\n")?;
        }
        write_section(f, Section::Nodes.key(), self.nodes)?;
        write_section(f, Section::Edges.key(), self.edges)?;
        f.write_str("the content differs")
    }
}

fn write_section<T: Element>(f: &mut fmt::Formatter<'_>, title: &str, changes: &Changes<'_, T>) -> fmt::Result {
    if changes.is_empty() {
        return Ok(());
    }
    let Changes { added, removed, changed, moved } = changes;
    let counts =
        [(removed.len(), "removed"), (added.len(), "added"), (changed.len(), "changed"), (moved.len(), "moved")];
    let counts: Vec<_> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, how)| format!("{count} {how}")).collect();
    writeln!(f, "{title}: {}", counts.join(", "))?;
    let heading = |element: &T, index: usize| match element.id() {
        Some(id) => format!("{} ({})", Name(id), element.description()),
        None => format!("{title}[{index}] ({})", element.description()),
    };
    for (sign, placed) in removed.iter().map(|it| ('-', it)).chain(added.iter().map(|it| ('+', it))) {
        writeln!(f, "  {sign} {}", heading(placed.element, placed.index))?;
    }
    for element in changed {
        let old_id = element.old_id.map(|id| format!(", was {}", Name(id))).unwrap_or_default();
        writeln!(f, "  ~ {}{old_id}", heading(element.new, element.new_index))?;
        write_fields(f, "      ", &element.fields, "\n")?;
    }
    for Moved { id, old_index, new_index } in moved.iter().take(SHOWN_MOVES) {
        writeln!(f, "  > {} moved from {title}[{old_index}] to {title}[{new_index}]", Name(id))?;
    }
    if moved.len() > SHOWN_MOVES {
        writeln!(f, "  > and {} more", moved.len() - SHOWN_MOVES)?;
    }
    Ok(())
}

/// Writes the changes of one record, each between `indent` and `end`.
fn write_fields(f: &mut fmt::Formatter<'_>, indent: &str, fields: &[FieldChange], end: &str) -> fmt::Result {
    let values = fields.iter().flat_map(|field| match &field.change {
        Change::Added { new: value } | Change::Removed { old: value } => [Some(value), None],
        Change::Replaced { old, new } => [Some(old), Some(new)],
        Change::Moved { .. } => [None, None],
    });
    let texts = LookAlikes::among(values.flatten());
    fields.iter().try_for_each(|FieldChange { path, change }| match change {
        Change::Added { new } => write!(f, "{indent}+ {path}: {}{end}", texts.literal(new)),
        Change::Removed { old } => write!(f, "{indent}- {path}: {}{end}", texts.literal(old)),
        Change::Replaced { old, new } => {
            let colon = if path.is_empty() { "" } else { ": " };
            write!(f, "{indent}~ {path}{colon}{} -> {}{end}", texts.literal(old), texts.literal(new))
        }
        Change::Moved { old_index } => write!(f, "{indent}> {path}: moved from [{old_index}]{end}"),
    })
}

impl fmt::Display for FieldChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_fields(f, "", slice::from_ref(self), "")
    }
}
