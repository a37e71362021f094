//! The facilities of a file as GeoJSON (RFC 7946), for a map or a deforestation filing.
//!
//! ```
//! use omtsf::geojson::FeatureCollection;
//!
//! let file = omtsf::from_path("examples/cocoa.omts")?;
//! let map = FeatureCollection::of(&file);
//! assert_eq!((map.len(), map.warnings().len()), (2, 0));
//! let text = omtsf::json::to_vec(&map)?;
//! assert!(String::from_utf8_lossy(&text).contains(r#"{"type":"Point","coordinates":[4.8136,52.4531]}"#));
//! # Ok::<(), omtsf::Error>(())
//! ```

mod geometry;

use std::collections::HashMap;
use std::fmt;
use std::io::{BufWriter, Write};

use serde::Serialize;

use crate::codec::Style;
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::limits::Limits;
use crate::model::{Edge, EdgeKind, Facility, Node, NodeKind, OmtsFile, Operation};
use crate::value::display::Name;
use crate::value::{Field, Text, Value};

/// One feature for each facility that has a `geo`, in the order of the file. It serializes as GeoJSON.
///
/// A feature has the `id` of its node, and the properties `id`, `name`, `operator` and `operator_name`, each of which
/// may be null. Coordinates keep all their digits. This is no [redaction](crate::disclose).
#[derive(Debug, Serialize)]
#[serde(tag = "type")]
pub struct FeatureCollection<'a> {
    features: Vec<Feature<'a>>,
    #[serde(skip)]
    warnings: Vec<Warning<'a>>,
    #[serde(skip)]
    unplaced: Vec<&'a Node>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    id: &'a str,
    properties: Properties<'a>,
    geometry: Value,
}

#[derive(Debug, Serialize)]
struct Properties<'a> {
    id: &'a str,
    name: Option<&'a Text>,
    operator: Option<&'a Text>,
    operator_name: Option<&'a Text>,
}

/// Something wrong with the `geo` of a facility. It displays as one line.
#[derive(Debug)]
#[non_exhaustive]
pub struct Warning<'a> {
    /// The facility.
    pub node: &'a Node,
    /// What is wrong, with a path that starts at the node.
    pub fault: Error,
    /// Whether the facility has no feature because of it.
    pub is_left_out: bool,
}

impl fmt::Display for Warning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outcome = if self.is_left_out { "is left out" } else { "is written, but check it" };
        write!(f, "facility {} {outcome}: {}", Name(&self.node.id), self.fault)
    }
}

impl<'a> FeatureCollection<'a> {
    /// Gathers the facilities of `file`, other than those that a delta removes.
    ///
    /// A `geo` that cannot be made valid GeoJSON without a guess is left out, with a [warning](Self::warnings).
    pub fn of(file: &'a OmtsFile) -> Self {
        let graph = Graph::new(file).as_of(file.header.snapshot_date);
        let operators = operators_by_edge(graph.edges());
        let mut collection = Self { features: Vec::new(), warnings: Vec::new(), unplaced: Vec::new() };
        for node in file.nodes.iter().filter(|node| !is_removal(&node.operation)) {
            let NodeKind::Facility(facility) = &node.kind else { continue };
            let Some(geometry) = collection.locate(node, facility) else { continue };
            let operator = facility.operator.get().or_else(|| *operators.get(&node.id)?);
            let operator_name = operator.and_then(|id| graph.node(id)?.name.get());
            let properties = Properties { id: &node.id, name: node.name.get(), operator, operator_name };
            collection.features.push(Feature { id: &node.id, properties, geometry });
        }
        collection
    }

    /// The geometry of a facility. If it has none, the reason is noted.
    fn locate(&mut self, node: &'a Node, facility: &Facility) -> Option<Value> {
        let Some(geo) = facility.geo.get() else {
            self.unplaced.push(node);
            return None;
        };
        let (geometry, fault) = geometry::of(geo);
        let is_left_out = geometry.is_none();
        self.warnings.extend(fault.map(|fault| Warning { node, fault: fault.in_key("geo"), is_left_out }));
        geometry
    }

    /// The number of features.
    pub fn len(&self) -> usize {
        self.features.len()
    }

    /// Whether there are no features.
    pub fn is_empty(&self) -> bool {
        self.features.is_empty()
    }

    /// The facilities whose `geo` is malformed or implausible, each with its first fault.
    pub fn warnings(&self) -> &[Warning<'a>] {
        &self.warnings
    }

    /// The facilities that have no `geo`, and so no feature. An address alone is not looked up.
    pub fn unplaced(&self) -> &[&'a Node] {
        &self.unplaced
    }

    /// Writes the GeoJSON with one feature on each line, and flushes `output`, which needs no buffering.
    ///
    /// # Errors
    /// If `output` fails.
    pub fn write(&self, output: impl Write) -> Result<()> {
        let mut output = BufWriter::new(output);
        output.write_all(br#"{"type":"FeatureCollection","features":["#)?;
        for (index, feature) in self.features.iter().enumerate() {
            output.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            Style::Compact.write(&mut output, feature, &Limits::DEEPEST)?;
        }
        output.write_all(b"\n]}\n")?;
        Ok(output.flush()?)
    }
}

/// For each node that `operates` edges lead to, their source. It is `None` where they name several.
fn operators_by_edge<'a>(edges: impl Iterator<Item = &'a Edge>) -> HashMap<&'a Text, Option<&'a Text>> {
    let mut operators = HashMap::new();
    for edge in edges.filter(|edge| matches!(edge.kind, EdgeKind::Operates(_)) && !is_removal(&edge.operation)) {
        operators.entry(&edge.target).or_insert(Some(&edge.source)).take_if(|known| **known != edge.source);
    }
    operators
}

fn is_removal(operation: &Field<Operation>) -> bool {
    operation.get() == Some(&Operation::Remove)
}
