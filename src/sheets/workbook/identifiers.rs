//! A node's identifiers stand in the columns of its own sheet, in rows of the Identifiers sheet, or in both.
//!
//! The first of a scheme goes into that scheme's columns, if the node's sheet has any. It gets a row too if it has
//! further fields, and all others get only a row. In the node's remainder, each identifier with a row is marked with
//! that row's `omtsf_order`. That keeps their order, and ties the two places of one identifier together.

use foldhash::{HashMap, HashSet};

use super::layout::{RecordLayout, Rows};
use super::node_ids::NodeIds;
use super::rows::{Origin, Record};
use super::slot::{IDENTIFIERS, PROPERTIES, Slot, set_key};
use crate::sheets::problems::{Log, Problem};
use crate::value::{Object, Text, Value};

const ROW: &str = "omtsf_row";
const NODE_ID: &str = "node_id";

/// Moves to `rows` what the columns of `record` do not hold of the identifiers of `node`.
pub(super) fn split(node: &mut Object, record: &RecordLayout, rows: &mut Vec<Object>) {
    let node_id = node.get("id").cloned().unwrap_or_default();
    let Some(Value::Array(identifiers)) = node.get_mut(IDENTIFIERS) else { return };
    let mut unused_slots: Vec<_> = record.columns().map(|column| column.slot).collect();
    for identifier in identifiers {
        let scheme = identifier.get("scheme").and_then(Value::as_str);
        let mut inline = Object::new();
        unused_slots.retain(|slot| match *slot {
            Slot::Identifier { scheme: own, key } if scheme == Some(own) => {
                inline.insert("scheme", own);
                inline.extend(identifier.get(key).map(|value| (key, value.clone())));
                false
            }
            _ => true,
        });
        if identifier.as_object() != Some(&inline) {
            inline.insert(ROW, rows.len() + 1);
            let fields = std::mem::replace(identifier, inline.into());
            rows.push(Object::from_iter([(NODE_ID, node_id.clone()), (PROPERTIES, fields)]));
        }
    }
}

/// One identifier of a node that is being imported.
struct Entry<'a> {
    fields: Object,
    /// The number of the row that the export tied it to, and what the node's own columns held then.
    tie: Option<(u64, Object)>,
    /// Its row on the Identifiers sheet.
    row: Option<Origin<'a>>,
}

/// Gives each of `nodes` its whole list of identifiers. For each of those, returns its row among `rows` if it has one.
pub(super) fn join<'a>(
    nodes: &mut [Record<'a>],
    rows: Vec<Record<'a>>,
    ids: &NodeIds,
    log: &mut Log,
) -> Vec<Vec<Option<Origin<'a>>>> {
    let mut lists: Vec<_> = nodes.iter().map(entries_of).collect();
    let mut tied = HashMap::default();
    for (node, list) in lists.iter().enumerate() {
        tied.extend(list.iter().enumerate().filter_map(|(at, entry)| Some(((node, entry.tie.as_ref()?.0), at))));
    }
    let tied_numbers: HashSet<_> = tied.keys().map(|&(_, number)| number).collect();
    let mut new_rows = Vec::new();
    for mut row in rows.into_iter().filter(|row| !row.is_bad) {
        let Some(Value::Object(fields)) = row.draft.object.remove(PROPERTIES) else { continue };
        let (id, slot) = (row.draft.text(NODE_ID).unwrap_or_default(), Slot::Own(NODE_ID));
        match ids.find(id) {
            Ok(node) => match row.order.and_then(|number| tied.remove(&(node, number))) {
                Some(at) => lists[node][at].take_tied_row(fields, row.origin, log),
                None => new_rows.push((node, Entry { fields, tie: None, row: Some(row.origin) })),
            },
            Err(_) if row.order.is_some_and(|number| !tied_numbers.contains(&number)) => {
                log.warn(row.origin.problem(slot, "is a node whose row was deleted, so this identifier was left out"));
            }
            Err(fault) => log.error(row.origin.problem(slot, fault)),
        }
    }
    for (node, list) in nodes.iter().zip(&mut lists) {
        list.retain(|entry| entry.stays(node, log));
    }
    add_new_rows(&mut lists, new_rows, log);
    nodes.iter_mut().zip(lists).map(|(node, list)| store(node, list)).collect()
}

fn entries_of<'a>(node: &Record<'a>) -> Vec<Entry<'a>> {
    let objects = |list: Option<&Value>| -> Vec<Object> {
        list.and_then(Value::as_array).unwrap_or_default().iter().filter_map(Value::as_object).cloned().collect()
    };
    // Cells change identifiers in place, and add new ones at the end.
    let mut exported = objects(node.exported_identifiers.as_ref()).into_iter();
    let entry = |mut fields: Object| {
        let mut exported = exported.next().unwrap_or_default();
        let number = (node.origin.rows() != Rows::OtherNodes).then(|| exported.remove(ROW).and(fields.remove(ROW)));
        let number = number.flatten().and_then(|number| number.as_number()?.as_u64());
        Entry { fields, tie: number.map(|number| (number, exported)), row: None }
    };
    objects(node.draft.object.get(IDENTIFIERS)).into_iter().map(entry).collect()
}

impl<'a> Entry<'a> {
    /// Takes the fields of the row, but for those that were changed in the node's own columns.
    fn take_tied_row(&mut self, mut fields: Object, row: Origin<'a>, log: &mut Log) {
        let Some((_, exported)) = &self.tie else { return };
        for key in ["value", "authority"].into_iter().filter(|key| self.fields.get(key) != exported.get(key)) {
            if fields.get(key) != exported.get(key) && fields.get(key) != self.fields.get(key) {
                log.error(
                    row.problem(Slot::Field(key), "was also changed on the node's own sheet; make the two agree"),
                );
            }
            set_key(&mut fields, key, self.fields.get(key).cloned());
        }
        (self.fields, self.row) = (fields, Some(row));
    }

    /// An identifier goes if its value was cleared, or its row deleted. What is left of it in cells gets a warning.
    fn stays(&self, node: &Record, log: &mut Log) -> bool {
        let has_lost_row =
            self.row.is_none() && self.tie.as_ref().is_some_and(|(_, exported)| *exported == self.fields);
        let has_value = self.fields.contains_key("value");
        let inline = |key, message| inline_problem(node.origin, self.text("scheme"), key, message);
        let left_over = match self.row {
            _ if has_value && !has_lost_row => return true,
            Some(row) => {
                Some(row.problem(Slot::Field("value"), "was cleared on the node's own sheet, so it was left out"))
            }
            None if has_value => Some(inline("value", "has lost its row on the sheet Identifiers, so it was left out")),
            None => {
                self.text("authority").map(|_| inline("authority", "has no identifier beside it, and was left out"))
            }
        };
        left_over.filter(|_| !node.is_bad).into_iter().for_each(|problem| log.warn(problem));
        false
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.fields.get(key)?.as_str()
    }

    fn identity(&self, node: usize, authority: Option<&str>) -> (usize, [Option<Text>; 3]) {
        (node, [self.text("scheme"), self.text("value"), authority].map(|part| part.map(Text::from)))
    }
}

/// Appends the identifiers of rows that no export wrote. One that repeats an identifier adds its fields to that.
fn add_new_rows<'a>(lists: &mut [Vec<Entry<'a>>], rows: Vec<(usize, Entry<'a>)>, log: &mut Log) {
    // A repeat may leave out the authority, or bring one.
    let mut places = HashMap::default();
    let remember = |places: &mut HashMap<_, _>, node, entry: &Entry, at| {
        places.insert(entry.identity(node, entry.text("authority")), at);
        places.entry(entry.identity(node, None)).or_insert(at);
    };
    for node in rows.iter().map(|(node, _)| *node).collect::<HashSet<_>>() {
        lists[node].iter().enumerate().for_each(|(at, entry)| remember(&mut places, node, entry, at));
    }
    for (node, new) in rows {
        let list = &mut lists[node];
        let without_authority =
            || places.get(&new.identity(node, None)).filter(|&&at| list[at].text("authority").is_none());
        let Some(&at) = places.get(&new.identity(node, new.text("authority"))).or_else(without_authority) else {
            remember(&mut places, node, &new, list.len());
            list.push(new);
            continue;
        };
        for (key, value) in new.fields {
            let is_at_odds =
                list[at].fields.insert(&key, value.clone()).is_some_and(|old| old != value && !old.is_null());
            if let Some(row) = new.row.filter(|_| is_at_odds) {
                let is_key = |slot| matches!(slot, Slot::Field(own) if own == key.as_str());
                log.error(row.problem_where(is_key, "differs from an earlier row for the same identifier"));
            }
        }
        list[at].row = new.row;
        remember(&mut places, node, &list[at], at);
    }
}

fn store<'a>(node: &mut Record, list: Vec<Entry<'a>>) -> Vec<Option<Origin<'a>>> {
    let (identifiers, rows): (Vec<_>, _) = list.into_iter().map(|entry| (Value::from(entry.fields), entry.row)).unzip();
    let had_some = node.draft.object.get(IDENTIFIERS).and_then(Value::as_array).is_some_and(|list| !list.is_empty());
    if had_some || !identifiers.is_empty() {
        set_key(&mut node.draft.object, IDENTIFIERS, (!identifiers.is_empty()).then_some(Value::Array(identifiers)));
    }
    rows
}

/// A problem with the cell of a node's row that holds `key` of its identifier of `scheme`.
pub(super) fn inline_problem(node: Origin, scheme: Option<&str>, key: &str, message: &str) -> Problem {
    let holds_it =
        |slot| matches!(slot, Slot::Identifier { scheme: own, key: part } if (Some(own), part) == (scheme, key));
    node.problem_where(holds_it, message)
}
