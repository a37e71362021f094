//! Cuts a part out of a file, as a file of its own in which no reference dangles.

use std::collections::HashSet;

use super::selector::Selector;
use super::view::Graph;
use super::walk::Walk;
use crate::Integrity;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{ClearedReference, OmtsFile, Salt};
use crate::value::{Field, Text};

/// The nodes that a [subgraph](Graph::subgraph) is to have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    ids: Vec<Text>,
    selector: Selector,
    expansion: Option<Walk>,
}

impl Selection {
    /// No nodes yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the node with this id.
    #[must_use]
    pub fn node(mut self, id: impl Into<Text>) -> Self {
        self.ids.push(id.into());
        self
    }

    /// Adds the nodes that `selector` chooses, and the ends of the edges that it chooses, in place of those of an
    /// earlier selector.
    #[must_use]
    pub fn matching(self, selector: Selector) -> Self {
        Self { selector, ..self }
    }

    /// Adds all that `walk` reaches from the other nodes of the selection.
    #[must_use]
    pub fn expand(self, walk: Walk) -> Self {
        Self { expansion: Some(walk), ..self }
    }
}

/// A part of a file, and what had to go for it to stand alone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subgraph {
    /// The part. It has no nodes if nothing was selected.
    pub file: OmtsFile,
    /// The fields that named a node outside the part, and are now absent.
    pub cleared_references: Vec<ClearedReference>,
    /// Whether the whole file was signed. The part is not.
    pub dropped_signature: bool,
}

impl Graph<'_> {
    /// A file with the selected nodes and every edge among them, all in their order. This is no
    /// [redaction](crate::disclose): what stays keeps its secrets.
    ///
    /// The edges of the view decide which nodes are selected. Among those, the part has all edges of the file, also
    /// the ones that the view leaves out. It has a fresh salt and no `merge_metadata`, is sealed if the file is, and
    /// passes level 1 validation if the file does.
    ///
    /// ```
    /// use omtsf::graph::{Direction, Graph, Selection, Walk};
    ///
    /// let file = omtsf::from_path("examples/cocoa.omts")?;
    /// let sources = Selection::new().node("liquor").expand(Walk::new(Direction::Upstream));
    /// let part = Graph::new(&file).subgraph(&sources)?.file;
    /// let ids: Vec<_> = part.nodes.iter().map(|node| node.id.as_str()).collect();
    /// assert_eq!(ids, ["plot-14", "mill", "beans", "liquor"]);
    /// assert!(part.validate().is_valid() && part.verify()?.is_intact());
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Refused`], if no node has one of the ids, or if the file has a seal that does not match: a new one
    /// would vouch for changed content. Also if the file cannot be written, or the system gives no random bytes.
    pub fn subgraph(&self, selection: &Selection) -> Result<Subgraph> {
        let (whole, ids) = (self.file, self.selected_ids(selection)?);
        let is_sealed = check_seal(whole)?;
        let is_kept = |id: &Text| ids.contains(id);

        let mut file = OmtsFile::from(whole.header.clone());
        file.nodes.extend(whole.nodes.iter().filter(|node| is_kept(&node.id)).cloned());
        file.edges.extend(whole.edges.iter().filter(|edge| is_kept(&edge.source) && is_kept(&edge.target)).cloned());
        let mut cleared_references = Vec::new();
        file.for_each_reference(|holder, key, field| {
            if field.is_present_and(|id| !is_kept(id)) {
                let named = field.take().unwrap_or_default();
                cleared_references.push(ClearedReference { holder: holder.cloned(), key, named });
            }
        });

        file.header.file_salt = Salt::random()?;
        (file.header.merge_metadata, file.header.file_integrity) = (Field::Absent, Field::Absent);
        // One that does not fit its type is among the unknown fields.
        file.header.extra.remove("merge_metadata");
        if is_sealed {
            file.seal()?;
        }
        Ok(Subgraph { file, cleared_references, dropped_signature: whole.header.is_signed() })
    }

    fn selected_ids(&self, Selection { ids, selector, expansion }: &Selection) -> Result<HashSet<&Text>> {
        let mut starts = ids.iter().map(|id| self.existing_position(id)).collect::<Result<Vec<_>>>()?;
        let nodes = self.file.nodes.iter().filter(|node| selector.matches_node(node));
        starts.extend(nodes.filter_map(|node| self.position(&node.id)));
        let links = self.links.iter().filter(|link| link.implied_by.is_none() && selector.matches_edge(link.edge));
        starts.extend(links.flat_map(|link| [link.source, link.target]).flatten());
        starts.sort_unstable();
        starts.dedup();

        let reached = expansion.iter().flat_map(|walk| self.breadth_first(&starts, walk).0).map(|step| step.node);
        Ok(starts.iter().map(|&at| &self.file.nodes[at]).chain(reached).map(|node| &node.id).collect())
    }
}

/// Says whether the file is sealed, and refuses a seal that is not right.
fn check_seal(file: &OmtsFile) -> Result<bool> {
    match file.header.file_integrity.is_present().then(|| file.verify()).transpose()? {
        None | Some(Integrity::Missing { .. }) => Ok(false),
        Some(Integrity::Intact { .. }) => Ok(true),
        Some(fault) => {
            let message = format_args!("{fault}; if you trust the content, seal it again first");
            Err(Error::new(ErrorKind::Refused, message).in_key("file_integrity"))
        }
    }
}
