//! The position automaton as operations on sets of bits, for patterns whose DFA would be too large.
//!
//! Bit 0 stands for the start, whose followpos is firstpos, and bit `p + 1` for position `p`. Most
//! edges lead to the next bit or to their own, so one shift and two masks follow them all. The rest
//! are *jumps*. In `ab?c#`:
//!
//! | Bits | start | `a` | `b` | `c` | `#` |
//! |---|---|---|---|---|---|
//! | Steps | 1 | 1 | 1 | 1 | |
//! | A jump | | from | | to | |

use super::{Positions, Symbol};
use crate::wire::{Cells, Number, Numbers, Reader, Section, array_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// followpos as bits, to be run in either direction, and in order of priority too.
    pub struct Parallel<'a> {
        /// The words of 64 bits in a set.
        pub words: usize as Number(2),
        /// One more than the units in a match, if all have the same number, or else zero.
        pub fixed: usize as Number(2),
        /// A set for each [`Mask`].
        pub masks: &'a [u8] as Section,
        /// The jumps.
        pub forward: Jumps<'a> as Jumps,
        /// The same, turned round.
        pub backward: Jumps<'a> as Jumps,
        /// The edges in order of priority.
        pub positions: Positions<'a> as Positions,
    }
}

/// One of the sets that are stored.
#[derive(Clone, Copy, Debug)]
pub enum Mask {
    /// The bits that always lead to the next.
    Steps,
    /// Those that always lead to themselves.
    Loops,
    /// The start and the end markers.
    Stops,
    /// The positions that take this symbol.
    Takes(Symbol),
}

layout! {
    /// The edges that are neither steps nor loops. The bits of a word that have the same jumps form a
    /// *class*, which is followed once however many of them are set.
    pub struct Jumps<'a> {
        /// The set of the bits that have a class. It is empty if the jumps [are few](Jumps::are_few).
        pub sources: &'a [u8] as Section,
        /// For each of those bits, the first jump of its class.
        pub firsts: Cells<'a> as Numbers,
        /// The jumps, end to end.
        pub list: &'a [u8] as Section,
    }
}

/// Some bits of one word of a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bits {
    /// The index of the word.
    pub word: usize,
    /// The bits.
    pub bits: u64,
}

/// Edges from each bit of a class to each of some others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    /// The class.
    pub from: Bits,
    /// The others.
    pub to: Bits,
    /// A byte for each kind behind, with a bit for each kind ahead of which it may be taken.
    pub guard: u64,
    /// Whether the class has no more jumps.
    pub is_last: bool,
}

/// The word at `index` of a stored set.
#[inline(always)]
pub const fn word_at(set: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(*array_at(set, index.wrapping_mul(8)))
}

impl<'a> Parallel<'a> {
    /// The most words in a set that is kept in registers.
    pub const SMALL_WORDS: usize = 4;
    /// How many sets a walk has room for, if they are small and if they are not.
    pub const WALK_SETS: [usize; 2] = [160, 48];
    /// How many of those may be ones to resume from.
    pub const WALK_DEPTH: usize = 32;

    /// The working memory of a search whose sets have `words`, where a `usize` has `word_bytes`.
    pub const fn stack_bytes(words: usize, word_bytes: usize) -> usize {
        // Two runs, the memo's runs and the window have the others.
        let sets = Self::WALK_SETS[(words > Self::SMALL_WORDS) as usize] + 10;
        sets * 8 * (words + 1) + Self::WALK_DEPTH * word_bytes
    }

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// A mask, for [`word_at`].
    #[inline(always)]
    pub fn mask(&self, mask: Mask) -> &'a [u8] {
        let row = match mask {
            Mask::Steps => 0,
            Mask::Loops => 1,
            Mask::Stops => 2,
            Mask::Takes(symbol) => symbol.wrapping_add(3),
        };
        // A symbol that has no mask takes the last, so that the length is always known.
        let size = self.words.wrapping_mul(8);
        let start = row.wrapping_mul(size).min(self.masks.len().wrapping_sub(size));
        self.masks.get(start..start.wrapping_add(size)).unwrap_or_default()
    }
}

impl Jumps<'_> {
    const SIZE: usize = 29;

    /// How many there are.
    #[inline(always)]
    pub const fn count(&self) -> usize {
        self.list.len() / Self::SIZE
    }

    /// Whether it is quicker to test each of them than to look up the classes of a set's bits.
    #[inline(always)]
    pub const fn are_few(&self) -> bool {
        self.sources.is_empty()
    }

    /// The bits of the word at `index` that have a class.
    #[inline(always)]
    pub const fn sources(&self, index: usize) -> u64 {
        word_at(self.sources, index)
    }

    /// The number of the first jump of a bit's class.
    #[inline(always)]
    pub const fn first(&self, bit: usize) -> usize {
        self.firsts.get(bit)
    }

    /// The jump with this number. Past the end, it is an empty last one.
    #[inline(always)]
    pub const fn get(&self, number: usize) -> Jump {
        let record = array_at::<{ Jumps::SIZE }>(self.list, number.wrapping_mul(Self::SIZE));
        let [.., a, b, c, d, has_more] = *record;
        Jump {
            from: Bits { word: u16::from_le_bytes([a, b]) as usize, bits: word_at(record, 0) },
            to: Bits { word: u16::from_le_bytes([c, d]) as usize, bits: word_at(record, 1) },
            guard: word_at(record, 2),
            is_last: has_more == 0,
        }
    }
}

#[cfg(feature = "validate")]
impl Jumps<'_> {
    fn check(&self, words: usize) -> Result<(), Invalid> {
        let is_inside = |Jump { from, to, .. }| from.word < words && to.word < words;
        ensure(
            (0..self.count()).map(|number| self.get(number)).all(is_inside),
            "each jump is within a set",
        )?;
        let has_class = |bit: usize| {
            let Bits { word, bits } = self.get(self.first(bit)).from;
            self.sources(bit / 64) >> (bit % 64) & 1 == 0
                || word == bit / 64 && bits >> (bit % 64) & 1 != 0
        };
        ensure((0..64 * words).all(has_class), "each source has its class")
    }
}

#[cfg(feature = "validate")]
impl Parallel<'_> {
    /// Checks every offset and position, given the symbols of its alphabet.
    pub fn check(&self, symbols: &[Symbol], rules: usize, slots: usize) -> Result<(), Invalid> {
        self.positions.check(symbols, rules, slots)?;
        ensure(self.positions.positions < 64 * self.words, "each position has a bit")?;
        let has_mask = |symbol: &Symbol| 8 * self.words * (symbol + 4) <= self.masks.len();
        ensure(symbols.iter().all(has_mask), "each symbol has a mask")?;
        self.forward.check(self.words).and(self.backward.check(self.words))
    }
}
