//! Sorts elements into groups, each of which becomes one element of the result. Elements are known by their positions.

use super::Reason;

/// Groups that are still growing, as a union-find forest.
pub(super) struct Groups {
    parents: Vec<usize>,
    reasons: Vec<(usize, Reason)>,
}

impl Groups {
    /// Each element is alone.
    pub(super) fn new(count: usize) -> Self {
        Self { parents: (0..count).collect(), reasons: Vec::new() }
    }

    /// The first element of the group that this one is in.
    pub(super) fn first(&mut self, mut at: usize) -> usize {
        while self.parents[at] != at {
            self.parents[at] = self.parents[self.parents[at]];
            at = self.parents[at];
        }
        at
    }

    /// Makes one group of the groups of `members`.
    pub(super) fn join(&mut self, members: impl IntoIterator<Item = usize>, reason: Reason) {
        let mut members = members.into_iter();
        let Some(one) = members.next() else { return };
        for other in members {
            let (left, right) = (self.first(one), self.first(other));
            self.parents[left.max(right)] = left.min(right);
        }
        self.reasons.push((one, reason));
    }

    /// The groups as they are now.
    pub(super) fn matches(&self) -> Matches {
        let (mut group_of, mut count) = (Vec::with_capacity(self.parents.len()), 0);
        // A parent comes before its children, so its group is known.
        for (at, &parent) in self.parents.iter().enumerate() {
            group_of.push(if parent == at { count } else { group_of[parent] });
            count += usize::from(parent == at);
        }
        let mut members: Vec<_> = (0..group_of.len()).collect();
        members.sort_by_key(|&at| group_of[at]);
        let is_start = |&at: &usize| at == 0 || group_of[members[at - 1]] != group_of[members[at]];
        let starts = (0..members.len()).filter(is_start).chain([members.len()]).collect();

        let mut reasons: Vec<_> = self.reasons.iter().map(|(at, reason)| (group_of[*at], reason.clone())).collect();
        reasons.sort_unstable();
        reasons.dedup();
        Matches { partition: Partition { group_of, members, starts }, reasons }
    }
}

/// Finished groups, with what joined them.
pub(super) struct Matches {
    pub(super) partition: Partition,
    /// In the order of the groups.
    reasons: Vec<(usize, Reason)>,
}

impl Matches {
    pub(super) fn reasons(&self, group: usize) -> impl Iterator<Item = &Reason> {
        let start = self.reasons.partition_point(|(other, _)| *other < group);
        self.reasons[start..].iter().take_while(move |(other, _)| *other == group).map(|(_, reason)| reason)
    }
}

/// Groups, numbered in the order of their first members.
pub(super) struct Partition {
    group_of: Vec<usize>,
    members: Vec<usize>,
    starts: Vec<usize>,
}

impl Partition {
    pub(super) fn group_of(&self, at: usize) -> usize {
        self.group_of[at]
    }

    /// The members of each group, in order.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.starts.windows(2).map(|bounds| &self.members[bounds[0]..bounds[1]])
    }
}
