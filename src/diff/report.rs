//! A diff as people read it.

use std::fmt;

use super::{Change, Changes, Diff, FieldChange};
use crate::model::{Edge, Node};
use crate::report::{Count, Name, Printable};
use crate::value::Value;

/// Sorting a file moves nearly everything, and a list of it all would bury the real changes.
const SHOWN_MOVES: usize = 10;

impl fmt::Display for Diff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            f.write_str("same content")?;
            return f.write_str(if self.seal_differs { "; only the seal (file_integrity) differs" } else { "" });
        }
        if !self.header.is_empty() {
            writeln!(f, "header: {}", Count(self.header.len() as u64, "change"))?;
            self.header.iter().try_for_each(|field| writeln!(f, "  {field}"))?;
        }
        write_section(f, "nodes", &self.nodes, describe_node)?;
        write_section(f, "edges", &self.edges, describe_edge)?;
        f.write_str("the content differs")
    }
}

fn write_section<T>(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    changes: &Changes<'_, T>,
    describe: fn(&T) -> String,
) -> fmt::Result {
    if changes.is_empty() {
        return Ok(());
    }
    let Changes { added, removed, changed, moved } = changes;
    let counts =
        [(removed.len(), "removed"), (added.len(), "added"), (changed.len(), "changed"), (moved.len(), "moved")];
    let counts: Vec<_> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, how)| format!("{count} {how}")).collect();
    writeln!(f, "{title}: {}", counts.join(", "))?;
    for (sign, placed) in removed.iter().map(|it| ('-', it)).chain(added.iter().map(|it| ('+', it))) {
        writeln!(f, "  {sign} {} ({})", Name(placed.id), describe(placed.element))?;
    }
    for element in changed {
        writeln!(f, "  ~ {} ({})", Name(element.id), describe(element.new))?;
        element.fields.iter().try_for_each(|field| writeln!(f, "      {field}"))?;
    }
    for element in moved.iter().take(SHOWN_MOVES) {
        writeln!(
            f,
            "  > {} moved from {title}[{}] to {title}[{}]",
            Name(element.id),
            element.old_index,
            element.new_index
        )?;
    }
    if moved.len() > SHOWN_MOVES {
        writeln!(f, "  > and {} more", moved.len() - SHOWN_MOVES)?;
    }
    Ok(())
}

fn describe_node(node: &Node) -> String {
    let node_type = Name(node.kind.type_name());
    node.name.get().map_or_else(|| node_type.to_string(), |name| format!("{node_type}, {}", Printable(name)))
}

fn describe_edge(edge: &Edge) -> String {
    format!("{} {} {}", Name(&edge.source), Name(edge.kind.type_name()), Name(&edge.target))
}

impl fmt::Display for FieldChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = &self.path;
        match &self.change {
            Change::Added { new } => write!(f, "+ {path}: {}", Literal(new)),
            Change::Removed { old } => write!(f, "- {path}: {}", Literal(old)),
            Change::Replaced { old, new } => write!(f, "~ {path}: {} -> {}", Literal(old), Literal(new)),
            Change::Moved { old_index } => write!(f, "> {path}: moved from [{old_index}]"),
        }
    }
}

/// A value on one line, in full. Invisible and combining characters are spelled out, since they may be the difference.
struct Literal<'a>(&'a Value);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl fmt::Debug for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Null => f.write_str("null"),
            Value::Bool(value) => write!(f, "{value}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Text(text) => write!(f, "{text:?}"),
            Value::Array(items) => f.debug_list().entries(items.iter().map(Literal)).finish(),
            Value::Object(object) => f.debug_map().entries(object.iter().map(|(key, it)| (key, Literal(it)))).finish(),
        }
    }
}
