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

    #[inline(always)]
    fn subsumes(&self, other: &Self) -> bool {
        ((other.ranks | self.fences) - self.ranks) & self.fences == self.fences
    }
}

/// Drops from sets the positions that others subsume.
pub(crate) struct Pruner<'a> {
    /// Empty if no position has a family.
    standings: &'a [Standing],
    /// The members of the set so far that have a family, from index 1, and then spare room.
    kept: Box<[Kept]>,
    len: usize,
    /// For each family, the index of its last member in `kept`, or zero.
    last: Box<[usize]>,
}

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
    pub(crate) fn new(standings: &'a [Standing]) -> Self {
        let is_idle = standings.iter().all(|standing| standing.fences == 0);
        let standings = if is_idle { &[] } else { standings };
        let (kept, last) = (Box::new([Kept::SPARE; 16]), vec![0; standings.len()].into());
        Self { standings, kept, len: 1, last }
    }

    /// Whether it would never drop anything.
    #[inline(always)]
    pub(crate) fn is_idle(&self) -> bool {
        matches!(self.standings, [])
    }

    /// Whether the next member of the set is needed after those before it. `contexts` has a bit for
    /// each context in which it is a member.
    pub(crate) fn keeps(&mut self, position: Position, contexts: u64) -> bool {
        if position.index() >= self.standings.len() {
            return true;
        }
        let own = &self.standings[position.index()];
        if own.fences == 0 {
            return true;
        }
        let last = &mut self.last[own.family.index()];
        let (mut index, mut compared) = (*last, 0);
        while index != 0 && compared < MOST_COMPARED {
            let other = &self.kept[index];
            if contexts & !other.contexts == 0
                && other.position.0 != position.0
                && self.standings[other.position.index()].subsumes(own)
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

    /// Ends a set.
    pub(crate) fn finish(&mut self) {
        while self.len > 1 {
            self.len -= 1;
            let position = self.kept[self.len].position;
            self.last[self.standings[position.index()].family.index()] = 0;
        }
    }
}
