//! Reads an input into a [`Graph`]. It keeps its own stack, so any depth can be read.

use super::{Graph, Primitive, PrimitiveId};
use crate::error::{Error, Result};
use crate::formats::common::decode::check_input_size;
use crate::formats::objser::Options;
use crate::formats::objser::cursor::{Cursor, ItemsLeft, Token, Types};
use crate::formats::objser::index::Index;

impl Graph {
    /// Decodes `bytes` under the default [`Options`].
    ///
    /// # Errors
    /// If the bytes are not valid ObjSer or are over a limit, and if a map gives its keys or its
    /// values two different type numbers.
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Options::new().graph_from_slice(bytes)
    }
}

impl Options {
    /// Decodes `bytes` with their sharing, cycles and type numbers.
    ///
    /// # Errors
    /// As [`Graph::from_slice`].
    pub fn graph_from_slice(&self, bytes: &[u8]) -> Result<Graph> {
        read(bytes, self)
    }
}

fn read(input: &[u8], options: &Options) -> Result<Graph> {
    check_input_size(input, &options.limits)?;
    let index = Index::scan(input, None)?;

    // References may point forward, so every entry gets its id before any is read.
    let mut graph = Graph { primitives: Vec::new(), root: PrimitiveId(0) };
    let values = || (0..index.len()).filter(|&entry| index.resolve(entry) == entry);
    let mut ids = vec![graph.root; index.len()];
    values().for_each(|entry| ids[entry] = graph.add(Primitive::Nil));
    (0..index.len()).for_each(|entry| ids[entry] = ids[index.resolve(entry)]);
    graph.root = ids[index.root()];

    let mut reader = Reader { graph, cursor: Cursor::new(input, 0), open: Vec::new(), children: Vec::new(), options };
    for entry in values() {
        reader.cursor.offset = index.start(entry);
        reader.entry(ids[entry], &ids)?;
    }
    Ok(reader.graph)
}

struct Reader<'a> {
    graph: Graph,
    cursor: Cursor<'a>,
    open: Vec<Open>,
    /// The children so far of every open primitive, outermost first.
    children: Vec<PrimitiveId>,
    options: &'a Options,
}

struct Open {
    id: PrimitiveId,
    rest: ItemsLeft,
    first_child: usize,
}

impl Reader<'_> {
    /// Reads a top-level primitive into `id`. `indexed` has the id for each index.
    fn entry(&mut self, id: PrimitiveId, indexed: &[PrimitiveId]) -> Result<()> {
        loop {
            let start = self.cursor;
            match self.cursor.token()? {
                Token::Reference(target) => self.children.push(indexed[target as usize]),
                token => {
                    let id = if self.open.is_empty() { id } else { self.new_child() };
                    self.graph[id] = self.primitive(id, token, start).map_err(|error| error.at(start.offset))?;
                }
            }
            loop {
                let Some(open) = self.open.last_mut() else { return Ok(()) };
                if self.cursor.advance(&mut open.rest)? {
                    break;
                }
                adopt(&mut self.graph[open.id], &self.children[open.first_child..]);
                self.children.truncate(open.first_child);
                self.open.pop();
            }
        }
    }

    fn new_child(&mut self) -> PrimitiveId {
        let id = self.graph.add(Primitive::Nil);
        self.children.push(id);
        id
    }

    /// The primitive that `token` starts. If it holds others it is opened, and gets them on closing.
    fn primitive(&mut self, id: PrimitiveId, token: Token<'_>, mut start: Cursor<'_>) -> Result<Primitive> {
        let mut open = |rest| self.open.push(Open { id, rest, first_child: self.children.len() });
        Ok(match token {
            Token::Nil | Token::Reference(_) => Primitive::Nil,
            Token::Bool(value) => value.into(),
            Token::Unsigned(value) => value.into(),
            Token::Negative(value) => value.into(),
            Token::Float(value) => value.into(),
            Token::Text(text) => self.options.checked_text(text)?.into(),
            Token::EscapedText(text) => self.options.unescaped_text(text)?.into(),
            Token::Data(data) => self.options.checked_data(data)?.into(),
            Token::Typed(value_type) => {
                open(ItemsLeft::Counted(1));
                Primitive::Typed { value_type, value: id }
            }
            Token::Array(rest) => {
                open(rest);
                Primitive::Array { item_type: start.container()?.1.values, items: Vec::new() }
            }
            Token::Map(rest) => {
                open(rest);
                let Types { keys, values, entries } = start.container()?.1;
                let (key_type, value_type) = (one_type("keys", keys, entries)?, one_type("values", values, entries)?);
                Primitive::Map { key_type, value_type, entries: Vec::new() }
            }
        })
    }
}

fn adopt(parent: &mut Primitive, children: &[PrimitiveId]) {
    match (parent, children) {
        (Primitive::Array { items, .. }, _) => *items = children.to_vec(),
        (Primitive::Map { entries, .. }, _) => {
            *entries = children.as_chunks().0.iter().map(|&[key, value]| (key, value)).collect();
        }
        (Primitive::Typed { value, .. }, &[child]) => *value = child,
        _ => {}
    }
}

fn one_type(part: &str, own: Option<u32>, common: Option<u32>) -> Result<Option<u32>> {
    match own.zip(common) {
        Some((own, common)) if own != common => {
            Err(Error::unsupported(format_args!("the map gives its {part} two type numbers, {own} and {common}")))
        }
        _ => Ok(own.or(common)),
    }
}
