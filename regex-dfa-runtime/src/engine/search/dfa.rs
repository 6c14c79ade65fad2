//! Finding a match by DFAs.

use regex_dfa_format::automata::Scanner;
use regex_dfa_macro::specialize;

use super::{Searcher, Span};
use crate::kernel::Until;
use crate::kernel::scan::{self, Scan};

impl Searcher<'_> {
    #[specialize]
    pub(super) fn forward(&self, dfa: &Scanner, input: &[u8], at: usize, until: Until) -> Scan {
        scan::forward(dfa, &self.table.alphabet, input, at, until, self.cpu)
    }

    /// The match that starts at `start`.
    #[specialize]
    pub(super) fn anchored(
        &self,
        dfa: &Scanner,
        input: &[u8],
        start: usize,
        until: Until,
    ) -> Option<Span> {
        Some(Span { start, end: self.forward(dfa, input, start, until).found()? })
    }

    /// The longest match that ends at `end`, and does not start before `floor`.
    #[specialize]
    pub(super) fn reverse(
        &self,
        dfa: &Scanner,
        input: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<Span> {
        Some(Span { start: scan::backward(dfa, &self.table.alphabet, input, floor, end)?, end })
    }

    #[specialize]
    pub(super) fn forward_reverse(
        &self,
        forward: &Scanner,
        reverse: &Scanner,
        input: &[u8],
        at: usize,
        until: Until,
    ) -> Option<Span> {
        match self.forward(forward, input, at, until).found()? {
            end if until == Until::First => Some(Span { start: end, end }),
            end => self.reverse(reverse, input, at, end),
        }
    }
}
