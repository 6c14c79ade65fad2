//! Which copies of a counted repetition can stand for which.
//!
//! In `x{2,5}`, whatever may follow the third copy of a position may also follow the second, which has
//! a round more to spare. So the second *subsumes* the third, and a set that has it needs no other.
//! Without this, `[xy]{0,15}x[xy]{0,15}` has exponentially many sets for its 152 states.

use super::tree::Position;

/// How many of a family's earlier members a position is compared with.
const MOST_COMPARED: usize = 8;

/// Where a position stands among the copies of one leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Standing {
    /// The same for all the copies that can be compared.
    pub(crate) family: Position,
    /// A field for each repetition around it, with its rank there. The lower subsumes the higher.
    ranks: u64,
    /// The bit above each field, which catches a borrow.
    fences: u64,
}

impl Standing {
    /// That of a position which is like no other.
    pub(crate) fn alone(position: Position) -> Self {
        Self { family: position, ranks: 0, fences: 0 }
    }

    /// The same in the family whose positions lie `by` later.
    pub(crate) fn shifted(self, by: usize) -> Self {
        Self { family: Position::new(self.family.index() + by), ..self }
    }

    /// The same with `rank` among `count` copies in one more repetition. The limit on positions keeps
    /// the fields within a word.
    pub(crate) fn ranked(self, rank: usize, count: usize) -> Self {
        if count < 2 {
            return self;
        }
        let used = u64::BITS - self.fences.leading_zeros();
        let fence = (count.next_power_of_two() as u64) << used;
        Self { ranks: self.ranks | (rank as u64) << used, fences: self.fences | fence, ..self }
    }

    fn subsumes(&self, other: &Self) -> bool {
        ((other.ranks | self.fences) - self.ranks) & self.fences == self.fences
    }
}

/// Drops from sets the positions that others subsume.
pub(crate) struct Pruner<'a> {
    /// Empty if no position has a family.
    standings: &'a [Standing],
    /// For each family, its members in the set so far, with their contexts.
    kept: Vec<Vec<(usize, u64)>>,
    families: Vec<usize>,
}

impl<'a> Pruner<'a> {
    pub(crate) fn new(standings: &'a [Standing]) -> Self {
        let is_idle = standings.iter().all(|standing| standing.fences == 0);
        let standings = if is_idle { &[] } else { standings };
        Self { standings, kept: vec![Vec::new(); standings.len()], families: Vec::new() }
    }

    /// Whether it would never drop anything.
    pub(crate) fn is_idle(&self) -> bool {
        self.standings.is_empty()
    }

    /// Whether the next member of the set is needed after those before it. `contexts` has a bit for
    /// each context in which it is a member.
    pub(crate) fn keeps(&mut self, position: Position, contexts: u64) -> bool {
        let Some(own) = self.standings.get(position.index()) else { return true };
        if own.fences == 0 {
            return true;
        }
        let kept = &mut self.kept[own.family.index()];
        for &(other, theirs) in &kept[kept.len().saturating_sub(MOST_COMPARED)..] {
            if contexts & !theirs == 0
                && other != position.index()
                && self.standings[other].subsumes(own)
            {
                return false;
            }
        }
        if kept.is_empty() {
            self.families.push(own.family.index());
        }
        kept.push((position.index(), contexts));
        true
    }

    /// Ends a set.
    pub(crate) fn finish(&mut self) {
        while let Some(family) = self.families.pop() {
            self.kept[family].clear();
        }
    }
}
