//! The names in a supplier list: its sheet, its labels and its columns.

use crate::model::Scheme;
use crate::sheets::table::{Column, Table};

pub(crate) const SHEET_NAME: &str = "Supplier List";
/// The one column that a list must have. Its header marks the header row.
pub(crate) const NAME_COLUMN: &str = "supplier_name";

pub(super) const REPORTING_ENTITY: &str = "Reporting Entity";
pub(super) const SNAPSHOT_DATE: &str = "Snapshot Date";
pub(super) const DISCLOSURE_SCOPE: &str = "Disclosure Scope";
/// Our addition to the OMTS template. Without an identifier, the reporting company joins no other file's in a merge.
pub(super) const REPORTING_IDENTIFIERS: [(&str, Scheme); 2] =
    [("Reporting Entity LEI", Scheme::Lei), ("Reporting Entity DUNS", Scheme::Duns)];

/// The authority of `supplier_id`, unless an option names another.
pub(super) const DEFAULT_AUTHORITY: &str = "supplier-list";
/// The authority of `internal_id`.
pub(super) const INTERNAL_ID_AUTHORITY: &str = "internal-id";

macro_rules! columns {
    ($($name:ident)*) => {
        /// Something for each column, under the column's header.
        #[derive(Default)]
        pub(super) struct PerColumn<T> {
            $(pub(super) $name: T,)*
        }

        /// The headers, in the order in which they are written.
        pub(super) const HEADERS: &[&str] = &[$(stringify!($name)),*];

        impl<'a> PerColumn<Column<'a>> {
            pub(super) fn of(table: &Table<'a>) -> Self {
                Self { $($name: table.column(stringify!($name)),)* }
            }
        }

        impl<T> PerColumn<T> {
            pub(super) fn into_row(self) -> [T; HEADERS.len()] {
                [$(self.$name),*]
            }
        }
    };
}

// The OMTS template has no gln, so it comes last and moves no other column.
columns! {
    supplier_name supplier_id jurisdiction tier parent_supplier business_unit commodity valid_from annual_value
    value_currency contract_ref lei duns vat vat_country internal_id risk_tier kraljic_quadrant approval_status notes gln
}

pub(super) type Columns<'a> = PerColumn<Column<'a>>;

pub(super) const BUSINESS_UNIT: &str = "business-unit";
/// The keys of the edge labels that have a column.
pub(super) const LABEL_KEYS: [&str; 4] = [BUSINESS_UNIT, "risk-tier", "kraljic-quadrant", "approval-status"];

impl<T> PerColumn<T> {
    /// The columns of the [`LABEL_KEYS`].
    pub(super) fn labels(&self) -> [&T; 4] {
        [&self.business_unit, &self.risk_tier, &self.kraljic_quadrant, &self.approval_status]
    }
}
