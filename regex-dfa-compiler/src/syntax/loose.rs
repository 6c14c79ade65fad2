//! Taking the upper bound off a long count, as in `[a-z]{1,63}`.
//!
//! The DFA then needs no states to count, and may be far smaller. It matches more, but a match of it in
//! which no run of the repeated characters passes the bound is the pattern's own.

use super::tree::{Leaf, Mark, Tree};

/// The fewest optional rounds that are worth it.
const LONG: usize = 16;

/// The counts of a tree that can lose their bounds.
#[derive(Clone, Debug)]
pub(crate) struct Loose {
    /// The least of those bounds.
    pub(crate) rounds: usize,
    /// Whether they may take each byte.
    pub(crate) takes: [bool; 256],
}

impl Tree {
    /// Notes the subtree that starts at `mark`, and returns true, if its count can lose its bound. One that
    /// takes spaces does not, as ordinary text would pass the bound.
    pub(super) fn note_count(&mut self, mark: Mark, min: usize, max: Option<usize>) -> bool {
        let Some(rounds) = max.filter(|&max| max >= min + LONG) else { return false };
        let mut takes = self.loose.as_ref().map_or([false; 256], |loose| loose.takes);
        for leaf in self.leaves_from(mark) {
            let Leaf::Class(class) = leaf else { continue };
            for (first, last) in self.classes[class.index()].rough_bytes() {
                takes[first.into()..=last.into()].fill(true);
            }
        }
        let is_loose = !takes[usize::from(b' ')] && !self.may_be_empty(mark, true);
        if is_loose {
            self.loose = Some(Loose {
                rounds: self.loose.as_ref().map_or(rounds, |loose| loose.rounds.min(rounds)),
                takes,
            });
        }
        is_loose
    }
}
