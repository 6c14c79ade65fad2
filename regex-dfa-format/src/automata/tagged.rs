//! A tagged DFA: one whose states also write offsets to registers.

use super::{Automaton, State};
use crate::wire::{ByteSink, Cells, Numbers, Reader, Section, array_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// A DFA whose states write to registers when they are entered. A *plain* state sets up to two
    /// registers to the current offset. Any other runs a program of [`Move`]s. In a *last* state
    /// the run ends, and register `s` then has slot `s` of the match, for each slot but 0.
    pub struct Tagged<'a> {
        /// The transitions.
        pub automaton: Automaton<'a> as Automaton,
        /// For each plain state, the two registers that it sets. Register 0 is spare, and stands
        /// for none.
        pub sets: &'a [u8] as Section,
        /// For each state, its [`Looping`]. It is empty in a table that does not skip loops.
        pub loops: &'a [u8] as Section,
        /// The moves of all programs, end to end, in two bytes each.
        pub programs: &'a [u8] as Section,
        /// Where the program of each state that is not plain starts, and then where the last ends.
        pub bounds: Cells<'a> as Numbers,
        /// For each last state, its [`Label`](super::Label).
        pub labels: Cells<'a> as Numbers,
    }
}

/// A write to a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// The register that is written.
    pub to: u8,
    /// The register that is read, or [`Move::NOW`].
    pub from: u8,
}

impl Move {
    /// In place of a register: the current offset in the input.
    pub const NOW: u8 = u8::MAX;

    /// Gives `run` each move that is stored in `bytes`.
    #[inline(always)]
    pub(super) fn each(mut bytes: &[u8], mut run: impl FnMut(Self)) {
        while let &[to, from, ref rest @ ..] = bytes {
            run(Self { to, from });
            bytes = rest;
        }
    }

    /// Appends `moves` to `out`.
    pub fn write_all(moves: &[Self], out: &mut impl ByteSink) {
        moves.iter().for_each(|step| out.extend_from_slice(&[step.to, step.from]));
    }

    #[cfg(feature = "validate")]
    pub(super) fn fits(self, registers: usize) -> bool {
        usize::from(self.to) < registers
            && (self.from == Self::NOW || usize::from(self.from) < registers)
    }
}

/// On which ASCII bytes a state loops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looping {
    /// The state does not loop.
    Never,
    /// The state loops on all but these two bytes, which differ and may lie beyond ASCII.
    Except([u8; 2]),
    /// The state loops on some bytes, but at least three lead elsewhere.
    Sometimes,
}

impl Looping {
    /// How [`Looping::Never`] is stored.
    pub const NEVER: [u8; 2] = [0; 2];
    /// How [`Looping::Sometimes`] is stored.
    pub const SOMETIMES: [u8; 2] = [0xFF; 2];
}

impl<'a> Tagged<'a> {
    /// A view of `table`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The two registers that a plain state sets.
    #[inline(always)]
    pub const fn sets(&self, state: State) -> [u8; 2] {
        *array_at(self.sets, state.wrapping_mul(2))
    }

    /// On which bytes a plain state loops.
    #[inline(always)]
    pub const fn looping(&self, state: State) -> Looping {
        match *array_at(self.loops, state.wrapping_mul(2)) {
            Looping::NEVER => Looping::Never,
            Looping::SOMETIMES => Looping::Sometimes,
            stops => Looping::Except(stops),
        }
    }

    /// Gives `run` each move of the state at `index`, which is not plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn each_move(&self, index: usize, run: impl FnMut(Move)) {
        let program = self.programs.get(self.bounds.get(index)..self.bounds.get(index + 1));
        Move::each(program.unwrap_or_default(), run);
    }
}

#[cfg(feature = "validate")]
impl Tagged<'_> {
    /// Checks every offset and state number, given the symbols of its alphabet.
    pub fn check(
        &self,
        symbols: &[super::Symbol],
        rules: usize,
        registers: usize,
    ) -> Result<(), Invalid> {
        let Automaton { rows, first_special, first_plain, .. } = self.automaton;
        let last = self.automaton.check(symbols)?.into_iter().max().unwrap_or(0);
        let covers = |pairs: &[u8]| 2 * last < pairs.len();
        ensure(
            covers(self.sets) && (self.loops.is_empty() || covers(self.loops)),
            "each state has its sets",
        )?;
        let has_programs = self.bounds.len() == rows.index(first_plain) + 1
            && self.bounds.iter().is_sorted()
            && self.bounds.iter().all(|bound| bound % 2 == 0)
            && self.bounds.iter().last() == Some(self.programs.len());
        ensure(has_programs, "each state that is not plain has a program")?;
        ensure(self.labels.len() == rows.index(first_special), "each last state has a label")?;
        ensure(self.labels.iter().all(|label| label <= rules), "each label is a rule")?;
        let mut fits = self.sets.iter().all(|&register| usize::from(register) < registers);
        Move::each(self.programs, |step| fits &= step.fits(registers));
        ensure(fits, "each register is there")
    }
}
