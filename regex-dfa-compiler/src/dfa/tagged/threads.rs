//! The threads that make up a state of the tagged DFA, and how the next ones are put together.
//!
//! These loops run for every transition, so they are plain ones over slices, which are quick
//! unoptimised.

use std::hash::{Hash, Hasher};

use super::registers::NOW;
use crate::alphabet::look::{Kind, Kinds};
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::tags::{Slot, TagSets, Tags};
use crate::syntax::copies::Pruner;
use crate::syntax::tree::{Leaf, Position, Rule};

/// A position, with the slots of the best path to it.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub(super) position: Position,
    /// The kinds of symbol that may come next.
    pub(super) ahead: Kinds,
    /// The slots that are set if the thread survives the next symbol.
    waiting: Tags,
    /// Which of [`Threads::rows`] has its slots.
    row: u32,
}

/// All that a state knows.
#[derive(Clone, Default)]
pub(super) struct Threads {
    /// The rule of the best match so far, whose slots are the first row.
    pub(super) matched: Option<Rule>,
    /// The threads that may yet give a better match, in order of priority.
    pub(super) live: Vec<Thread>,
    /// Distinct rows, end to end. A row has the [version](super::registers) of each slot.
    pub(super) rows: Vec<u8>,
}

/// Written out because each transition looks up a set, and unoptimised the derived code is several
/// times as slow.
impl Hash for Threads {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut live = self.live.as_slice();
        let matched = match self.matched {
            Some(rule) => rule.0 + 1,
            None => 0,
        };
        state.write_u64((live.len() as u64) << 32 | matched as u64);
        while let [Thread { position, ahead, waiting, row }, rest @ ..] = live {
            state.write_u64((position.0 as u64) << 32 | *ahead as u64);
            state.write_u64((waiting.0 as u64) << 32 | *row as u64);
            live = rest;
        }
        state.write(self.rows.as_slice());
    }
}

/// The threads to which a transition leads, while they are put together. One is used again and
/// again, so that a transition allocates nothing.
pub(super) struct NextThreads<'a> {
    leaves: &'a [Leaf],
    tags: &'a TagSets,
    /// Whether a match drops the threads of lower priority.
    is_leftmost_first: bool,
    pub(super) threads: Threads,
    /// The number of rows in `threads`.
    pub(super) row_count: usize,
    /// The slots of the thread whose edges are being followed.
    pub(super) row: Box<[u8]>,
    /// For each position, the kinds ahead for which it has a thread.
    ahead: Box<[Kinds]>,
    /// The kinds ahead for which there is a match that outranks whatever is added next.
    matched: Kinds,
    pruner: Pruner<'a>,
}

impl<'a> NextThreads<'a> {
    pub(super) fn new(followpos: &'a Followpos, slots: usize, is_leftmost_first: bool) -> Self {
        Self {
            leaves: &followpos.leaves,
            tags: &followpos.tags,
            is_leftmost_first,
            threads: Threads::default(),
            row_count: 0,
            row: vec![0; slots].into(),
            ahead: vec![0; followpos.leaves.len()].into(),
            matched: 0,
            pruner: Pruner::new(&followpos.copy_ranks),
        }
    }

    /// Starts with the best match: the first end marker among the threads of `from` at the indices
    /// `surviving`, or else the match that `from` had.
    pub(super) fn keep_best_match(&mut self, from: &Threads, mut surviving: &[u32]) {
        let live = from.live.as_slice();
        while let [index, rest @ ..] = surviving {
            let thread = &live[*index as usize];
            if let Leaf::End(rule) = self.leaves[thread.position.index()] {
                self.load_row(thread, &from.rows);
                self.row[Slot::END.index()] = NOW;
                self.threads.rows.extend_from_slice(&self.row);
                (self.threads.matched, self.row_count) = (Some(rule), 1);
                return;
            }
            surviving = rest;
        }
        if let Some(rule) = from.matched {
            self.threads.rows.extend_from_slice(&from.rows[..self.row.len()]);
            (self.threads.matched, self.row_count) = (Some(rule), 1);
        }
    }

    /// Sets [`Self::row`] to the slots of `thread`, which has survived: its row among `rows`, and
    /// the current offset in each slot that was waiting.
    pub(super) fn load_row(&mut self, thread: &Thread, rows: &[u8]) {
        let start = thread.row as usize * self.row.len();
        self.row.copy_from_slice(&rows[start..start + self.row.len()]);
        let mut waiting = thread.waiting;
        while waiting.0 != 0 {
            let Some((rest, slot)) = self.tags.split_last(waiting) else { break };
            (self.row[slot.index()], waiting) = (NOW, rest);
        }
    }

    /// Adds a thread with [`Self::row`] for each of `edges` that can be taken after a symbol of
    /// kind `behind`, unless a thread of higher priority makes it needless.
    pub(super) fn add(&mut self, mut edges: &[Edge], behind: Kind) {
        let mut row = None;
        while let [edge, rest @ ..] = edges {
            edges = rest;
            let position = edge.to;
            let ahead = edge.guard.ahead(behind) & !(self.ahead[position.index()] | self.matched);
            if ahead == 0 || !self.pruner.keeps(position, ahead as u64) {
                continue;
            }
            self.ahead[position.index()] |= ahead;
            let row = match row {
                Some(row) => row,
                None => *row.insert(self.number_row()),
            };
            self.threads.live.push(Thread { position, ahead, waiting: edge.tags, row });
            if self.is_leftmost_first && matches!(self.leaves[position.index()], Leaf::End(_)) {
                self.matched |= ahead;
            }
        }
    }

    /// The number of [`Self::row`] among the rows of the threads. It is added if it is new.
    fn number_row(&mut self) -> u32 {
        let mut rows = self.threads.rows.as_slice();
        let mut number = 0;
        while number < self.row_count {
            let (row, rest) = rows.split_at(self.row.len());
            if *row == *self.row {
                return number as u32;
            }
            (rows, number) = (rest, number + 1);
        }
        self.threads.rows.extend_from_slice(&self.row);
        self.row_count += 1;
        number as u32
    }

    /// Drops the threads, ready for the next transition.
    pub(super) fn clear(&mut self) {
        let mut live = self.threads.live.as_slice();
        while let [thread, rest @ ..] = live {
            self.ahead[thread.position.index()] = 0;
            live = rest;
        }
        self.pruner.finish();
        self.threads.live.clear();
        self.threads.rows.clear();
        (self.threads.matched, self.row_count, self.matched) = (None, 0, 0);
    }
}
