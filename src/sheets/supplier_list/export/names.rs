//! Gives each supplier a name and perhaps a `supplier_id` by which an import tells it from all others.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::left_out::{LeftOut, SUPPLIER};
use crate::model::{Identifier, Node, Scheme};
use crate::sheets::read::Cell;
use crate::sheets::supplier_list::layout::{DEFAULT_AUTHORITY, INTERNAL_ID_AUTHORITY};
use crate::sheets::table::is_scientific;
use crate::value::Text;
use crate::value::display::{Count, Name};

pub(super) struct Naming {
    pub(super) name: Text,
    pub(super) supplier_id: Option<Text>,
    /// The index of the node's identifier that gave the `supplier_id`.
    pub(super) identifier: Option<usize>,
}

/// The name of `node` as an import reads it. A node without one goes by its id.
pub(super) fn name_of(node: &Node, left_out: &mut LeftOut) -> Text {
    let stated = node.name.as_deref().unwrap_or_default();
    let name = Cell::Text(stated).text();
    if name.is_empty() {
        left_out.remark(format_args!("{} has no name, so its id is written", Name(&node.id)));
        return Name(&node.id).to_string().into();
    }
    if name != stated {
        left_out.field(SUPPLIER, "the odd spaces in the name");
    }
    name.into()
}

pub(super) fn name_suppliers(suppliers: &[&Node], reporting_company: &str, left_out: &mut LeftOut) -> Vec<Naming> {
    let authority = usual_authority(suppliers);
    if authority != DEFAULT_AUTHORITY {
        left_out.remark(format_args!(
            "supplier_id has the ids of {0}; import the list with --authority {0}",
            Name(authority)
        ));
    }
    // A parent cell means the reporting company first, then an id, and only then a name.
    let mut taken: HashSet<Text> = [reporting_company.into()].into_iter().collect();
    let mut namings = Vec::new();
    for node in suppliers {
        let identifiers = node.identifiers.items();
        let is_free = |it: &Identifier| is_internal(it, authority) && taken.insert(it.value.clone());
        let identifier = identifiers.iter().position(is_free);
        let supplier_id = identifier.map(|index| identifiers[index].value.clone());
        namings.push(Naming { name: name_of(node, left_out), supplier_id, identifier });
    }

    let mut name_counts: HashMap<Text, usize> = HashMap::default();
    namings.iter().for_each(|naming| *name_counts.entry(naming.name.clone()).or_default() += 1);
    let mut made_up = 0;
    for naming in namings.iter_mut().filter(|naming| naming.supplier_id.is_none()) {
        if name_counts[&naming.name] > 1 || taken.contains(&naming.name) {
            let numbered = (made_up + 1..).map(|number| (number, Text::from(format!("same-name-{number}"))));
            let mut free = numbered.filter(|(_, id)| !taken.contains(id) && !name_counts.contains_key(id));
            (made_up, naming.supplier_id) = free.next().map_or((made_up, None), |(number, id)| (number, Some(id)));
        }
    }
    let count = namings.iter().filter(|naming| naming.is_made_up()).count() as u64;
    if count > 0 {
        left_out.remark(format_args!(
            "made up a supplier_id for {} with a name that is not unique",
            Count(count, "supplier")
        ));
    }
    namings
}

impl Naming {
    pub(super) fn is_made_up(&self) -> bool {
        self.supplier_id.is_some() && self.identifier.is_none()
    }
}

/// The authority that most `internal` identifiers have, apart from the one with a column of its own.
fn usual_authority<'a>(suppliers: &[&'a Node]) -> &'a str {
    let mut counts = BTreeMap::from([(DEFAULT_AUTHORITY, 0)]);
    let internal =
        suppliers.iter().flat_map(|node| node.identifiers.items()).filter(|it| it.scheme == Scheme::Internal);
    let authorities = internal.filter_map(|it| it.authority.get()).filter(|it| !it.trim().is_empty());
    for authority in authorities.filter(|&it| it != INTERNAL_ID_AUTHORITY) {
        *counts.entry(authority).or_default() += 1;
    }
    let usual = counts.into_iter().max_by_key(|&(authority, count)| (count, authority == DEFAULT_AUTHORITY));
    usual.map_or(DEFAULT_AUTHORITY, |(authority, _)| authority)
}

pub(super) fn is_internal(identifier: &Identifier, authority: &str) -> bool {
    identifier.scheme == Scheme::Internal
        && identifier.authority.is_present_and(|it| it == authority)
        && is_readable_identifier(&identifier.value)
}

/// Whether an import gives `value` back as it is.
pub(super) fn is_readable_identifier(value: &str) -> bool {
    !value.is_empty() && Cell::Text(value).text() == value && !is_scientific(value)
}
