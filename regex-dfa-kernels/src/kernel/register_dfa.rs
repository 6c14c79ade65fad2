//! DFAs so small that all the transitions on one byte fit a register.

use regex_dfa_format::automata::State;
use regex_dfa_format::wire::array_at;

use crate::kernel::branchless::{fold, pick};
use crate::simd::{Cpu, Job, Simd, run};

/// Runs a shift DFA. It uses no vectors, but a processor with AVX2 also has a quicker shift.
#[inline]
pub(crate) fn shift(words: &[u8; 256 * 8], state: State, input: &[u8], cpu: Cpu) -> State {
    run(Shift { words, state, input }, cpu)
}

/// One step of a shift DFA. Only the low six bits of a state count.
#[inline(always)]
pub(crate) fn shift_step(words: &[u8; 256 * 8], state: State, symbol: u8) -> State {
    (u64::from_le_bytes(*array_at(words, 8 * usize::from(symbol))) >> (state % 64)) as State
}

/// Runs a DFA of up to 16 states, in which a byte's column is a shuffle.
#[inline]
pub(crate) fn shuffle(columns: &[u8; 256 * 16], state: State, input: &[u8], cpu: Cpu) -> State {
    run(Shuffle { columns, state, input }, cpu)
}

struct Shift<'a> {
    words: &'a [u8; 256 * 8],
    state: State,
    input: &'a [u8],
}

impl Job for Shift<'_> {
    type Output = State;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, _: S) -> State {
        self.portable()
    }

    #[inline(always)]
    fn portable(&mut self) -> State {
        let step = |state, byte| shift_step(self.words, state, byte);
        fold(self.state, self.input, usize::MAX, step, pick) % 64
    }
}

struct Shuffle<'a> {
    columns: &'a [u8; 256 * 16],
    state: State,
    input: &'a [u8],
}

impl Shuffle<'_> {
    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, byte: u8) -> S::Vector {
        simd.table(array_at(self.columns, 16 * usize::from(byte)))
    }
}

impl Job for Shuffle<'_> {
    type Output = State;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> State {
        let (mut states, mut input) = (simd.splat(self.state as u8), self.input);
        // Shuffles compose, so only one in four need wait for the state.
        while let Some((sixteen, rest)) = input.split_first_chunk::<16>() {
            for four in sixteen.chunks_exact(4) {
                let front = simd.look_up(self.column(simd, four[1]), self.column(simd, four[0]));
                let back = simd.look_up(self.column(simd, four[3]), self.column(simd, four[2]));
                states = simd.look_up(simd.look_up(back, front), states);
            }
            input = rest;
        }
        let states = fold(
            states,
            input,
            usize::MAX,
            #[inline(always)]
            |states, byte| simd.look_up(self.column(simd, byte), states),
            #[inline(always)]
            |due, new, old| {
                let mask = simd.splat(u8::from(due).wrapping_neg());
                simd.xor(old, simd.and(simd.xor(old, new), mask))
            },
        );
        simd.first(states).into()
    }

    #[inline(always)]
    fn portable(&mut self) -> State {
        let step =
            |state: State, &byte: &u8| self.columns[16 * usize::from(byte) + state % 16].into();
        self.input.iter().fold(self.state, step)
    }
}
