//! The path from the top of a value to the field that an error is about, such as `nodes[3].name`.

use std::fmt;

use super::Quoted;

/// The way from the top of a file to one value, shown as `edges[3].properties.valid_to`.
///
/// A key that is not a plain word is quoted: `nodes[0]["com.acme.audit"]`.
///
/// ```
/// let path = omtsf::FieldPath::new().key("nodes").index(0).key("com.acme.audit");
/// assert_eq!(path.to_string(), r#"nodes[0]["com.acme.audit"]"#);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldPath(Vec<Segment>);

/// One step of a [`FieldPath`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// A key of an object.
    Key(String),
    /// An index into an array, from 0.
    Index(usize),
}

impl FieldPath {
    /// The empty path, which names the file itself.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// This path, continued into a key.
    #[must_use]
    pub fn key(mut self, key: impl Into<String>) -> Self {
        self.0.push(Segment::Key(key.into()));
        self
    }

    /// This path, continued into an array item.
    #[must_use]
    pub fn index(mut self, index: usize) -> Self {
        self.0.push(Segment::Index(index));
        self
    }

    /// The steps, outermost first.
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }

    /// Whether the path has no steps.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn prepend(&mut self, segment: Segment) {
        self.0.insert(0, segment);
    }

    /// Keeps a message about deep nesting or a huge key to one readable line.
    pub(crate) fn abridged(&self) -> impl fmt::Display {
        const SHOWN_SEGMENTS: usize = 12;
        const SHOWN_KEY_BYTES: usize = 72;
        fmt::from_fn(move |f| {
            for (at, segment) in self.0.iter().take(SHOWN_SEGMENTS).enumerate() {
                match segment {
                    Segment::Key(key) if key.len() > SHOWN_KEY_BYTES => write!(f, "[{}]", Quoted(key))?,
                    _ => segment.write(f, at == 0)?,
                }
            }
            f.write_str(if self.0.len() > SHOWN_SEGMENTS { "..." } else { "" })
        })
    }
}

impl Segment {
    fn write(&self, f: &mut fmt::Formatter<'_>, is_first: bool) -> fmt::Result {
        let is_word = |key: &str| {
            !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
        };
        match self {
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Key(key) if !is_word(key) => write!(f, "[{key:?}]"),
            Self::Key(key) if is_first => f.write_str(key),
            Self::Key(key) => write!(f, ".{key}"),
        }
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(at, segment)| segment.write(f, at == 0))
    }
}

impl FromIterator<Segment> for FieldPath {
    fn from_iter<I: IntoIterator<Item = Segment>>(segments: I) -> Self {
        Self(segments.into_iter().collect())
    }
}

impl serde::Serialize for FieldPath {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
