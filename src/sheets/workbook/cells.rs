//! Applies the cells of a row to its record.

use super::layout::{ColumnLayout, Kind, Rows};
use super::shown::{CONTINUED, is_untouched, show};
use super::slot::{Draft, PROPERTIES, Slot};
use crate::codec::json;
use crate::model::spelling::{is_reverse_domain, resembled};
use crate::model::{EdgeKind, EdgeType, Scheme};
use crate::sheets::problems::Log;
use crate::sheets::read::Row;
use crate::sheets::table::{Column, same_header};
use crate::value::{Object, Value};

/// A row gives its edge `properties`, unless its remainder has this in their place. No file can have it there.
pub(super) const NO_PROPERTIES: Value = Value::Bool(false);

const POINT: [Slot; 2] = [Slot::Inner("geo", "lat"), Slot::Inner("geo", "lon")];

/// One cell, with the column that says what it means.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) layout: &'static ColumnLayout,
    pub(super) column: &'a Column<'a>,
    pub(super) row: Row<'a>,
}

/// Applies those of `inputs` that are not what `draft` would show, and returns them.
pub(super) fn apply<'a>(
    draft: &mut Draft,
    rows: Rows,
    inputs: impl Iterator<Item = Input<'a>>,
    log: &mut Log,
) -> Vec<Input<'a>> {
    let errors_before = log.error_count();
    let is_edit = |input: &Input| {
        !is_untouched(input.column.cell(input.row), &show(draft.get(input.layout.slot).as_deref(), input.layout))
    };
    let edits: Vec<_> = inputs.filter(is_edit).collect();
    for edit in &edits {
        let value = edit.read(draft, rows, log);
        if value.is_some() || edit.is_blank() {
            draft.set(edit.layout.slot, value);
        }
    }
    if let Some(edit) = edits.iter().find(|edit| POINT.contains(&edit.layout.slot))
        && POINT.iter().filter(|&&slot| draft.get(slot).is_some_and(|value| !value.is_null())).count() == 1
        && log.error_count() == errors_before
    {
        log.error(
            edit.column.problem(edit.row, "leaves half a place: fill in both latitude and longitude, or neither"),
        );
    }
    edits
}

/// Adds what a row implies without a cell.
pub(super) fn complete(draft: &mut Draft, rows: Rows) {
    if let Some(word) = rows.default_type().filter(|_| !draft.object.contains_key("type")) {
        draft.object.insert("type", word);
    }
    match draft.object.get(PROPERTIES) {
        Some(&NO_PROPERTIES) if draft.has_properties => drop(draft.object.remove(PROPERTIES)),
        None if draft.has_properties => drop(draft.object.insert(PROPERTIES, Object::new())),
        _ => {}
    }
}

impl Input<'_> {
    pub(super) fn is_blank(&self) -> bool {
        self.column.cell(self.row).is_blank()
    }

    /// The cell's value, unless it is blank or bad. `draft` has the columns to its left, such as a type or a scheme.
    pub(super) fn read(&self, draft: &Draft, rows: Rows, log: &mut Log) -> Option<Value> {
        let Self { layout, column, row } = *self;
        let scheme = || match layout.slot {
            Slot::Identifier { scheme, .. } => Scheme::from(scheme),
            _ => draft.get(Slot::Field("scheme")).as_deref().and_then(Value::as_str).unwrap_or_default().into(),
        };
        let value: Value = match layout.kind {
            Kind::Authority if scheme() == Scheme::Vat => column.country(row, log)?.into(),
            Kind::Text | Kind::Reference | Kind::Authority => column.text(row, log)?.as_ref().into(),
            Kind::Country => column.country(row, log)?.into(),
            Kind::Date => column.date(row, log)?.into(),
            Kind::Number => column.number(row, log)?.into(),
            Kind::Integer => column.integer(row, log)?.into(),
            Kind::Bool => column.boolean(row, log)?.into(),
            Kind::Word(words) => self.any_word(words, log)?,
            Kind::OnlyWord(words) => column.word(row, words, log)?.into(),
            Kind::Identifier => column.identifier(row, &scheme(), log)?.as_ref().into(),
            Kind::Json => match json::from_str(&column.text(row, log)?) {
                Ok(value) => value,
                Err(cause) => return column.refuse(row, format_args!("cannot be read as JSON ({cause})"), log),
            },
        };
        if value.as_str().is_some_and(|text| text.contains(CONTINUED)) {
            return column.refuse(row, "is only the start of a long text; undo the change, or replace all of it", log);
        }
        if let (Slot::Field(key), true) = (layout.slot, rows.are_edges())
            && let Some(edge_type) = draft.text("type").or(rows.default_type()).map(EdgeType::from)
            && edge_type.is_known()
            && !EdgeKind::from(edge_type.clone()).keys().contains(&key)
        {
            log.warn(column.problem(row, format_args!("is no property of {edge_type}; it was kept as an unknown one")));
        }
        Some(value)
    }

    /// Vocabularies are open, so a word that is not among `words` is kept.
    fn any_word(&self, words: &[&'static str], log: &mut Log) -> Option<Value> {
        let text = self.column.text(self.row, log)?;
        if let Some(&word) = words.iter().find(|word| same_header(&text, word)) {
            return Some(word.into());
        }
        if !is_reverse_domain(&text) {
            let advice = resembled(&text, words.iter().copied()).map(|meant| format!("; did you mean {meant}?"));
            let (words, advice) = (words.join(", "), advice.unwrap_or_default());
            log.warn(self.column.problem(self.row, format_args!("was kept, but is not one of {words}{advice}")));
        }
        Some(text.as_ref().into())
    }
}
