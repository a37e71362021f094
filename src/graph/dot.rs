//! Writes a drawing in the DOT language of Graphviz.

use std::fmt::{self, Write};

use super::drawing::{Drawing, FigureStyle, Shape};
use super::edge_role::Group;

const OPENING: &str = r##"digraph omts {
  graph [rankdir=TB, nodesep=0.5, ranksep=0.35, pad=0.2];
  node [fontname="Helvetica", fontsize=12, fontcolor="#0f172a", margin="0.14,0.07"];
  edge [fontname="Helvetica", fontsize=10, fontcolor="#475569", arrowsize=0.7];
"##;

impl Drawing<'_> {
    /// The picture in the DOT language of Graphviz.
    pub fn dot(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.write_dot(f))
    }

    fn write_dot(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(OPENING)?;
        for (at, figure) in self.figures.iter().enumerate() {
            let (title, caption) = (Escaped(figure.title()), Escaped(figure.caption()));
            write!(f, r##"  n{at} [label=<{title}<br/><font point-size="9" color="#475569">{caption}</font>>"##)?;
            let FigureStyle { shape, fill, border, .. } = figure.style();
            let shape = match shape {
                Shape::Rounded => r#"shape=box, style="filled,rounded""#,
                Shape::Box => "shape=box, style=filled",
                Shape::Oval => "shape=ellipse, style=filled, margin=0.02",
                Shape::Page => "shape=note, style=filled",
                Shape::Dashed => r#"shape=box, style="filled,dashed""#,
            };
            let emphasis = if figure.is_focus() { ", penwidth=3" } else { "" };
            writeln!(f, r#", {shape}, fillcolor="{fill}", color="{border}"{emphasis}];"#)?;
        }
        for arrow in &self.arrows {
            let line = match arrow.group() {
                Some(Group::Supply) => r##"color="#2563eb", penwidth=2, weight=20"##,
                Some(Group::Production) => r##"color="#16a34a", weight=2"##,
                Some(Group::Control) => r##"color="#9333ea", style=dashed"##,
                Some(Group::Other) => r##"color="#64748b", style=dotted"##,
                None => r##"color="#cbd5e1", style=dashed"##,
            };
            let (tail, head, label) = (arrow.tail, arrow.head, Escaped(arrow.label()));
            let heads = if arrow.is_symmetric() { ", dir=none" } else { "" };
            writeln!(f, "  n{tail} -> n{head} [label=<&nbsp; {label} >, {line}{heads}];")?;
        }
        f.write_char('}')
    }
}

/// Printable text inside an HTML-like label.
struct Escaped(String);

impl fmt::Display for Escaped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // Graphviz would put the node's name for \N, and so on.
            '\\' => f.write_str(r"\\"),
            _ => f.write_char(character),
        })
    }
}
