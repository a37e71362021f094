//! Makes ids for rows that have none, and finds the node that a cell names.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use sha2::{Digest, Sha256};

use super::cells::Input;
use super::rows::Record;
use super::shown::show_text;
use super::slot::Draft;
use crate::sheets::problems::Log;
use crate::sheets::xlsx_writer::OutputCell;
use crate::value::Text;

/// Makes ids from what a row says, so that they stay the same when other rows come and go.
pub(super) struct IdMaker {
    taken: HashSet<Text>,
    /// How often each id was asked for.
    counts: HashMap<String, u64>,
}

impl IdMaker {
    pub(super) fn new<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self { taken: taken.map(Text::from).collect(), counts: HashMap::default() }
    }

    /// `prefix` and a hash of `parts`, with `-2`, `-3` and so on if that is taken.
    pub(super) fn make(&mut self, prefix: &str, parts: &[&str]) -> Text {
        let plain = format!("{prefix}-{}", hex::encode(&Sha256::digest(parts.join("\0"))[..8]));
        let count = self.counts.entry(plain.clone()).or_default();
        loop {
            *count += 1;
            let id = Text::from(if *count == 1 { plain.clone() } else { format!("{plain}-{count}") });
            if !self.taken.contains(&id) {
                return id;
            }
        }
    }
}

/// The ids and names of all nodes, in the nodes' order.
pub(super) struct NodeIds {
    ids_and_names: Vec<(Text, Option<Text>)>,
    /// By id, and by the text that a cell shows for it.
    places: HashMap<Text, usize>,
    names: OnceCell<HashSet<Text>>,
}

impl NodeIds {
    /// First gives an id to each of `nodes` that has none.
    pub(super) fn assign(nodes: &mut [Record]) -> Self {
        let mut maker = IdMaker::new(nodes.iter().filter_map(|node| node.draft.text("id")));
        for draft in nodes.iter_mut().map(|node| &mut node.draft).filter(|draft| draft.text("id").is_none()) {
            let id = maker.make("node", &["type", "name"].map(|key| draft.text(key).unwrap_or_default()));
            draft.object.insert("id", id);
        }
        let id_and_name =
            |draft: &Draft| (draft.text("id").unwrap_or_default().into(), draft.text("name").map(Text::from));
        let ids_and_names: Vec<(Text, _)> = nodes.iter().map(|node| id_and_name(&node.draft)).collect();
        let ids = ids_and_names.iter().map(|(id, _)| id).zip(0..ids_and_names.len()).rev();
        let mut places: HashMap<_, _> = ids.clone().map(|(id, place)| (id.clone(), place)).collect();
        for (id, place) in ids {
            if let OutputCell::Text(shown) = show_text(id) {
                places.entry(shown.as_ref().into()).or_insert(place);
            }
        }
        Self { ids_and_names, places, names: OnceCell::new() }
    }

    /// The place of the node with this id, or the rest of a sentence that says that there is none.
    pub(super) fn find(&self, id: &str) -> Result<usize, &'static str> {
        let names =
            || self.names.get_or_init(|| self.ids_and_names.iter().filter_map(|(_, name)| name.clone()).collect());
        self.places.get(id).copied().ok_or_else(|| match names().contains(id) {
            true => "is the name of a node; write its id",
            false => "is not the id of any node",
        })
    }

    /// The id of the node that has `text` as its id, or else of the only one that has it as its name.
    pub(super) fn id_by_id_or_name(&self, text: &str) -> Option<&Text> {
        let mut named = self.ids_and_names.iter().filter(|(_, name)| name.as_deref() == Some(text));
        let only_named = named.next().filter(|_| named.next().is_none());
        self.places.get(text).map(|&place| &self.ids_and_names[place]).or(only_named).map(|(id, _)| id)
    }

    /// What people call the node with this id.
    pub(super) fn name_of<'a>(&'a self, id: &'a str) -> &'a str {
        self.places.get(id).and_then(|&place| self.ids_and_names[place].1.as_deref()).unwrap_or(id)
    }

    /// Puts into `draft` the exact id of the node that each cell names, and says whether all name one.
    pub(super) fn resolve(&self, draft: &mut Draft, references: &[Input], log: &mut Log) -> bool {
        let errors_before = log.error_count();
        for Input { layout, column, row } in references {
            match draft.get(layout.slot).and_then(|id| id.as_str().map(|id| self.find(id))) {
                Some(Ok(place)) => draft.set(layout.slot, Some(self.ids_and_names[place].0.clone().into())),
                Some(Err(fault)) => log.error(column.problem(*row, fault)),
                None => {}
            }
        }
        log.error_count() == errors_before
    }
}
