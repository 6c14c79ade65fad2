//! Finding several matches in one call.
//!
//! Where matches are a few bytes apart, as words are, reading the table's header would take longer than
//! finding one. So an iterator that has gone on for a while has the next few found at once, and keeps them.
//! This covers the plain case alone: the filter tests the start of a match, and attempts seldom fail. At
//! anything else it stops, and leaves the next match to `Searcher::search`.

use regex_dfa_format::tables::{Part, Settings};

use super::prefilter::literal;
use super::{Call, Searcher};
use crate::engine::search::{Debt, MAX_AHEAD};
use crate::engine::{Found, Memory, Span};
use crate::kernel::accelerated::{OneByOne, Skipping};
use crate::kernel::{Scan, Until};
use crate::simd::{Job, Simd, run};

/// The most bytes that an attempt may read in vain. A longer one ends the sweep, and adds to the prefilter's
/// debt. No sweep starts while that is large, so an iteration stays linear.
const MAX_WASTE: usize = 32;
/// The most attempts that may fail for each match that is wanted.
const FAILURES_PER_MATCH: usize = 4;

impl Searcher<'_> {
    /// Finds some matches from `at`, and gives the first. `None` says nothing of whether there is one.
    #[inline(always)]
    pub(super) fn find_several(
        &self,
        input: &[u8],
        at: usize,
        memory: &mut Memory,
    ) -> Option<Found> {
        if memory.ahead.wanted < 2 {
            memory.ahead.wanted += 1;
            return None;
        }
        run(Sweep { searcher: self, input, at, memory }, self.cpu);
        memory.ahead.take(at)
    }
}

struct Sweep<'j> {
    searcher: &'j Searcher<'j>,
    input: &'j [u8],
    at: usize,
    memory: &'j mut Memory,
}

impl Sweep<'_> {
    #[inline(always)]
    fn run(&mut self, simd: impl Skipping) -> Option<()> {
        let call = &Call::new(self.searcher, self.input);
        let (input, wanted) = (self.input, call.table.part(Part::Literal));
        if !wanted.is_empty() {
            return self.with(call, |at| literal(wanted, input, at));
        }
        let dfa = call.dfa(Part::Anchored)?;
        self.with(
            call,
            #[inline(always)]
            |at| dfa.scan(input, at, Until::Last, simd),
        )
    }

    /// Finds the matches by an `attempt` from each candidate.
    #[inline(always)]
    fn with(&mut self, call: &Call, attempt: impl Fn(usize) -> Scan) -> Option<()> {
        let (searcher, input, mut at) = (self.searcher, self.input, self.at);
        let Memory { candidates, debt, ahead, .. } = &mut *self.memory;
        if call.owes_too_much(*debt, at) {
            (ahead.wanted, ahead.len) = (0, 0);
            return None;
        }
        let (filter, test) = (searcher.filter?, call.table.part(Part::Filter));
        let Settings { shortest, longest_run, .. } = call.table.settings();

        let nothing = Found { span: Span { start: 0, end: 0 }, rule: 0 };
        let room =
            ahead.matches.get_or_insert([nothing; MAX_AHEAD]).get_mut(..ahead.wanted.into())?;
        let (mut len, mut failures) = (0, FAILURES_PER_MATCH * room.len());
        while let Some(place) = room.get_mut(len) {
            let Some(start) =
                candidates.first_from(at, |at, found| filter(test, input, at, found, searcher.cpu))
            else {
                break;
            };
            let scan = match (longest_run > 0).then(|| candidates.last_in_run(start)).flatten() {
                Some(last) => {
                    let end = (last + shortest).min(start + usize::from(longest_run));
                    Scan { label: 1, end, stop: end }
                }
                None => match call.by_code(Part::Anchored, start, Until::Last) {
                    Some(scan) => scan,
                    None => attempt(start),
                },
            };
            match (scan.starting_at(start), failures.checked_sub(1)) {
                _ if scan.stop - scan.end > MAX_WASTE => {
                    *debt =
                        call.allowed(at).max(*debt).saturating_add((scan.stop - scan.end) as Debt);
                    break;
                }
                (Some(found), _) => (*place, len, at) = (found, len + 1, found.span.end),
                (None, Some(left)) => (failures, at) = (left, call.last_ruled_out(start, scan) + 1),
                (None, None) => break,
            }
        }
        // After a sweep that fell short, `Searcher::search` takes the next two matches.
        ahead.wanted = if len == room.len() { (2 * len).min(MAX_AHEAD) as u8 } else { 0 };
        (ahead.next, ahead.len) = (0, len as u8);
        Some(())
    }
}

impl Job for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) {
        self.run(simd);
    }

    fn portable(&mut self) {
        self.run(OneByOne);
    }
}
