//! Lists or counts the nodes and edges that a selector chooses, while a file streams by.
//!
//! What matches is set aside, in temporary files if it is much, and written when the input has ended. So nodes come
//! before edges whatever the order of the file, the columns of a table line up, and bad input writes nothing.

use std::fmt;
use std::io::{BufRead, BufReader, BufWriter, Read, Seek, Write};

use serde::Serialize;
use tempfile::SpooledTempFile;

use super::selector::{Selector, jurisdiction};
use crate::codec::{Decoder, Scan, Style};
use crate::error::Result;
use crate::file::ReadOptions;
use crate::file::elements::EncodedElements;
use crate::file::engine::{ElementHandler, Engine, ModelReader, StreamInput};
use crate::file::spool::{SpooledSections, temporary_file_failure};
use crate::file::top_level::TopLevel;
use crate::limits::Limits;
use crate::model::{Edge, Header, Node, Section};
use crate::value::Object;
use crate::value::display::{Count, Name, Printable, Table};

/// A search through a file of any size, in constant memory. Long results take
/// [temporary space](crate::stream#temporary-files).
///
/// ```
/// use omtsf::graph::{Query, Selector};
///
/// let query = Query::new(Selector::new().name("negoce").edge_type("supplies"));
/// let mut json = Vec::new();
/// let matches = query.write_json(std::fs::File::open("examples/cocoa.omts")?, &mut json)?;
/// assert_eq!((matches.nodes, matches.edges), (1, 3));
/// assert!(String::from_utf8_lossy(&json).contains("Exemple Négoce SA"));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Query {
    selector: Selector,
    options: ReadOptions,
}

/// How many nodes and edges a [`Query`] found. It displays and serializes as the two counts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Matches {
    /// The number of nodes.
    pub nodes: u64,
    /// The number of edges.
    pub edges: u64,
    /// The top-level fields of the file that was searched.
    #[serde(skip)]
    pub header: Header,
}

impl Matches {
    /// Whether nothing matched.
    pub fn is_empty(&self) -> bool {
        self.nodes == 0 && self.edges == 0
    }
}

impl fmt::Display for Matches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "nodes: {}\nedges: {}", self.nodes, self.edges)
    }
}

impl Query {
    /// A search for what `selector` chooses.
    pub fn new(selector: Selector) -> Self {
        Self { selector, options: ReadOptions::new() }
    }

    /// Reads with these options.
    #[must_use]
    pub fn read_options(self, options: ReadOptions) -> Self {
        Self { options, ..self }
    }

    /// Only counts what matches.
    ///
    /// # Errors
    /// As [`from_reader`](crate::from_reader).
    pub fn count(&self, mut input: impl Read) -> Result<Matches> {
        self.search(&mut input, &mut |_, ()| Ok(()))
    }

    /// Writes `{"nodes": [...], "edges": [...]}`, indented, with each element whole and in the order of the file.
    ///
    /// # Errors
    /// As [`from_reader`](crate::from_reader), or if `output` or a temporary file fails.
    pub fn write_json(&self, mut input: impl Read, mut output: impl Write) -> Result<Matches> {
        let mut spools = SpooledSections::both();
        let matches = self.search(&mut input, &mut |section, mut elements| spools.append(section, &mut elements))?;
        let top_level = TopLevel { style: Style::Pretty, limits: &Limits::DEEPEST, fields: &Object::new() };
        top_level.write(&mut spools, &mut output)?;
        output.flush()?;
        Ok(matches)
    }

    /// Writes a table of the nodes, one of the edges, and a line with their counts.
    ///
    /// # Errors
    /// As [`write_json`](Self::write_json).
    pub fn write_table(&self, mut input: impl Read, output: impl Write) -> Result<Matches> {
        let mut tables =
            [["node", "type", "jurisdiction", "name"], ["edge", "type", "source", "target"]].map(SpooledTable::new);
        let matches = self.search(&mut input, &mut |section, rows| tables[section as usize].append(&rows))?;
        let mut output = BufWriter::with_capacity(SpooledTable::BUFFER_BYTES, output);
        for (table, _) in tables.into_iter().zip([matches.nodes, matches.edges]).filter(|&(_, count)| count > 0) {
            table.write(&mut output)?;
            writeln!(output)?;
        }
        writeln!(output, "{} and {} match", Count(matches.nodes, "node"), Count(matches.edges, "edge"))?;
        output.flush()?;
        Ok(matches)
    }

    fn search<F: MatchList>(
        &self,
        input: &mut dyn Read,
        keep: &mut dyn FnMut(Section, F) -> Result<()>,
    ) -> Result<Matches> {
        let (mut input, mut engine) = (StreamInput::new(input, &self.options)?, Engine::new(&self.options));
        let handler = Search { selector: &self.selector, model: ModelReader(self.options.limits), new_list: F::new };
        let mut counts = [0; 2];
        engine.run(&mut input, &handler, &mut |section, (count, list)| {
            counts[section as usize] += count;
            keep(section, list)
        })?;
        let [nodes, edges] = counts;
        Ok(Matches { nodes, edges, header: engine.take_header(&mut input)? })
    }
}

/// The matches among some neighbouring elements, in the form that one kind of output needs.
trait MatchList: Send {
    fn new() -> Self;
    fn add_node(&mut self, node: &Node) -> Result<()>;
    fn add_edge(&mut self, edge: &Edge) -> Result<()>;
}

struct Search<'a, F> {
    selector: &'a Selector,
    model: ModelReader,
    new_list: fn() -> F,
}

impl<F: MatchList> ElementHandler for Search<'_, F> {
    type Batch = (u64, F);
    const IS_TYPED: bool = true;

    fn batch(&self, _: usize) -> Self::Batch {
        (0, (self.new_list)())
    }

    fn element<'de, S: Scan<'de>>(
        &self,
        section: Section,
        decoder: &mut Decoder<S>,
        (count, list): &mut Self::Batch,
    ) -> Result<()> {
        let added = match section {
            Section::Nodes => {
                let node = self.model.node(decoder)?;
                self.selector.matches_node(&node).then(|| list.add_node(&node))
            }
            Section::Edges => {
                let edge = self.model.edge(decoder)?;
                self.selector.matches_edge(&edge).then(|| list.add_edge(&edge))
            }
        };
        *count += u64::from(added.transpose()?.is_some());
        Ok(())
    }
}

impl MatchList for () {
    fn new() {}

    fn add_node(&mut self, _: &Node) -> Result<()> {
        Ok(())
    }

    fn add_edge(&mut self, _: &Edge) -> Result<()> {
        Ok(())
    }
}

impl MatchList for EncodedElements {
    fn new() -> Self {
        Self::new(Style::Pretty, &Limits::DEEPEST)
    }

    fn add_node(&mut self, node: &Node) -> Result<()> {
        self.push_node(node)
    }

    fn add_edge(&mut self, edge: &Edge) -> Result<()> {
        self.push_edge(edge)
    }
}

impl MatchList for Table<4> {
    fn new() -> Self {
        Self::without_heading()
    }

    fn add_node(&mut self, node: &Node) -> Result<()> {
        let (country, name) = (jurisdiction(node).unwrap_or(""), node.name.as_deref().unwrap_or(""));
        self.push([&Name(&node.id), &Name(node.kind.type_name()), &Printable(country), &Printable(name)]);
        Ok(())
    }

    fn add_edge(&mut self, edge: &Edge) -> Result<()> {
        self.push([&Name(&edge.id), &Name(edge.kind.type_name()), &Name(&edge.source), &Name(&edge.target)]);
        Ok(())
    }
}

/// A table whose rows wait until the widths of all are known.
struct SpooledTable {
    /// It has the widths of all rows, but holds only its heading.
    table: Table<4>,
    rows: SpooledTempFile,
}

impl SpooledTable {
    const MEMORY_BYTES: usize = 2 << 20;
    const BUFFER_BYTES: usize = 64 << 10;

    fn new(heading: [&str; 4]) -> Self {
        Self { table: Table::new(heading), rows: SpooledTempFile::new(Self::MEMORY_BYTES) }
    }

    fn append(&mut self, more: &Table<4>) -> Result<()> {
        self.table.widen_for(more);
        self.rows.write_all(more.rows().as_bytes()).map_err(temporary_file_failure)
    }

    fn write(mut self, output: &mut impl Write) -> Result<()> {
        self.rows.rewind().map_err(temporary_file_failure)?;
        let mut rows = BufReader::with_capacity(Self::BUFFER_BYTES, self.rows);
        let (mut row, mut line) = (self.table.rows().to_owned(), String::new());
        while let Some(cells) = row.strip_suffix('\n') {
            self.table.lay_out(cells, &mut line);
            line.push('\n');
            output.write_all(line.as_bytes())?;
            row.clear();
            rows.read_line(&mut row).map_err(temporary_file_failure)?;
        }
        Ok(())
    }
}
