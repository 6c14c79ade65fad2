//! Searching by a filter, and trying the pattern only where that passes.
//!
//! The filter looks for what follows a *cut*, a set of positions of which every match passes one.
//! If the cut is inside the pattern, as before `ing` in `[a-z]+ing`, a small DFA checks that the rest of
//! the pattern may fit there, and a backward pass finds how far back a match could start.
//!
//! Failed attempts may read the same bytes again and again, so they are counted. Once they outweigh
//! the progress made, the linear engine takes over. An iterator carries the count of long attempts
//! from one search to the next, and leaves the filter out until its progress has made up for them.

use regex_dfa_format::tables::{Prefilter, SearchEngine};
use regex_dfa_macro::specialize;

use super::{Found, Nfa, Searcher};
use crate::kernel::{Candidates, Query, Scan, Scanning, Until, filter, trie};

/// What starting an attempt costs, in steps of a DFA.
const ATTEMPT_STEPS: usize = 8;
/// The progress with which a search is credited from the start.
const HEAD_START: usize = 512;
/// The steps from which an attempt counts as long.
const LONG: usize = 32;

pub(super) enum Outcome {
    Answered(Option<Found>),
    /// No match starts before `from`.
    GaveUp {
        from: usize,
    },
}

impl Searcher<'_> {
    #[specialize]
    pub(super) fn try_prefilter(
        &self,
        prefilter: &Prefilter,
        input: &[u8],
        origin: usize,
        until: Until,
        (candidates, debt): (&mut Candidates, &mut usize),
        nfa: &impl Nfa,
    ) -> Outcome {
        if *debt > (origin + HEAD_START).saturating_mul(prefilter.waste_limit) {
            return Outcome::GaveUp { from: origin };
        }
        // No match starts before `from`, and none crosses the cut before `next`.
        let (mut from, mut next, mut wasted) = (origin, origin, 0_usize);
        while let Some(crossing) =
            filter::next(&prefilter.filter, input, next, candidates, self.cpu)
        {
            next = crossing + 1;
            let mut is_too_much = |steps: usize| {
                wasted = wasted.saturating_add(steps + ATTEMPT_STEPS);
                if steps >= LONG {
                    *debt = debt.saturating_add(steps);
                }
                wasted > (next - origin + HEAD_START).saturating_mul(prefilter.waste_limit)
            };
            if let Some(after) = &prefilter.after {
                let scan = self.dfa(after).forward(input, crossing, Until::First);
                if is_too_much(scan.stop - crossing) {
                    return Outcome::GaveUp { from };
                } else if scan.label == 0 {
                    continue;
                }
            }
            if let Some(before) = &prefilter.before {
                from = self.dfa(before).backward(input, from, crossing).unwrap_or(crossing);
            } else if prefilter.head.is_empty() {
                from = crossing;
            }
            while from <= crossing {
                let (found, stop, tried) = match self.attempt(prefilter, input, from, until) {
                    Some(scan) => (scan.starting_at(from), scan.stop, from),
                    None => {
                        let (found, stop) =
                            nfa(input, Query { from, last_start: crossing, until }, None);
                        (found, stop, crossing)
                    }
                };
                if let Some(Found { span, .. }) = found {
                    is_too_much(stop.saturating_sub(span.end));
                    return Outcome::Answered(found);
                } else if is_too_much(stop.saturating_sub(tried)) {
                    return Outcome::GaveUp { from };
                }
                from = tried + 1;
            }
        }
        Outcome::Answered(None)
    }

    /// Looks for a match that starts at `at`, unless that is left to the position automaton.
    #[specialize]
    fn attempt(
        &self,
        prefilter: &Prefilter,
        input: &[u8],
        at: usize,
        until: Until,
    ) -> Option<Scan> {
        match (prefilter.literal, &prefilter.anchored, &self.table.engine) {
            ([_, ..], ..) => Some(literal(prefilter.literal, input, at)),
            (_, Some(dfa), _) => Some(self.dfa(dfa).forward(input, at, until)),
            (_, _, SearchEngine::Trie { trie }) => {
                Some(trie::first(trie, &self.table.alphabet, input, at))
            }
            _ => None,
        }
    }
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
