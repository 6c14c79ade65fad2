//! Calls the Pike VM and the backtracker, so that patterns share their code.
//!
//! `FORM` is the form of the alphabet, and all tables of one form share one copy of the kernel.
//! With [`SPECIALIZED`], the kernel is inlined for one table instead.

use regex_dfa_format::automata::{Alphabet, Backtracker, Positions};

use crate::kernel::general::fits;
use crate::kernel::memo::NfaMemo;
use crate::kernel::simulation::{self, Pass};
use crate::kernel::{SPECIALIZED, Scan, backtrack};

/// Runs the Pike VM. A search with no memo gets a copy without the code for one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn simulate<const FORM: u8>(
    nfa: &Positions,
    alphabet: &Alphabet,
    input: &[u8],
    at: usize,
    pass: Pass,
    memo: NfaMemo,
    scratch: &mut [usize],
) -> Scan {
    fn shared<const FORM: u8, const REMEMBERS: bool>(
        nfa: &Positions,
        alphabet: &Alphabet,
        input: &[u8],
        at: usize,
        pass: Pass,
        memo: NfaMemo,
        scratch: &mut [usize],
    ) -> Scan {
        if fits::<FORM>(alphabet, None) {
            simulation::run(
                nfa,
                alphabet,
                input,
                at,
                pass,
                if REMEMBERS { memo } else { NfaMemo::NONE },
                scratch,
            )
        } else {
            Scan::nothing(at)
        }
    }
    if const { FORM == SPECIALIZED } {
        simulation::run(nfa, alphabet, input, at, pass, memo, scratch)
    } else if memo.is_enabled() {
        shared::<FORM, true>(nfa, alphabet, input, at, pass, memo, scratch)
    } else {
        shared::<FORM, false>(nfa, alphabet, input, at, pass, NfaMemo::NONE, scratch)
    }
}

/// Runs the backtracker.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn backtrack<const FORM: u8>(
    table: &Backtracker,
    alphabet: &Alphabet,
    input: &[u8],
    at: usize,
    anchored: bool,
    slots: usize,
    scratch: &mut [usize],
) -> Scan {
    fn shared<const FORM: u8>(
        table: &Backtracker,
        alphabet: &Alphabet,
        input: &[u8],
        at: usize,
        anchored: bool,
        slots: usize,
        scratch: &mut [usize],
    ) -> Scan {
        if fits::<FORM>(alphabet, None) {
            backtrack::run(table, alphabet, input, at, anchored, slots, scratch)
        } else {
            Scan::nothing(at)
        }
    }
    if const { FORM == SPECIALIZED } {
        backtrack::run(table, alphabet, input, at, anchored, slots, scratch)
    } else {
        shared::<FORM>(table, alphabet, input, at, anchored, slots, scratch)
    }
}
