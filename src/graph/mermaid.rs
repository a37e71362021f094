//! Writes a drawing as a Mermaid flowchart, and knows how large a one Mermaid will show.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::drawing::{Drawing, FigureStyle, Shape};
use super::edge_role::Group;
use crate::error::{Error, ErrorKind, Result};

/// Mermaid's default `maxEdges`.
const MOST_EDGES: usize = 500;
/// Mermaid's default `maxTextSize`. It counts as JavaScript does, in UTF-16 units.
const MOST_CHARACTERS: usize = 50_000;

impl Drawing<'_> {
    /// Checks that Mermaid, with its default settings, will show a picture of this size.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`], if it has more than 500 edges, or 50,000 characters with a final line break.
    pub fn check_mermaid_limits(&self) -> Result<()> {
        let (size, most, unit) = match self.arrows.len() {
            edges if edges > MOST_EDGES => (edges, MOST_EDGES, "edges"),
            _ => (self.mermaid().to_string().encode_utf16().count() + 1, MOST_CHARACTERS, "characters"),
        };
        if size <= most {
            return Ok(());
        }
        let message = format_args!("the picture has {size} {unit}, and Mermaid's default limit is {most}");
        Err(Error::new(ErrorKind::Refused, message))
    }

    /// The picture as a Mermaid flowchart.
    pub fn mermaid(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.write_mermaid(f))
    }

    fn write_mermaid(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("flowchart TB")?;
        let mut styles = BTreeSet::new();
        for (at, figure) in self.figures.iter().enumerate() {
            let style = figure.style();
            styles.insert(style);
            let (open, close) = match style.shape {
                Shape::Rounded => ("(", ")"),
                Shape::Box | Shape::Dashed => ("[", "]"),
                Shape::Oval => ("([", "])"),
                Shape::Page => ("[/", "/]"),
            };
            let (title, caption, class) = (Escaped(figure.title()), Escaped(figure.caption()), style.class);
            write!(f, "\n  n{at}{open}\"{title}<br/><small>{caption}</small>\"{close}:::{class}")?;
            if figure.is_focus() {
                write!(f, "\n  style n{at} stroke-width:3px")?;
            }
        }
        for arrow in &self.arrows {
            let line = match arrow.group() {
                _ if arrow.is_symmetric() => "-.-",
                Some(Group::Supply) => "==>",
                Some(Group::Production) => "-->",
                Some(Group::Control | Group::Other) | None => "-.->",
            };
            write!(f, "\n  n{} {line}|\"{}\"| n{}", arrow.tail, Escaped(arrow.label()), arrow.head)?;
        }
        styles.into_iter().try_for_each(|FigureStyle { class, shape, fill, border }| {
            let dashes = if shape == Shape::Dashed { ",stroke-dasharray:4" } else { "" };
            write!(f, "\n  classDef {class} fill:{fill},stroke:{border},color:#0f172a{dashes}")
        })
    }
}

/// The beginnings of a line break, a formula, an icon, and Mermaid's own two stand-ins for an escape.
const SEQUENCES: [(&str, &str); 5] = [("\\", "n"), ("$", "$"), (":", "fa-"), ("ﬂ", "°"), ("¶", "ß")];

/// Printable text inside a quoted label.
///
/// Mermaid reads HTML, Markdown, icons, formulas and even statements there, so only what is known to be
/// inert is written as it is.
struct Escaped(String);

impl fmt::Display for Escaped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.char_indices().try_for_each(|(at, character)| {
            let (before, after) = (&self.0[..at], &self.0[at + character.len_utf8()..]);
            let follows_word = before.ends_with(char::is_alphanumeric);
            // Digits and then a dot or bracket would open a list.
            let follows_number = || before.bytes().all(|byte| byte.is_ascii_digit());
            let is_inert = match character {
                ' ' => at > 0 && !before.ends_with("direction"),
                '.' => !follows_number() && !before.to_ascii_lowercase().ends_with("www"),
                ')' => !follows_number(),
                '_' => follows_word && after.starts_with(char::is_alphanumeric),
                '-' | '%' => follows_word,
                ',' | '(' | '/' | '\'' => true,
                _ => character.is_alphanumeric(),
            };
            // Mermaid looks for these after it has undone the escapes, so an empty element must part them.
            if SEQUENCES.iter().any(|(start, rest)| before.ends_with(start) && self.0[at..].starts_with(rest)) {
                f.write_str("<i></i>")?;
            }
            if is_inert { f.write_char(character) } else { write!(f, "#{};", u32::from(character)) }
        })
    }
}
