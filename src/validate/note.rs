//! The parts of a finding before it is stored: the element that it is about, the field, and the message.

use std::borrow::Cow;

use super::ids::to_u32;
use crate::error::FieldPath;
use crate::model::Section;
use crate::model::withheld::Secrecy;

pub(super) type Message = Cow<'static, str>;

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    File,
    Node(u32),
    Edge(u32),
}

impl Subject {
    pub(super) fn element(self) -> Option<(Section, u32)> {
        match self {
            Self::File => None,
            Self::Node(index) => Some((Section::Nodes, index)),
            Self::Edge(index) => Some((Section::Edges, index)),
        }
    }
}

/// A path within a subject that needs no allocation: `parent[item].key`, where any part may be missing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct KnownPath {
    /// Keys, joined by dots.
    parent: &'static str,
    item: Option<u32>,
    key: &'static str,
}

impl KnownPath {
    /// The subject itself.
    pub(super) const TOP: Self = Self::under("");
    pub(super) const PROPERTIES: Self = Self::under("properties");

    pub(super) const fn under(parent: &'static str) -> Self {
        Self { parent, item: None, key: "" }
    }

    pub(super) fn item(self, index: usize) -> Self {
        Self { item: Some(to_u32(index)), ..self }
    }

    pub(super) const fn key(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    pub(super) fn path(self) -> FieldPath {
        self.path_from(FieldPath::new())
    }

    fn path_from(self, subject: FieldPath) -> FieldPath {
        let mut path = self.parent.split_terminator('.').fold(subject, FieldPath::key);
        if let Some(item) = self.item {
            path = path.index(item as usize);
        }
        if self.key.is_empty() { path } else { path.key(self.key) }
    }
}

/// The files in which a finding counts. The header may come last, so that is settled at the end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum When {
    Always,
    /// The file's scope withholds what is this secret.
    Withheld(Secrecy),
    /// The file is not a delta.
    NotDelta,
}

/// Where in its subject a finding is, and in which files it counts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Location {
    pub(super) when: When,
    pub(super) place: KnownPath,
    /// The path on from `place`, for keys that the model does not know.
    further: FieldPath,
}

impl Location {
    /// The whole path, given that of the subject.
    pub(super) fn path_from(&self, subject: FieldPath) -> FieldPath {
        let path = self.place.path_from(subject);
        if self.further.is_empty() {
            return path;
        }
        path.segments().iter().chain(self.further.segments()).cloned().collect()
    }
}

/// A finding without its rule and subject.
pub(super) struct Note {
    pub(super) location: Location,
    pub(super) message: Message,
}

impl Note {
    pub(super) fn new(place: KnownPath, message: impl Into<Message>) -> Self {
        Self { location: Location { when: When::Always, place, further: FieldPath::new() }, message: message.into() }
    }

    pub(super) fn when(mut self, when: When) -> Self {
        self.location.when = when;
        self
    }

    pub(super) fn further(mut self, further: FieldPath) -> Self {
        self.location.further = further;
        self
    }
}
