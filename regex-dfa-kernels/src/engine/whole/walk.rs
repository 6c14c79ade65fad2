//! The textbook's walk through a table in the general layouts: one transition for each unit of input.

use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::{Matcher, Prefixes};

use crate::kernel::{GeneralDfa, SPECIALIZED, Scanning, Until, unit};
use crate::simd::Cpu;

/// How far a run has come.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub(super) state: State,
    /// The bytes of input that led to `state`.
    pub(super) at: usize,
}

/// The state after `input`. The walk stops as soon as the DFA dies.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn advance(table: &Matcher, mut state: State, input: &[u8]) -> State {
    let mut at = 0;
    while let Some(step) = unit::ahead(&table.alphabet, input, at) {
        state = table.rows.next(state, step.symbol);
        if state == DEAD {
            break;
        }
        at += step.len;
    }
    state
}

/// The state after `input`, each of whose bytes is a unit by itself. The walk does not stop when the DFA dies.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_bytes(table: &Matcher, mut state: State, mut input: &[u8]) -> State {
    // The optimiser unrolls the inner loop. Where a step is one shift, that is 1.4 times as fast.
    while let Some((eight, rest)) = input.split_first_chunk::<8>() {
        for &byte in eight {
            state = table.step(state, byte);
        }
        input = rest;
    }
    for &byte in input {
        state = table.step(state, byte);
    }
    state
}

/// Walks on through each unit that starts before `until`. The walk does not stop when the DFA dies.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn advance_until(
    table: &Matcher,
    Progress { mut state, mut at }: Progress,
    input: &[u8],
    until: usize,
) -> Progress {
    while at < until {
        let Some(step) = unit::ahead(&table.alphabet, input, at) else { break };
        (state, at) = (table.rows.next(state, step.symbol), at + step.len);
    }
    Progress { state, at }
}

/// Whether all of `input` matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn matches(table: &Matcher, input: &[u8]) -> bool {
    table.accepts(advance(table, table.start, input))
}

/// The length of the longest prefix of `input` that matches.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn longest_prefix(table: &Matcher, input: &[u8], cpu: Cpu) -> Option<usize> {
    match &table.prefixes {
        Prefixes::Accepted => {
            last_accepted(table, Progress { state: table.start, at: 0 }, input, usize::MAX).1
        }
        Prefixes::WholeOnly => matches(table, input).then_some(input.len()),
        Prefixes::Scanned { scanner } => {
            let dfa = GeneralDfa::<SPECIALIZED> { alphabet: &table.alphabet, scanner, cpu };
            dfa.forward(input, 0, Until::Last).found()
        }
    }
}

/// Walks on until the run reaches `until`, dies or has read all the input. Returns where it stopped, and the last
/// offset at which it was in an accepting state.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn last_accepted(
    table: &Matcher,
    Progress { mut state, mut at }: Progress,
    input: &[u8],
    until: usize,
) -> (Progress, Option<usize>) {
    let mut found = None;
    while state != DEAD {
        if table.accepts(state) {
            found = Some(at);
        }
        let Some(step) = unit::ahead(&table.alphabet, input, at).filter(|_| at < until) else {
            break;
        };
        (state, at) = (table.rows.next(state, step.symbol), at + step.len);
    }
    (Progress { state, at }, found)
}
