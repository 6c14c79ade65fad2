//! A tagged DFA: one whose states also write offsets to registers.

use regex_dfa_macro::specialize;

use super::machine::Machine;
use super::{Alphabet, Cells, Reader, array_at};

/// A [`Machine`], a section each of `sets` and `programs`, then `bounds` and `labels`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tagged<'a> {
    machine: Machine<'a>,
    /// For each plain state, two registers to set. Register 0 is spare, so this needs no branch.
    sets: &'a [u8],
    /// What the other states do instead: pairs of a register and its source. A source that is no
    /// register stands for the offset.
    programs: &'a [u8],
    /// Where each of those states' programs starts.
    bounds: Cells<'a>,
    /// For each state that leads nowhere, one more than the rule that matched, or zero.
    labels: Cells<'a>,
}

impl<'a> Tagged<'a> {
    #[specialize]
    pub(crate) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self {
            machine: Machine::read(&mut table),
            sets: table.section(),
            programs: table.section(),
            bounds: table.numbers(),
            labels: table.numbers(),
        }
    }

    /// Runs from `at`, and returns the label of the match. Its slots, but for the first, are then
    /// in the first of `registers`, which must come unset.
    #[specialize]
    pub(crate) fn run(
        &self,
        alphabet: &Alphabet,
        input: &[u8],
        mut at: usize,
        registers: &mut [usize],
    ) -> usize {
        let machine = &self.machine;
        let mut state = machine.start(
            #[inline(always)]
            || alphabet.backward(input, at),
        );
        loop {
            let step = alphabet.forward(input, at);
            state = machine.next(state, step);
            if state >= machine.first_plain {
                for &register in array_at::<2>(self.sets, state.wrapping_mul(2)) {
                    write(registers, register, at);
                }
            } else {
                let index = machine.rows.index(state);
                let program = self.programs.get(self.bounds.get(index)..self.bounds.get(index + 1));
                let mut program = program.unwrap_or_default();
                while let &[to, from, ref rest @ ..] = program {
                    write(registers, to, registers.get(usize::from(from)).copied().unwrap_or(at));
                    program = rest;
                }
                if state < machine.first_special {
                    return self.labels.get(index);
                }
            }
            let Some(step) = step else { return 0 };
            at += step.len;
        }
    }
}

#[inline(always)]
fn write(registers: &mut [usize], register: u8, value: usize) {
    if let Some(register) = registers.get_mut(usize::from(register)) {
        *register = value;
    }
}
