//! The table, a byte at a time, with the loop written out.
//!
//! The length's binary digits say which of the runs of 8, 4, 2 and 1 steps finish an input.

use regex_dfa_format::automata::{DEAD, State};

use super::Matcher;
use crate::kernel::branchless;

impl Matcher<'_> {
    /// One step on a byte that is a unit by itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&self, state: State, byte: u8) -> State {
        self.table.rows.next(state, self.table.alphabet.map.symbol(byte))
    }

    /// Up to eight steps. It has no loop, whatever the optimiser's goal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn steps<const N: usize>(&self, mut state: State, bytes: &[u8; N]) -> State {
        unrolled!(AT in [0, 1, 2, 3, 4, 5, 6, 7] => if let Some(&byte) = bytes.get(AT) {
            state = self.step(state, byte);
        });
        state
    }

    /// The state after `input`. If `watchful`, it stops within eight bytes of dying.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_bytes(&self, mut state: State, mut input: &[u8], watchful: bool) -> State {
        while let Some((eight, rest)) = input.split_first_chunk::<8>() {
            (state, input) = (self.steps(state, eight), rest);
            if watchful && state == DEAD {
                return DEAD;
            }
        }
        unrolled!(N in [4, 2, 1] => if let Some((bytes, rest)) = input.split_first_chunk::<N>() {
            (state, input) = (self.steps(state, bytes), rest);
        });
        let _ = input;
        state
    }

    /// The state after a short `input`, where a step is too slow to take many in vain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_by_fours(&self, mut state: State, mut input: &[u8]) -> State {
        while let Some((four, rest)) = input.split_first_chunk::<4>() {
            (state, input) = (self.steps(state, four), rest);
        }
        self.run_without_branches(state, input, 3)
    }

    /// The state after an input of at most `most` bytes, whose length cannot be foreseen.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run_without_branches(&self, state: State, input: &[u8], most: usize) -> State {
        branchless::fold(
            state,
            input,
            most,
            #[inline(always)]
            |state, byte| self.step(state, byte),
            branchless::pick,
        )
    }
}
