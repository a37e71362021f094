//! Writes a file as a workbook, or writes an empty workbook.

use std::io::Write;

use foldhash::{HashMap, HashSet};

use super::cells::NO_PROPERTIES;
use super::columns::{DEFAULTS, HEADER};
use super::layout::{RecordLayout, Rows, SheetLayout, Written};
use super::remainder::{self, LongTexts};
use super::slot::PROPERTIES;
use super::split::split;
use super::tables::{HEADER_RECORD, METADATA_SHEET, SHEETS};
use super::{identifiers, readme};
use crate::error::Result;
use crate::model::{Edge, EdgeKind, Node, NodeKind, OmtsFile};
use crate::sheets::xlsx_writer::{OutputCell, OutputColumn, Typing, XlsxWriter};
use crate::value::Object;

/// Writes `file` as an xlsx workbook of many sheets. Importing it gives the same content hash.
///
/// ```
/// let file = omtsf::from_path("examples/cocoa.omts")?;
/// let mut xlsx = Vec::new();
/// omtsf::sheets::write_workbook(&mut xlsx, &file)?;
/// let import = omtsf::sheets::ImportOptions::new().from_slice(&xlsx)?;
/// assert_eq!(import.file.content_hash()?, file.content_hash()?);
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If a sheet would have more than 1,048,576 rows, or if writing fails.
pub fn write_workbook(out: impl Write, file: &OmtsFile) -> Result<()> {
    let node_ids = file.nodes.iter().map(|node| node.id.as_str()).collect();
    let mut export = Export { node_ids, ..Export::default() };
    let (cells, remainder) = split(&HEADER_RECORD, Object::from_serialize(&file.header)?, &export.node_ids)?;
    export.long_texts.push(remainder::HEADER_KEY, remainder::to_json(&remainder)?);
    export.long_texts.push(remainder::HASH_KEY, file.content_hash()?.to_string());
    export.add_elements(file)?;

    let mut writer = XlsxWriter::new()?;
    let has_rows = |at: usize| !export.rows[at].is_empty();
    let sheets: Vec<_> = SHEETS.iter().enumerate().filter(|(at, sheet)| !sheet.is_ours() || has_rows(*at)).collect();
    readme::write(&mut writer, sheets.iter().map(|(_, sheet)| *sheet), readme::EXPORT)?;
    write_metadata(&mut writer, cells)?;
    for (at, sheet) in sheets {
        write_sheet(&mut writer, sheet, std::mem::take(&mut export.rows[at]), true)?;
    }
    export.long_texts.write(&mut writer)?;
    writer.write_to(out)
}

/// Writes an empty workbook of many sheets to fill in, with help on each column.
///
/// # Errors
/// If writing fails.
pub fn write_workbook_template(out: impl Write) -> Result<()> {
    let mut writer = XlsxWriter::new()?;
    let mut sheets = SHEETS.iter().filter(|sheet| !sheet.is_ours());
    readme::write(&mut writer, sheets.clone(), &[])?;
    write_metadata(&mut writer, Vec::new())?;
    sheets.try_for_each(|sheet| write_sheet(&mut writer, sheet, Vec::new(), false))?;
    writer.write_to(out)
}

/// For each record of a sheet, the cells of its columns and then of its two technical columns.
type Row = Vec<OutputCell<'static>>;

#[derive(Default)]
struct Export<'a> {
    node_ids: HashSet<&'a str>,
    /// The rows of each of [`SHEETS`].
    rows: [Vec<Row>; SHEETS.len()],
    long_texts: LongTexts,
}

impl Export<'_> {
    fn add_elements(&mut self, file: &OmtsFile) -> Result<()> {
        // The OMTS tool would stop at an edge whose end it has not read, so such edges go to a sheet of ours too.
        let other_nodes = file.nodes.iter().filter(|node| SHEETS[sheet_of_node(node)].is_ours());
        let other_ids: HashSet<_> = other_nodes.map(|node| &node.id).collect();
        let attestations = file.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Attestation(_)));
        let mut attached: HashMap<_, _> = attestations.map(|node| (&node.id, None)).collect();
        for (place, edge) in file.edges.iter().enumerate() {
            let has_other_end = other_ids.contains(&edge.source) || other_ids.contains(&edge.target);
            match (&edge.kind, attached.get_mut(&edge.target)) {
                (EdgeKind::AttestedBy(_), Some(free @ None)) if !has_other_end => *free = Some(place),
                _ => {
                    let at = if has_other_end { sheet_of(Rows::OtherEdges) } else { sheet_of_edge(edge) };
                    let row = self.cells(&SHEETS[at].record, edge_object(edge)?, place)?;
                    self.rows[at].push(row);
                }
            }
        }
        let mut identifier_rows = Vec::new();
        for (place, node) in file.nodes.iter().enumerate() {
            let at = sheet_of_node(node);
            let sheet = &SHEETS[at];
            let mut object = Object::from_serialize(node)?;
            if !sheet.is_ours() {
                identifiers::split(&mut object, &sheet.record, &mut identifier_rows);
            }
            let mut row = self.cells(&sheet.record, object, place)?;
            if let Some(record) = &sheet.attached_edge
                && let Some(Some(place)) = attached.remove(&node.id)
            {
                let mut edge = edge_object(&file.edges[place])?;
                edge.remove("target");
                row.extend(self.cells(record, edge, place)?);
            }
            self.rows[at].push(row);
        }
        let at = sheet_of(Rows::Identifiers);
        for (place, object) in identifier_rows.into_iter().enumerate() {
            let row = self.cells(&SHEETS[at].record, object, place)?;
            self.rows[at].push(row);
        }
        Ok(())
    }

    fn cells(&mut self, record: &RecordLayout, object: Object, place: usize) -> Result<Row> {
        let (mut row, remainder) = split(record, object, &self.node_ids)?;
        row.extend([OutputCell::number((place + 1).into()), self.long_texts.cell_for(&remainder)?]);
        Ok(row)
    }
}

fn edge_object(edge: &Edge) -> Result<Object> {
    let mut object = Object::from_serialize(edge)?;
    if !object.contains_key(PROPERTIES) {
        object.insert(PROPERTIES, NO_PROPERTIES);
    }
    Ok(object)
}

fn sheet_of(rows: Rows) -> usize {
    SHEETS.iter().position(|sheet| sheet.record.rows == rows).expect("the table has a sheet for these rows")
}

fn sheet_of_node(node: &Node) -> usize {
    let takes_it =
        |sheet: &SheetLayout| matches!(sheet.record.rows, Rows::Nodes(word) if word == node.kind.type_name());
    SHEETS.iter().position(takes_it).unwrap_or_else(|| sheet_of(Rows::OtherNodes))
}

fn sheet_of_edge(edge: &Edge) -> usize {
    let takes_it =
        |sheet: &SheetLayout| matches!(sheet.record.rows, Rows::Edges(words) if words.contains(&edge.kind.type_name()));
    SHEETS.iter().position(takes_it).unwrap_or_else(|| sheet_of(Rows::OtherEdges))
}

/// Writes the columns of the OMTS project's template, then the further ones that are used, then the technical ones.
fn write_sheet(writer: &mut XlsxWriter, sheet: &SheetLayout, rows: Vec<Row>, is_export: bool) -> Result<()> {
    let heads = sheet.records().flat_map(|record| {
        let technical =
            record.technical_columns().map(|head| (head, if is_export { Written::Always } else { Written::Never }));
        record.columns().map(|column| (column.head(), column.written)).chain(technical)
    });
    let is_used = |at: usize| rows.iter().any(|row| row.get(at).is_some_and(|cell| *cell != OutputCell::Blank));
    let mut chosen: Vec<_> = heads
        .enumerate()
        .filter(|(at, (head, written))| match written {
            Written::Always if !sheet.is_ours() || head.is_technical => true,
            _ => is_used(*at),
        })
        .collect();
    chosen.sort_by_key(|(_, (head, written))| (head.is_technical, *written != Written::Always));
    let heads: Vec<_> = chosen.iter().map(|(_, (head, _))| *head).collect();
    let mut table = writer.add_table(sheet.name, 0, &heads)?;
    for mut row in rows {
        table.push_row(chosen.iter().map(|(at, _)| row.get_mut(*at).map(std::mem::take).unwrap_or_default()))?;
    }
    table.finish()
}

/// `cells` are those of [`HEADER`], or none.
fn write_metadata(writer: &mut XlsxWriter, cells: Row) -> Result<()> {
    let heads = [("Field", Typing::Text), ("Value", Typing::Text), ("Description", Typing::Prose)];
    let mut table =
        writer.add_table(METADATA_SHEET, 0, &heads.map(|(header, typing)| OutputColumn::new(header, typing, "")))?;
    let cells = cells.into_iter().chain(std::iter::repeat(OutputCell::Blank));
    let mut entries: Vec<_> = HEADER.iter().chain(DEFAULTS).zip(cells).collect();
    entries.retain(|(column, cell)| column.written == Written::Always || *cell != OutputCell::Blank);
    entries.sort_by_key(|(column, _)| column.written != Written::Always);
    for (column, cell) in entries {
        let row =
            table.push_row([OutputCell::text(column.header), OutputCell::Blank, OutputCell::text(column.help)])?;
        table.set_cell(row, 1, &cell, column.head().typing)?;
    }
    table.finish()
}
