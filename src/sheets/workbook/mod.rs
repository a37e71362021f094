//! The workbook layout: a sheet for each type of node, and sheets of edges and of identifiers.
//!
//! A row is read as a *record* (a node, an edge or an identifier) in the form of a plain object. An export gives each
//! row a *remainder*: the part of its record that reading the row's cells would not give back. An import starts from
//! the remainder, and applies each cell that differs from what the remainder would show. So nothing is lost, whatever
//! fields a record has, and an edited cell changes only its own value. A row without a remainder is just its cells.

mod cells;
mod columns;
mod export;
mod findings;
mod identifiers;
mod import;
mod labels;
mod layout;
mod metadata;
mod node_ids;
mod readme;
mod remainder;
mod rows;
mod shown;
mod slot;
mod split;
mod tables;

pub use self::export::{write_workbook, write_workbook_template};
pub(super) use self::import::{import, is_workbook};
