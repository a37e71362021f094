//! The table of top-level primitives, and the rules for references between them. Nothing here recurses.

use std::ops::Range;

use super::cursor::{Cursor, ItemsLeft, Token};
use super::tag;
use crate::error::{Error, Result};
use crate::limits::{Depth, Limit, Limits};

/// What a value takes in memory, at the least.
const VALUE_BYTES: usize = 32;

/// The top-level primitives of an input whose structure and references are valid. The last is the root.
pub(super) struct Index<'de> {
    input: &'de [u8],
    entries: Vec<Entry>,
    /// The target of every reference, in the order of the input.
    targets: Vec<u32>,
    tree: Tree,
}

struct Entry {
    start: usize,
    /// Where this entry's references begin in `targets`.
    first_reference: usize,
    /// This entry's own number or, if it is a bare reference, that of the entry where the chain ends.
    resolved: usize,
    /// The scalars, arrays and maps that it holds inline, itself included.
    values: usize,
}

/// The size of a primitive with its references copied out.
#[derive(Clone, Copy, Default, PartialEq)]
struct Size {
    bytes: usize,
    values: usize,
}

/// What comes of copying out every reference.
#[derive(Clone, Copy)]
enum Tree {
    Finite(Size),
    /// `from` holds a reference to `to`, and is itself inside `to`.
    Cycle {
        from: usize,
        to: usize,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Expanded(Size),
}

impl<'de> Index<'de> {
    pub(super) fn scan(input: &'de [u8], depth: Option<Depth>) -> Result<Self> {
        if input.is_empty() {
            return Err(Error::truncated().at(0));
        }
        let mut index = Self { input, entries: Vec::new(), targets: Vec::new(), tree: Tree::Finite(Size::default()) };
        let (mut cursor, mut open) = (Cursor::new(input, 0), Vec::new());
        while !cursor.is_at_end() {
            let resolved = index.entries.len();
            let (start, first_reference) = (cursor.offset, index.targets.len());
            let values = index.scan_entry(&mut cursor, &mut open, depth)?;
            index.entries.push(Entry { start, first_reference, resolved, values });
        }
        index.tree = index.walk()?;
        index.resolve_chains()?;
        Ok(index)
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn root(&self) -> usize {
        self.len() - 1
    }

    /// The entry that `entry` stands for: itself, unless it is a bare reference.
    pub(super) fn resolve(&self, entry: usize) -> usize {
        self.entries[entry].resolved
    }

    pub(super) fn start(&self, entry: usize) -> usize {
        self.entries[entry].start
    }

    /// Where the value of each entry starts.
    pub(super) fn into_value_starts(self) -> Vec<usize> {
        self.entries.iter().map(|entry| self.start(entry.resolved)).collect()
    }

    /// Checks that the root can be copied out as a tree within `limits`.
    pub(super) fn check_expansion(&self, limits: &Limits) -> Result<()> {
        const FREE_VALUES: usize = 4096;
        const FREE_VALUES_A_BYTE: usize = 4;
        match self.tree {
            Tree::Finite(Size { bytes, values }) => {
                limits.check_expansion(self.input.len(), bytes)?;
                // A value of one byte takes far more in memory, so the values are bounded too.
                let free = self.input.len().saturating_mul(FREE_VALUES_A_BYTE).saturating_add(FREE_VALUES);
                limits.check(Limit::ExpandedBytes, values.saturating_sub(free).saturating_mul(VALUE_BYTES))
            }
            Tree::Cycle { from, to } => Err(Error::unsupported(format_args!(
                "the reference to index {to} closes a cycle, which a tree cannot hold; read it as an objser::Graph"
            ))
            .at(self.reference_offset(from, to))),
        }
    }

    /// Passes one top-level primitive, and counts its values.
    fn scan_entry(
        &mut self,
        cursor: &mut Cursor<'_>,
        open: &mut Vec<ItemsLeft>,
        mut depth: Option<Depth>,
    ) -> Result<usize> {
        let (mut rest, mut values) = (ItemsLeft::Counted(0), 0);
        loop {
            let start = cursor.offset;
            match cursor.token()? {
                Token::Typed(_) => continue,
                Token::Reference(target) => self.targets.push(target),
                Token::Array(items) | Token::Map(items) => {
                    depth.as_mut().map_or(Ok(()), Depth::enter).map_err(|error| error.at(start))?;
                    open.push(std::mem::replace(&mut rest, items));
                    values += 1;
                }
                _ => values += 1,
            }
            while !cursor.advance(&mut rest)? {
                let Some(outer) = open.pop() else { return Ok(values) };
                depth.iter_mut().for_each(Depth::leave);
                rest = outer;
            }
        }
    }

    /// Follows every reference from the root, and sums the sizes on the way back.
    fn walk(&self) -> Result<Tree> {
        let mut visits = vec![Visit::Unseen; self.len()];
        let mut cycle = None;
        let enter = |entry: usize| (entry, self.references(entry), self.stored_size(entry));
        let mut path = vec![enter(self.root())];
        visits[self.root()] = Visit::Open;
        let mut total = Size::default();
        while let Some((from, references, size)) = path.last_mut() {
            let Some(&to) = self.targets[references.clone()].first() else {
                total = *size;
                visits[*from] = Visit::Expanded(total);
                path.pop();
                continue;
            };
            let to = to as usize;
            match visits.get(to).ok_or_else(|| self.out_of_range(*from, to))? {
                Visit::Unseen => {
                    visits[to] = Visit::Open;
                    // The same reference is met again once its target has a size.
                    path.push(enter(to));
                    continue;
                }
                Visit::Open => cycle = cycle.or(Some(Tree::Cycle { from: *from, to })),
                Visit::Expanded(more) => {
                    size.bytes = size.bytes.saturating_add(more.bytes);
                    size.values = size.values.saturating_add(more.values);
                }
            }
            references.start += 1;
        }
        match visits.iter().position(|visit| *visit == Visit::Unseen) {
            Some(entry) => Err(self.unreachable(entry)),
            None => Ok(cycle.unwrap_or(Tree::Finite(total))),
        }
    }

    fn resolve_chains(&mut self) -> Result<()> {
        let mut chain = Vec::new();
        for first in 0..self.len() {
            let mut last = self.resolve(first);
            while let Some(target) = self.bare_reference(last) {
                if chain.len() == self.len() {
                    let message = "the reference is part of a loop of references that never reaches a value";
                    return Err(Error::syntax(message).at(self.start(last)));
                }
                chain.push(last);
                last = self.resolve(target);
            }
            chain.drain(..).for_each(|entry| self.entries[entry].resolved = last);
        }
        Ok(())
    }

    /// The target of `entry`, if that is nothing but a reference.
    fn bare_reference(&self, entry: usize) -> Option<usize> {
        let first = self.input[self.start(entry)];
        tag::is_reference(first).then(|| self.targets[self.entries[entry].first_reference] as usize)
    }

    fn references(&self, entry: usize) -> Range<usize> {
        let end = self.entries.get(entry + 1).map_or(self.targets.len(), |next| next.first_reference);
        self.entries[entry].first_reference..end
    }

    fn stored_size(&self, entry: usize) -> Size {
        let end = self.entries.get(entry + 1).map_or(self.input.len(), |next| next.start);
        Size { bytes: end - self.start(entry), values: self.entries[entry].values }
    }

    /// Finds the first reference in `from` to `to`. Only an error needs to know.
    #[cold]
    fn reference_offset(&self, from: usize, to: usize) -> usize {
        let mut cursor = Cursor::new(self.input, self.start(from));
        loop {
            while cursor.eat(tag::SENTINEL) {}
            let offset = cursor.offset;
            match cursor.token() {
                Ok(Token::Reference(target)) if target as usize == to => return offset,
                Ok(_) => {}
                Err(_) => return self.start(from),
            }
        }
    }

    #[cold]
    fn out_of_range(&self, from: usize, to: usize) -> Error {
        Error::syntax(format_args!("the reference to index {to} is out of range: the last index is {}", self.root()))
            .at(self.reference_offset(from, to))
    }

    #[cold]
    fn unreachable(&self, entry: usize) -> Error {
        Error::syntax(format_args!(
            "index {entry} cannot be reached from the root at byte {}: the input has trailing bytes, or lacks its root",
            self.start(self.root())
        ))
        .at(self.start(entry))
    }
}
