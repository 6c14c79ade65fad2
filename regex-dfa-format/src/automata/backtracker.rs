//! The position automaton of a pattern whose matches have a greatest length, for backtracking.

use super::Positions;
use crate::wire::{Cells, Number, Numbers, Reader};
#[cfg(feature = "write")]
use crate::wire::{Invalid, ensure};

layout! {
    /// A backtracker that never comes to the same position at the same offset twice is linear. Only a
    /// *join*, a position with several ways in, needs a note for that, and only for as many offsets
    /// as a match can span.
    pub struct Backtracker<'a> {
        /// The most positions on a path.
        pub depth: usize as Number(2),
        /// A power of two above the most bytes in a match.
        pub window: usize as Number(2),
        /// The number of joins.
        pub joins: usize as Number(2),
        /// For each position, its number among the joins from 1, or zero.
        pub join_numbers: Cells<'a> as Numbers,
        /// The automaton, which has no cycle.
        pub positions: Positions<'a> as Positions,
    }
}

impl<'a> Backtracker<'a> {
    /// The notes in a word of the scratch, whatever the width of `usize`.
    pub const BITS: usize = 16;

    /// A view of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The words of scratch for the path and the notes.
    pub const fn words(&self) -> usize {
        self.depth + (self.window * self.joins).div_ceil(Self::BITS)
    }

    /// Checks every offset and position, given the symbols of its alphabet.
    #[cfg(feature = "write")]
    pub fn check(
        &self,
        symbols: &[super::Symbol],
        rules: usize,
        slots: usize,
    ) -> Result<(), Invalid> {
        let nfa = &self.positions;
        nfa.check(symbols, rules, slots)?;
        let are_numbered = self.join_numbers.len() == nfa.positions
            && self.join_numbers.iter().all(|number| number <= self.joins);
        ensure(self.window.is_power_of_two() && are_numbered, "each join has its notes")?;
        let mut depths = alloc::vec![0; nfa.positions + 1];
        for from in (0..nfa.positions).rev().chain([nfa.positions]) {
            for to in nfa.follow(from).map(|number| nfa.edge(number).to) {
                ensure(to > from || from == nfa.positions, "each edge leads forwards")?;
                depths[from] = depths[from].max(depths[to] + 1);
            }
        }
        ensure(depths[nfa.positions] <= self.depth, "each path fits the scratch")
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    let positions = Positions::sample();
    let join_numbers = Cells { bytes: &[0, 1], width: 1 };
    let backtracker = Backtracker {
        depth: 2,
        window: 2,
        joins: 1,
        join_numbers,
        positions: Positions::new(&positions),
    };
    assert_eq!(Backtracker::new(&crate::wire::bytes(|out| backtracker.write(out))), backtracker);
    assert_eq!(
        [2, 1].map(|depth| Backtracker { depth, ..backtracker }.check(&[0, 1], 1, 4).is_ok()),
        [true, false]
    );
}
