//! Which copies of a counted repetition make which others needless.
//!
//! `x{2,5}` is written out as five copies of `x`. Whatever may follow the third copy may also
//! follow the second, which has a round more to spare. So the second *subsumes* the third, and a
//! set of positions that has the second can drop the third. Without this pruning,
//! `[xy]{0,15}x[xy]{0,15}` has exponentially many sets for the 152 states of its minimal DFA.

use super::leaf::Position;

/// The most earlier copies in a set that a position is compared with. The bound keeps pruning
/// linear; a position that escapes it only makes the set larger.
const MAX_COMPARED: usize = 8;

/// Which copy of a leaf a position is, in each of the counts around it.
///
/// The ranks are bit fields of one word, so that one subtraction compares them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CopyRank {
    /// The first of the copies that can be compared with this one, which identifies them.
    pub(crate) family: Position,
    /// A field for each count around the position, with the copy's rank in that count. A copy
    /// subsumes another if none of its ranks is higher.
    ranks: u64,
    /// The bit above each field, which catches the borrow when ranks are subtracted.
    fences: u64,
}

impl CopyRank {
    /// The rank of a position that has no copies.
    pub(crate) fn alone(position: Position) -> Self {
        Self { family: position, ranks: 0, fences: 0 }
    }

    /// Moves to the family whose positions lie `by` later.
    pub(crate) fn shifted(self, by: usize) -> Self {
        Self { family: Position::new(self.family.index() + by), ..self }
    }

    /// Adds a field for one more count, in which this is `rank` among `count` copies. The limit on
    /// positions keeps the fields within a word.
    pub(crate) fn ranked(self, rank: usize, count: usize) -> Self {
        if count < 2 {
            return self;
        }
        let used = u64::BITS - self.fences.leading_zeros();
        let fence = (count.next_power_of_two() as u64) << used;
        Self { ranks: self.ranks | (rank as u64) << used, fences: self.fences | fence, ..self }
    }

    #[inline(always)]
    fn subsumes(&self, other: &Self) -> bool {
        ((other.ranks | self.fences) - self.ranks) & self.fences == self.fences
    }
}

/// Drops the subsumed positions from one set after another. Offer it each member with
/// [`Self::keeps`], and end the set with [`Self::finish`].
pub(crate) struct Pruner<'a> {
    /// The rank of each position. It is empty if no position has copies.
    copy_ranks: &'a [CopyRank],
    /// `kept[1..len]` are the members of the set so far that have copies. Those of one family are a
    /// linked list.
    kept: Box<[Kept]>,
    len: usize,
    /// For each family, the index of its last member in `kept`, or zero.
    last: Box<[usize]>,
}

/// A member of the set that is being pruned.
#[derive(Clone, Copy)]
struct Kept {
    position: Position,
    contexts: u64,
    /// The index of the family's member before it, or zero.
    previous: usize,
}

impl Kept {
    const SPARE: Self = Self { position: Position(0), contexts: 0, previous: 0 };
}

impl<'a> Pruner<'a> {
    pub(crate) fn new(copy_ranks: &'a [CopyRank]) -> Self {
        let is_idle = copy_ranks.iter().all(|copy| copy.fences == 0);
        let copy_ranks = if is_idle { &[] } else { copy_ranks };
        let (kept, last) = (Box::new([Kept::SPARE; 16]), vec![0; copy_ranks.len()].into());
        Self { copy_ranks, kept, len: 1, last }
    }

    /// Whether the pattern has no copies, so that nothing is ever dropped.
    #[inline(always)]
    pub(crate) fn is_idle(&self) -> bool {
        matches!(self.copy_ranks, [])
    }

    /// Whether `position` is needed after the members that were offered before it. `contexts` has a
    /// bit for each context in which it is a member.
    pub(crate) fn keeps(&mut self, position: Position, contexts: u64) -> bool {
        if position.index() >= self.copy_ranks.len() {
            return true;
        }
        let own = &self.copy_ranks[position.index()];
        if own.fences == 0 {
            return true;
        }
        let last = &mut self.last[own.family.index()];
        let (mut index, mut compared) = (*last, 0);
        while index != 0 && compared < MAX_COMPARED {
            let other = &self.kept[index];
            if contexts & !other.contexts == 0
                && other.position.0 != position.0
                && self.copy_ranks[other.position.index()].subsumes(own)
            {
                return false;
            }
            (index, compared) = (other.previous, compared + 1);
        }
        if self.len == self.kept.len() {
            self.kept = self.kept.repeat(2).into();
        }
        self.kept[self.len] = Kept { position, contexts, previous: *last };
        *last = self.len;
        self.len += 1;
        true
    }

    /// Forgets the members, ready for the next set.
    pub(crate) fn finish(&mut self) {
        while self.len > 1 {
            self.len -= 1;
            let position = self.kept[self.len].position;
            self.last[self.copy_ranks[position.index()].family.index()] = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_is_dropped_only_after_one_that_has_no_higher_rank() {
        let copy = |inner, outer| CopyRank::alone(Position(0)).ranked(inner, 2).ranked(outer, 2);
        let ranks = [copy(0, 0), copy(1, 0), copy(0, 1), copy(1, 1)];
        let mut pruner = Pruner::new(&ranks);
        assert_eq!([1, 2, 3, 0].map(|at| pruner.keeps(Position(at), 1)), [true, true, false, true]);
        pruner.finish();
        assert!(pruner.keeps(Position(3), 1));
    }

    #[test]
    fn a_copy_is_kept_for_the_contexts_that_the_earlier_one_lacks() {
        let ranks = [0, 1].map(|rank| CopyRank::alone(Position(0)).ranked(rank, 2));
        let mut pruner = Pruner::new(&ranks);
        assert!(pruner.keeps(Position(0), 0b01) && pruner.keeps(Position(1), 0b11));
    }
}
