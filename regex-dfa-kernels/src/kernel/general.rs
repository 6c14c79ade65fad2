//! A DFA in the general layouts, which hold any size and suit a large processor.
//!
//! This file only picks how the loops of [`scan`] are compiled: inlined around one table, which is quickest, or once for
//! all tables of one form, which is smallest.

use regex_dfa_format::automata::{Alphabet, Rows, Scanner, State};
use regex_dfa_format::tables::MatcherForm;

use super::unit::{self, Step};
use super::{Scan, Scanning, Until, scan};
use crate::simd::Cpu;
use crate::steps;

/// The `FORM` of a kernel that is not shared: it is inlined where it is called, and so compiled for one table.
pub const SPECIALIZED: u8 = u8::MAX;

/// Whether a table has the form whose code is `FORM`. A kernel that all the tables of one form share
/// asks this first, so that the optimiser drops the code of the others.
#[inline(always)]
pub(crate) fn fits<const FORM: u8>(alphabet: &Alphabet, rows: Option<&Rows>) -> bool {
    FORM == SPECIALIZED || const { MatcherForm::from_code(FORM) }.fits(alphabet, rows)
}

/// A [`Scanner`] with its alphabet. `FORM` is the code of their `MatcherForm`, or [`SPECIALIZED`].
#[derive(Clone, Copy, Debug)]
pub struct GeneralDfa<'a, const FORM: u8> {
    pub(crate) alphabet: &'a Alphabet<'a>,
    pub(crate) scanner: &'a Scanner<'a>,
    pub(crate) cpu: Cpu,
}

impl<'a, const FORM: u8> GeneralDfa<'a, FORM> {
    /// The DFA of `scanner`, over the symbols of `alphabet`.
    pub const fn new(alphabet: &'a Alphabet<'a>, scanner: &'a Scanner<'a>) -> Self {
        Self { alphabet, scanner, cpu: Cpu::Wide }
    }

    /// [`Scanning::forward`] for all tables of `FORM`. They have no skips, so no vector code is linked.
    fn forward_shared(
        alphabet: &Alphabet,
        scanner: &Scanner,
        input: &[u8],
        at: usize,
        until: Until,
    ) -> Scan {
        if !fits::<FORM>(alphabet, Some(&scanner.automaton.rows)) || !scanner.skips.is_empty() {
            return Scan::nothing(at);
        }
        scan::forward(scanner, alphabet, input, at, until, Cpu::Portable)
    }

    /// [`Scanning::backward`] for all tables of `FORM`.
    fn backward_shared(
        alphabet: &Alphabet,
        scanner: &Scanner,
        input: &[u8],
        floor: usize,
        at: usize,
    ) -> Option<usize> {
        if !fits::<FORM>(alphabet, Some(&scanner.automaton.rows)) {
            return None;
        }
        scan::backward(scanner, alphabet, input, floor, at)
    }
}

impl<const FORM: u8> Scanning for GeneralDfa<'_, FORM> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn forward(&self, input: &[u8], at: usize, until: Until) -> Scan {
        let scan = if const { FORM == SPECIALIZED } {
            scan::forward(self.scanner, self.alphabet, input, at, until, self.cpu)
        } else {
            Self::forward_shared(self.alphabet, self.scanner, input, at, until)
        };
        steps::count(scan.stop.wrapping_sub(at));
        scan
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn backward(&self, input: &[u8], floor: usize, at: usize) -> Option<usize> {
        if const { FORM == SPECIALIZED } {
            scan::backward(self.scanner, self.alphabet, input, floor, at)
        } else {
            Self::backward_shared(self.alphabet, self.scanner, input, floor, at)
        }
    }

    fn first_state(&self, input: &[u8], at: usize) -> State {
        let dfa = &self.scanner.automaton;
        if !fits::<FORM>(self.alphabet, Some(&dfa.rows)) {
            return dfa.start;
        }
        scan::start(dfa, || unit::behind(self.alphabet, input, at))
    }

    #[inline]
    fn unit(&self, input: &[u8], at: usize) -> Option<Step> {
        fits::<FORM>(self.alphabet, None).then(|| unit::ahead(self.alphabet, input, at))?
    }

    #[inline]
    fn step(&self, state: State, step: Step) -> Option<State> {
        let dfa = &self.scanner.automaton;
        let next =
            fits::<FORM>(self.alphabet, Some(&dfa.rows)).then(|| dfa.rows.next(state, step.symbol));
        next.filter(|&next| next >= dfa.first_special)
    }
}
