//! The position automaton, for patterns whose DFA would be too large.

use core::ops::Range;

use super::Symbol;
use crate::wire::{Cells, Number, Numbers, Reader, Section, byte_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// firstpos and followpos, each set in order of priority. A *kind* is what an assertion can
    /// tell about one side of a point in the input. Kind zero is the edge of the input.
    pub struct Positions<'a> {
        /// The number of positions.
        pub positions: usize as Number(2),
        /// How many slots a thread of the Pike VM carries. A pattern with more takes several
        /// passes.
        pub per_pass: usize as Number(2),
        /// The bytes that each class takes in `members`.
        pub stride: usize as Number(2),
        /// For each symbol, its kind when behind × 16 + its kind when ahead.
        pub kinds: &'a [u8] as Section,
        /// For each class, `stride` bytes with a bit for each symbol.
        pub members: &'a [u8] as Section,
        /// For each guard, eight bytes: for each kind behind, a bit for each kind ahead. Empty if
        /// no edge has a condition.
        pub guards: &'a [u8] as Section,
        /// For each position, twice its class, or for an end marker twice its rule plus one.
        pub leaves: Cells<'a> as Numbers,
        /// The first edge and the end of each position's followpos, and then of firstpos.
        pub sets: Cells<'a> as Numbers,
        /// The three fields of each [`Edge`].
        pub edges: Cells<'a> as Numbers,
        /// For each set of tags but the empty one, an earlier set and one more slot.
        pub tags: Cells<'a> as Numbers,
    }
}

/// A member of a set of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The position. In a [`Parallel`](super::Parallel), one past the last stands for the position after the
    /// edge's source.
    pub to: usize,
    /// The number of the condition under which the edge may be taken.
    pub guard: usize,
    /// The number of the set of slots that the edge sets. Zero is the empty set.
    pub tags: usize,
}

/// What stands at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Leaf {
    /// The class with this number.
    Class(usize),
    /// The end marker of this rule.
    End(usize),
}

impl Leaf {
    #[inline(always)]
    pub(super) const fn from_code(code: usize) -> Self {
        if code & 1 == 0 { Self::Class(code / 2) } else { Self::End(code / 2) }
    }

    /// The number that stands for it in a table.
    pub fn code(self) -> usize {
        match self {
            Self::Class(class) => 2 * class,
            Self::End(rule) => 2 * rule + 1,
        }
    }
}

impl<'a> Positions<'a> {
    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The numbers of the edges in followpos of `position`; one past the last position gives firstpos.
    #[inline(always)]
    pub const fn follow(&self, position: usize) -> Range<usize> {
        // Even with a wrong table, a loop over the range must end soon.
        let (end, most) = (self.sets.get(position.wrapping_mul(2) | 1), self.edges.bytes.len());
        self.sets.get(position.wrapping_mul(2))..if end < most { end } else { most }
    }

    /// The edge with this number.
    #[inline(always)]
    pub const fn edge(&self, number: usize) -> Edge {
        let at = number.wrapping_mul(3);
        Edge {
            to: self.edges.get(at),
            guard: self.edges.get(at.wrapping_add(1)),
            tags: self.edges.get(at.wrapping_add(2)),
        }
    }

    /// What stands at `position`.
    #[inline(always)]
    pub const fn leaf(&self, position: usize) -> Leaf {
        Leaf::from_code(self.leaves.get(position))
    }

    /// The kind of `symbol` once it lies behind, and while it lies ahead. `None` is the edge of the
    /// input.
    #[inline(always)]
    pub const fn kinds(&self, symbol: Option<Symbol>) -> (u8, u8) {
        let both = if let Some(symbol) = symbol { byte_at(self.kinds, symbol) } else { 0 };
        (both >> 4, both & 7)
    }

    /// Whether any edge has a condition.
    #[inline(always)]
    pub const fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// Whether `guard` holds between two kinds.
    #[inline(always)]
    pub const fn holds(&self, guard: usize, behind: u8, ahead: u8) -> bool {
        !self.has_guards()
            || byte_at(self.guards, guard.wrapping_mul(8) | behind as usize) >> (ahead & 7) & 1 != 0
    }

    /// Whether `class` has `symbol`.
    #[inline(always)]
    pub const fn takes(&self, class: usize, symbol: Symbol) -> bool {
        if self.stride == 1 {
            return (byte_at(self.members, class) as usize).wrapping_shr(symbol as u32) & 1 != 0;
        }
        byte_at(self.members, class.wrapping_mul(self.stride).wrapping_add(symbol / 8))
            >> (symbol % 8)
            & 1
            != 0
    }

    /// Calls `set` with each slot in the set of tags with this number.
    #[inline(always)]
    pub fn each_slot(&self, mut tags: usize, mut set: impl FnMut(usize)) {
        while let Some(link) = tags.checked_sub(1) {
            set(self.tags.get(link.wrapping_mul(2) | 1));
            tags = self.tags.get(link.wrapping_mul(2)).min(link);
        }
    }
}

impl Positions<'_> {
    /// Whether the table has this leaf, guard and set of tags, for that many `rules`.
    #[cfg(feature = "validate")]
    pub(super) fn has(&self, leaf: Leaf, guard: usize, tags: usize, rules: usize) -> bool {
        let has_leaf = match leaf {
            Leaf::Class(class) => (class + 1) * self.stride <= self.members.len(),
            Leaf::End(rule) => rule < rules,
        };
        has_leaf && guard < (self.guards.len() / 8).max(1) && tags <= self.tags.len() / 2
    }

    /// Checks every offset and position, given the symbols of its alphabet.
    #[cfg(feature = "validate")]
    pub fn check(&self, symbols: &[Symbol], rules: usize, slots: usize) -> Result<(), Invalid> {
        let (positions, edges) = (self.positions, self.edges.len() / 3);
        ensure(
            symbols.iter().all(|&symbol| symbol < self.kinds.len().min(8 * self.stride)),
            "each symbol has its kinds",
        )?;
        let is_leaf = |position| self.has(self.leaf(position), 0, 0, rules);
        ensure(
            [0, positions].contains(&self.leaves.len()) && (0..positions).all(is_leaf),
            "each position has a leaf",
        )?;
        let is_set = |set: Range<usize>| set.start <= set.end && set.end <= edges;
        ensure(
            self.sets.len() == 2 * positions + 2
                && (0..=positions).map(|at| self.follow(at)).all(is_set),
            "each position has a set",
        )?;
        let is_edge = |Edge { to, guard, tags }| {
            to <= positions && self.has(self.leaf(to), guard, tags, rules)
        };
        ensure(
            (0..edges).map(|number| self.edge(number)).all(is_edge),
            "each edge leads to a position",
        )?;
        let is_link = |link| self.tags.get(2 * link) <= link && self.tags.get(2 * link + 1) < slots;
        ensure(self.per_pass > 0 && (0..self.tags.len() / 2).all(is_link), "each tag is a slot")
    }
}
