//! An engine behind a prefilter, compiled for one table: what `optimize = speed` gives where there
//! are vectors.

use regex_dfa_format::automata::Scanner;
use regex_dfa_format::tables::{self, SearchEngine};
use regex_dfa_macro::specialize;

use super::prefilter::Outcome;
use super::{Memory, Span, anchored, forward_reverse, recall, reverse, simulate};
use crate::kernel::{Candidates, GeneralDfa, SPECIALIZED, Until};
use crate::simd::Cpu;

/// The table of a `regex!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    pub(super) table: tables::Searcher<'a>,
    pub(super) cpu: Cpu,
    slack: usize,
    cyclic: &'a [u8],
}

impl<'a> Searcher<'a> {
    /// Reads the header of `table`. The memo of its DFA has a `slack`, and that of its simulation keeps
    /// the `cyclic` positions; with zero or none it has no memo.
    pub const fn new(table: &'a [u8], slack: usize, cyclic: &'a [u8]) -> Self {
        Self { table: tables::Searcher::new(table), cpu: Cpu::Wide, slack, cyclic }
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
        mut memory: Option<&mut Memory>,
        scratch: &mut [usize],
    ) -> Option<Span> {
        if let Some(prefilter) = &self.table.prefilter {
            let own = (&mut Candidates::default(), &mut 0);
            let kept = memory
                .as_deref_mut()
                .map_or(own, |memory| (&mut memory.candidates, &mut memory.wasted));
            match self.try_prefilter(prefilter, input, at, until, kept, scratch) {
                Outcome::Answered(span) => return span,
                Outcome::GaveUp { from } => at = from,
            }
        }
        let memory = memory.filter(|_| self.slack > 0 || !self.cyclic.is_empty());
        match &self.table.engine {
            SearchEngine::Anchored { dfa } => {
                anchored(&self.dfa(dfa), input, at, until, recall(memory, self.slack))
            }
            SearchEngine::Reverse { dfa } => reverse(&self.dfa(dfa), input, at),
            SearchEngine::ForwardReverse { forward, reverse } => forward_reverse(
                &self.dfa(forward),
                &self.dfa(reverse),
                input,
                at,
                until,
                recall(memory, self.slack),
            ),
            SearchEngine::Simulation { anchored, positions } => simulate::<SPECIALIZED>(
                (&self.table.alphabet, positions),
                *anchored,
                input,
                at,
                until,
                recall(memory, self.cyclic),
                scratch,
            ),
        }
    }
}
