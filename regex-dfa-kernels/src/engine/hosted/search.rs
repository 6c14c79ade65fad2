//! Finding a match: by the prefilter while that pays, and else by the linear engine.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{FindEngine, Part};
use regex_dfa_format::wire::byte_at;

use super::prefilter::Outcome;
use super::{Call, Searcher};
use crate::engine::search::Debt;
use crate::engine::{Found, Memory, Span, recall, reverse};
use crate::kernel::accelerated::{OneByOne, Skipping};
use crate::kernel::memo::{self, Memo};
use crate::kernel::utf8::is_continuation;
use crate::kernel::{Candidates, Query, Scanning, UNSET, Until};
use crate::simd::{Job, Simd};

/// The work of [`Searcher::find`]. It gives a span, which fits two registers and is unset if there is no match.
pub(super) struct Finding<'j> {
    pub(super) searcher: &'j Searcher<'j>,
    pub(super) input: &'j [u8],
    pub(super) at: usize,
    pub(super) until: Until,
    pub(super) memory: Option<&'j mut Memory>,
    /// Where the rule of the match goes.
    pub(super) rule: &'j mut usize,
}

impl Finding<'_> {
    #[inline(always)]
    fn run(&mut self, simd: impl Skipping) -> Span {
        let (call, memory) = (Call::new(self.searcher, self.input), self.memory.take());
        let found = match call.table.settings().may_split {
            true => call.find_whole_chars(self.at, memory),
            false => call.find_anywhere(self.at, self.until, memory, simd),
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
    fn find_whole_chars(&self, mut at: usize, memory: Option<&mut Memory>) -> Option<Found> {
        let own = &mut Memory::default();
        let memory = memory.unwrap_or(own);
        loop {
            // A pattern that matches the empty string has no prefilter.
            let found =
                self.may_match(at).then(|| self.by_engine(at, Until::Last, Some(memory)))??;
            if !is_continuation(byte_at(self.input, found.span.end)) {
                return Some(found);
            }
            at = found.span.end.max(at) + 1;
        }
    }

    /// Whether the length and the last byte of the input allow a match from `at`.
    #[inline(always)]
    pub(super) fn may_match(&self, at: usize) -> bool {
        let settings = self.table.settings();
        let Some(left) = self.input.len().checked_sub(at) else { return false };
        let may_end = || {
            let last = self.table.part(Part::LastBytes).first_chunk().zip(self.input.last());
            last.is_none_or(|(set, &byte)| ByteSet(set).contains(byte))
        };
        left >= settings.shortest
            && (!settings.is_anchored
                || (settings.too_long == 0 || left < settings.too_long) && may_end())
    }

    #[inline(always)]
    fn find_anywhere(
        &self,
        mut at: usize,
        until: Until,
        mut memory: Option<&mut Memory>,
        simd: impl Skipping,
    ) -> Option<Found> {
        if !self.may_match(at) {
            return None;
        }
        let (candidates, debt) = (&mut Candidates::default(), &mut 0);
        while let Some(filter) = self.searcher.filter {
            let own = (&mut *candidates, &mut *debt);
            let kept = memory
                .as_deref_mut()
                .map_or(own, |memory| (&mut memory.candidates, &mut memory.debt));
            let last_start = match self.try_prefilter(filter, at, until, kept, simd) {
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
            let memo = memory.as_deref_mut().map(|memory| &mut memory.memo);
            let query = Query { from: at, last_start, is_at_cut: false, until };
            let (found, stop) = self.by_positions(query, memo);
            if found.is_some() {
                return found;
            }
            at = last_start + 1;
            *memory.as_deref_mut().map_or(&mut *debt, |memory| &mut memory.debt) =
                (stop as Debt).saturating_mul(self.table.settings().waste_limit.into());
        }
        self.by_engine(at, until, memory)
    }

    /// The match from `at` by the linear engine alone.
    #[inline(never)]
    fn by_engine(&self, at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Found> {
        let (settings, input) = (self.table.settings(), self.input);
        let forward = |part, memory: Option<&mut Memory>| {
            let recall = recall(memory.filter(|_| settings.slack > 0), settings.slack);
            Some(memo::forward(&self.dfa(part)?, input, at, until, recall))
        };
        match settings.engine {
            FindEngine::Anchored => forward(Part::Anchored, memory)?.starting_at(at),
            FindEngine::Reverse => {
                Some(Found { span: reverse(&self.dfa(Part::Reverse)?, input, at)?, rule: 0 })
            }
            FindEngine::Retry => (at..input.len())
                .find_map(|start| self.attempt(start, until, OneByOne).ok()?.starting_at(start)),
            FindEngine::ForwardReverse => {
                let scan = forward(Part::Forward, memory)?;
                let end = scan.found()?;
                scan.starting_at(match until {
                    Until::First => end,
                    _ => self.dfa(Part::Reverse)?.backward(input, at, end)?,
                })
            }
            FindEngine::Parallel | FindEngine::Trie => {
                let last_start = if settings.is_anchored { at } else { usize::MAX };
                let query = Query { from: at, last_start, is_at_cut: false, until };
                self.by_positions(query, memory.map(|memory| &mut memory.memo)).0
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
