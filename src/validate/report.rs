//! The result of validation, as data and as text.

use std::fmt;

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::ids::Ids;
use super::note::Subject;
use super::store::{Entry, FindingStore};
use super::{Level, Rule, Severity};
use crate::error::{Error, FieldPath, Quoted, Segment};
use crate::model::Version;
use crate::value::display::Count;

/// All that validation found in one file.
///
/// Findings come in the order of [`Rule::ALL`], and within a rule for the header, the nodes and the edges in turn.
/// `Display` gives text for people, with at most five findings a rule. `Serialize` gives every finding.
///
/// ```
/// use omtsf::validate::{Rule, Severity};
/// use omtsf::{Date, Node, OmtsFile, model::Good};
///
/// let report = OmtsFile::new(Date::new(2026, 3, 1)?)?.with_node(Node::new("beans", Good::new())).validate();
/// assert!(report.is_valid());
/// assert_eq!(report.count(Severity::Warning), 1);
/// assert_eq!(report.findings_of(Rule::MissingField).next().unwrap().path().to_string(), "nodes[0].name");
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone)]
pub struct Report {
    pub(super) store: FindingStore,
    pub(super) node_ids: Ids,
    pub(super) edge_ids: Ids,
    pub(super) version: Option<Version>,
}

impl Report {
    /// Whether there is no error. Warnings and information leave a file valid.
    pub fn is_valid(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The report of a valid file, or else an error, for use with `?`.
    ///
    /// ```
    /// let mut file = omtsf::from_path("examples/cocoa.omts")?;
    /// file.validate().into_result()?;
    ///
    /// file.header.file_integrity.take();
    /// file.edges[0].target = "nobody".into();
    /// let error = file.validate().into_result().unwrap_err();
    /// assert_eq!((error.code(), error.path().to_string()), (Some("L1-GDM-03"), "edges[0].target".into()));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Data`](crate::ErrorKind::Data) if the file is not [valid](Self::is_valid). It has the path and the
    /// message of the first finding, the id of its rule as the [`code`](Error::code), and the number of other errors.
    pub fn into_result(self) -> Result<Self, Error> {
        let Some(first) = self.findings().next().filter(|first| first.severity() == Severity::Error) else {
            return Ok(self);
        };
        let error = match self.count(Severity::Error) as u64 - 1 {
            0 => Error::data(first.message()),
            others => Error::data(format_args!("{} (and {})", first.message(), Count(others, "other error"))),
        };
        Err(first.placing(error))
    }

    /// The level that the file was checked at.
    pub fn level(&self) -> Level {
        self.store.level()
    }

    /// The version that the file states, if it states one.
    pub fn version(&self) -> Option<&Version> {
        self.version.as_ref()
    }

    /// The number of findings of this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.broken_rules().filter(|rule| rule.severity() == severity).map(|rule| self.findings_of(rule).len()).sum()
    }

    /// The rules that have findings.
    pub fn broken_rules(&self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(|&rule| !self.store.entries(rule).is_empty())
    }

    /// Every finding, errors first.
    pub fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        self.broken_rules().flat_map(|rule| self.findings_of(rule))
    }

    /// The findings of one rule.
    pub fn findings_of(&self, rule: Rule) -> impl ExactSizeIterator<Item = Finding<'_>> {
        self.store.entries(rule).iter().map(move |&entry| Finding { report: self, rule, entry })
    }

    /// The text for people, with at most `most` findings of each rule. Its first line is the verdict.
    pub fn display_up_to(&self, most: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "{} at level {}: ", if self.is_valid() { "valid" } else { "invalid" }, self.level())?;
            let nouns = [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Info, "info")];
            for (at, (severity, noun)) in nouns.into_iter().take(self.level() as usize).enumerate() {
                write!(f, "{}{}", if at == 0 { "" } else { ", " }, Count(self.count(severity) as u64, noun))?;
            }
            for rule in self.broken_rules() {
                let findings = self.findings_of(rule);
                let count = findings.len();
                write!(f, "\n{} {rule}: {} ({count})", rule.severity(), rule.summary())?;
                findings.take(most).try_for_each(|finding| write!(f, "\n  {}", finding.detail()))?;
                if count > most && most > 0 {
                    write!(f, "\n  and {} more", count - most)?;
                }
            }
            Ok(())
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_up_to(5).fmt(f)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = fmt::from_fn(|f| f.debug_list().entries(self.findings()).finish());
        f.debug_struct("Report").field("level", &self.level()).field("findings", &findings).finish()
    }
}

impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        (self.level(), self.version()) == (other.level(), other.version()) && self.findings().eq(other.findings())
    }
}

impl Eq for Report {}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        struct Findings<'a>(&'a Report);

        impl Serialize for Findings<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self.0.findings())
            }
        }

        let mut report = serializer.serialize_struct("Report", 6)?;
        report.serialize_field("valid", &self.is_valid())?;
        report.serialize_field("level", &self.level())?;
        report.serialize_field("errors", &self.count(Severity::Error))?;
        report.serialize_field("warnings", &self.count(Severity::Warning))?;
        report.serialize_field("infos", &self.count(Severity::Info))?;
        report.serialize_field("findings", &Findings(self))?;
        report.end()
    }
}

/// One place where a file breaks a rule. It borrows from its [`Report`].
#[derive(Clone, Copy)]
pub struct Finding<'a> {
    report: &'a Report,
    rule: Rule,
    entry: Entry,
}

impl<'a> Finding<'a> {
    /// The rule that is broken.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The rule's severity.
    pub fn severity(&self) -> Severity {
        self.rule.severity()
    }

    /// The id of the node or edge. It is `None` for the header, and for an element without an id.
    pub fn element_id(&self) -> Option<&'a str> {
        let (ids, index) = match self.entry.subject {
            Subject::File => return None,
            Subject::Node(index) => (&self.report.node_ids, index),
            Subject::Edge(index) => (&self.report.edge_ids, index),
        };
        Some(ids.text(ids.number_of(index))).filter(|id| !id.is_empty())
    }

    /// The field, from the top of the file. For one that is missing, it is where the field belongs.
    pub fn path(&self) -> FieldPath {
        let top = FieldPath::new();
        let element = self.entry.subject.element().map(|(section, index)| top.key(section.key()).index(index as usize));
        self.report.store.location(self.entry).path_from(element.unwrap_or_default())
    }

    /// What is wrong and what to do. Text from the file is quoted and escaped. The wording may change.
    pub fn message(&self) -> String {
        self.report.store.message(self.entry)
    }

    /// `error` with this finding's path, and the id of its rule as the code.
    pub(crate) fn placing(&self, error: Error) -> Error {
        let prepend = |error: Error, segment: &Segment| match segment {
            Segment::Key(key) => error.in_key(key),
            Segment::Index(index) => error.in_index(*index),
        };
        self.path().segments().iter().rfold(error.with_code(self.rule.id()), prepend)
    }

    fn detail(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let path = self.path();
            match self.element_id() {
                Some(id) => write!(f, "{} ({}): ", path.abridged(), Quoted(id))?,
                None if path.is_empty() => {}
                None => write!(f, "{}: ", path.abridged())?,
            }
            f.write_str(&self.message())
        })
    }
}

impl fmt::Display for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}", self.severity(), self.rule, self.detail())
    }
}

impl fmt::Debug for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Finding({self})")
    }
}

impl PartialEq for Finding<'_> {
    fn eq(&self, other: &Self) -> bool {
        let parts = |it: &Self| (it.rule, it.element_id(), it.message(), it.path());
        parts(self) == parts(other)
    }
}

impl Eq for Finding<'_> {}

impl Serialize for Finding<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut finding = serializer.serialize_struct("Finding", 5)?;
        finding.serialize_field("rule", &self.rule)?;
        finding.serialize_field("severity", &self.severity())?;
        finding.serialize_field("element_id", &self.element_id())?;
        finding.serialize_field("path", &self.path())?;
        finding.serialize_field("message", &self.message())?;
        finding.end()
    }
}
