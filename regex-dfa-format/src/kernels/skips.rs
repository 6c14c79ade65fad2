//! The loops of a DFA that a vector kernel can pass without taking a step for each byte.
//!
//! regex-automata calls a state that loops *accelerated*. A cycle of several states serves too:
//!
//! | Pattern | Set | Period |
//! |---|---|---|
//! | `"[^"]*"`, inside the quotes | All but `"` | 1 |
//! | `([0-9a-f]{2})*` | The hex digits | 2 |
//!
//! Over a run of bytes from the set, the kernel skips the greatest multiple of the period.

use super::ByteSet;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Section, byte_at, chunk_at};

/// The bytes that one cycle takes.
const CYCLE_SIZE: usize = ByteSet::SIZE + 1;

layout! {
    /// The cycles of a DFA. Any `period` bytes of a cycle's set lead from its state back to it.
    pub struct Skips<'a> {
        /// For each state, the number of its cycle from 1, or zero if it has none. Zeros at the end are left out.
        pub numbers: &'a [u8] as Section,
        /// For each cycle, a [`ByteSet`] and then its period in a byte.
        pub cycles: &'a [u8] as Section,
    }
}

impl<'a> Skips<'a> {
    /// Whether no state has a cycle.
    pub const fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// The set and the period of the cycle through the state at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn cycle(&self, index: usize) -> Option<(ByteSet<'a>, usize)> {
        let Some(number) = byte_at(self.numbers, index).checked_sub(1) else { return None };
        match chunk_at::<CYCLE_SIZE>(self.cycles, number as usize * CYCLE_SIZE) {
            Some([set @ .., period]) => Some((ByteSet(set), *period as usize)),
            None => None,
        }
    }
}

#[cfg(feature = "validate")]
impl Skips<'_> {
    /// Checks that each number is that of a cycle, in a DFA of so many `states`.
    pub fn check(&self, states: usize) -> Result<(), Invalid> {
        let has_cycle =
            |(index, &number)| number == 0 || self.cycle(index).is_some_and(|cycle| cycle.1 > 0);
        ensure(
            self.numbers.len() <= states && self.numbers.iter().enumerate().all(has_cycle),
            "each skip has a cycle",
        )
    }
}
