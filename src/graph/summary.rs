//! Sums a file up while it streams by: its encoding, header, seal and counts. This is what `omtsf inspect` shows.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;

use serde::Serialize;

use super::counts::{Counts, NodeCounts};
use crate::codec::detect::Format;
use crate::codec::{Decoder, Scan};
use crate::error::{Quoted, Result};
use crate::file::ReadOptions;
use crate::file::digest::{self, HashedSections};
use crate::file::elements::EncodedElements;
use crate::file::engine::{ElementHandler, Engine, Input, ModelReader, StreamInput};
use crate::file::integrity::Integrity;
use crate::model::{Header, Section};
use crate::value::display::{Name, Table};
use crate::value::{Date, Integer, Text};

/// The encoding, header, hash state and counts of a file. It displays as a report, and serializes as one.
///
/// ```
/// use omtsf::graph::Summary;
///
/// let summary = Summary::from_reader(std::fs::File::open("examples/cocoa.omts")?)?;
/// assert!(summary.integrity.is_intact());
/// assert_eq!(summary.node_types["facility"].count, 2);
/// assert_eq!(summary.node_types["organization"].schemes["lei"], 2);
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// [`Format::Json`] or [`Format::Cbor`], whether compressed or not.
    pub format: Format,
    /// Whether the file is compressed with zstd.
    pub is_compressed: bool,
    /// All top-level fields but the nodes and edges.
    pub header: Header,
    /// How the content compares with the seal.
    pub integrity: Integrity,
    /// The nodes and their identifiers, by node type.
    pub node_types: BTreeMap<Text, NodeCounts>,
    /// The number of edges of each type.
    pub edge_types: BTreeMap<Text, u64>,
}

impl Summary {
    /// Reads a file in one pass, keeping only the counts. Hashing a large one takes
    /// [temporary space](crate::stream#temporary-files).
    ///
    /// # Errors
    /// As [`from_reader`](crate::from_reader). A seal that does not match is an answer, not an error.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::with_options(reader, &ReadOptions::new())
    }

    /// As [`Summary::from_reader`], with other options.
    ///
    /// # Errors
    /// As [`Summary::from_reader`].
    pub fn with_options(reader: impl Read, options: &ReadOptions) -> Result<Self> {
        Self::read(&mut StreamInput::new(reader, options)?, options)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> u64 {
        self.node_types.values().map(|counts| counts.count).sum()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.edge_types.values().sum()
    }

    fn read(input: &mut dyn Input, options: &ReadOptions) -> Result<Self> {
        let (mut engine, mut counts) = (Engine::new(options), Counts::default());
        let handler = CountAndHash(ModelReader(options.limits));
        let hashed = HashedSections::read(&mut engine, input, &handler, |(part, canonical)| {
            counts.add_all(part);
            canonical
        })?;
        let header = engine.take_header(input)?;
        let hash = hashed.finish(&header.to_fields()?)?;
        Ok(Self {
            format: if input.style().is_cbor() { Format::Cbor } else { Format::Json },
            is_compressed: input.is_compressed(),
            integrity: Integrity::of_header(&header, hash)?,
            header,
            node_types: counts.node_types,
            edge_types: counts.edge_types,
        })
    }

    fn encoding(&self) -> &'static str {
        if self.format == Format::Cbor { "cbor" } else { "json" }
    }
}

struct CountAndHash(ModelReader);

impl ElementHandler for CountAndHash {
    type Batch = (Counts, EncodedElements);
    const IS_TYPED: bool = true;

    fn batch(&self, input_bytes: usize) -> Self::Batch {
        (Counts::default(), digest::canonical_elements(input_bytes + input_bytes / 2))
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        (counts, canonical): &mut Self::Batch,
    ) -> Result<()> {
        match section {
            Section::Nodes => {
                let node = self.0.node(decoder)?;
                canonical.push_node(&node).map(|()| counts.count_node(&node))
            }
            Section::Edges => {
                let edge = self.0.edge(decoder)?;
                canonical.push_edge(&edge).map(|()| counts.count_edge(&edge))
            }
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = &self.header;
        let mut line = |label: &str, value: &dyn fmt::Display| writeln!(f, "{label:18}{value}");
        line("encoding", &format_args!("{}{}", self.encoding(), if self.is_compressed { ", zstd" } else { "" }))?;
        line("version", &header.version)?;
        line("snapshot date", &header.snapshot_date)?;
        header.snapshot_sequence.get().map_or(Ok(()), |sequence| line("sequence", sequence))?;
        header.update_type.get().map_or(Ok(()), |word| line("update type", &Name(word.as_str())))?;
        header.disclosure_scope.get().map_or(Ok(()), |word| line("disclosure scope", &Name(word.as_str())))?;
        header.reporting_entity.get().map_or(Ok(()), |id| line("reporting entity", &Name(id)))?;
        line("content hash", &self.integrity.content_hash())?;
        line("seal", &self.integrity)?;
        UncheckedSignature::of(header).map_or(Ok(()), |signature| line("signature", &signature))?;
        line("nodes", &self.node_count())?;
        write!(f, "{:18}{}", "edges", self.edge_count())?;

        if !self.node_types.is_empty() {
            let mut table = Table::new(["node type", "count", "identified", "externally", "schemes"]);
            self.node_types.iter().for_each(|(name, counts)| push_node_row(&mut table, name, counts));
            write!(f, "\n\n{}", table.right_aligned(1..4))?;
        }
        if !self.edge_types.is_empty() {
            let mut table = Table::new(["edge type", "count"]);
            self.edge_types.iter().for_each(|(name, count)| table.push([&Name(name), count]));
            write!(f, "\n\n{}", table.right_aligned(1..2))?;
        }
        Ok(())
    }
}

/// That a file has a signature. Anyone can rewrite its `signer`, so the name is shown as a claim.
#[derive(Serialize)]
#[serde(tag = "state", rename = "unchecked")]
struct UncheckedSignature<'h> {
    claimed_signer: Option<&'h Text>,
}

impl<'h> UncheckedSignature<'h> {
    fn of(header: &'h Header) -> Option<Self> {
        header
            .file_integrity
            .get()
            .filter(|_| header.is_signed())
            .map(|seal| Self { claimed_signer: seal.signer.get() })
    }
}

impl fmt::Display for UncheckedSignature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("present, not checked")?;
        self.claimed_signer
            .map_or(Ok(()), |name| write!(f, "; it claims to be by {}, which proves nothing", Quoted(name)))
    }
}

fn push_node_row(table: &mut Table<5>, name: &str, counts: &NodeCounts) {
    // Rounded down, so that 100% means all.
    let share = |part: u64| format!("{part} ({:>3}%)", (part * 100).checked_div(counts.count).unwrap_or(0));
    let schemes: Vec<_> = counts.schemes.iter().map(|(scheme, count)| format!("{} {count}", Name(scheme))).collect();
    let (identified, externally) = (share(counts.identified), share(counts.externally_identified));
    table.push([&Name(name), &counts.count, &identified, &externally, &schemes.join(", ")]);
}

impl Serialize for Summary {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Report<'r> {
            encoding: &'r str,
            compressed: bool,
            version: &'r str,
            snapshot_date: Date,
            snapshot_sequence: Option<&'r Integer>,
            update_type: Option<&'r str>,
            disclosure_scope: Option<&'r str>,
            reporting_entity: Option<&'r Text>,
            integrity: &'r Integrity,
            #[serde(skip_serializing_if = "Option::is_none")]
            signature: Option<UncheckedSignature<'r>>,
            nodes: u64,
            edges: u64,
            node_types: &'r BTreeMap<Text, NodeCounts>,
            edge_types: &'r BTreeMap<Text, u64>,
        }
        let header = &self.header;
        let report = Report {
            encoding: self.encoding(),
            compressed: self.is_compressed,
            version: header.version.as_str(),
            snapshot_date: header.snapshot_date,
            snapshot_sequence: header.snapshot_sequence.get(),
            update_type: header.update_type.get().map(|word| word.as_str()),
            disclosure_scope: header.disclosure_scope.get().map(|word| word.as_str()),
            reporting_entity: header.reporting_entity.get(),
            integrity: &self.integrity,
            signature: UncheckedSignature::of(header),
            nodes: self.node_count(),
            edges: self.edge_count(),
            node_types: &self.node_types,
            edge_types: &self.edge_types,
        };
        report.serialize(serializer)
    }
}
