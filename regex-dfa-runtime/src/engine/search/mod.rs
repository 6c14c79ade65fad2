//! The engines of `regex!`.

mod dfa;
mod prefilter;
mod simulation;

use prefilter::Outcome;
use regex_dfa_format::tables::{self, SearchEngine};
use regex_dfa_format::wire::byte_at;
use regex_dfa_macro::specialize;

use crate::kernel::utf8::is_continuation;
use crate::kernel::{Candidates, Until};
use crate::simd::Cpu;

/// Part of a haystack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

/// The table of a `regex!`, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    table: tables::Searcher<'a>,
    cpu: Cpu,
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

    /// Whether a match is known to start where the search does.
    pub(super) const fn is_anchored(&self) -> bool {
        use SearchEngine::{Anchored, Simulation};
        !self.table.may_split
            && matches!(self.table.engine, Anchored { .. } | Simulation { anchored: true, .. })
    }

    /// The leftmost-first match from `at`. With [`Until::First`] the span means nothing.
    /// `scratch` must come unset.
    #[specialize]
    pub fn find(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        candidates: &mut Candidates,
        scratch: &mut [usize],
    ) -> Option<Span> {
        let until = if self.table.may_split { Until::Last } else { until };
        while at <= input.len() {
            let span = self.find_bytewise(input, at, until, candidates, scratch)?;
            if !(self.table.may_split && is_continuation(byte_at(input, span.end))) {
                return Some(span);
            }
            at = span.end + 1;
        }
        None
    }

    #[specialize]
    fn find_bytewise(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
        candidates: &mut Candidates,
        scratch: &mut [usize],
    ) -> Option<Span> {
        if let Some(prefilter) = &self.table.prefilter {
            match self.try_prefilter(prefilter, input, at, until, candidates, scratch) {
                Outcome::Answered(span) => return span,
                Outcome::GaveUp { from } => at = from,
            }
        }
        match &self.table.engine {
            SearchEngine::Anchored { dfa } => self.anchored(dfa, input, at, until),
            SearchEngine::Reverse { dfa } => self.reverse(dfa, input, at, input.len()),
            SearchEngine::ForwardReverse { forward, reverse } => {
                self.forward_reverse(forward, reverse, input, at, until)
            }
            SearchEngine::Simulation { anchored, positions } => {
                let scan = self.simulate(positions, *anchored, input, at, until, scratch);
                Some(Span { end: scan.found()?, start: *scratch.first()? })
            }
        }
    }
}
