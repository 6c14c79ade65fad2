//! A tagged DFA: one whose states also write offsets to registers.

use regex_dfa_macro::specialize;

use super::machine::Machine;
use super::{Alphabet, Cells, Reader, array_at};
use crate::vector::pass_run;

/// A [`Machine`], a section each of `sets`, `stops` and `programs`, then `bounds` and `labels`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tagged<'a> {
    machine: Machine<'a>,
    /// For each state, two registers that it sets if it is plain. Register 0 is spare.
    sets: &'a [u8],
    /// For each state, the only two bytes of ASCII on which it does not loop; 0xFF if there are
    /// more, and 0 if it never loops.
    stops: &'a [u8],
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
            stops: table.section(),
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
            if state < machine.first_plain {
                let index = machine.rows.index(state);
                self.run_program(index, at, registers);
                if state < machine.first_special {
                    return self.labels.get(index);
                }
            }
            let Some(step) = step else { return 0 };
            let mut entered = at;
            at += step.len;
            if state >= machine.first_plain {
                // While a state loops, no step waits for the last, and only the last sets count.
                let end = match *array_at(self.stops, state.wrapping_mul(2)) {
                    [0, 0] => at,
                    [0xFF, 0xFF] => machine.pass_loop(state, alphabet, input, at),
                    [a, b] => pass_run(input, at, &[[a, a], [b, b], [0x80, 0xFF]], true),
                };
                if end > at {
                    (entered, at) = (end - 1, end);
                }
                let sets = *array_at::<2>(self.sets, state.wrapping_mul(2));
                if sets != [0; 2] {
                    sets.into_iter().for_each(|register| write(registers, register, entered));
                }
            }
        }
    }

    #[specialize]
    fn run_program(&self, index: usize, at: usize, registers: &mut [usize]) {
        let program = self.programs.get(self.bounds.get(index)..self.bounds.get(index + 1));
        let mut program = program.unwrap_or_default();
        while let &[to, from, ref rest @ ..] = program {
            write(registers, to, registers.get(usize::from(from)).copied().unwrap_or(at));
            program = rest;
        }
    }
}

#[inline(always)]
fn write(registers: &mut [usize], register: u8, value: usize) {
    // The mask changes no valid register, and spares the check if their number is a power of two.
    let mask = registers.len().next_power_of_two() - 1;
    if let Some(register) = registers.get_mut(usize::from(register) & mask) {
        *register = value;
    }
}
