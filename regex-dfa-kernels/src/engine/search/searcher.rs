//! An engine behind a prefilter, compiled for one table: what `optimize = speed` gives where there
//! are vectors, and what a set always gets.

use regex_dfa_format::automata::Scanner;
use regex_dfa_format::kernels::{ByteSet, FilterKind};
use regex_dfa_format::tables::{self, SearchEngine};

use super::prefilter::Outcome;
use super::{Debt, Found, Memory, recall, reverse};
use crate::kernel::memo::{self, Memo};
use crate::kernel::parallel::{self, Subject};
use crate::kernel::{
    Candidates, Filtering, GeneralDfa, Query, SPECIALIZED, Scan, Scanning, Until, trie,
};
use crate::simd::Cpu;

/// The bytes before a cut, times the words in a set, that are not worth reading backwards first.
const NEAR: usize = 512;

/// The table of a `regex!` or a `regex_set!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    pub(super) table: tables::Searcher<'a>,
    pub(super) cpu: Cpu,
    slack: usize,
    cyclic: &'a [u8],
}

/// The code that an expansion has for its searcher. It implements this for a type of its own.
pub trait Generated: Filtering {
    /// A call of [`Searcher::parallel`]. That is large, so there is one copy of it.
    #[inline(always)]
    fn parallel(
        &self,
        _input: &[u8],
        query: Query,
        _memo: Option<&mut Memo>,
    ) -> (Option<Found>, usize) {
        (None, query.from)
    }

    /// A run of the prefilter's anchored DFA, unless that is left to its table.
    #[inline(always)]
    fn anchored(&self, _input: &[u8], _start: usize, _until: Until) -> Option<Scan> {
        None
    }

    /// The same for its DFA after the cut.
    #[inline(always)]
    fn after(&self, _input: &[u8], _start: usize, _until: Until) -> Option<Scan> {
        None
    }
}

impl<'a> Searcher<'a> {
    /// Reads the header of `table`. The memo of its DFA has a `slack`, and that of its position automaton
    /// keeps the `cyclic` positions; with zero or none it has no memo.
    #[inline]
    pub const fn new(table: &'a [u8], slack: usize, cyclic: &'a [u8]) -> Self {
        Self { table: tables::Searcher::new(table), cpu: Cpu::Wide, slack, cyclic }
    }

    /// For [`Filtering::FILTER`]. With no prefilter, it is one that no kernel takes.
    pub const fn filter(&self) -> Option<(FilterKind, usize)> {
        match &self.table.prefilter {
            Some(prefilter) => Some((prefilter.filter.kind, prefilter.filter.count)),
            None => Some((FilterKind::Masked, 0)),
        }
    }

    /// The same searcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    #[inline(always)]
    pub(super) fn dfa<'s>(&'s self, scanner: &'s Scanner) -> GeneralDfa<'s, SPECIALIZED> {
        GeneralDfa { alphabet: &self.table.alphabet, scanner, cpu: self.cpu }
    }

    /// Whether the length and the last byte of the input allow a match from `at`.
    #[inline(always)]
    pub fn may_match(&self, input: &[u8], at: usize) -> bool {
        let tables::Searcher { shortest, too_long, last_bytes, .. } = self.table;
        let left = input.len().wrapping_sub(at);
        let may_end = last_bytes
            .first_chunk()
            .zip(input.last())
            .is_none_or(|(set, &byte)| ByteSet(set).contains(byte));
        left >= shortest && (too_long == 0 || left < too_long) && may_end
    }

    /// See [`Find::find`](crate::engine::Find::find).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        mut memory: Option<&mut Memory>,
        code: &impl Generated,
    ) -> Option<Found> {
        if let (Some(tables::Prefilter { is_run: true, .. }), Some(memory)) =
            (&self.table.prefilter, &memory)
        {
            if let Some(span) = memory.candidates.run_from(at) {
                return Some(Found { span, rule: 0 });
            }
        }
        if !self.may_match(input, at) {
            return None;
        }
        let (candidates, debt) = (&mut Candidates::default(), &mut 0);
        while let Some(prefilter) = &self.table.prefilter {
            let own = (&mut *candidates, &mut *debt);
            let kept = memory
                .as_deref_mut()
                .map_or(own, |memory| (&mut memory.candidates, &mut memory.debt));
            let (from, last_start) =
                match self.try_prefilter(prefilter, input, at, until, kept, code) {
                    Outcome::Answered(found) => return found,
                    Outcome::GaveUp { from, paid } => (from, paid.max(from)),
                };
            at = from;
            // Only the position automaton can be told where its matches are to start.
            if last_start >= input.len()
                || !matches!(self.table.engine, SearchEngine::Parallel { .. })
            {
                break;
            }
            let memo = memory.as_deref_mut().map(|memory| &mut memory.memo);
            let (found, stop) =
                code.parallel(input, Query { from, last_start, is_at_cut: false, until }, memo);
            if found.is_some() {
                return found;
            }
            at = last_start + 1;
            *memory.as_deref_mut().map_or(&mut *debt, |memory| &mut memory.debt) =
                (stop as Debt).saturating_mul(prefilter.waste_limit as Debt);
        }
        let memory = memory.filter(|_| self.slack > 0 || !self.cyclic.is_empty());
        match &self.table.engine {
            SearchEngine::Anchored { dfa } => {
                memo::forward(&self.dfa(dfa), input, at, until, recall(memory, self.slack))
                    .starting_at(at)
            }
            SearchEngine::Reverse { dfa } => {
                Some(Found { span: reverse(&self.dfa(dfa), input, at)?, rule: 0 })
            }
            SearchEngine::ForwardReverse { forward, reverse } => {
                let scan =
                    memo::forward(&self.dfa(forward), input, at, until, recall(memory, self.slack));
                let end = scan.found()?;
                scan.starting_at(if until == Until::First {
                    end
                } else {
                    self.dfa(reverse).backward(input, at, end)?
                })
            }
            SearchEngine::Parallel { anchored, .. } => {
                let last_start = if *anchored { at } else { usize::MAX };
                code.parallel(
                    input,
                    Query { from: at, last_start, is_at_cut: false, until },
                    memory.map(|memory| &mut memory.memo),
                )
                .0
            }
            SearchEngine::Trie { trie } => {
                while at < input.len() {
                    if let Some(found) =
                        trie::first(trie, &self.table.alphabet, input, at).starting_at(at)
                    {
                        return Some(found);
                    }
                    at += 1;
                }
                None
            }
        }
    }

    /// The match that its position automaton finds, if it has one, and how far that read. A set of
    /// positions has `W` words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parallel<const W: usize>(
        &self,
        input: &[u8],
        mut query: Query,
        memo: Option<&mut Memo>,
    ) -> (Option<Found>, usize) {
        let (SearchEngine::Parallel { nfa, .. }, true) = (&self.table.engine, const { W > 0 })
        else {
            return (None, query.from);
        };
        let subject = Subject { nfa, alphabet: &self.table.alphabet, input };
        let head = self.table.prefilter.as_ref().map_or(&[][..], |prefilter| prefilter.head);
        let (mut memo, mut is_hopeful) =
            (memo.filter(|_| !self.cyclic.is_empty()), !head.is_empty() && query.is_at_cut);
        if is_hopeful
            && query.last_start.wrapping_sub(query.from) > NEAR.checked_div(W).unwrap_or(0)
        {
            query.from = parallel::earliest_start::<W>(subject, head, query.from, query.last_start);
        }
        // A match that starts as soon as it can needs no pass to find its start.
        is_hopeful &= query.from < query.last_start;
        loop {
            let last_start = if is_hopeful { query.from } else { query.last_start };
            let memo = memo.as_deref_mut().map(|memo| (memo, self.cyclic));
            let outcome = parallel::find::<W>(subject, Query { last_start, ..query }, memo);
            if !core::mem::take(&mut is_hopeful) || outcome.0.is_some() {
                return outcome;
            }
        }
    }
}
