//! Searching by a filter, and trying the pattern only where that passes.
//!
//! The filter looks for what follows a *cut*, a place in the pattern that every match crosses once.
//! If the cut is inside the pattern, as before `ing` in `[a-z]+ing`, two small DFAs check that the
//! rest of the pattern fits there, and find how far back a match could start.
//!
//! Failed attempts may read the same bytes again and again, so they are counted. Once they outweigh
//! the progress made, the linear engine takes over. An iterator carries the count of long attempts
//! from one search to the next, and leaves the filter out until its progress has made up for them.

use regex_dfa_format::tables::{Prefilter, SearchEngine};
use regex_dfa_macro::specialize;

use super::{Searcher, Span};
use crate::engine::nfa;
use crate::kernel::simulation::Pass;
use crate::kernel::{Candidates, SPECIALIZED, Scan, Scanning, Until, filter};

/// What starting an attempt costs, in steps of a DFA.
const ATTEMPT_STEPS: usize = 8;
/// The progress with which a search is credited from the start.
const HEAD_START: usize = 512;
/// The steps from which an attempt counts as long.
const LONG: usize = 32;

pub(super) enum Outcome {
    Answered(Option<Span>),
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
        scratch: &mut [usize],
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
            if let (Some(after), Some(before)) = (&prefilter.after, &prefilter.before) {
                let scan = self.dfa(after).forward(input, crossing, Until::First);
                if is_too_much(scan.stop - crossing) {
                    return Outcome::GaveUp { from };
                } else if scan.label == 0 {
                    continue;
                }
                from = self.dfa(before).backward(input, from, crossing).unwrap_or(crossing);
            } else {
                from = crossing;
            }
            while from <= crossing {
                let scan = self.attempt(prefilter, input, from, until, scratch);
                if let Some(end) = scan.found() {
                    is_too_much(scan.stop - end);
                    return Outcome::Answered(Some(Span { start: from, end }));
                } else if is_too_much(scan.stop - from) {
                    return Outcome::GaveUp { from };
                }
                from += 1;
            }
        }
        Outcome::Answered(None)
    }

    /// Looks for a match that starts at `at`.
    #[specialize]
    fn attempt(
        &self,
        prefilter: &Prefilter,
        input: &[u8],
        at: usize,
        until: Until,
        scratch: &mut [usize],
    ) -> Scan {
        match (&prefilter.anchored, &self.table.engine) {
            (Some(dfa), _) => self.dfa(dfa).forward(input, at, until),
            (_, SearchEngine::Simulation { positions, .. }) => {
                let pass = Pass { anchored: true, until, first_slot: 0, slots: 1, end: None };
                nfa::simulate::<SPECIALIZED>(
                    positions,
                    &self.table.alphabet,
                    input,
                    at,
                    pass,
                    None,
                    scratch,
                )
            }
            _ => Scan::nothing(at),
        }
    }
}
