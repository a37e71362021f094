//! The rules that set elements against each other, such as that an edge's ends exist.
//!
//! A stream is read once, so [`Graph`] keeps a few bytes of each node and edge, and checks them when all have come.

use std::cell::LazyCell;

use super::Rule;
use super::cycles::{Arrow, components, cyclic_groups};
use super::edge::EdgeFacts;
use super::identifier::IDENTIFIERS;
use super::ids::{IdNumber, IdTable, Ids, to_u32};
use super::inspector::Inspector;
use super::node::NodeFacts;
use super::node_types::{EdgeTypeIndex, NodeTypes};
use super::note::{KnownPath, Note, Subject, When};
use super::ownership::{Excess, Holding, closed_circles, excesses};
use super::shared_identifiers::{IdentifierUse, overlaps};
use super::store::FindingStore;
use crate::error::Quoted;
use crate::limits::Limit;
use crate::model::references::ReferenceField;
use crate::model::{EdgeType, Header, NodeType, Section};

const END_KEYS: [&str; 2] = ["source", "target"];

/// An edge without its properties.
struct BareEdge {
    ends: [IdNumber; 2],
    is_sound: [bool; 2],
    is_removal: bool,
    edge_type: EdgeTypeIndex,
}

/// A field of a node that names another node.
struct Reference {
    node: u32,
    field: &'static ReferenceField,
    number: IdNumber,
}

/// Nodes and edges may be added in any order: nothing is resolved until the end.
#[derive(Default)]
pub(super) struct Graph {
    nodes: IdTable,
    edges: IdTable,
    /// By the number of the id.
    types: Vec<NodeTypes>,
    bare_edges: Vec<BareEdge>,
    facilities: Vec<u32>,
    references: Vec<Reference>,
    holdings: Vec<Holding>,
    identifier_uses: Vec<IdentifierUse>,
    /// The nodes that are marked for removal, in order.
    removals: Vec<u32>,
    has_tier: bool,
}

impl Graph {
    pub(super) fn count(&self, section: Section) -> u32 {
        to_u32(match section {
            Section::Nodes => self.nodes.ids.element_count(),
            Section::Edges => self.bare_edges.len(),
        })
    }

    pub(super) fn add_node(&mut self, facts: &NodeFacts, store: &mut FindingStore) {
        let node = self.count(Section::Nodes);
        let (number, earlier) = self.nodes.declare(&facts.id);
        if let Some(earlier) = earlier {
            store.add(Rule::NodeId, Subject::Node(node), repeated_id(Section::Nodes, earlier));
        }
        self.types.resize(self.nodes.ids.id_count(), NodeTypes::default());
        if !facts.id.text.is_empty() {
            self.types[number as usize] = self.types[number as usize].or(facts.types);
            // Without an id, no edge can show that a facility is tied.
            self.facilities.extend(facts.needs_operator.then_some(node));
        }
        for mut used in facts.identifier_uses.iter().copied() {
            used.node = node;
            self.identifier_uses.push(used);
        }
        self.removals.extend(facts.is_removal.then_some(node));
        for (field, id) in &facts.references {
            self.references.push(Reference { node, field, number: self.nodes.number(id) });
        }
    }

    pub(super) fn add_edge(&mut self, facts: &EdgeFacts, store: &mut FindingStore) {
        let edge = self.count(Section::Edges);
        if let (_, Some(earlier)) = self.edges.declare(&facts.id) {
            store.add(Rule::EdgeId, Subject::Edge(edge), repeated_id(Section::Edges, earlier));
        }
        let ends = facts.ends.each_ref().map(|end| self.nodes.number(&end.text));
        let is_sound = facts.ends.each_ref().map(|end| end.is_sound);
        self.bare_edges.push(BareEdge { ends, is_sound, is_removal: facts.is_removal, edge_type: facts.edge_type });
        if let Some(share) = facts.share.filter(|_| is_sound[1] && store.wants(Rule::OwnershipSum)) {
            self.holdings.push(Holding { arrow: Arrow { edge, source: ends[0], target: ends[1] }, share });
        }
        self.has_tier |= facts.has_tier;
    }

    /// The rules that set the header against the graph.
    pub(super) fn check_header(&mut self, header: &Header, inspector: &mut Inspector<'_>) {
        for (section, limit) in [(Section::Nodes, Limit::Nodes), (Section::Edges, Limit::Edges)] {
            inspector.count(KnownPath::TOP.key(section.key()), self.count(section) as usize, limit, section.key());
        }
        let place = KnownPath::TOP.key("reporting_entity");
        let Some(entity) = header.reporting_entity.get() else {
            if self.has_tier {
                inspector.flag(Rule::TierOrigin, place, "name the organization that the tiers count from");
            }
            return;
        };
        let number = self.nodes.number(entity);
        let types = self.types_of(number);
        if !types.has(&NodeType::Organization) && !inspector.was_repaired(KnownPath::TOP.key("nodes")) {
            let message = if types.is_empty() {
                self.no_such_node(number)
            } else {
                format!("{} is {types}; name an organization", self.quoted(number))
            };
            inspector.flag(Rule::ReportingEntity, place, message);
        }
    }

    /// The rules on what edges and nodes refer to. They need all the nodes.
    pub(super) fn check_references(&self, is_delta: bool, store: &mut FindingStore) {
        let hint = if is_delta { " (a delta too must list the nodes that its edges join)" } else { "" };
        for (edge, bare) in (0..).zip(&self.bare_edges) {
            for end in (0..2).filter(|&end| bare.is_sound[end]) {
                let (number, allowed, key) = (bare.ends[end], NodeTypes::ends_of(bare.edge_type)[end], END_KEYS[end]);
                let types = self.types_of(number);
                let (rule, message) = if types.is_empty() {
                    (Rule::EdgeEnds, self.no_such_node(number) + hint)
                } else if !types.fit(allowed) {
                    let (node, edge_type) = (self.quoted(number), bare.edge_type.type_name());
                    (Rule::EndTypes, format!("{node} is {types}, but the {key} of {edge_type} must be {allowed}"))
                } else {
                    continue;
                };
                store.add(rule, Subject::Edge(edge), Note::new(KnownPath::TOP.key(key), message));
            }
        }
        for &Reference { node, field, number } in &self.references {
            let (place, types) = (KnownPath::TOP.key(field.key), self.types_of(number));
            let allowed = NodeTypes::of([&field.named_type]);
            if types.is_empty() {
                let note = Note::new(place, self.no_such_node(number)).when(When::NotDelta);
                store.add(Rule::DanglingReference, Subject::Node(node), note);
            } else if !types.fit(allowed) {
                let note = Note::new(place, format!("{} is {types}; name {allowed}", self.quoted(number)));
                store.add(Rule::ReferenceType, Subject::Node(node), note);
            }
        }
    }

    /// Looks for nodes that share an identifier, and that no `same_as` edges join. It needs all the edges.
    pub(super) fn check_shared_identifiers(&mut self, is_delta: bool, store: &mut FindingStore) {
        let mut identifier_uses = std::mem::take(&mut self.identifier_uses);
        identifier_uses.retain(|used| !is_delta || self.removals.binary_search(&used.node).is_err());
        let ids = &self.nodes.ids;
        let entities = LazyCell::new(|| {
            let joins = self.arrows(&EdgeType::SameAs, is_delta);
            let both_ways: Vec<_> =
                joins.iter().flat_map(|it| [(it.source, it.target), (it.target, it.source)]).collect();
            components(&both_ways, ids.id_count())
        });
        for (used, earlier) in overlaps(&mut identifier_uses, |node| entities[ids.number_of(node) as usize]) {
            let [first, second] = [earlier, used].map(|it| self.quoted(ids.number_of(it.node)));
            let message =
                format!("{first} and {second} both have this identifier; correct one, or join them by same_as");
            let note = Note::new(IDENTIFIERS.item(used.index as usize), message);
            store.add(Rule::SharedIdentifier, Subject::Node(used.node), note);
        }
    }

    /// Looks for facilities that nothing connects to an organization. It needs all the edges.
    pub(super) fn check_operators(&self, store: &mut FindingStore) {
        let [organization, stub] = [NodeType::Organization, NodeType::BoundaryRef].map(|it| NodeTypes::of([&it]));
        let mut has_operator = vec![false; self.nodes.ids.id_count()];
        for bare in &self.bare_edges {
            for (near, far) in [(0, 1), (1, 0)] {
                // A hidden or missing node is taken for an organization wherever one would fit.
                let types = self.types_of(bare.ends[far]);
                let is_unknown = types.is_empty() || types.meets(stub);
                let judged = if is_unknown { NodeTypes::ends_of(bare.edge_type)[far] } else { types };
                has_operator[bare.ends[near] as usize] |= judged.meets(organization);
            }
        }
        for reference in self.references.iter().filter(|reference| reference.field.edge_type == EdgeType::Operates) {
            let facility = self.nodes.ids.number_of(reference.node);
            has_operator[facility as usize] |= self.types_of(reference.number).meets(organization.or(stub));
        }
        for &node in self.facilities.iter().filter(|&&node| !has_operator[self.nodes.ids.number_of(node) as usize]) {
            let note = Note::new(KnownPath::TOP, "set operator to an organization, or add an operates edge from one");
            store.add(Rule::FacilityOperator, Subject::Node(node), note.when(When::NotDelta));
        }
    }

    /// The rules on cycles and on sums of shares. The edges that a delta removes take no part.
    pub(super) fn check_structure(&mut self, is_delta: bool, store: &mut FindingStore) {
        let acyclic =
            [(Rule::CompositionCycle, EdgeType::ComposedOf), (Rule::ParentageCycle, EdgeType::LegalParentage)];
        for (rule, edge_type) in acyclic.iter().filter(|(rule, _)| store.wants(*rule)).collect::<Vec<_>>() {
            for group in cyclic_groups(&self.arrows(edge_type, is_delta)) {
                let message = match group[..] {
                    [only] => format!("leads from {} to itself; remove the edge", self.quoted(only.source)),
                    _ => format!(
                        "{} edges lead in a circle ({}); remove or turn the wrong one",
                        group.len(),
                        self.steps(&group)
                    ),
                };
                store.add(*rule, Subject::Edge(group[0].edge), Note::new(KnownPath::TOP, message));
            }
        }
        let mut holdings = std::mem::take(&mut self.holdings);
        holdings.retain(|it| !(is_delta && self.bare_edges[it.arrow.edge as usize].is_removal));
        for Excess { arrow, day, percent } in excesses(&mut holdings) {
            let (owned, day) = (self.quoted(arrow.target), day.map(|day| format!(" on {day}")).unwrap_or_default());
            let message =
                format!("the shares in {owned} add up to {percent}{day}; correct one, or end it with valid_to");
            let note = Note::new(KnownPath::PROPERTIES.key("percentage"), message);
            store.add(Rule::OwnershipSum, Subject::Edge(arrow.edge), note);
        }
        for circle in closed_circles(&mut holdings) {
            let message = format!("nobody outside owns any of this circle ({}); correct a share", self.steps(&circle));
            store.add(Rule::OwnershipCircle, Subject::Edge(circle[0].arrow.edge), Note::new(KnownPath::TOP, message));
        }
    }

    /// The ids of the nodes and of the edges.
    pub(super) fn into_ids(self) -> (Ids, Ids) {
        (self.nodes.ids, self.edges.ids)
    }

    /// The edges of one type, but for those that a delta removes.
    fn arrows(&self, edge_type: &EdgeType, is_delta: bool) -> Vec<Arrow> {
        let wanted = EdgeTypeIndex::of(edge_type.as_str());
        (0..)
            .zip(&self.bare_edges)
            .filter(|(_, bare)| bare.edge_type == wanted && bare.is_sound == [true; 2])
            .filter(|(_, bare)| !(is_delta && bare.is_removal))
            .map(|(edge, bare)| Arrow { edge, source: bare.ends[0], target: bare.ends[1] })
            .collect()
    }

    /// The first few arrows, for a message.
    fn steps(&self, arrows: &[impl AsRef<Arrow>]) -> String {
        const SHOWN: usize = 5;
        let step = |arrow: &Arrow| format!("{} -> {}", self.quoted(arrow.source), self.quoted(arrow.target));
        let steps = arrows.iter().take(SHOWN).map(|it| step(it.as_ref()));
        steps.chain((arrows.len() > SHOWN).then(|| "...".into())).collect::<Vec<_>>().join(", ")
    }

    fn types_of(&self, number: IdNumber) -> NodeTypes {
        self.types.get(number as usize).copied().unwrap_or_default()
    }

    fn quoted(&self, number: IdNumber) -> Quoted<'_> {
        Quoted(self.nodes.ids.text(number))
    }

    fn no_such_node(&self, number: IdNumber) -> String {
        format!("no node has the id {}; correct it, or add the node", self.quoted(number))
    }
}

fn repeated_id(section: Section, earlier: u32) -> Note {
    Note::new(KnownPath::TOP.key("id"), format!("{}[{earlier}] has this id too; rename one of them", section.key()))
}
