//! Puts a [`Report`] in words. The details come first, so that the warnings and the totals are what stays in sight.

use std::fmt::{self, Display};

use super::{Changes, Disagreement, Joined, Origin, Reason, Renamed, Report, Warning};
use crate::codec::json;
use crate::model::conflict_references::COUNTED_FROM;
use crate::model::{ConflictValue, EdgePhrase};
use crate::value::display::{Count, Name, Printable};
use crate::value::{Field, Value};

/// The items with commas between them.
pub(super) fn listed<T: Display>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.header_conflicts.is_empty() {
            writeln!(f, "header")?;
            self.header_conflicts.iter().try_for_each(|conflict| write_conflict(f, conflict))?;
        }
        write_changes(f, "node", &self.nodes)?;
        write_changes(f, "edge", &self.edges)?;
        for removed in &self.removed_edges {
            let (id, file, phrase) =
                (Name(&removed.edge.id), Name(&removed.source_file), EdgePhrase::of(&removed.edge));
            writeln!(f, "edge {id} in {file} ({phrase}) is removed: its ends are joined")?;
        }
        if let Some(update) = &self.update {
            update.inserted.iter().try_for_each(|id| writeln!(f, "node {} is new", Name(id)))?;
            update.unmatched.iter().try_for_each(|id| writeln!(f, "node {} is not in the export", Name(id)))?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(f, "warning: {warning}"))?;

        let count = |count: usize, noun| Count(count as u64, noun);
        match &self.update {
            Some(update) => {
                let (matched, new, absent) =
                    (count(update.matched, "node"), update.inserted.len(), update.unmatched.len());
                write!(f, "updated: {matched} matched, {new} new, {absent} not in the export")?;
            }
            None => {
                let (nodes, edges) = (count(self.nodes.merged, "node"), count(self.edges.merged, "edge"));
                write!(f, "merged {}: {nodes} and {edges} joined with others", count(self.sources.len(), "file"))?;
            }
        }
        let (nodes, edges) = (count(self.nodes.count, "node"), count(self.edges.count, "edge"));
        write!(f, "; the result has {nodes}, {edges} and {}", count(self.conflict_count, "conflict"))
    }
}

fn write_changes(f: &mut fmt::Formatter<'_>, noun: &str, changes: &Changes) -> fmt::Result {
    // Both lists are in the order of the result.
    let mut conflicts = changes.conflicts.iter().peekable();
    let mut write_conflicts_of = |f: &mut fmt::Formatter<'_>, id| {
        std::iter::from_fn(|| conflicts.next_if(|it| it.id.as_ref() == Some(id)))
            .try_for_each(|it| write_conflict(f, it))
    };
    for Joined { id, members, reasons } in &changes.joined {
        write!(f, "{noun} {}: ", Name(id))?;
        write_list(f, members)?;
        if !reasons.is_empty() {
            f.write_str("; joined by ")?;
            write_list(f, reasons)?;
        }
        writeln!(f)?;
        write_conflicts_of(f, id)?;
    }
    changes
        .renamed
        .iter()
        .try_for_each(|Renamed { id, from }| writeln!(f, "{noun} {}: {from}; its id was taken", Name(id)))
}

fn write_list(f: &mut fmt::Formatter<'_>, items: &[impl Display]) -> fmt::Result {
    items.iter().enumerate().try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { "" } else { ", " }))
}

fn write_conflict(f: &mut fmt::Formatter<'_>, conflict: &Disagreement) -> fmt::Result {
    writeln!(f, "  conflict in {}", Name(&conflict.field))?;
    for ConflictValue { value, source_file, extra } in &conflict.values {
        let is_kept = *value == conflict.kept && !extra.contains_key(COUNTED_FROM);
        write!(f, "    {} {}", if is_kept { "kept" } else { "also" }, literal(value))?;
        source_file.get().map_or(Ok(()), |file| write!(f, " in {}", Name(file)))?;
        extra
            .get(COUNTED_FROM)
            .and_then(Value::as_str)
            .map_or(Ok(()), |id| write!(f, ", counted from {}", Name(id)))?;
        writeln!(f)?;
    }
    Ok(())
}

fn literal(value: &Field<Value>) -> impl Display {
    let json = json::to_vec(&value.get()).unwrap_or_else(|_| "(too deep to show)".into());
    fmt::from_fn(move |f| Printable(&String::from_utf8_lossy(&json)).fmt(f))
}

impl Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}", Name(&self.id), Name(&self.source_file))
    }
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identifier { identifier } => Name(identifier).fmt(f),
            Self::SameAs { edge } => write!(f, "the same_as edge {edge}"),
            Self::Properties => f.write_str("their ends and properties"),
            Self::Copy => f.write_str("being versions of each other"),
        }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
