//! Stores findings in little memory. A large file can have millions, but most of them say the same thing, or nearly.
//!
//! So the first message of each kind is kept in full, and of a later one only the middle part in which it differs.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::Entry as Slot;

use super::ids::to_u32;
use super::note::{Location, Message, Note, Subject, When};
use super::{Level, Rule};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) subject: Subject,
    wording: u32,
}

/// Findings of one kind have the same site, and messages that differ in little but what they quote.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    rule: Rule,
    location: Location,
    /// The message, if it quotes nothing.
    fixed: Option<&'static str>,
}

/// The first message of a kind, and the wording that stands for it.
#[derive(Clone)]
struct Pattern {
    message: Message,
    wording: u32,
}

/// A message, as the start and the end of its kind's pattern with other text between them.
#[derive(Clone, Copy)]
struct Wording {
    kind: u32,
    head_bytes: u16,
    tail_bytes: u16,
    /// Where that text ends in [`FindingStore::middles`]. It starts where that of the wording before ends.
    middle_end: usize,
}

#[derive(Clone)]
pub(super) struct FindingStore {
    level: Level,
    kinds: IndexMap<Kind, Pattern, RandomState>,
    wordings: Vec<Wording>,
    middles: String,
    by_rule: Vec<Vec<Entry>>,
}

impl FindingStore {
    pub(super) fn new(level: Level) -> Self {
        let by_rule = vec![Vec::new(); Rule::ALL.len()];
        Self { level, kinds: IndexMap::default(), wordings: Vec::new(), middles: String::new(), by_rule }
    }

    pub(super) fn level(&self) -> Level {
        self.level
    }

    pub(super) fn wants(&self, rule: Rule) -> bool {
        rule.level() <= self.level
    }

    pub(super) fn add(&mut self, rule: Rule, subject: Subject, Note { location, message }: Note) {
        if self.wants(rule) {
            let fixed = if let Message::Borrowed(fixed) = message { Some(fixed) } else { None };
            let wording = self.wording_of(Kind { rule, location, fixed }, message);
            self.by_rule[rule as usize].push(Entry { subject, wording });
        }
    }

    fn wording_of(&mut self, kind: Kind, message: Message) -> u32 {
        let (slot, wording) = (self.kinds.entry(kind), to_u32(self.wordings.len()));
        let kind = to_u32(slot.index());
        let pattern = match slot {
            Slot::Occupied(known) if known.get().message == message => return known.get().wording,
            slot => &slot.or_insert_with(|| Pattern { message: message.clone(), wording }).message,
        };
        let head_bytes = shared_bytes(pattern.chars(), message.chars());
        let rest = &message[head_bytes.into()..];
        let tail_bytes = shared_bytes(pattern.chars().rev(), rest.chars().rev());
        self.middles.push_str(&rest[..rest.len() - usize::from(tail_bytes)]);
        self.wordings.push(Wording { kind, head_bytes, tail_bytes, middle_end: self.middles.len() });
        wording
    }

    /// Takes over the findings of a batch whose first node and edge have these indexes in the file.
    pub(super) fn append(&mut self, batch: &Self, first_node: u32, first_edge: u32) {
        let take_over = |wording| {
            let (kind, _) = batch.kind_of(wording);
            self.wording_of(kind.clone(), kind.fixed.map_or_else(|| batch.spell(wording).into(), Message::Borrowed))
        };
        let wordings: Vec<_> = (0..to_u32(batch.wordings.len())).map(take_over).collect();
        for (entries, more) in self.by_rule.iter_mut().zip(&batch.by_rule) {
            entries.extend(more.iter().map(|&Entry { subject, wording }| {
                let subject = match subject {
                    Subject::File => Subject::File,
                    Subject::Node(index) => Subject::Node(first_node + index),
                    Subject::Edge(index) => Subject::Edge(first_edge + index),
                };
                Entry { subject, wording: wordings[wording as usize] }
            }));
        }
    }

    /// Makes the findings of one rule those of another, before the ones that it has.
    pub(super) fn reassign(&mut self, from: Rule, to: Rule) {
        let entries = std::mem::take(&mut self.by_rule[from as usize]);
        if self.wants(to) {
            self.by_rule[to as usize].splice(..0, entries);
        }
    }

    /// Drops the findings that do not count in this file, and puts the others in order.
    pub(super) fn retain_and_sort(&mut self, counts: impl Fn(When) -> bool) {
        let mut by_rule = std::mem::take(&mut self.by_rule);
        for entries in &mut by_rule {
            entries.retain(|&entry| counts(self.location(entry).when));
            entries.shrink_to_fit();
            if !entries.is_sorted_by_key(|entry| entry.subject) {
                entries.sort_by_key(|entry| entry.subject);
            }
        }
        self.by_rule = by_rule;
    }

    pub(super) fn entries(&self, rule: Rule) -> &[Entry] {
        &self.by_rule[rule as usize]
    }

    pub(super) fn location(&self, entry: Entry) -> &Location {
        &self.kind_of(entry.wording).0.location
    }

    pub(super) fn message(&self, entry: Entry) -> String {
        self.spell(entry.wording)
    }

    fn kind_of(&self, wording: u32) -> (&Kind, &Pattern) {
        self.kinds.get_index(self.wordings[wording as usize].kind as usize).expect("no kind is ever removed")
    }

    fn spell(&self, wording: u32) -> String {
        let pattern = &self.kind_of(wording).1.message;
        let Wording { head_bytes, tail_bytes, middle_end, .. } = self.wordings[wording as usize];
        let middle_start = wording.checked_sub(1).map_or(0, |before| self.wordings[before as usize].middle_end);
        let (head, tail) = (&pattern[..head_bytes.into()], &pattern[pattern.len() - usize::from(tail_bytes)..]);
        [head, &self.middles[middle_start..middle_end], tail].concat()
    }
}

/// The length of the characters that both start with, or 0 if that is too much to note.
fn shared_bytes(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> u16 {
    let shared = left.zip(right).take_while(|(left, right)| left == right);
    shared.map(|(character, _)| character.len_utf8()).sum::<usize>().try_into().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::super::note::KnownPath;
    use super::*;

    #[test]
    fn messages_come_back_whole_and_only_their_differences_are_kept() {
        let messages =
            ["found é, fix it", "found è, fix it", "found , fix it", "found é, fix it", "found éé, fix it", ""];
        let (mut batch, mut all) = (FindingStore::new(Level::L1), FindingStore::new(Level::L1));
        for message in messages {
            batch.add(Rule::Lei, Subject::File, Note::new(KnownPath::TOP, message.to_owned()));
        }
        all.append(&batch, 0, 0);
        assert_eq!(all.entries(Rule::Lei).iter().map(|&entry| all.message(entry)).collect::<Vec<_>>(), messages);
        // "éé" is the pattern's head up to its "é", and then its tail from that "é" on.
        assert_eq!(all.middles, "è");
    }
}
