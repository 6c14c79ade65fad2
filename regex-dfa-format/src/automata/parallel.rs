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

use super::{Leaf, Positions, Symbol};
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
        /// The [`Masks`] of each word.
        pub masks: &'a [u8] as Section,
        /// For each symbol, the set of the positions that take it.
        pub takes: &'a [u8] as Section,
        /// The jumps.
        pub forward: Jumps<'a> as Jumps,
        /// The jumps turned round, for reading backwards.
        pub backward: Jumps<'a> as Jumps,
        /// The edges in order of priority. Its leaves only tell the rules apart, so one pattern has none.
        pub positions: Positions<'a> as Positions,
    }
}

/// What each bit of one word of a set does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Masks {
    /// The bits that always lead to the next.
    pub steps: u64,
    /// The bits that always lead to themselves.
    pub loops: u64,
    /// The start and the end markers.
    pub stops: u64,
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
        /// The guard of each jump: a byte for each kind behind, with a bit for each kind ahead of which it may be
        /// taken. It is empty if no jump has a condition.
        pub guards: &'a [u8] as Section,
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
    /// Whether the class has no more jumps.
    pub is_last: bool,
}

/// The word at `index` of a stored set.
#[inline(always)]
pub fn word_at(set: &[u8], index: usize) -> u64 {
    // An index of 32 bits cannot overflow a 64-bit offset, so the check is one comparison.
    let start = (index as u32 as usize).wrapping_mul(8);
    let word = set.get(start..start.wrapping_add(8)).and_then(<[u8]>::first_chunk);
    word.map_or(0, |word| u64::from_le_bytes(*word))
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

    /// The masks of the word at `index`.
    #[inline(always)]
    pub fn masks(&self, index: usize) -> Masks {
        let field = |number: usize| word_at(self.masks, index.wrapping_mul(3).wrapping_add(number));
        Masks { steps: field(0), loops: field(1), stops: field(2) }
    }

    /// The word at `index` of the set of the positions that take `symbol`.
    #[inline(always)]
    pub fn takes(&self, symbol: Symbol, index: usize) -> u64 {
        word_at(self.takes, symbol.wrapping_mul(self.words).wrapping_add(index))
    }

    /// The rule of the end marker that has `bit`.
    #[inline(always)]
    pub const fn rule(&self, bit: usize) -> usize {
        let (Leaf::End(rule) | Leaf::Class(rule)) = self.positions.leaf(bit.wrapping_sub(1));
        rule
    }
}

impl Jumps<'_> {
    const SIZE: usize = 21;

    /// All the jumps, in order.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Jump> {
        let mut rest = self.list;
        core::iter::from_fn(move || {
            let record;
            (record, rest) = rest.split_first_chunk()?;
            Some(Self::decode(record))
        })
    }

    /// Whether the jump with this `number` may be taken in a `context`, which is a bit of a guard.
    #[inline(always)]
    pub fn is_open(&self, number: usize, context: u8) -> bool {
        self.guards.is_empty() || word_at(self.guards, number).wrapping_shr(context as u32) & 1 != 0
    }

    /// Whether it is quicker to test each of them than to look up the classes of a set's bits.
    #[inline(always)]
    pub const fn are_few(&self) -> bool {
        self.sources.is_empty()
    }

    /// The bits of the word at `index` that have a class.
    #[inline(always)]
    pub fn sources(&self, index: usize) -> u64 {
        word_at(self.sources, index)
    }

    /// The number of the first jump of a bit's class.
    #[inline(always)]
    pub const fn first(&self, bit: usize) -> usize {
        self.firsts.get(bit)
    }

    /// The jump with this number. Past the end, it is an empty last one.
    #[inline(always)]
    pub fn get(&self, number: usize) -> Jump {
        Self::decode(array_at(self.list, number.wrapping_mul(Self::SIZE)))
    }

    #[inline(always)]
    fn decode(record: &[u8; Jumps::SIZE]) -> Jump {
        let [.., a, b, c, d, has_more] = *record;
        Jump {
            from: Bits { word: u16::from_le_bytes([a, b]) as usize, bits: word_at(record, 0) },
            to: Bits { word: u16::from_le_bytes([c, d]) as usize, bits: word_at(record, 1) },
            is_last: has_more == 0,
        }
    }
}

#[cfg(feature = "validate")]
impl Jumps<'_> {
    fn check(&self, words: usize) -> Result<(), Invalid> {
        let is_inside = |Jump { from, to, .. }| from.word < words && to.word < words;
        ensure(self.iter().all(is_inside), "each jump is within a set")?;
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
        let has_mask = |symbol: &Symbol| 8 * self.words * (symbol + 1) <= self.takes.len();
        ensure(symbols.iter().all(has_mask), "each symbol has a mask")?;
        self.forward.check(self.words).and(self.backward.check(self.words))
    }
}
