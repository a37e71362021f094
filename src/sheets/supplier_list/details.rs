//! Reads what a row says of its supplier besides its name: the jurisdiction and the identifiers.

use foldhash::HashSet;
use smallvec::SmallVec;

use super::layout::{Columns, INTERNAL_ID_AUTHORITY};
use crate::model::withheld::of_identifier;
use crate::model::{DisclosureScope, Identifier, Node, NodeKind, Scheme};
use crate::sheets::problems::Log;
use crate::sheets::read::Row;
use crate::value::{Field, Text};

pub(super) struct DetailsReader<'r, 'a> {
    pub(super) columns: &'r Columns<'a>,
    /// The authority of `supplier_id`.
    pub(super) authority: &'r str,
    pub(super) scope: Option<&'r DisclosureScope>,
}

impl<'a> DetailsReader<'_, 'a> {
    /// Without a `node`, the cells are only checked.
    pub(super) fn read(&self, row: Row<'a>, node: Option<&mut Node>, log: &mut Log) {
        let (country, identifiers) = (self.columns.jurisdiction.country(row, log), self.identifiers(row, log));
        let Some(node) = node else { return };
        if let (Some(country), NodeKind::Organization(organization)) = (country, &mut node.kind) {
            let known = organization.jurisdiction.get_or_insert_with(|| country.into());
            if known != country {
                let message = format_args!("is a second jurisdiction for this supplier: an earlier row gives {known}");
                log.error(self.columns.jurisdiction.problem(row, message));
            }
        }
        match &mut node.identifiers {
            Field::Present(known) => {
                // Looking far back would take long for a supplier with many rows. `drop_repeats` does the rest.
                let recent = known.len().saturating_sub(RECENT);
                let new: SmallVec<[_; 6]> =
                    identifiers.into_iter().filter(|it| !known[recent..].contains(it)).collect();
                known.extend(new);
            }
            _ if identifiers.is_empty() => {}
            absent => *absent = Field::Present(identifiers),
        }
    }

    fn identifiers(&self, row: Row<'a>, log: &mut Log) -> Vec<Identifier> {
        let columns = self.columns;
        let sources = [
            (&columns.supplier_id, Scheme::Internal, Some(self.authority)),
            (&columns.lei, Scheme::Lei, None),
            (&columns.duns, Scheme::Duns, None),
            (&columns.gln, Scheme::Gln, None),
            (&columns.vat, Scheme::Vat, self.vat_country(row, log)),
            (&columns.internal_id, Scheme::Internal, Some(INTERNAL_ID_AUTHORITY)),
        ];
        let mut identifiers = Vec::with_capacity(sources.iter().filter(|it| !it.0.cell(row).is_blank()).count());
        for (column, scheme, authority) in sources {
            let Some(value) = column.identifier(row, &scheme, log) else { continue };
            let mut identifier = Identifier::new(scheme, value);
            identifier.authority = present(authority.map(Text::from));
            if let Some(scope) = self.scope.filter(|scope| of_identifier(&identifier, None).is_withheld_from(scope)) {
                let message = format_args!(
                    "is restricted, so a {scope} file may not hold it (L1-SDI-02); import it as internal, then redact it"
                );
                log.error(column.problem(row, message));
            }
            if !identifiers.contains(&identifier) {
                identifiers.push(identifier);
            }
        }
        identifiers
    }

    fn vat_country(&self, row: Row<'a>, log: &mut Log) -> Option<&'static str> {
        let Columns { vat, vat_country, .. } = self.columns;
        let country = vat_country.country(row, log);
        match (vat.cell(row).is_blank(), vat_country.cell(row).is_blank()) {
            (false, true) => log.error(vat.problem(row, "needs the country that issued it in vat_country")),
            (true, false) => log.warn(vat_country.problem(row, "was left out, because the row has no vat")),
            _ => {}
        }
        country
    }
}

/// How many of a supplier's identifiers a new one is compared with at once.
const RECENT: usize = 16;

/// Leaves each identifier of `node` once.
pub(super) fn drop_repeats(node: &mut Node) {
    if let Some(identifiers) = node.identifiers.get_mut().filter(|identifiers| identifiers.len() > RECENT) {
        let mut seen = HashSet::default();
        identifiers.retain(|identifier| seen.insert(identifier.canonical_string()));
    }
}

/// A blank cell gives an absent field.
pub(super) fn present<T>(value: Option<T>) -> Field<T> {
    value.map_or(Field::Absent, Field::Present)
}
