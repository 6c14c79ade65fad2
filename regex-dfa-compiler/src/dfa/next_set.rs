//! The set of positions to which a transition of Dtran leads, while it is put together.
//!
//! A state is known by its *key*: one word for the rules that it reports, and then a word for each
//! member. A member is a position with the kinds of symbol that may lie ahead of it.
//!
//! These loops run for every transition, so they are plain ones over slices, which are quick
//! unoptimised.

use crate::alphabet::look::{Kind, Kinds};
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::copies::Pruner;
use crate::syntax::tree::{Leaf, Position};

/// The position of a member of a key, and the kinds that it allows ahead.
#[inline(always)]
pub(super) fn unpack(member: u32) -> (Position, Kinds) {
    (Position(member >> 8), member as Kinds)
}

/// A union of followpos sets. One is used again and again, so that a transition allocates nothing.
pub(super) struct NextSet<'a> {
    leaves: &'a [Leaf],
    /// Whether the members stay in order of priority, and a match drops those after it. Otherwise
    /// they are sorted, so that equal sets have equal keys.
    is_ordered: bool,
    /// `key[1..len]` are the members so far.
    key: Box<[u32]>,
    len: usize,
    /// For each position, the kinds ahead for which it is a member.
    ahead: Box<[Kinds]>,
    /// The kinds ahead for which the set has a match that outranks whatever is added next.
    matched: Kinds,
    pruner: Pruner<'a>,
}

impl<'a> NextSet<'a> {
    /// An empty set of the positions of `followpos`.
    pub(super) fn new(followpos: &'a Followpos, is_ordered: bool) -> Self {
        let positions = followpos.leaves.len();
        Self {
            leaves: &followpos.leaves,
            is_ordered,
            // In an ordered set, a position may have another rank for each kind ahead.
            key: vec![0; 1 + Kind::COUNT * positions].into(),
            len: 1,
            ahead: vec![0; positions].into(),
            matched: 0,
            pruner: Pruner::new(&followpos.copy_ranks),
        }
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 1
    }

    /// About how many steps it takes to finish the set and look up its key.
    #[inline(always)]
    pub(super) fn steps(&self) -> usize {
        40 + self.len * if self.pruner.is_idle() { 3 } else { 9 }
    }

    /// Adds the targets of those `edges` that can be taken after a symbol of kind `behind`.
    pub(super) fn add(&mut self, mut edges: &[Edge], behind: Kind) {
        while let [edge, rest @ ..] = edges {
            edges = rest;
            let known = &mut self.ahead[edge.to.index()];
            let new = edge.guard.ahead(behind) & !(*known | self.matched);
            if new == 0 {
                continue;
            }
            if self.is_ordered || *known == 0 {
                self.key[self.len] = edge.to.0 << 8 | new as u32;
                self.len += 1;
            }
            if self.is_ordered && matches!(self.leaves[edge.to.index()], Leaf::End(_)) {
                self.matched |= new;
            }
            *known |= new;
        }
    }

    /// Returns the key that has `first_word` and the members, and leaves the set empty.
    pub(super) fn take_key(&mut self, first_word: u32) -> &[u32] {
        let mut index = 1;
        while index < self.len {
            let ahead = &mut self.ahead[(self.key[index] >> 8) as usize];
            if !self.is_ordered {
                self.key[index] |= *ahead as u32;
            }
            (*ahead, index) = (0, index + 1);
        }
        if self.len > 2 {
            self.normalize();
        }
        let len = self.len;
        (self.key[0], self.len, self.matched) = (first_word, 1, 0);
        &self.key[..len]
    }

    /// Sorts the members of an unordered set, and drops those that another subsumes.
    #[inline(always)]
    fn normalize(&mut self) {
        if !self.is_ordered {
            self.key[1..self.len].sort();
        }
        if self.pruner.is_idle() {
            return;
        }
        self.prune();
        // With no priorities, a later member may subsume an earlier one too.
        if !self.is_ordered {
            self.key[1..self.len].reverse();
            self.prune();
            self.key[1..self.len].reverse();
        }
    }

    /// Drops each member that an earlier one subsumes.
    fn prune(&mut self) {
        let (mut index, mut len) = (1, 1);
        while index < self.len {
            let (position, ahead) = unpack(self.key[index]);
            if self.pruner.keeps(position, ahead as u64) {
                (self.key[len], len) = (self.key[index], len + 1);
            }
            index += 1;
        }
        self.len = len;
        self.pruner.finish();
    }
}
