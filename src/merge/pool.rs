//! Lays the nodes of all inputs in one list, and their edges in another, so that a position names an element.

use std::ops::Range;

use foldhash::HashMap;

use super::Origin;
use super::input::Input;
use crate::model::{Edge, Node};
use crate::value::Text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Merge,
    /// There are two inputs: the base file, and then the new export.
    Update,
}

pub(super) struct Pool {
    pub(super) operation: Operation,
    /// Their files keep nothing but the header.
    pub(super) inputs: Vec<Input>,
    pub(super) nodes: Elements<Node>,
    pub(super) edges: Elements<Edge>,
    /// For each input, the position of the first node that has each id.
    pub(super) node_by_id: Vec<HashMap<Text, usize>>,
    /// For each edge, the positions of its source and its target.
    pub(super) ends: Vec<[usize; 2]>,
}

impl Pool {
    /// The ends of all edges must be there, which [`admit`](super::input::admit) has checked.
    pub(super) fn new(mut inputs: Vec<Input>, operation: Operation) -> Self {
        let nodes = Elements::new(inputs.iter_mut().map(|input| std::mem::take(&mut input.file.nodes)));
        let edges = Elements::new(inputs.iter_mut().map(|input| std::mem::take(&mut input.file.edges)));
        let (mut node_by_id, mut ends) = (Vec::new(), Vec::with_capacity(edges.all.len()));
        for input in 0..inputs.len() {
            let by_id: HashMap<_, _> = nodes.of(input).rev().map(|at| (nodes.all[at].id.clone(), at)).collect();
            ends.extend(edges.all[edges.of(input)].iter().map(|edge| [by_id[&edge.source], by_id[&edge.target]]));
            node_by_id.push(by_id);
        }
        Self { operation, inputs, nodes, edges, node_by_id, ends }
    }

    pub(super) fn node_origin(&self, at: usize) -> Origin {
        Origin { source_file: self.inputs[self.nodes.input_at(at)].name.clone(), id: self.nodes.all[at].id.clone() }
    }

    pub(super) fn edge_origin(&self, at: usize) -> Origin {
        Origin { source_file: self.inputs[self.edges.input_at(at)].name.clone(), id: self.edges.all[at].id.clone() }
    }
}

/// The nodes, or the edges, of one input after another.
pub(super) struct Elements<T> {
    pub(super) all: Vec<T>,
    /// Where each input's elements start, and then where the last one's end.
    starts: Vec<usize>,
}

impl<T> Elements<T> {
    fn new(mut lists: impl Iterator<Item = Vec<T>>) -> Self {
        let mut all = lists.next().unwrap_or_default();
        let mut starts = vec![0, all.len()];
        for list in lists {
            all.extend(list);
            starts.push(all.len());
        }
        Self { all, starts }
    }

    /// The positions of one input's elements.
    pub(super) fn of(&self, input: usize) -> Range<usize> {
        self.starts[input]..self.starts[input + 1]
    }

    /// The input that the element at this position is from.
    pub(super) fn input_at(&self, at: usize) -> usize {
        self.starts.partition_point(|&start| start <= at) - 1
    }
}
