//! DFAs so small that all the transitions on one byte fit a register.

use super::{Cpu, Job, Simd, run};
use crate::table::{State, array_at};

/// Runs a shift DFA. It uses no vectors, but a processor with AVX2 also has a quicker shift.
#[inline]
pub(crate) fn shift(words: &[u8; 256 * 8], state: State, input: &[u8], cpu: Cpu) -> State {
    run(Shift { words, state, input }, cpu)
}

/// Runs a DFA of up to 16 states, in which a byte's column is a shuffle.
///
/// Shuffling the list of all states gives where each would go, so the two halves of the input run
/// side by side, and the second is then applied to the result of the first.
#[inline]
pub(crate) fn shuffle(columns: &[u8; 256 * 16], state: State, input: &[u8], cpu: Cpu) -> State {
    run(Shuffle { columns, state, input }, cpu.min(Cpu::Narrow))
}

struct Shift<'a> {
    words: &'a [u8; 256 * 8],
    state: State,
    input: &'a [u8],
}

impl Job for Shift<'_> {
    type Output = State;

    #[inline(always)]
    fn vector<S: Simd>(self, _: S) -> State {
        self.portable()
    }

    #[inline(always)]
    fn portable(self) -> State {
        let end = self.input.iter().fold(self.state as u64, |state, &byte| {
            u64::from_le_bytes(*array_at(self.words, 8 * usize::from(byte))) >> (state % 64)
        });
        (end % 64) as State
    }
}

struct Shuffle<'a> {
    columns: &'a [u8; 256 * 16],
    state: State,
    input: &'a [u8],
}

impl Job for Shuffle<'_> {
    type Output = State;

    #[inline(always)]
    fn vector<S: Simd>(self, simd: S) -> State {
        let column = |byte: u8| array_at(self.columns, 16 * usize::from(byte));
        let (front, back) = self.input.split_at(self.input.len() / 2);
        let mut first = simd.splat(self.state as u8);
        let mut second = simd.table(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        for (&one, &other) in front.iter().zip(back) {
            first = simd.look_up(simd.table(column(one)), first);
            second = simd.look_up(simd.table(column(other)), second);
        }
        let state = simd.first(simd.look_up(second, first)).into();
        Self { state, input: back.get(front.len()..).unwrap_or_default(), ..self }.portable()
    }

    #[inline(always)]
    fn portable(self) -> State {
        let step =
            |state: State, &byte: &u8| self.columns[16 * usize::from(byte) + state % 16].into();
        self.input.iter().fold(self.state, step)
    }
}
