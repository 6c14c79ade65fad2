//! Finding a match: by the prefilter while that pays, and else by the linear engine.

use regex_dfa_format::tables::{FindEngine, Part, SearchTable};
use regex_dfa_format::wire::byte_at;

use super::prefilter::Outcome;
use super::{Call, Searcher};
use crate::engine::search::{Debt, may_match_anchored};
use crate::engine::{Found, Span, reverse};
use crate::kernel::accelerated::{OneByOne, Skipping};
use crate::kernel::memo::{DfaMemo, Memo};
use crate::kernel::utf8::is_continuation;
use crate::kernel::{Candidates, Query, Scanning, UNSET, Until, filter};
use crate::simd::{Job, Simd, run};

/// The longest input that an anchored search scans for its required literal. Such a search may fail at once, and a
/// tokeniser calls it on all that is left of a text, so a scan without a limit would take quadratic time.
const MAX_ANCHORED_SCAN: usize = 1024;

impl Searcher<'_> {
    /// The match from `at`. Most short inputs have none, and the filter says so before anything else is read.
    #[inline(always)]
    pub(super) fn search(
        &self,
        input: &[u8],
        at: usize,
        until: Until,
        (candidates, debt): (&mut Candidates, &mut Debt),
        memo: Option<&mut Memo>,
    ) -> Option<Found> {
        if !self.may_match(input, at) {
            return None;
        }
        if let Some(filter) = self.filter {
            let test = SearchTable::new(self.table).part(Part::Filter);
            candidates.first_from(at, |at, found| filter(test, input, at, found, self.cpu))?;
        }
        if self.required.is_some_and(|required| self.lacks_required(required, input, at)) {
            return None;
        }
        let mut rule = 0;
        let job =
            Finding { searcher: self, input, at, until, candidates, debt, memo, rule: &mut rule };
        let span = run(job, self.cpu);
        (span.start != UNSET).then_some(Found { span, rule })
    }

    /// Whether the length of the input, and its bytes at either end, allow a match from `at`.
    #[inline(always)]
    pub(super) fn may_match(&self, input: &[u8], at: usize) -> bool {
        let table = SearchTable::new(self.table);
        let settings = table.settings();
        let Some(rest) = input.get(at..) else { return false };
        let (first, last) = (|| table.part(Part::FirstBytes), || table.part(Part::LastBytes));
        rest.len() >= settings.shortest
            && (!settings.is_anchored || may_match_anchored(rest, settings.too_long, first, last))
    }

    /// Whether the input from `at` is known to lack [`Part::Required`]. The filter reads no further than the
    /// next match, so an iteration stays linear.
    #[inline(never)]
    fn lacks_required(&self, required: filter::Kernel, input: &[u8], at: usize) -> bool {
        let table = SearchTable::new(self.table);
        if table.settings().is_anchored && input.len().saturating_sub(at) > MAX_ANCHORED_SCAN {
            return false;
        }
        let test = table.part(Part::Required);
        let refill = |at, found: &mut _| required(test, input, at, found, self.cpu);
        Candidates::default().first_from(at, refill).is_none()
    }
}

/// The part of [`Searcher::search`] that runs with vectors. Its output is a bare span, since that fits two registers;
/// the span is unset if there is no match.
struct Finding<'j> {
    searcher: &'j Searcher<'j>,
    input: &'j [u8],
    at: usize,
    until: Until,
    candidates: &'j mut Candidates,
    debt: &'j mut Debt,
    memo: Option<&'j mut Memo>,
    /// Where the rule of the match goes.
    rule: &'j mut usize,
}

impl Finding<'_> {
    #[inline(always)]
    fn run(&mut self, simd: impl Skipping) -> Span {
        let (call, memo) = (Call::new(self.searcher, self.input), self.memo.take());
        let found = match call.table.settings().may_split {
            true => call.find_whole_chars(self.at, memo),
            false => {
                call.find_anywhere(self.at, self.until, (self.candidates, self.debt), memo, simd)
            }
        };
        let Some(Found { span, rule }) = found else { return Span { start: UNSET, end: UNSET } };
        *self.rule = rule;
        span
    }
}

impl Job for Finding<'_> {
    type Output = Span;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> Span {
        self.run(simd)
    }

    fn portable(&mut self) -> Span {
        self.run(OneByOne)
    }
}

impl Call<'_> {
    /// The first match from `at` that does not lie inside a character.
    #[cold]
    fn find_whole_chars(&self, mut at: usize, memo: Option<&mut Memo>) -> Option<Found> {
        let own = &mut Memo::default();
        let memo = memo.unwrap_or(own);
        loop {
            // A pattern that matches the empty string has no prefilter.
            let found = self
                .searcher
                .may_match(self.input, at)
                .then(|| self.by_engine(at, Until::Last, Some(memo)))??;
            if !is_continuation(byte_at(self.input, found.span.end)) {
                return Some(found);
            }
            at = found.span.end.max(at) + 1;
        }
    }

    /// The first match from `at`, by the prefilter and the linear engine in turns.
    #[inline(always)]
    fn find_anywhere(
        &self,
        mut at: usize,
        until: Until,
        (candidates, debt): (&mut Candidates, &mut Debt),
        mut memo: Option<&mut Memo>,
        simd: impl Skipping,
    ) -> Option<Found> {
        while let Some(filter) = self.searcher.filter {
            let last_start = match self.try_prefilter(filter, at, until, (candidates, debt), simd) {
                Outcome::Answered(found) => return found,
                Outcome::GaveUp { from, paid } => {
                    at = from;
                    paid.max(from)
                }
            };
            // Only the position automaton and the trie can be told where their matches are to start.
            if last_start >= self.input.len() || self.searcher.find.is_none() {
                break;
            }
            let query = Query { from: at, last_start, is_at_cut: false, until };
            let (found, stop) = self.by_positions(query, memo.as_deref_mut());
            if found.is_some() {
                return found;
            }
            at = last_start + 1;
            *debt = (stop as Debt).saturating_mul(self.table.settings().waste_limit.into());
        }
        self.by_engine(at, until, memo)
    }

    /// The match from `at` by the linear engine alone.
    #[inline(never)]
    fn by_engine(&self, at: usize, until: Until, memo: Option<&mut Memo>) -> Option<Found> {
        let (settings, input) = (self.table.settings(), self.input);
        let forward = |part, memo: Option<&mut Memo>| {
            Some(DfaMemo::new(memo, self.table.memo_plan()).scan(
                &self.dfa(part)?,
                input,
                at,
                until,
            ))
        };
        match settings.engine {
            FindEngine::Anchored => forward(Part::Anchored, memo)?.starting_at(at),
            FindEngine::Reverse => {
                Some(Found { span: reverse(&self.dfa(Part::Reverse)?, input, at)?, rule: 0 })
            }
            FindEngine::Retry => (at..input.len())
                .find_map(|start| self.attempt(start, until, OneByOne).ok()?.starting_at(start)),
            FindEngine::ForwardReverse => {
                let scan = forward(Part::Forward, memo)?;
                let end = scan.found()?;
                scan.starting_at(match until {
                    Until::First => end,
                    _ => self.dfa(Part::Reverse)?.backward(input, at, end)?,
                })
            }
            FindEngine::Parallel | FindEngine::Trie => {
                let last_start = if settings.is_anchored { at } else { usize::MAX };
                let query = Query { from: at, last_start, is_at_cut: false, until };
                self.by_positions(query, memo).0
            }
        }
    }

    /// The match that the position automaton or the trie finds, and how far that read.
    #[inline(always)]
    pub(super) fn by_positions(
        &self,
        query: Query,
        memo: Option<&mut Memo>,
    ) -> (Option<Found>, usize) {
        match self.searcher.find {
            Some(find) => find(self.table, self.input, query, memo),
            None => (None, query.from),
        }
    }
}
