//! The rules that need the whole graph, and the little of it that they keep.

use std::cell::LazyCell;

use super::Rule;
use super::cycles::{Arrow, components, tangles};
use super::edge::EdgeFacts;
use super::identifier::IDENTIFIERS;
use super::ids::{Id, IdTable, Ids, Name, small};
use super::inspector::Inspector;
use super::ledger::Ledger;
use super::node::NodeFacts;
use super::node_types::NodeTypes;
use super::note::{Note, Place, Subject, When};
use super::ownership::{Excess, Holding, closed_circles, excesses};
use super::shared_identifiers::{Claim, clashes};
use crate::error::Quoted;
use crate::limits::Limit;
use crate::model::{EdgeType, Header, Section};

const END_KEYS: [&str; 2] = ["source", "target"];
const MAYBE_ORGANIZATION: NodeTypes = NodeTypes::ORGANIZATION.or(NodeTypes::BOUNDARY_REF);

/// An edge without its properties.
struct Link {
    ends: [Name; 2],
    is_sound: [bool; 2],
    allowed: [NodeTypes; 2],
    is_removal: bool,
    /// Its place in [`EdgeType::WORDS`], or past the end.
    type_index: u8,
}

impl Link {
    fn type_name(&self) -> &'static str {
        EdgeType::WORDS.get(usize::from(self.type_index)).unwrap_or(&"")
    }
}

/// A node's `operator` or `installation_id`.
struct Reference {
    node: u32,
    is_operator: bool,
    name: Name,
}

/// Nodes and edges may be added in any order: nothing is resolved until the end.
#[derive(Default)]
pub(super) struct Graph {
    nodes: IdTable,
    edges: IdTable,
    /// By name.
    types: Vec<NodeTypes>,
    links: Vec<Link>,
    facilities: Vec<u32>,
    references: Vec<Reference>,
    holdings: Vec<Holding>,
    claims: Vec<Claim>,
    /// The nodes that are marked for removal, in order.
    removals: Vec<u32>,
    has_tier: bool,
}

impl Graph {
    pub(super) fn count(&self, section: Section) -> u32 {
        small(match section {
            Section::Nodes => self.nodes.ids.element_count(),
            Section::Edges => self.links.len(),
        })
    }

    pub(super) fn add_node(&mut self, facts: &NodeFacts, ledger: &mut Ledger) {
        let node = self.count(Section::Nodes);
        let (name, earlier) = self.nodes.declare(&facts.id);
        if let Some(earlier) = earlier {
            ledger.add(Rule::NodeId, Subject::Node(node), repeated_id(Section::Nodes, earlier));
        }
        self.types.resize(self.nodes.ids.name_count(), NodeTypes::default());
        if !facts.id.text.is_empty() {
            self.types[name as usize] = self.types[name as usize].or(facts.types);
            // Without an id, no edge can show that a facility is tied.
            self.facilities.extend(facts.needs_tie.then_some(node));
        }
        for mut claim in facts.claims.iter().copied() {
            claim.node = node;
            self.claims.push(claim);
        }
        self.removals.extend(facts.is_removal.then_some(node));
        if let Some(reference) = &facts.reference {
            let is_operator = facts.types == NodeTypes::FACILITY;
            self.references.push(Reference { node, is_operator, name: self.nodes.name(reference) });
        }
    }

    pub(super) fn add_edge(&mut self, facts: &EdgeFacts, ledger: &mut Ledger) {
        let edge = self.count(Section::Edges);
        if let (_, Some(earlier)) = self.edges.declare(&facts.id) {
            ledger.add(Rule::EdgeId, Subject::Edge(edge), repeated_id(Section::Edges, earlier));
        }
        let ends = facts.ends.each_ref().map(|end| self.nodes.name(&end.text));
        let is_sound = facts.ends.each_ref().map(|end: &Id| end.is_sound);
        let core_type = facts.core_type.as_ref();
        let type_index = core_type.and_then(|core| EdgeType::WORDS.iter().position(|&word| word == core.as_str()));
        self.links.push(Link {
            ends,
            is_sound,
            allowed: core_type.map_or([NodeTypes::ANY; 2], NodeTypes::ends_of),
            is_removal: facts.is_removal,
            type_index: type_index.map_or(u8::MAX, |index| index as u8),
        });
        if let Some(share) = facts.share.filter(|_| is_sound[1] && ledger.wants(Rule::OwnershipSum)) {
            self.holdings.push(Holding { arrow: Arrow { edge, source: ends[0], target: ends[1] }, share });
        }
        self.has_tier |= facts.has_tier;
    }

    /// The rules that set the header against the graph.
    pub(super) fn check_header(&mut self, header: &Header, inspector: &mut Inspector<'_>) {
        for (section, limit) in [(Section::Nodes, Limit::Nodes), (Section::Edges, Limit::Edges)] {
            inspector.count(Place::TOP.key(section.key()), self.count(section) as usize, limit, section.key());
        }
        let place = Place::TOP.key("reporting_entity");
        let Some(entity) = header.reporting_entity.get() else {
            if self.has_tier {
                inspector.flag(Rule::TierOrigin, place, "name the organization that the tiers count from");
            }
            return;
        };
        let name = self.nodes.name(entity);
        let types = self.types_of(name);
        if !types.meets(NodeTypes::ORGANIZATION) && !inspector.is_damaged(Place::TOP.key("nodes")) {
            let message = if types.is_empty() {
                self.no_such_node(name)
            } else {
                format!("{} is {types}; name an organization", self.quoted(name))
            };
            inspector.flag(Rule::ReportingEntity, place, message);
        }
    }

    /// The rules on what edges and nodes refer to. They need all the nodes.
    pub(super) fn check_references(&self, is_delta: bool, ledger: &mut Ledger) {
        let hint = if is_delta { " (a delta too must list the nodes that its edges join)" } else { "" };
        for (edge, link) in (0..).zip(&self.links) {
            for end in (0..2).filter(|&end| link.is_sound[end]) {
                let (name, allowed, key) = (link.ends[end], link.allowed[end], END_KEYS[end]);
                let types = self.types_of(name);
                let (rule, message) = if types.is_empty() {
                    (Rule::EdgeEnds, self.no_such_node(name) + hint)
                } else if !types.meets(allowed.or(NodeTypes::FIT_ANYWHERE)) {
                    let (node, edge_type) = (self.quoted(name), link.type_name());
                    (Rule::EndTypes, format!("{node} is {types}, but the {key} of {edge_type} must be {allowed}"))
                } else {
                    continue;
                };
                ledger.add(rule, Subject::Edge(edge), Note::new(Place::TOP.key(key), message));
            }
        }
        for &Reference { node, is_operator, name } in &self.references {
            let (key, allowed) = if is_operator {
                ("operator", NodeTypes::ORGANIZATION)
            } else {
                ("installation_id", NodeTypes::FACILITY)
            };
            let (place, types) = (Place::TOP.key(key), self.types_of(name));
            if types.is_empty() {
                let note = Note::new(place, self.no_such_node(name)).when(When::Whole);
                ledger.add(Rule::DanglingReference, Subject::Node(node), note);
            } else if !types.meets(allowed.or(NodeTypes::FIT_ANYWHERE)) {
                let note = Note::new(place, format!("{} is {types}; name {allowed}", self.quoted(name)));
                ledger.add(Rule::ReferenceType, Subject::Node(node), note);
            }
        }
    }

    /// Looks for nodes that share an identifier, and that no `same_as` edges join. It needs all the edges.
    pub(super) fn check_shared_identifiers(&mut self, is_delta: bool, ledger: &mut Ledger) {
        let mut claims = std::mem::take(&mut self.claims);
        claims.retain(|claim| !is_delta || self.removals.binary_search(&claim.node).is_err());
        let ids = &self.nodes.ids;
        let entities = LazyCell::new(|| {
            let joins = self.arrows(&EdgeType::SameAs, is_delta);
            let both_ways: Vec<_> =
                joins.iter().flat_map(|it| [(it.source, it.target), (it.target, it.source)]).collect();
            components(&both_ways, ids.name_count())
        });
        for (claim, rival) in clashes(&mut claims, |node| entities[ids.name_of(node) as usize]) {
            let [first, second] = [rival, claim].map(|it| self.quoted(ids.name_of(it.node)));
            let message =
                format!("{first} and {second} both have this identifier; correct one, or join them by same_as");
            let note = Note::new(IDENTIFIERS.item(claim.index as usize), message);
            ledger.add(Rule::SharedIdentifier, Subject::Node(claim.node), note);
        }
    }

    /// Looks for facilities without an organization. It needs all the edges.
    pub(super) fn check_ties(&self, ledger: &mut Ledger) {
        let mut is_tied = vec![false; self.nodes.ids.name_count()];
        for link in &self.links {
            for (near, far) in [(0, 1), (1, 0)] {
                // A hidden or missing node is taken for an organization wherever one would fit.
                let types = self.types_of(link.ends[far]);
                let is_unknown = types.is_empty() || types.meets(NodeTypes::BOUNDARY_REF);
                let judged = if is_unknown { link.allowed[far] } else { types };
                is_tied[link.ends[near] as usize] |= judged.meets(NodeTypes::ORGANIZATION);
            }
        }
        for reference in self.references.iter().filter(|reference| reference.is_operator) {
            let facility = self.nodes.ids.name_of(reference.node);
            is_tied[facility as usize] |= self.types_of(reference.name).meets(MAYBE_ORGANIZATION);
        }
        for &node in self.facilities.iter().filter(|&&node| !is_tied[self.nodes.ids.name_of(node) as usize]) {
            let note = Note::new(Place::TOP, "set operator to an organization, or add an operates edge from one");
            ledger.add(Rule::FacilityOperator, Subject::Node(node), note.when(When::Whole));
        }
    }

    /// The rules on cycles and on sums of shares. The edges that a delta removes take no part.
    pub(super) fn check_structure(&mut self, is_delta: bool, ledger: &mut Ledger) {
        let acyclic =
            [(Rule::CompositionCycle, EdgeType::ComposedOf), (Rule::ParentageCycle, EdgeType::LegalParentage)];
        for (rule, edge_type) in acyclic.iter().filter(|(rule, _)| ledger.wants(*rule)).collect::<Vec<_>>() {
            for tangle in tangles(&self.arrows(edge_type, is_delta)) {
                let message = match tangle[..] {
                    [only] => format!("leads from {} to itself; remove the edge", self.quoted(only.source)),
                    _ => format!(
                        "{} edges lead in a circle ({}); remove or turn the wrong one",
                        tangle.len(),
                        self.steps(&tangle)
                    ),
                };
                ledger.add(*rule, Subject::Edge(tangle[0].edge), Note::new(Place::TOP, message));
            }
        }
        let mut holdings = std::mem::take(&mut self.holdings);
        holdings.retain(|it| !(is_delta && self.links[it.arrow.edge as usize].is_removal));
        for Excess { arrow, day, percent } in excesses(&mut holdings) {
            let (owned, day) = (self.quoted(arrow.target), day.map(|day| format!(" on {day}")).unwrap_or_default());
            let message =
                format!("the shares in {owned} add up to {percent}{day}; correct one, or end it with valid_to");
            let note = Note::new(Place::PROPERTIES.key("percentage"), message);
            ledger.add(Rule::OwnershipSum, Subject::Edge(arrow.edge), note);
        }
        for circle in closed_circles(&mut holdings) {
            let message = format!("nobody outside owns any of this circle ({}); correct a share", self.steps(&circle));
            ledger.add(Rule::OwnershipCircle, Subject::Edge(circle[0].arrow.edge), Note::new(Place::TOP, message));
        }
    }

    /// The ids of the nodes and of the edges.
    pub(super) fn into_ids(self) -> (Ids, Ids) {
        (self.nodes.ids, self.edges.ids)
    }

    /// The edges of one type, but for those that a delta removes.
    fn arrows(&self, edge_type: &EdgeType, is_delta: bool) -> Vec<Arrow> {
        (0..)
            .zip(&self.links)
            .filter(|(_, link)| link.type_name() == edge_type.as_str() && link.is_sound == [true; 2])
            .filter(|(_, link)| !(is_delta && link.is_removal))
            .map(|(edge, link)| Arrow { edge, source: link.ends[0], target: link.ends[1] })
            .collect()
    }

    /// The first few arrows, for a message.
    fn steps(&self, arrows: &[impl AsRef<Arrow>]) -> String {
        const SHOWN: usize = 5;
        let step = |arrow: &Arrow| format!("{} -> {}", self.quoted(arrow.source), self.quoted(arrow.target));
        let steps = arrows.iter().take(SHOWN).map(|it| step(it.as_ref()));
        steps.chain((arrows.len() > SHOWN).then(|| "...".into())).collect::<Vec<_>>().join(", ")
    }

    fn types_of(&self, name: Name) -> NodeTypes {
        self.types.get(name as usize).copied().unwrap_or_default()
    }

    fn quoted(&self, name: Name) -> Quoted<'_> {
        Quoted(self.nodes.ids.text(name))
    }

    fn no_such_node(&self, name: Name) -> String {
        format!("no node has the id {}; correct it, or add the node", self.quoted(name))
    }
}

fn repeated_id(section: Section, earlier: u32) -> Note {
    Note::new(Place::TOP.key("id"), format!("{}[{earlier}] has this id too; rename one of them", section.key()))
}
