//! The table of the bounded backtracker: the position automaton of a pattern that has no loop.

use core::ops::Range;

use super::{Leaf, Positions};
use crate::wire::{Cells, Number, Numbers, Reader};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// A backtracker is linear if it never comes to the same position at the same offset twice.
    /// Only a *join*, a position with several ways in, needs a visited bit for that, and only for
    /// as many offsets as one match can span.
    pub struct Backtracker<'a> {
        /// The most positions on a path.
        pub depth: usize as Number(2),
        /// A power of two above the most bytes in a match.
        pub window: usize as Number(2),
        /// The number of joins.
        pub joins: usize as Number(2),
        /// The number of branches in firstpos, which are the first.
        pub first: usize as Number(2),
        /// The classes, the guards and the tags to which the branches refer. It has no positions.
        pub labels: Positions<'a> as Positions,
        /// The cells of each [`Branch`]. A branch leads only to later ones.
        pub branches: Cells<'a> as Numbers,
    }
}

/// An edge together with the position that it leads to, so that a step takes one look-up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    /// What stands at the position.
    pub leaf: Leaf,
    /// The class of the symbols that a later branch of the same set may take. On any other symbol
    /// there is no need to come back.
    pub alternatives: usize,
    /// The position's number among the joins, counted from 1, or zero if it is not one.
    pub join: usize,
    /// The branches in the position's followpos.
    pub follow: Range<usize>,
    /// The number of the condition under which the edge may be taken.
    pub guard: usize,
    /// The number of the set of slots that the edge sets.
    pub tags: usize,
}

impl Branch {
    const CELLS: usize = 7;

    /// The numbers that store the branch.
    pub fn cells(&self) -> [usize; Self::CELLS] {
        let Self { leaf, alternatives, join, ref follow, guard, tags } = *self;
        [leaf.code(), alternatives, join, follow.start, follow.end, guard, tags]
    }
}

impl<'a> Backtracker<'a> {
    /// The visited bits in a word of the scratch, whatever the width of `usize`.
    pub const BITS: usize = 16;

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The words of scratch for the path and the visited bits.
    pub const fn words(&self) -> usize {
        self.depth + (self.window * self.joins).div_ceil(Self::BITS)
    }

    /// The branch with this number.
    #[inline(always)]
    pub fn branch(&self, number: usize) -> Option<Branch> {
        let size = Branch::CELLS.wrapping_mul(self.branches.width);
        let bytes = self.branches.bytes.get(number.wrapping_mul(size)..)?.get(..size)?;
        let cells = Cells { bytes, ..self.branches };
        Some(Branch {
            leaf: Leaf::from_code(cells.get(0)),
            alternatives: cells.get(1),
            join: cells.get(2),
            follow: cells.get(3)..cells.get(4),
            guard: cells.get(5),
            tags: cells.get(6),
        })
    }

    /// Checks every offset and number, given the symbols of its alphabet.
    #[cfg(feature = "validate")]
    pub fn check(
        &self,
        symbols: &[super::Symbol],
        rules: usize,
        slots: usize,
    ) -> Result<(), Invalid> {
        self.labels.check(symbols, rules, slots)?;
        let branches = alloc::vec::Vec::from_iter((0..).map_while(|number| self.branch(number)));
        let mut depths = alloc::vec![0; branches.len()];
        for (number, branch) in branches.iter().enumerate().rev() {
            let Branch { leaf, alternatives, join, ref follow, guard, tags } = *branch;
            let has_labels = [leaf, Leaf::Class(alternatives)]
                .map(|leaf| self.labels.has(leaf, guard, tags, rules));
            ensure(has_labels == [true; 2], "each branch has its labels")?;
            ensure(
                self.window.is_power_of_two() && join <= self.joins,
                "each join has its visited bits",
            )?;
            let later = depths
                .get(follow.clone())
                .filter(|later| later.is_empty() || follow.start > number);
            ensure(later.is_some(), "each branch leads forwards")?;
            depths[number] = later.into_iter().flatten().max().unwrap_or(&0) + 1;
        }
        let fits = depths
            .get(..self.first)
            .is_some_and(|first| first.iter().all(|&depth| depth <= self.depth));
        ensure(fits, "each path fits the scratch")
    }
}
