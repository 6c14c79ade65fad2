//! Searching by a filter, and trying the pattern only where that passes.
//!
//! The filter looks for what follows a *cut*, a set of positions of which every match passes one.
//! If the cut is inside the pattern, as before `ing` in `[a-z]+ing`, a small DFA checks that the rest of
//! the pattern may fit there, and a backward pass finds how far back a match could start.
//!
//! Failed attempts may read the same bytes again and again, so they run up a *debt*, which progress pays
//! off. If it grows too large, the linear engine takes over until well after it is paid. An iterator
//! carries it from one search to the next.

use regex_dfa_format::automata::Scanner;
use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{Prefilter, SearchEngine};
use regex_dfa_format::wire::byte_at;

use super::{Debt, Found, Generated, Searcher};
use crate::kernel::utf8::is_continuation;
use crate::kernel::{Candidates, Query, Scan, Scanning, Until, filter, trie};
use crate::steps;

/// What starting an attempt costs, in steps of a DFA.
const ATTEMPT_STEPS: usize = 8;
/// The progress with which a search is credited from the start.
const HEAD_START: usize = 512;
/// The progress for which the filter is left out once it has failed.
const PAUSE: usize = 8192;

pub(super) enum Outcome {
    Answered(Option<Found>),
    /// No match starts before `from`. The filter is worth another try after `paid`.
    GaveUp {
        from: usize,
        paid: usize,
    },
}

impl Searcher<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_prefilter<G: Generated>(
        &self,
        prefilter: &Prefilter,
        input: &[u8],
        origin: usize,
        until: Until,
        (candidates, debt): (&mut Candidates, &mut Debt),
        code: &G,
    ) -> Outcome {
        // The debt is kept as the steps that progress from the start of the input would have to allow.
        let allowed = |at: usize| (at as Debt).saturating_mul(prefilter.waste_limit as Debt);
        let give_up = |from, debt: Debt| Outcome::GaveUp {
            from,
            paid: debt
                .checked_div(prefilter.waste_limit as Debt)
                .and_then(|paid| paid.try_into().ok())
                .unwrap_or(usize::MAX),
        };
        if *debt > allowed(origin + HEAD_START) {
            return give_up(origin, *debt);
        }
        *debt = allowed(origin).max(*debt);
        // No match starts before `from`, and none crosses the cut before `next`.
        let (mut from, mut next) = (origin, origin);
        while let Some(crossing) =
            filter::next::<G>(&prefilter.filter, input, next, candidates, self.cpu)
        {
            next = crossing + 1;
            let mut is_too_much = |steps: usize| {
                *debt = debt.saturating_add(steps as Debt);
                *debt > allowed(next + HEAD_START) && {
                    *debt = debt.saturating_add(allowed(PAUSE));
                    true
                }
            };
            if let Some(after) = &prefilter.after {
                let scan = self.run(
                    after,
                    #[inline(always)]
                    || code.after(input, crossing, Until::First),
                    input,
                    crossing,
                    Until::First,
                );
                if is_too_much(scan.stop - crossing + ATTEMPT_STEPS) {
                    return give_up(from, *debt);
                } else if scan.label == 0 {
                    continue;
                } else if until == Until::First && scan.label == 1 && prefilter.is_all_after() {
                    return Outcome::Answered(scan.starting_at(crossing));
                }
            }
            if let Some(before) = &prefilter.before {
                from = self.dfa(before).backward(input, from, crossing).unwrap_or(crossing);
            } else if prefilter.head.is_empty() {
                from = crossing;
            }
            while from <= crossing {
                let (found, stop, tried) = match self.attempt(prefilter, input, from, until, code) {
                    Ok(scan) if prefilter.may_leap && scan.label == 0 => {
                        let longest_unit = if self.table.alphabet.is_bytewise() { 1 } else { 4 };
                        (None, scan.stop, scan.stop.saturating_sub(longest_unit + 1).max(from))
                    }
                    Ok(scan) => (scan.starting_at(from), scan.stop, from),
                    Err(read) => {
                        let (found, stop) = code.parallel(
                            input,
                            Query { from, last_start: crossing, is_at_cut: true, until },
                            None,
                        );
                        (found, stop.max(read), crossing)
                    }
                };
                if let Some(Found { span, .. }) = found {
                    is_too_much(stop.saturating_sub(span.end));
                    return Outcome::Answered(found);
                } else if is_too_much(stop.saturating_sub(tried) + ATTEMPT_STEPS) {
                    return give_up(from, *debt);
                }
                from = tried + 1;
            }
            next = from;
        }
        Outcome::Answered(None)
    }

    /// A run of `dfa`: that `by_code` if there is one, or else by its table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(
        &self,
        dfa: &Scanner,
        by_code: impl FnOnce() -> Option<Scan>,
        input: &[u8],
        at: usize,
        until: Until,
    ) -> Scan {
        // Code takes bytes for their characters, so it must not start inside one.
        let may_start = self.table.alphabet.is_bytewise() || !is_continuation(byte_at(input, at));
        let Some(scan) = (if may_start { by_code() } else { None }) else {
            return self.dfa(dfa).forward(input, at, until);
        };
        // It may have stopped on the byte behind.
        let stop = scan.stop.max(at);
        steps::count(stop - at);
        Scan { stop, ..scan }
    }

    /// Looks for a match that starts at `at`, or else gives how far it read before it left that to the
    /// position automaton.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(
        &self,
        prefilter: &Prefilter,
        input: &[u8],
        at: usize,
        until: Until,
        code: &impl Generated,
    ) -> Result<Scan, usize> {
        match (prefilter.literal, &prefilter.anchored, &self.table.engine) {
            ([_, ..], ..) => Ok(literal(prefilter.literal, input, at)),
            (_, Some(dfa), _) => {
                let scan = self.run(
                    dfa,
                    #[inline(always)]
                    || code.anchored(input, at, until),
                    input,
                    at,
                    until,
                );
                let is_right = scan.label == 0
                    || keeps_bounds(prefilter, input.get(at..scan.end).unwrap_or_default());
                if is_right { Ok(scan) } else { Err(scan.stop) }
            }
            (_, _, SearchEngine::Trie { trie }) => {
                Ok(trie::first(trie, &self.table.alphabet, input, at))
            }
            _ => Err(at),
        }
    }
}

/// Whether a match of the anchored DFA is within any bounds that it lacks.
#[inline(always)]
fn keeps_bounds(prefilter: &Prefilter, found: &[u8]) -> bool {
    let Some(counted) = prefilter.counted.first_chunk().filter(|_| found.len() > prefilter.rounds)
    else {
        return true;
    };
    let mut run = 0;
    found.iter().all(|&byte| {
        run = if ByteSet(counted).contains(byte) { run + 1 } else { 0 };
        run <= prefilter.rounds
    })
}

/// Compares the input at `at` with a [`Prefilter::literal`].
#[inline(always)]
fn literal(literal: &[u8], input: &[u8], at: usize) -> Scan {
    let (bytes, ignored) = literal.split_at_checked(literal.len() / 2).unwrap_or_default();
    let Some(part) = input.get(at..).and_then(|rest| rest.get(..bytes.len())) else {
        return Scan::nothing(at);
    };
    let wrong = part
        .iter()
        .zip(bytes)
        .zip(ignored)
        .fold(0, |wrong, ((byte, wanted), ignored)| wrong | (byte | ignored) ^ wanted);
    if wrong == 0 { Scan { label: 1, end: at + part.len(), stop: at } } else { Scan::nothing(at) }
}
