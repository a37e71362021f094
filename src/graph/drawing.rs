//! Decides what a picture shows: a figure for each node and an arrow for each edge, with their words and colours.
//!
//! The modules `dot` and `mermaid` write it out, each in its language.

use std::collections::HashMap;
use std::{fmt, iter};

use super::edge_role::{EdgeRole, Group};
use super::facts::{EdgeFacts, GraphFile, NodeFacts};
use super::reach::Reach;
use super::validity::Validity;
use super::view::{Graph, Link};
use crate::model::NodeType;
use crate::value::display::{Name, Printable, Remarks};

/// Graphviz gives up on labels of some thousand characters.
const LONGEST_LABEL: usize = 120;

/// A picture of a graph, to be written for Graphviz or Mermaid.
///
/// Whatever a name holds, it is drawn as text. A node that an edge names and the file lacks is drawn as missing.
/// What a delta removes is left out.
///
/// ```
/// use omtsf::{Date, Node, OmtsFile, graph::Graph, model::Good};
///
/// let file = OmtsFile::new(Date::new(2026, 3, 1)?)?.with_node(Node::new("bar", Good::new()).with_name("<Dark>"));
/// let drawing = Graph::new(&file).draw();
/// assert!(drawing.dot().to_string().contains("&lt;Dark&gt;"));
/// assert!(drawing.mermaid().to_string().contains("#60;Dark#62;"));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing<'a> {
    pub(super) figures: Vec<Figure<'a>>,
    pub(super) arrows: Vec<Arrow<'a>>,
}

/// One box or oval in a picture.
#[derive(Clone, Copy, Debug)]
pub(super) enum Figure<'a> {
    Node(&'a dyn NodeFacts),
    /// The node that the picture is about: the reporting entity, or the start of a walk.
    Focus(&'a dyn NodeFacts),
    /// An id that an edge names and no node has.
    Missing(&'a str),
}

/// An edge, with the positions of its two figures.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrow<'a> {
    edge: &'a dyn EdgeFacts,
    validity: Validity,
    is_implied: bool,
    pub(super) tail: usize,
    pub(super) head: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Rounded,
    Box,
    Oval,
    Page,
    Dashed,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FigureStyle {
    pub(super) class: &'static str,
    pub(super) shape: Shape,
    pub(super) fill: &'static str,
    pub(super) border: &'static str,
}

impl<'a, F: GraphFile> Graph<'a, F> {
    /// A picture of the whole view. The reporting entity stands out.
    pub fn draw(&self) -> Drawing<'a> {
        let focus = self.file.header().reporting_entity.get().and_then(|id| self.position(id));
        let (mut figures, mut figure_of_node) = (Vec::new(), Vec::new());
        for (at, node) in self.file.nodes().iter().enumerate() {
            figure_of_node.push(figures.len());
            if !node.is_removed() {
                figures.push(if Some(at) == focus { Figure::Focus(node) } else { Figure::Node(node) });
            }
        }
        let mut missing = HashMap::new();
        let mut figure = |node: Option<usize>, id: &'a str| match node {
            Some(at) => figure_of_node[at],
            None => *missing.entry(id).or_insert_with(|| {
                figures.push(Figure::Missing(id));
                figures.len() - 1
            }),
        };
        let arrows = self.links.iter().filter_map(|link| {
            self.arrow(link, || {
                Some([figure(link.source, link.edge.source()), figure(link.target, link.edge.target())])
            })
        });
        Drawing { arrows: arrows.collect(), figures }
    }

    /// A picture of the nodes of a walk, and of all the view's edges among them. The start stands out.
    pub fn draw_reach(&self, reach: &Reach<'a, F>) -> Drawing<'a> {
        let nodes = || iter::once(reach.start()).chain(reach.nodes());
        let figure_of: HashMap<_, _> = nodes().enumerate().map(|(at, node)| (node.id(), at)).collect();
        let links = nodes().filter_map(|node| self.position(node.id())).flat_map(|at| self.leaving(at));
        let arrows = links.filter_map(|link| {
            self.arrow(&link, || Some([*figure_of.get(link.edge.source())?, *figure_of.get(link.edge.target())?]))
        });
        let figures = iter::once(Figure::Focus(reach.start())).chain(reach.nodes().map(|node| Figure::Node(node)));
        Drawing { figures: figures.collect(), arrows: arrows.collect() }
    }

    /// The arrow for `link`, unless it is removed or `ends` finds no figures for its source and target.
    fn arrow(&self, link: &Link<'a, F>, ends: impl FnOnce() -> Option<[usize; 2]>) -> Option<Arrow<'a>> {
        let [tail, head] = (!self.is_removed(link)).then(ends)??;
        Some(Arrow {
            edge: link.edge,
            validity: self.validity(link.edge),
            is_implied: link.implied_by.is_some(),
            tail,
            head,
        })
    }
}

impl Figure<'_> {
    /// The name, or failing that the id.
    pub(super) fn title(self) -> String {
        match self {
            Self::Node(node) | Self::Focus(node) => match node.name().filter(|name| !name.trim().is_empty()) {
                Some(name) => shortened(Printable(name)),
                None => shortened(Name(node.id())),
            },
            Self::Missing(id) => shortened(Name(id)),
        }
    }

    /// The type, and the country where there is one.
    pub(super) fn caption(self) -> String {
        let (Self::Node(node) | Self::Focus(node)) = self else { return "missing".into() };
        let country = node.country();
        let node_type = Name(node.type_name());
        country.map_or_else(|| shortened(&node_type), |code| shortened(format_args!("{node_type}, {}", Name(code))))
    }

    pub(super) fn is_focus(self) -> bool {
        matches!(self, Self::Focus(_))
    }

    pub(super) fn style(self) -> FigureStyle {
        let (class, shape, fill, border) = match self {
            Self::Missing(_) => ("missing", Shape::Dashed, "#fef2f2", "#dc2626"),
            Self::Node(node) | Self::Focus(node) => match node.node_type() {
                NodeType::Organization => ("organization", Shape::Rounded, "#dbeafe", "#2563eb"),
                NodeType::Facility => ("facility", Shape::Box, "#dcfce7", "#16a34a"),
                NodeType::Good => ("good", Shape::Oval, "#fef3c7", "#d97706"),
                NodeType::Consignment => ("consignment", Shape::Box, "#ffedd5", "#ea580c"),
                NodeType::Person => ("person", Shape::Oval, "#f3e8ff", "#9333ea"),
                NodeType::Attestation => ("attestation", Shape::Page, "#f8fafc", "#64748b"),
                NodeType::BoundaryRef => ("boundary_ref", Shape::Dashed, "#e5e7eb", "#6b7280"),
                NodeType::Extension(_) => ("extension", Shape::Box, "#cffafe", "#0891b2"),
            },
        };
        FigureStyle { class, shape, fill, border }
    }
}

impl Arrow<'_> {
    /// The type, the share where one is owned, and what else a reader must know to weigh the edge.
    pub(super) fn label(self) -> String {
        let share = self.edge.share();
        let indirect = share.is_some_and(|share| share.is_indirect).then(|| "indirect".into());
        let share = share.and_then(|share| share.percentage).map_or(String::new(), |share| format!(" {share}%"));
        let remarks = Remarks([indirect, self.is_implied.then(|| "implied".into()), self.validity.remark()]);
        format!("{}{share}{remarks}", shortened(Name(self.edge.type_name())))
    }

    /// The group that chooses its line. An edge that has ended or is yet to start has none.
    pub(super) fn group(self) -> Option<Group> {
        (self.validity == Validity::Holds).then(|| EdgeRole::of(&self.edge.edge_type()).group)
    }

    pub(super) fn is_symmetric(self) -> bool {
        EdgeRole::of(&self.edge.edge_type()).upstream.is_none()
    }
}

fn shortened(label: impl fmt::Display) -> String {
    let mut label = label.to_string();
    if let Some((cut, _)) = label.char_indices().nth(LONGEST_LABEL) {
        label.replace_range(cut.., "...");
    }
    label
}
