//! DFAs so small that all the transitions on one byte fit a register.
//!
//! In a table walk, each step waits for a load whose address depends on the state. Here the load depends only on the
//! input byte, so the processor does it early, and a step waits for one quick instruction.
//!
//! - The *shift DFA* has up to 10 states. A state is a multiple of 6, and a byte's `u64` holds the next state in the
//!   six bits from there. If `a` leads from state 6 to 12 and from 12 to 6, its word is `12 << 6 | 6 << 12`, and a
//!   step is `word >> state & 63`.
//! - The *shuffle DFA*, which Hyperscan calls Sheng, has up to 16 states. A byte's 16-byte vector holds the next state
//!   for each state, `[0, 2, 1, …]` for that same `a`, and a step is one byte shuffle.

use regex_dfa_format::automata::{DEAD, Rows, State};
use regex_dfa_format::wire::array_at;

use super::branchless::{fold, select};
use crate::simd::{Cpu, Job, Simd, run};

/// The state of a shift DFA after `input`. `rows` must be [`Rows::Shift`], with a word for each byte.
///
/// This uses no vectors, but a processor with AVX2 also has a quicker shift instruction.
#[inline(always)]
pub(crate) fn shift(rows: &Rows, state: State, input: &[u8], cpu: Cpu) -> State {
    let Rows::Shift(words) = rows else { return DEAD };
    run(Shift { words: array_at(words, 0), state, input }, cpu)
}

/// One step of a shift DFA. Only the low six bits of a state count, in the argument and in the result.
#[inline(always)]
pub(crate) fn shift_step(words: &[u8; 256 * 8], state: State, symbol: u8) -> State {
    (u64::from_le_bytes(*array_at(words, 8 * usize::from(symbol))) >> (state % 64)) as State
}

/// The state of a shuffle DFA after `input`. `rows` must be [`Rows::Padded`], with 16 cells for each byte.
#[inline(always)]
pub(crate) fn shuffle(rows: &Rows, state: State, input: &[u8], cpu: Cpu) -> State {
    let Rows::Padded { cells, .. } = rows else { return DEAD };
    run(Shuffle { columns: array_at(cells, 0), state, input }, cpu)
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
        fold(self.state, self.input, usize::MAX, step, select) % 64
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
        // Shuffles compose, so only one in four needs to wait for the state.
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
            |is_due, new, old| {
                let mask = simd.splat(u8::from(is_due).wrapping_neg());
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
