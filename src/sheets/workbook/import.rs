//! Turns the sheets of a workbook into a file.

use serde::de::DeserializeOwned;

use super::findings::{self, Origins, problem_at};
use super::identifiers;
use super::layout::Rows;
use super::metadata::Metadata;
use super::node_ids::{IdMaker, NodeIds};
use super::remainder::{self, Remainders};
use super::rows::{Origin, Record, SheetReader};
use super::slot::Slot;
use super::tables::{METADATA_SHEET, README_SHEET, SHEETS};
use crate::error::{Quoted, Result};
use crate::file::integrity::Integrity;
use crate::model::spelling::resembled;
use crate::model::{Edge, EdgeType, Node, OmtsFile};
use crate::sheets::options::ImportOptions;
use crate::sheets::problems::{Log, Problem};
use crate::sheets::read::Sheet;
use crate::sheets::table::same_header;
use crate::value::{Field, Object};

const SOURCE: Slot = Slot::Own("source");

/// Whether the sheets are in the workbook layout, which its first sheet of nodes shows.
pub(crate) fn is_workbook(sheets: &[Sheet]) -> bool {
    named(sheets, SHEETS[0].name).is_some()
}

/// The file that `sheets` describe. There is none only if `log` has an error.
pub(crate) fn import(sheets: &[Sheet], options: &ImportOptions, log: &mut Log) -> Result<Option<OmtsFile>> {
    warn_of_unread_sheets(sheets, log);
    let metadata = Metadata::find(named(sheets, METADATA_SHEET), options, log);
    let default_quality = metadata.default_quality(log);
    let mut remainders = Remainders::read(named(sheets, remainder::SHEET), options, log);
    let exported_hash = remainders.take(remainder::HASH_KEY);
    let readers = SHEETS.iter().filter_map(|layout| {
        SheetReader::new(named(sheets, layout.name)?, layout, options, exported_hash.is_some(), log)
    });
    let readers: Vec<_> = readers.collect();
    let mut import = Import { readers: &readers, remainders, default_quality, log };

    let mut nodes = import.records(Rows::are_nodes);
    let ids = NodeIds::assign(&mut nodes);
    let edges = import.edges(&nodes, &ids);
    nodes.iter_mut().for_each(|node| import.finish(node, &ids));
    let identifier_rows = import.records(|rows| rows == Rows::Identifiers);
    let identifiers = identifiers::join(&mut nodes, identifier_rows, &ids, import.log);

    let Import { mut remainders, log, .. } = import;
    let header = metadata.header(&mut remainders, &ids, options, log)?;
    let nodes: Vec<_> = nodes.into_iter().map(|node| Element::<Node>::of(node, log)).collect();
    let (node_origins, nodes): (_, Vec<_>) = nodes.into_iter().map(|node| (node.origin, node.typed)).unzip();
    let (edge_origins, edges) = edges.into_iter().filter_map(|edge| Some((edge.origin, edge.typed?))).unzip();
    let (Some(header), Some(nodes)) = (header, nodes.into_iter().collect()) else { return Ok(None) };
    let mut file = OmtsFile { header, nodes, edges };
    drop_stale_seal(&mut file, exported_hash.as_deref(), log)?;
    findings::check(&file, &Origins { nodes: node_origins, identifiers, edges: edge_origins }, &metadata, log);
    Ok(Some(file))
}

fn named<'a>(sheets: &'a [Sheet], name: &str) -> Option<&'a Sheet> {
    sheets.iter().find(|sheet| sheet.name().is_some_and(|own| same_header(own, name)))
}

fn warn_of_unread_sheets(sheets: &[Sheet], log: &mut Log) {
    let known = SHEETS.iter().map(|layout| layout.name).chain([README_SHEET, METADATA_SHEET, remainder::SHEET]);
    let read: Vec<_> = known.clone().filter_map(|name| named(sheets, name)).collect();
    for sheet in sheets.iter().filter(|&sheet| !read.iter().any(|&other| std::ptr::eq(other, sheet))) {
        if sheet.rows().any(|row| !row.is_blank()) {
            let meant = resembled(sheet.name().unwrap_or_default(), known.clone());
            let advice = meant.map(|meant| format!("; did you mean {}?", Quoted(meant))).unwrap_or_default();
            log.warn(
                Problem::new(format_args!("this is no known sheet, and was left out{advice}")).in_sheet(sheet.name()),
            );
        }
    }
}

/// What the reading of all sheets shares.
struct Import<'a, 'l> {
    readers: &'a [SheetReader<'a>],
    remainders: Remainders,
    default_quality: Object,
    log: &'l mut Log,
}

/// A node or an edge that has been read.
struct Element<'a, T> {
    /// `None` after an error.
    typed: Option<T>,
    /// `None` if an error was reported for its row.
    origin: Option<Origin<'a>>,
    order: Option<u64>,
    lacks_id: bool,
}

impl<'a, T: DeserializeOwned> Element<'a, T> {
    fn of(mut record: Record<'a>, log: &mut Log) -> Self {
        let lacks_id = record.draft.text("id").is_none();
        if lacks_id {
            record.draft.object.insert("id", "");
        }
        let typed = record.draft.object.read_as::<T>();
        if let (Err(error), false) = (&typed, record.is_bad) {
            let message = format!("does not fit {}: {}", error.path(), error.message());
            log.error(problem_at(record.origin, error.path().segments(), &message));
        }
        Self { typed: typed.ok(), origin: (!record.is_bad).then_some(record.origin), order: record.order, lacks_id }
    }
}

/// Exported rows take their old order, and new ones follow in the order of their sheets and rows.
fn rank(order: Option<u64>) -> u64 {
    order.unwrap_or(u64::MAX)
}

impl<'a> Import<'a, '_> {
    /// The records of the sheets whose rows are accepted, in their order.
    fn records(&mut self, accepts: fn(Rows) -> bool) -> Vec<Record<'a>> {
        let mut records = Vec::new();
        self.for_each_record(accepts, |_, record| records.push(record));
        records.sort_by_key(|record| rank(record.order));
        records
    }

    fn for_each_record(&mut self, accepts: fn(Rows) -> bool, mut take: impl FnMut(&mut Self, Record<'a>)) {
        for reader in self.readers.iter().filter(|reader| accepts(reader.record.layout.rows)) {
            for row in reader.table.rows() {
                let mut record = reader.record.read(row, &mut self.remainders, self.log);
                // Clearing a row deletes its record. One whose id shows as a blank may never have had a cell to clear.
                if !reader.is_cleared(row) || record.draft.text("id").is_some() {
                    record.check_required(self.log);
                    take(self, record);
                }
            }
        }
    }

    /// Checks the nodes that a node or edge names, and gives it the default data quality.
    fn finish(&mut self, record: &mut Record, ids: &NodeIds) {
        record.is_bad |= !ids.resolve(&mut record.draft, &record.references, self.log);
        for key in ["confidence", "source", "last_verified"] {
            let slot = Slot::Inner("data_quality", key);
            if let Some(default) = self.default_quality.get(key).filter(|_| record.draft.get(slot).is_none()) {
                record.draft.set(slot, Some(default.clone()));
            }
        }
    }

    fn edges(&mut self, nodes: &[Record<'a>], ids: &NodeIds) -> Vec<Element<'a, Edge>> {
        let (mut edges, mut has_told_of_owner) = (Vec::new(), false);
        let mut add = |import: &mut Self, mut edge: Record<'a>| {
            import.finish(&mut edge, ids);
            has_told_of_owner = has_told_of_owner || tell_of_owner(&edge, ids, import.log);
            edges.push(Element::<Edge>::of(edge, import.log));
        };
        self.for_each_record(Rows::are_edges, &mut add);
        for node in nodes {
            if let Some(edge) = self.attached_edge(node) {
                add(self, edge);
            }
        }
        edges.sort_by_key(|edge| rank(edge.order));
        let mut maker = IdMaker::new(edges.iter().filter_map(|edge| Some(edge.typed.as_ref()?.id.as_str())));
        for edge in edges.iter_mut().filter(|edge| edge.lacks_id).filter_map(|edge| edge.typed.as_mut()) {
            edge.id = maker.make("edge", &[edge.kind.type_name(), &edge.source, &edge.target]);
        }
        edges
    }

    /// The edge to an attestation that stands in its row, if that names what is attested.
    fn attached_edge(&mut self, node: &Record<'a>) -> Option<Record<'a>> {
        let reader = self.readers.iter().find(|reader| reader.record.layout.rows == node.origin.rows())?;
        let mut edge = reader.attached_edge.as_ref()?.read(node.origin.row, &mut self.remainders, self.log);
        if edge.draft.get(SOURCE).is_none() {
            let scope = Slot::Field("scope");
            if edge.draft.get(scope).is_some() && !edge.is_bad {
                self.log.warn(edge.origin.problem(scope, "has no attested_entity_id beside it, and was left out"));
            }
            return None;
        }
        edge.draft.object.insert("target", node.draft.text("id")?);
        Some(edge)
    }
}

/// The header `subsidiary_id` suggests the opposite of what it holds, so a new row is told back to its author.
fn tell_of_owner(edge: &Record, ids: &NodeIds, log: &mut Log) -> bool {
    let verb = match edge.draft.text("type").map(EdgeType::from) {
        _ if edge.order.is_some() || edge.is_bad || edge.origin.rows() == Rows::OtherEdges => return false,
        Some(EdgeType::Ownership | EdgeType::BeneficialOwnership) => "owning",
        Some(EdgeType::OperationalControl) => "controlling",
        _ => return false,
    };
    let [owner, owned] = ["source", "target"].map(|end| Quoted(ids.name_of(edge.draft.text(end).unwrap_or_default())));
    let target = Quoted(edge.draft.text("target").unwrap_or_default());
    let message = format_args!(
        "was read as {verb} {target}, that is, {owner} as {verb} {owned}: in all rows of ownership and control, \
         subsidiary_id holds the owner; swap the two ids if you meant the opposite"
    );
    log.warn(edge.origin.problem(SOURCE, message));
    true
}

/// Drops a seal that does not match. One that cannot be checked goes if the content has changed since the export.
fn drop_stale_seal(file: &mut OmtsFile, exported_hash: Option<&str>, log: &mut Log) -> Result<()> {
    if !file.header.file_integrity.is_present() {
        return Ok(());
    }
    let is_stale = match file.verify()? {
        Integrity::Intact { .. } => false,
        Integrity::Mismatch { .. } => true,
        unchecked => exported_hash != Some(&unchecked.content_hash().to_string()),
    };
    if is_stale {
        let what = if file.header.is_signed() { "the seal and its signature are" } else { "the seal is" };
        log.warn(Problem::new(format_args!("{what} dropped, because the content no longer has the sealed hash")));
        file.header.file_integrity = Field::Absent;
    }
    Ok(())
}
