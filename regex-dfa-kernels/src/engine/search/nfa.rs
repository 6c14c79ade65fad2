//! Finds a match by the position automaton. The `scratch` of each function must come unset.

use regex_dfa_format::automata::{Alphabet, Backtracker, Positions};

use super::Span;
use crate::engine::nfa;
use crate::kernel::Until;
use crate::kernel::memo::NfaMemo;
use crate::kernel::simulation::Pass;

/// The first match from `at`, by the Pike VM.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn simulate<const FORM: u8>(
    (alphabet, positions): (&Alphabet, &Positions),
    anchored: bool,
    input: &[u8],
    at: usize,
    until: Until,
    memo: NfaMemo,
    scratch: &mut [usize],
) -> Option<Span> {
    let pass = Pass { anchored, until, first_slot: 0, slots: 1, end: None };
    let end = nfa::simulate::<FORM>(positions, alphabet, input, at, pass, memo, scratch).found()?;
    Some(Span { start: *scratch.first()?, end })
}

/// The first match from `at`, by the bounded backtracker.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn backtrack<const FORM: u8>(
    alphabet: &Alphabet,
    table: &Backtracker,
    anchored: bool,
    input: &[u8],
    at: usize,
    scratch: &mut [usize],
) -> Option<Span> {
    let end = nfa::backtrack::<FORM>(table, alphabet, input, at, anchored, 1, scratch).found()?;
    Some(Span { start: *scratch.first()?, end })
}
