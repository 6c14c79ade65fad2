//! The states that loop, through which a vector kernel can skip.

use super::ByteSet;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Section, byte_at, chunk_at};

/// A [`ByteSet`] and a period.
const CYCLE_SIZE: usize = ByteSet::SIZE + 1;

layout! {
    /// The cycles of a DFA. Any `period` bytes of a cycle's set lead from its state back to it.
    pub struct Skips<'a> {
        /// The number of each state's cycle, from 1. It may stop short.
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
