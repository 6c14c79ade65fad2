//! An engine behind a prefilter, compiled for one table: what `optimize = speed` gives where there
//! are vectors.

use regex_dfa_format::automata::Scanner;
use regex_dfa_format::tables::{self, SearchEngine};
use regex_dfa_macro::specialize;

use super::prefilter::Outcome;
use super::{Memory, Span, anchored, forward_reverse, reverse, simulate};
use crate::kernel::{Candidates, GeneralDfa, SPECIALIZED, Until};
use crate::simd::Cpu;

/// The table of a `regex!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    pub(super) table: tables::Searcher<'a>,
    pub(super) cpu: Cpu,
}

impl<'a> Searcher<'a> {
    /// Reads the header of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        Self { table: tables::Searcher::new(table), cpu: Cpu::Wide }
    }

    /// The same searcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    #[inline(always)]
    pub(super) fn dfa<'s>(&'s self, scanner: &'s Scanner) -> GeneralDfa<'s, SPECIALIZED> {
        GeneralDfa { alphabet: &self.table.alphabet, scanner, cpu: self.cpu }
    }

    /// See [`Find::find`](crate::engine::Find::find). `scratch` must come unset.
    #[specialize]
    pub fn find(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        memory: Option<&mut Memory>,
        scratch: &mut [usize],
    ) -> Option<Span> {
        if let Some(prefilter) = &self.table.prefilter {
            let own = &mut Candidates::default();
            let candidates = memory.map_or(own, |memory| &mut memory.candidates);
            match self.try_prefilter(prefilter, input, at, until, candidates, scratch) {
                Outcome::Answered(span) => return span,
                Outcome::GaveUp { from } => at = from,
            }
        }
        match &self.table.engine {
            SearchEngine::Anchored { dfa } => anchored(&self.dfa(dfa), input, at, until),
            SearchEngine::Reverse { dfa } => reverse(&self.dfa(dfa), input, at),
            SearchEngine::ForwardReverse { forward, reverse } => {
                forward_reverse(&self.dfa(forward), &self.dfa(reverse), input, at, until)
            }
            SearchEngine::Simulation { anchored, positions } => simulate::<SPECIALIZED>(
                &self.table.alphabet,
                positions,
                *anchored,
                input,
                at,
                until,
                scratch,
            ),
        }
    }
}
