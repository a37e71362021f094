//! What is decided before anything is copied: the fate of each element, the secrets, and the new ids.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::secrets::Secrets;
use super::sensitivity::{PropertyRules, is_person, of_identifier};
use super::{Audience, RedactOptions, refused};
use crate::error::{Quoted, Result};
use crate::model::{Address, Edge, EdgeKind, Node, NodeKind, OmtsFile, Salt};
use crate::value::{Field, Text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeFate {
    Shown,
    /// It was a stub already.
    Stub,
    Hidden,
    Removed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EdgeFate {
    Shown,
    /// It stays, with a hidden node at one end.
    Boundary,
    Removed,
}

pub(super) struct Plan<'a> {
    pub(super) options: &'a RedactOptions,
    pub(super) salt: Salt,
    pub(super) secrets: Secrets,
    /// The ids of the nodes that go. One that is a plain word may stand in other text by chance, or not.
    pub(super) gone_ids: Secrets,
    pub(super) new_node_ids: BTreeMap<Text, Text>,
    pub(super) new_edge_ids: BTreeMap<Text, Text>,
    fates: HashMap<&'a str, NodeFate>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(file: &'a OmtsFile, options: &'a RedactOptions, salt: Salt) -> Result<Self> {
        let mut plan = Self {
            options,
            salt,
            secrets: Secrets::default(),
            gone_ids: Secrets::default(),
            new_node_ids: BTreeMap::new(),
            new_edge_ids: BTreeMap::new(),
            fates: node_fates(file, options)?,
        };
        plan.secrets.add_code(&file.header.file_salt.to_string());
        file.nodes.iter().for_each(|node| plan.note_node_secrets(node));
        for (index, edge) in file.edges.iter().enumerate() {
            plan.note_edge_secrets(edge).map_err(|error| error.in_index(index).in_key("edges"))?;
        }
        plan.choose_ids(file)?;
        Ok(plan)
    }

    /// An id that names no node counts as shown: validation judges it.
    pub(super) fn node_fate(&self, id: &str) -> NodeFate {
        self.fates.get(id).copied().unwrap_or(NodeFate::Shown)
    }

    pub(super) fn has_node(&self, id: &str) -> bool {
        self.fates.contains_key(id)
    }

    pub(super) fn edge_fate(&self, edge: &Edge) -> EdgeFate {
        use NodeFate::{Hidden, Removed, Stub};
        match (self.node_fate(&edge.source), self.node_fate(&edge.target), &edge.kind) {
            (Removed, ..) | (_, Removed, _) | (Hidden, Hidden | Stub, _) | (Stub, Hidden, _) => EdgeFate::Removed,
            (.., EdgeKind::BeneficialOwnership(_)) if self.options.audience == Audience::Public => EdgeFate::Removed,
            // It would say who the stub is.
            (Hidden, _, EdgeKind::SameAs(_)) | (_, Hidden, EdgeKind::SameAs(_)) => EdgeFate::Removed,
            (Hidden, ..) | (_, Hidden, _) => EdgeFate::Boundary,
            _ => EdgeFate::Shown,
        }
    }

    /// The id that a node has in the copy.
    pub(super) fn node_id(&self, old_id: &Text) -> Text {
        self.new_node_ids.get(old_id).unwrap_or(old_id).clone()
    }

    /// Whether `text` repeats a removed value, or has the id of a node that goes among its words.
    pub(super) fn may_give_away(&self, text: &str) -> bool {
        self.secrets.are_in(text) || self.gone_ids.are_in(text)
    }

    fn note_node_secrets(&mut self, node: &Node) {
        let stays = matches!(self.node_fate(&node.id), NodeFate::Shown | NodeFate::Stub);
        for identifier in node.identifiers.items() {
            if !stays || !self.options.audience.may_see(&of_identifier(identifier, Some(node))) {
                self.secrets.add_code(&identifier.value);
            }
        }
        if stays {
            return;
        }
        self.secrets.add_code(&node.id);
        self.gone_ids.add_name(&node.id);
        let disputes = node.conflicts.items().iter().filter(|it| it.field.is_present_and(|field| field == "name"));
        let aliases = disputes.flat_map(|it| it.values.items()).filter_map(|side| side.value.get()?.as_str());
        aliases.chain(node.name.as_deref().into_option()).for_each(|name| self.secrets.add_name(name));
        let own_name = match &node.kind {
            NodeKind::Attestation(attestation) => attestation.reference.get(),
            NodeKind::Consignment(consignment) => consignment.lot_id.get(),
            NodeKind::Facility(facility) => match &facility.address {
                Field::Present(Address::Text(address)) => Some(address),
                _ => None,
            },
            _ => None,
        };
        own_name.into_iter().for_each(|name| self.secrets.add_code(name));
    }

    fn note_edge_secrets(&mut self, edge: &Edge) -> Result<()> {
        let fate = self.edge_fate(edge);
        for identifier in edge.identifiers.items() {
            if fate != EdgeFate::Shown || !self.options.audience.may_see(&of_identifier(identifier, None)) {
                self.secrets.add_code(&identifier.value);
            }
        }
        // A short edge id is a serial number, which a node may have too.
        if fate != EdgeFate::Shown && edge.id.len() >= 6 && edge.id.contains(char::is_alphabetic) {
            self.secrets.add_code(&edge.id);
        }
        if let Some(contract) = contract_ref(&edge.kind)
            && (fate == EdgeFate::Removed || !PropertyRules::new(edge, self.options.audience)?.allow("contract_ref"))
        {
            self.secrets.add_code(contract);
        }
        Ok(())
    }

    fn choose_ids(&mut self, file: &OmtsFile) -> Result<()> {
        let ids = file.nodes.iter().map(|node| &node.id).chain(file.edges.iter().map(|edge| &edge.id));
        let mut taken = None;
        let mut fresh =
            |prefix| fresh_id(prefix, taken.get_or_insert_with(|| ids.clone().cloned().collect()), Salt::random);
        for node in &file.nodes {
            let prefix = match self.node_fate(&node.id) {
                NodeFate::Hidden => "ref",
                NodeFate::Shown | NodeFate::Stub if self.may_give_away(&node.id) => "node",
                _ => continue,
            };
            self.new_node_ids.insert(node.id.clone(), fresh(prefix)?);
        }
        for edge in &file.edges {
            // The id of an edge is often made of the ids of its ends.
            let has_new_end = [&edge.source, &edge.target].into_iter().any(|end| self.new_node_ids.contains_key(end));
            if self.edge_fate(edge) != EdgeFate::Removed && (has_new_end || self.may_give_away(&edge.id)) {
                self.new_edge_ids.insert(edge.id.clone(), fresh("edge")?);
            }
        }
        Ok(())
    }
}

fn node_fates<'a>(file: &'a OmtsFile, options: &RedactOptions) -> Result<HashMap<&'a str, NodeFate>> {
    let mut fates = HashMap::with_capacity(file.nodes.len());
    for (index, node) in file.nodes.iter().enumerate() {
        let fate = match &node.kind {
            _ if is_person(node) && options.audience == Audience::Public => NodeFate::Removed,
            _ if options.hidden.contains(&node.id) => NodeFate::Hidden,
            NodeKind::BoundaryRef(_) => NodeFate::Stub,
            _ => NodeFate::Shown,
        };
        if fates.insert(node.id.as_str(), fate).is_some() {
            let id = Quoted(&node.id);
            let error = refused(format_args!(
                "two nodes have the id {id}, so it is not clear which one an edge means (L1-GDM-01)"
            ));
            return Err(error.in_key("id").in_index(index).in_key("nodes"));
        }
    }
    match options.hidden.iter().find(|id| !fates.contains_key(id.as_str())) {
        Some(id) => Err(refused(format_args!("cannot hide {}: no node has this id", Quoted(id)))),
        None => Ok(fates),
    }
}

fn contract_ref(kind: &EdgeKind) -> Option<&str> {
    match kind {
        EdgeKind::Supplies(it) => it.contract_ref.as_deref().into_option(),
        EdgeKind::Subcontracts(it) => it.contract_ref.as_deref().into_option(),
        EdgeKind::SellsTo(it) => it.contract_ref.as_deref().into_option(),
        _ => kind.extra().get("contract_ref")?.as_str(),
    }
}

/// A random id: a serial number would make the stubs of two exports look like the same node.
fn fresh_id(prefix: &str, taken: &mut HashSet<Text>, mut random: impl FnMut() -> Result<Salt>) -> Result<Text> {
    loop {
        let id = Text::from(format!("{prefix}_{}", hex::encode(&random()?.as_bytes()[..6])));
        if taken.insert(id.clone()) {
            return Ok(id);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fresh_id_is_neither_in_the_file_nor_given_twice() {
        let mut taken = HashSet::from([Text::from("ref_000000000000")]);
        let mut draws = [0, 1, 1, 2].into_iter().map(|byte| Ok(Salt::from([byte; 32])));
        let mut next = || fresh_id("ref", &mut taken, || draws.next().unwrap()).unwrap();
        assert_eq!([next(), next()], ["ref_010101010101", "ref_020202020202"]);
    }
}
