//! Decides which rows are about one supplier, and which organization a parent cell names.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashMapExt};

use super::ids::Identity;
use super::layout::Columns;
use crate::error::Quoted;
use crate::model::{Node, Organization};
use crate::sheets::problems::Log;
use crate::sheets::read::Row;
use crate::sheets::table::Column;
use crate::value::Text;
use crate::value::fold::fold;

/// The index of the reporting company among the nodes. The suppliers follow it.
pub(super) const REPORTING_COMPANY: usize = 0;

/// The organizations of a list, and how its cells refer to them.
pub(super) struct Suppliers<'a> {
    /// Their ids are still empty.
    pub(super) nodes: Vec<Node>,
    pub(super) identities: Vec<Identity>,
    /// The number of the row that first names each node.
    first_rows: Vec<u32>,
    by_id: HashMap<Cow<'a, str>, usize>,
    by_name: Names<'a>,
    /// The names that later rows give to a supplier with an id.
    by_other_name: Names<'a>,
    /// Made for the first unknown parent, to suggest what was meant.
    by_folded_name: OnceCell<HashMap<String, usize>>,
}

/// The nodes that have each name: the first, and a second if there is one.
#[derive(Default)]
struct Names<'a>(HashMap<Cow<'a, str>, (usize, Option<usize>)>);

impl<'a> Names<'a> {
    fn add(&mut self, name: Cow<'a, str>, node: usize) {
        let (first, second) = self.0.entry(name).or_insert((node, None));
        *second = second.or((*first != node).then_some(node));
    }
}

impl<'a> Suppliers<'a> {
    /// The suppliers of `rows`, and the index of each row's own. A row lacks one only after an error.
    pub(super) fn gather(
        reporting_entity: &str,
        rows: &[Row<'a>],
        columns: &Columns<'a>,
        log: &mut Log,
    ) -> (Self, Vec<Option<usize>>) {
        let mut suppliers = Self {
            nodes: Vec::with_capacity(rows.len() + 1),
            identities: Vec::with_capacity(rows.len() + 1),
            first_rows: Vec::with_capacity(rows.len() + 1),
            by_id: HashMap::with_capacity(rows.len()),
            by_name: Names(HashMap::with_capacity(rows.len())),
            by_other_name: Names::default(),
            by_folded_name: OnceCell::new(),
        };
        suppliers.push(reporting_entity, Identity::of_reporting_entity(reporting_entity), 0);
        let (mut of_rows, mut without_id) = (vec![None; rows.len()], Vec::new());
        for (index, &row) in rows.iter().enumerate() {
            // Its faults are reported with those of the row's other identifiers.
            let supplier_id = columns.supplier_id.cell(row).text();
            let supplier_id = (!supplier_id.is_empty()).then_some(supplier_id);
            match (required_name(&columns.supplier_name, row, log), supplier_id) {
                (Some(name), Some(id)) => of_rows[index] = Some(suppliers.with_id(id, name, row, columns, log)),
                (Some(name), None) => without_id.push((index, name)),
                // The row is an error already. The rows that name it as their parent should not be.
                (None, Some(id)) => {
                    of_rows[index] = Some(suppliers.with_id(id, "".into(), row, columns, &mut Log::default()));
                }
                (None, None) => {}
            }
        }
        // A row without an id joins a supplier with one wherever that stands, so these come second.
        for (index, name) in without_id {
            of_rows[index] = match suppliers.named(&name) {
                Some(nodes) => suppliers.only_one(nodes, &columns.supplier_name, rows[index], log),
                None => {
                    let node = suppliers.push(&name, Identity::of_supplier(None, &name), rows[index].number());
                    suppliers.by_name.add(name, node);
                    Some(node)
                }
            };
        }
        (suppliers, of_rows)
    }

    fn push(&mut self, name: &str, identity: Identity, row_number: u32) -> usize {
        self.nodes.push(Node::new(Text::default(), Organization::new()).with_name(name));
        self.identities.push(identity);
        self.first_rows.push(row_number);
        self.nodes.len() - 1
    }

    fn with_id(
        &mut self,
        id: Cow<'a, str>,
        name: Cow<'a, str>,
        row: Row<'a>,
        columns: &Columns<'a>,
        log: &mut Log,
    ) -> usize {
        let node = match self.by_id.entry(id) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let identity = Identity::of_supplier(Some(new.key()), &name);
                new.insert(self.nodes.len());
                let node = self.push(&name, identity, row.number());
                self.by_name.add(name, node);
                return node;
            }
        };
        if self.name(node) != name {
            let (kept, first_row) = (Quoted(self.name(node)), self.first_rows[node]);
            let message = format_args!("has the supplier_id of {kept} in row {first_row}, whose name is kept");
            log.warn(columns.supplier_name.problem(row, message));
            self.by_other_name.add(name, node);
        }
        node
    }

    pub(super) fn name(&self, node: usize) -> &str {
        self.nodes[node].name.as_deref().unwrap_or_default()
    }

    fn named(&self, name: &str) -> Option<(usize, Option<usize>)> {
        self.by_name.0.get(name).or_else(|| self.by_other_name.0.get(name)).copied()
    }

    fn only_one(
        &self,
        nodes: (usize, Option<usize>),
        column: &Column<'a>,
        row: Row<'a>,
        log: &mut Log,
    ) -> Option<usize> {
        let (first, Some(second)) = nodes else { return Some(nodes.0) };
        let (first, second) = (self.first_rows[first], self.first_rows[second]);
        let message = format_args!("fits two suppliers, of rows {first} and {second}; give the supplier_id of one");
        column.refuse(row, message, log)
    }

    /// The node that `row` supplies.
    pub(super) fn buyer(&self, row: Row<'a>, parent: &Column<'a>, log: &mut Log) -> Option<usize> {
        if parent.cell(row).is_blank() {
            return Some(REPORTING_COMPANY);
        }
        let text = parent.text(row, log)?;
        if text == self.name(REPORTING_COMPANY) {
            return Some(REPORTING_COMPANY);
        }
        if let Some(&node) = self.by_id.get(&text) {
            return Some(node);
        }
        if let Some(nodes) = self.named(&text) {
            return self.only_one(nodes, parent, row, log);
        }
        let folded_names = || (0..self.nodes.len()).map(|node| (fold(self.name(node)).into_owned(), node)).collect();
        let alike = self.by_folded_name.get_or_init(folded_names).get(&*fold(&text));
        let advice = alike.map(|&node| format!("; did you mean {}?", Quoted(self.name(node)))).unwrap_or_default();
        parent.refuse(row, format_args!("is an unknown parent: no supplier has this id or name{advice}"), log)
    }
}

fn required_name<'a>(column: &Column<'a>, row: Row<'a>, log: &mut Log) -> Option<Cow<'a, str>> {
    match column.cell(row).is_blank() {
        true => column.refuse(row, "the cell is empty, and every row needs a name", log),
        false => column.text(row, log).inspect(|name| {
            if let Some(doubt) = doubt_about(name) {
                log.warn(column.problem(row, format_args!("{doubt}, but was read as a supplier's name")));
            }
        }),
    }
}

fn doubt_about(name: &str) -> Option<&'static str> {
    const TOTALS: [&str; 6] = ["total", "totals", "subtotal", "grand total", "sum", "summe"];
    if TOTALS.iter().any(|total| name.trim_end_matches(':').eq_ignore_ascii_case(total)) {
        Some("looks like a row of totals")
    } else if !name.contains(char::is_alphanumeric) {
        Some("has no letter or digit")
    } else {
        let has_control = name.bytes().fold(false, |found, byte| found | byte.is_ascii_control());
        has_control.then_some("has a line break or another control character")
    }
}
